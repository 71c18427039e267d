"""What the bundle's program runs."""

import multiprocessing
import os
import sys
from pathlib import Path

if __name__ == "__main__":
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # As on Windows, where a window has no console.
            setattr(sys, name, Path(os.devnull).open("w"))  # noqa: SIM115
    multiprocessing.freeze_support()
    from busplanner_ui.__main__ import run

    sys.exit(run())

"""The command `busplanner`, and `python -m busplanner_ui`."""

import gc
import sys


def run() -> int:
    """Start with the garbage collector paused, since all that the imports make is there to stay."""
    gc.disable()
    from busplanner_ui.cli.main import main

    gc.freeze()
    gc.enable()
    return main()


if __name__ == "__main__":
    sys.exit(run())

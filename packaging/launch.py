"""Set busplanner up in a private environment, and start it.

    python3 packaging/launch.py          open the window; with no display, solve the example
    python3 packaging/launch.py test     run the tests; further arguments go to pytest
    python3 packaging/launch.py lint     run ruff, mypy and the import rule
    python3 packaging/launch.py bundle   build the desktop bundle into dist/
    python3 packaging/launch.py ...      anything else goes to the busplanner command

The environment is `.venv` in the checkout, or the folder that BUSPLANNER_ENV names. This file
uses the standard library only, and no syntax that an older Python could not read.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = Path(os.environ.get("BUSPLANNER_ENV") or ROOT / ".venv").resolve()
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / ("python.exe" if os.name == "nt" else "python"))
OLDEST_PYTHON = (3, 11)
EXAMPLE_PDF = "lakeside.pdf"
SIDE_BY_SIDE = ("-n", "2")
EXTRAS = {"test": "[test]", "lint": "[test,lint]", "bundle": "[bundle]"}


def say(message: str) -> None:
    """Tell the user, on standard error so that a command's own output stays clean."""
    print(message, file=sys.stderr, flush=True)


def python(*arguments: str, folder: Path | None = None, aside: bool = False) -> int:
    """Run the environment's Python. With `aside`, its output goes to standard error."""
    process = subprocess.Popen(
        [PYTHON, *arguments], cwd=folder, stdout=sys.stderr if aside else None
    )
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue  # The child got Ctrl+C too, and decides what it means.


def create_environment() -> None:
    """Make the environment, unless a working one is there."""
    if shutil.which(PYTHON) and shutil.which("pip", path=SCRIPTS) and python("-c", "") == 0:
        return
    ours = (ENVIRONMENT / "pyvenv.cfg").exists()
    if not ours and ENVIRONMENT.exists() and any(ENVIRONMENT.iterdir()):
        sys.exit(f"{ENVIRONMENT} holds other files. Set BUSPLANNER_ENV to an empty folder.")
    say(f"Making a private environment in {ENVIRONMENT}")
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)]):
        sys.exit(
            "The environment could not be made. On Debian or Ubuntu: sudo apt-get install "
            "python3-venv. If this folder is read-only, set BUSPLANNER_ENV to one that is not."
        )


def install(extras: str) -> None:
    """Install busplanner and its libraries, unless they were installed from this very list."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / "busplanner-installed.txt"
    done = stamp.read_text().split() if stamp.exists() else []
    if wanted in done and (not extras or extras in done):
        return
    say("Installing busplanner and its libraries. This takes a few minutes, once.")
    pip = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    if python(*pip, "--editable", f".{extras}", folder=ROOT, aside=True):
        sys.exit("The installation failed; pip says why above. Check the network and try again.")
    stamp.write_text(" ".join([*(done if wanted in done else [wanted]), extras]))


def lint() -> int:
    """Run every static check, and fail if one does."""
    checks = (
        ("-m", "ruff", "check", "."),
        ("-m", "ruff", "format", "--check", "."),
        ("-m", "mypy", "--strict"),
        ("-c", "from importlinter.cli import lint_imports_command as lint; lint()"),
    )
    return max(python(*check, folder=ROOT) for check in checks)


def has_display() -> bool:
    """Ask the installed program whether a window has somewhere to go."""
    return python("-c", "from busplanner_ui.qt_start import *; exit(not has_display())") == 0


def main(arguments: list[str]) -> int:
    """Set up, then do what the arguments ask."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("busplanner needs Python {}.{} or newer.".format(*OLDEST_PYTHON))
    task = arguments[0] if arguments else ""
    create_environment()
    install(EXTRAS.get(task, ""))
    if task == "lint":
        return lint()
    if task == "bundle":
        return python(str(ROOT / "packaging" / "bundle.py"))
    if python("-m", "busplanner_ui.warm_up", aside=True):
        sys.exit("The solver could not be compiled; the reason is above.")
    if task == "test":
        return python("-m", "pytest", *(arguments[1:] or SIDE_BY_SIDE), folder=ROOT)
    if not arguments and not has_display():
        say(f"There is no display. Solving the example instead, and writing {EXAMPLE_PDF}.")
        arguments = ["solve", "example:lakeside", "--export", EXAMPLE_PDF]
    return python("-m", "busplanner_ui", *arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

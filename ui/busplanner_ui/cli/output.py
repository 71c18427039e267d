"""Where a command's words and files go."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from busplanner.errors import InputError
from busplanner.formats.files import check_writable, write_bytes
from busplanner.formats.project_file import ENDING
from busplanner.publishing import ENDINGS
from busplanner_ui import qt_start
from busplanner_ui.cli.reading import request_of

_DRAWN = (".pdf", ".png", ".svg")


def tell(message: str) -> None:
    """Say something to the user."""
    print(message, file=sys.stderr)


def write_json(target: str, data: dict[str, Any]) -> None:
    """To a file or, for `-`, to standard output. Long lists go unindented, which is far quicker."""
    is_long = any(isinstance(value, list) and len(value) > 2000 for value in data.values())
    text = json.dumps(data, indent=None if is_long else 1, allow_nan=False)
    if target == "-":
        print(text)
    else:
        write_bytes(Path(target), f"{text}\n".encode())


def check_targets(options: Namespace) -> None:
    """Find out before the work, not after it, that its results cannot be written."""
    exports, save = getattr(options, "export", []), getattr(options, "save", None)
    if save and save.suffix.lower() != ENDING:
        raise InputError(f"--save: a project's name ends in {ENDING}, and {save.name} does not.")
    for path in exports:
        if path.suffix.lower() in _DRAWN:
            qt_start.check_libraries(window=False)
        elif path.suffix.lower() not in ENDINGS:
            endings = ", ".join((*_DRAWN, *ENDINGS))
            raise InputError(f"{path.name} cannot be exported. End its name in one of {endings}.")
    targets = [*exports, *([Path(options.json)] if options.json not in (None, "-") else [])]
    sources = [
        Path(options.input),
        *request_of(options).files.values(),
        Path(getattr(options, "plan", None) or "."),
    ]
    for target in targets:
        if any(source.resolve() == target.resolve() for source in sources):
            raise InputError(
                f"{target} is an input, and would be overwritten. Choose another name."
            )
    for target in filter(None, (*targets, save)):
        check_writable(target)


@contextmanager
def blaming(option: str) -> Iterator[None]:
    """Put an option's name before any fault in its value."""
    try:
        yield
    except InputError as error:
        raise InputError(f"--{option.replace('_', '-')}: {error}") from None

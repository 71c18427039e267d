"""Reading and writing whole files, with errors that a user can act on."""

import glob
import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from busplanner.errors import InputError
from busplanner.formats.limits import LARGEST_FILE, check_size

_ABANDONED_AFTER = 600


def read_bytes(path: Path, count: int | None = None) -> bytes:
    """A file's content, or its first `count` bytes."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Choose a file in it.")
        if count is None:
            check_size(path.name, path.stat().st_size, LARGEST_FILE)
        with path.open("rb") as file:
            content = file.read(count)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check the name and the folder.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    if not content:
        raise InputError(f"{path.name} is empty.")
    return content


def write_bytes(path: Path, content: bytes) -> None:
    """Replace a file at one stroke: whatever happens, it is the old file or the new one, whole."""
    with _replacing(path) as draft, draft.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def check_writable(path: Path) -> None:
    """Refuse a target that cannot be written, before any time is spent on its content."""
    folder = path.resolve().parent
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give a file name.")
    if not folder.is_dir():
        raise InputError(f"{path} cannot be written: its folder does not exist.")
    if not os.access(path if path.exists() else folder, os.W_OK):
        raise InputError(f"{path} cannot be written: it is read-only. Choose another place.")


def _sweep(target: Path) -> None:
    """Delete the drafts that earlier writers left when they were killed."""
    with suppress(OSError):
        for draft in target.parent.glob(f".{glob.escape(target.name[:40])}.????????.part"):
            if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER:
                draft.unlink()


@contextmanager
def _replacing(path: Path) -> Iterator[Path]:
    check_writable(path)
    target = path.resolve()
    if target.exists() and not target.is_file():
        raise InputError(f"{path} is not an ordinary file. Give a file name.")
    draft = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.part")
    try:
        yield draft
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
        _sweep(target)
    except OSError as error:
        raise InputError(
            f"{path} could not be written: {error.strerror}. "
            "Any earlier file of that name is unchanged."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()

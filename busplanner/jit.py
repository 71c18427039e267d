"""Compiles the hot loops with numba: off the GIL, and cached on disk."""

import functools
import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar, cast

import numba
import platformdirs

F = TypeVar("F", bound=Callable[..., object])

_SHARED = Path(__file__).parent / "solvers" / "kernels"
"""The kernels that those of other packages call."""
_folders: dict[str, Path] = {}
"""Each cache folder in use, with the package whose kernels it holds."""


def kernel(function: F) -> F:
    """Compile a function that allocates nothing: its caller passes every array it needs.

    That lets numba's reference counting be switched off, which otherwise costs two atomic
    operations per array each time a named tuple of arrays is passed on.
    """
    return _compiled(function, inline=True)


def subroutine(function: F) -> F:
    """A kernel that is not copied into its callers. With many callers, that compiles far sooner."""
    return _compiled(function, inline=False)


def _compiled(function: F, inline: bool) -> F:
    previous = numba.config.CACHE_DIR
    package = Path(function.__code__.co_filename).parent
    numba.config.CACHE_DIR = _cache_folder(package)
    _folders[numba.config.CACHE_DIR] = package
    try:
        compile_ = numba.njit(
            nogil=True,
            cache=bool(numba.config.CACHE_DIR),
            error_model="numpy",
            _nrt=False,
            forceinline=inline,
        )
        return cast(F, compile_(function))
    finally:
        numba.config.CACHE_DIR = previous


@functools.cache
def _cache_folder(package: Path) -> str:
    """A writable folder named after the package's source, or "" if there is none.

    numba notices a change only in the file that holds a kernel, not in the kernels it calls.
    """
    digest = hashlib.sha256()
    for source in sorted({*package.glob("*.py"), *_SHARED.glob("*.py")}):
        digest.update(source.read_bytes())
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    roots = [package / "__pycache__", platformdirs.user_cache_path("busplanner")]
    for root in [Path(chosen), *roots] if chosen else roots:
        folder = root / f"kernels-{digest.hexdigest()[:12]}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return str(folder)
    return ""


def is_compiled(group: str = "usual") -> bool:
    """Whether a group of kernels was compiled before, so that loading it takes only a moment."""
    return all(_marker(folder, group).exists() for folder in _folders if folder)


def mark_compiled(group: str = "usual") -> None:
    """Record that a group of kernels is in the cache."""
    for folder in filter(None, _folders):
        with suppress(OSError):
            _marker(folder, group).touch()


def _marker(folder: str, group: str) -> Path:
    """numba compiles again when a source is moved or touched, so the name depends on both."""
    sources = sorted(_folders[folder].glob("*.py"))
    facts = [sys.version, numba.__version__, *((path, path.stat().st_mtime) for path in sources)]
    return Path(folder, f"{group}-{hashlib.sha256(repr(facts).encode()).hexdigest()[:12]}")


def usable_cores() -> int:
    """How many cores this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1

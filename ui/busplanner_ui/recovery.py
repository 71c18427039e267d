"""Autosave: a copy of unsaved work, which the next start offers if this one ends badly."""

import json
import secrets
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer, Signal

from busplanner.errors import InputError
from busplanner.formats.files import write_bytes
from busplanner.formats.project_file import ENDING, write_project
from busplanner.model.project import Project
from busplanner_ui.document import Document

_AFTER_MILLISECONDS = 3000
_LONGEST_WAIT = 30
"""Seconds for which a run of changes may put the writing off."""


class Orphan(NamedTuple):
    """The copy of a window that is no longer running, and the file that it had open."""

    copy: Path
    name: str
    original: Path | None


def _folder() -> Path:
    place = QStandardPaths.StandardLocation.AppLocalDataLocation
    return Path(QStandardPaths.writableLocation(place), "recovery")


def _lock_of(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock


def orphans() -> list[Orphan]:
    """The copies whose windows are gone, the newest first."""
    found = []
    with suppress(OSError):
        for copy in sorted(_folder().glob(f"*{ENDING}"), key=lambda path: -path.stat().st_mtime):
            if (lock := _lock_of(copy)).tryLock(0):
                lock.unlock()
                name, original = "", None
                with suppress(OSError, ValueError, TypeError):
                    name, original = json.loads(copy.with_suffix(".json").read_bytes())
                found.append(Orphan(copy, str(name), Path(str(original)) if original else None))
    return found


def discard(copy: Path) -> None:
    """Delete a copy, with its label and any draft of it."""
    with suppress(OSError):
        for path in (copy, copy.with_suffix(".json"), *copy.parent.glob(f".{copy.stem}*")):
            path.unlink(missing_ok=True)


class Autosave(QObject):
    """It writes a few seconds after a change, in a thread, to a private folder of the user's."""

    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.copy = _folder() / f"{secrets.token_hex(6)}{ENDING}"
        self._lock, self._thread = _lock_of(self.copy), threading.Thread()
        self._waiting_since = 0.0
        self._written: Project | None = None
        self.timer = QTimer(self, interval=_AFTER_MILLISECONDS, singleShot=True)
        self.timer.timeout.connect(self.write)
        document.project_changed.connect(self._follow)

    def _follow(self) -> None:
        if not self._document.has_unsaved_work:
            self.finish()
        elif not self.timer.isActive():
            self._waiting_since = time.monotonic()
            self.timer.start()
        elif time.monotonic() - self._waiting_since < _LONGEST_WAIT:
            self.timer.start()

    def write(self) -> None:
        """Start writing the copy, unless it is up to date."""
        project, path = self._document.project, self._document.path
        if self._thread.is_alive():
            self.timer.start()
        elif self._document.has_unsaved_work and project is not self._written:
            with suppress(OSError):
                self.copy.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            self._written = project
            self._thread = threading.Thread(
                target=self._write, args=(project, path), name="autosave"
            )
            self._thread.start()

    def _write(self, project: Project, original: Path | None) -> None:
        try:
            label = [project.name, original and str(original.resolve())]
            write_bytes(self.copy.with_suffix(".json"), json.dumps(label).encode())
            write_project(project, self.copy)
        except InputError as error:
            self.failed.emit(str(error))

    def wait(self) -> None:
        """Wait until the copy is written."""
        if self._thread.is_alive():
            self._thread.join()

    def finish(self) -> None:
        """Delete the copy: the work is saved, or has been given up."""
        self.timer.stop()
        self.wait()
        if self._written is not None:
            self._written = None
            discard(self.copy)
            self._lock.unlock()

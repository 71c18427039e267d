"""Text fields that edit one value of the project, and say what is wrong with what was typed."""

import re
from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit

from busplanner.errors import InputError
from busplanner.formats.tables.cells import parse_count, parse_number
from busplanner.model.places import Bell
from busplanner.model.project import Project
from busplanner.model.units import format_clock, format_exact, parse_amount, parse_clock
from busplanner_ui.document import Document

Reader = Callable[[Project], str]
Writer = Callable[[Project, str], Project]


class Field(QLineEdit):
    """Faulty text stays, marked, until it is put right; the project keeps its last good value."""

    checked = Signal()

    def __init__(self, document: Document, read: Reader, write: Writer, hint: str = "") -> None:
        super().__init__(placeholderText=hint)
        self._document, self._read, self._write = document, read, write
        self.fault = ""
        self.editingFinished.connect(self.commit)
        document.opened.connect(lambda: self.set_fault(""))
        document.project_changed.connect(self._refresh)

    def commit(self) -> None:
        """Put what was typed into the project."""
        project = self._document.project
        if not project.schools or (self.text() == self._read(project) and not self.fault):
            return
        try:
            project = self._write(project, self.text().strip())
        except InputError as error:
            self.set_fault(str(error))
        else:
            self.set_fault("")
            self._document.edit(project)
            self.setText(self._read(project))

    def set_fault(self, fault: str) -> None:
        """Mark the field as faulty, or with "" as sound."""
        self.fault = fault
        self.setStyleSheet("QLineEdit { border: 2px solid #d1242f; }" if fault else "")
        self.checked.emit()

    def _refresh(self) -> None:
        if not self.fault and not (self.hasFocus() and self.isModified()):
            project = self._document.project
            self.setText(self._read(project) if project.schools else "")
            self.setCursorPosition(0)


def duration_field(document: Document, setting: str, unit: str, hint: str = "") -> Field:
    """A duration among the settings. A bare number is taken in `unit`, and shown back with it."""

    def read(project: Project) -> str:
        value = getattr(project.settings, setting)
        return "" if value is None else format_exact(value, project.timed)

    def write(project: Project, text: str) -> Project:
        value = parse_duration(text, unit, project.timed) if text else None
        return project.with_settings(**{setting: value})

    return Field(document, read, write, hint)


def number_field(document: Document, setting: str, what: str, whole: bool, hint: str) -> Field:
    """A plain number among the settings."""

    def read(project: Project) -> str:
        value = getattr(project.settings, setting)
        return "" if value is None else str(value).removesuffix(".0")

    def write(project: Project, text: str) -> Project:
        value = (parse_count if whole else parse_number)(text, what) if text else None
        return project.with_settings(**{setting: value})

    return Field(document, read, write, hint)


def bell_field(document: Document) -> Field:
    """The time of the bell in the current direction."""

    def read(project: Project) -> str:
        time = _bell(project).time
        return format_clock(time, with_seconds=time % 60 > 0)

    def write(project: Project, text: str) -> Project:
        return project.with_bells(time=parse_clock(text))

    return Field(document, read, write, "08:15")


def margin_field(document: Document) -> Field:
    """The time between the bell and the buses."""

    def write(project: Project, text: str) -> Project:
        margin = parse_duration(text or "0", "min", project.timed)
        return project.with_bells(margin=margin)

    return Field(
        document, lambda project: format_exact(_bell(project).margin, project.timed), write
    )


def parse_duration(text: str, unit: str, timed: bool) -> float:
    """A duration as typed, where a bare number is in `unit`."""
    return parse_amount(text + unit if timed and re.fullmatch(r"[\d.,]+", text) else text, timed)


def _bell(project: Project) -> Bell:
    return project.school(project.settings.school or project.schools[0].id).bell(
        project.settings.direction
    )

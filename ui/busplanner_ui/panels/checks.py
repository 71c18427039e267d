"""The tab Checks: all that was found before solving, and the buttons that put it right."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QPushButton, QVBoxLayout, QWidget

from busplanner.model.findings import Finding, Kind
from busplanner.model.places import Place, Stop
from busplanner.model.project import Project
from busplanner.review import fixes
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.look import for_window
from busplanner_ui.panels.listing import RecordTable
from busplanner_ui.worker import Worker

Fix = Callable[[Project, list[Finding]], Project]


def _places(findings: list[Finding]) -> list[Place]:
    return [finding.place for finding in findings if finding.place]


def _swap(project: Project, findings: list[Finding]) -> Project:
    return fixes.swapped(project, _places(findings) if all(f.place for f in findings) else None)


def _ids(findings: list[Finding]) -> set[str]:
    return {place.id for place in _places(findings)}


class ChecksPanel(QWidget):
    """A button shows while it applies to a selected finding."""

    place_wanted = Signal(object)
    removal_wanted = Signal(object)
    looked_at = Signal(object)

    def __init__(self, document: Document, commands: Commands, worker: Worker) -> None:
        super().__init__()
        self._document, self._commands, self._worker = document, commands, worker
        self._listed: tuple[Finding, ...] = ()
        self.table: RecordTable[Finding] = RecordTable(self.tr("Checks"))
        self.table.setSelectionMode(RecordTable.SelectionMode.ExtendedSelection)
        self._column, self._applies = QVBoxLayout(), dict[QPushButton, Callable[[Finding], bool]]()
        self.place = self._button(
            self.tr("Place on the map"),
            lambda f: f.place is not None and f.kind not in ("left-out", "wheelchair"),
        )
        self.place.clicked.connect(lambda: self.place_wanted.emit(self._first_for(self.place)))
        self.retype = self._button(
            self.tr("Correct the address…"),
            lambda f: bool(f.place and f.place.address and f.place.doubt),
        )
        self.retype.clicked.connect(self._retype)
        self.remove = self._button(self.tr("Remove the child"), lambda f: f.kind == "no-stop")
        self.remove.clicked.connect(lambda: self.removal_wanted.emit(self._first_for(self.remove)))
        self.door = self._fix(
            self.tr("Pick up at the door"),
            "wheelchair",
            lambda p, found: fixes.at_the_door(p, _places(found)),
        )
        self.confirm = self._fix(
            self.tr("It is right"), "doubtful", lambda p, found: fixes.confirmed(p, _places(found))
        )
        self.swap = self._fix(self.tr("Swap"), "swapped", _swap)
        self.merge = self._fix(self.tr("Merge"), "duplicate", fixes.merged)
        self.leave_out = self._fix(
            self.tr("Leave out"), None, lambda p, found: fixes.left_out(p, _ids(found))
        )
        self.take_back = self._fix(
            self.tr("Take back"), "left-out", lambda p, found: fixes.taken_back(p, _ids(found))
        )
        self._column.addStretch()
        self._column.setSpacing(2)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 9, 0)
        layout.addWidget(self.table, 1)
        layout.addLayout(self._column)
        self.table.selectionModel().selectionChanged.connect(self._offer)
        self.table.clicked.connect(self._look)
        self.table.activated.connect(self._look)
        document.project_changed.connect(self._refresh)
        worker.busy_changed.connect(self._offer)

    def remedy(self) -> tuple[str, Callable[[], None]] | None:
        """The one change that would best clear the way to a plan, with its caption."""
        findings = self._document.findings
        if swapped := [finding for finding in findings if finding.kind == "swapped"]:
            return self.tr("Swap them"), partial(self._apply, _swap, swapped)
        if ids := fixes.blocking_stops(findings, self._document.project.settings.direction):
            leave = partial(fixes.left_out, ids=ids)
            return self.tr("Leave them out"), partial(self._commands.change, leave)
        return None

    def _button(self, caption: str, applies: Callable[[Finding], bool]) -> QPushButton:
        button = QPushButton(caption)
        self._applies[button] = applies
        self._column.addWidget(button)
        return button

    def _fix(self, caption: str, kind: Kind | None, fix: Fix) -> QPushButton:
        """A button for one kind of finding or, with None, for any stop that is planned for."""

        def applies(f: Finding) -> bool:
            return f.kind == kind if kind else isinstance(f.place, Stop) and f.kind != "left-out"

        button = self._button(caption, applies)
        button.clicked.connect(lambda: self._apply(fix, list(filter(applies, self.table.picked))))
        return button

    def _first_for(self, button: QPushButton) -> Place:
        return _places(list(filter(self._applies[button], self.table.picked)))[0]

    def _retype(self) -> None:
        place, title = self._first_for(self.retype), self.tr("Correct the address")
        text, agreed = QInputDialog.getText(self, title, self.tr("Address"), text=place.address)
        if agreed and text.strip():
            self._commands.change(lambda project: fixes.readdressed(project, place, text.strip()))

    def _apply(self, fix: Fix, findings: list[Finding]) -> None:
        self._commands.change(lambda project: fix(project, findings))

    def _refresh(self) -> None:
        if self._listed is self._document.findings:
            return
        self._listed, row = self._document.findings, self.table.currentIndex().row()
        kinds = {
            "swapped": self.tr("Swapped"),
            "no-position": self.tr("No position"),
            "unreachable": self.tr("Unreachable"),
            "off-road": self.tr("Far from a road"),
            "remote": self.tr("Far from the rest"),
            "duplicate": self.tr("Listed twice"),
            "doubtful": self.tr("Doubtful address"),
            "wheelchair": self.tr("Far in a wheelchair"),
            "no-stop": self.tr("No stop"),
            "left-out": self.tr("Left out"),
        }
        self.table.fill(
            sorted(self._listed, key=lambda finding: not finding.blocks),
            {
                self.tr("Problem"): lambda f: kinds[f.kind],
                self.tr("Name"): lambda f: f.place.label if f.place else self.tr("All"),
                self.tr("Detail"): lambda f: for_window(f.text),
            },
        )
        self.table.selectRow(min(max(row, 0), len(self.table.records) - 1))
        self._offer()

    def _offer(self) -> None:
        picked = self.table.picked
        for button, applies in self._applies.items():
            button.setVisible(any(map(applies, picked)))
            button.setEnabled(not self._worker.is_busy)

    def _look(self) -> None:
        for place in _places(self.table.picked)[:1]:
            self.looked_at.emit(place)

"""Run all that apply: the algorithms side by side."""

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout

from busplanner.contest import Entry
from busplanner.reports.comparison import RANKING, ranking
from busplanner_ui.look import plain_label
from busplanner_ui.panels.grid import Grid
from busplanner_ui.panels.solving import SolvingPanel


class ContestPanel(SolvingPanel):
    """A row for each algorithm. Activating one opens its plan."""

    def _build(self) -> None:
        document, worker = self._document, self._worker
        self.entries: list[Entry] = []
        self._basis: object = None
        self.button = QPushButton(self.tr("Run all that apply"))
        self.button.clicked.connect(self._start)
        self.table = Grid(self.tr("Algorithms side by side"))
        self.table.setSelectionBehavior(Grid.SelectionBehavior.SelectRows)
        self.table.cellActivated.connect(lambda row, _: self._open(row))
        self.table.verticalHeader().sectionDoubleClicked.connect(self._open)
        side = QVBoxLayout()
        side.addWidget(self.button)
        side.addWidget(plain_label(self.tr("Double-click a row to open its plan.")))
        side.addStretch()
        row = QHBoxLayout(self)
        row.setContentsMargins(9, 2, 0, 0)
        row.addLayout(side)
        row.addWidget(self.table, 1)
        document.project_changed.connect(self._refresh)
        worker.busy_changed.connect(self._refresh)

    def _current_basis(self) -> object:
        project = self._document.project
        return project.with_settings(school=None).settings, project.places, project.network

    def _start(self) -> None:
        if effort := self._effort():
            self.entries, self._basis = [], self._current_basis()
            self._commands.run_all(effort, self._add)

    def _add(self, entry: Entry) -> None:
        self.entries.append(entry)
        self._refresh()

    def _open(self, row: int) -> None:
        if result := self.entries[row].result:
            self._commands.keep_plan(result.plan, result.steps)

    def _refresh(self) -> None:
        if self.entries and self._basis != self._current_basis():
            self.entries = []
        self.button.setEnabled(not self._worker.is_busy and self._document.school is not None)
        results = [entry.result for entry in self.entries if entry.result]
        rows = [ranking(e.result, results) if e.result else [e.excuse] for e in self.entries]
        self.table.fill(RANKING, [entry.algorithm for entry in self.entries], rows)

"""Run all that apply: the algorithms side by side."""

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from busplanner.contest import Entry
from busplanner.reports.comparison import RANKING, ranking
from busplanner_ui.look import plain_label
from busplanner_ui.panels.grid import Grid
from busplanner_ui.panels.solving import SeriesPanel


class ContestPanel(SeriesPanel[Entry]):
    """A row for each algorithm. Activating one opens its plan."""

    def _build(self) -> None:
        self._offer_series(self.tr("Run all that apply"), self._commands.run_all)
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

    def _basis(self) -> object:
        project = self._document.project
        return project.with_settings(school=None).settings, project.places, project.network

    def _open(self, row: int) -> None:
        if result := self.found[row].result:
            self._commands.keep_plan(result.plan, result.steps)

    def _show_found(self) -> None:
        results = [entry.result for entry in self.found if entry.result]
        rows = [ranking(e.result, results) if e.result else [e.excuse] for e in self.found]
        self.table.fill(RANKING, [entry.algorithm for entry in self.found], rows)

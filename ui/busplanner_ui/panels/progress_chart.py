"""The live chart of plan and bound closing in."""

import time
from typing import TYPE_CHECKING

from busplanner.model.result import Result
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.panels.chart import Chart, Plot, message

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_REDRAW_EVERY = 0.4


class ProgressChart(Chart):
    """It shows the last solve, for as long as that solve's plan is on show."""

    def __init__(self, document: Document, commands: Commands) -> None:
        super().__init__()
        self._document = document
        self.results: list[Result] = []
        self._drawn_at = 0.0
        self.setAccessibleName(self.tr("Chart of plan and bound"))
        document.project_changed.connect(self.redraw)
        document.opened.connect(self._clear)
        commands.solve_started.connect(self._clear)
        commands.solve_advanced.connect(self._add)

    def plot(self) -> Plot:
        results = list(self.results)
        shown = self._document.shown
        if not (results and shown and (shown.passing or shown.result.plan is results[-1].plan)):
            return message(
                self.tr("Press Solve, and watch the plan and its proven bound close in.")
            )

        def draw(figure: "Figure") -> None:
            from busplanner.reports import charts

            charts.closing_in(figure.subplots(), results)

        return draw

    def _clear(self) -> None:
        self.results = []
        self.redraw()

    def _add(self, result: Result, passing: bool) -> None:
        self.results.append(result)
        if not passing or time.monotonic() >= self._drawn_at + _REDRAW_EVERY:
            self._drawn_at = time.monotonic()
            self.redraw()

"""What does one more bus buy? A chart on which each dot is a plan."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from busplanner.model.fleet import Fleet
from busplanner.model.result import Result
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.look import plain_label
from busplanner_ui.panels.chart import Chart, Plot, message
from busplanner_ui.panels.solving import SeriesPanel
from busplanner_ui.panels.step import Choice

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class CurveChart(Chart):
    """A click on a dot opens its plan."""

    def __init__(self, document: Document, commands: Commands, results: list[Result]) -> None:
        super().__init__()
        self._document, self._commands = document, commands
        self.results = results
        self.setAccessibleName(self.tr("Chart of buses against worst regret"))

    def plot(self) -> Plot:
        results, current = list(self.results), len(self._document.project.settings.fleet.buses)
        if not results:
            return message(self.tr("Press “Try other fleets”. Then click a dot to open its plan."))

        def draw(figure: "Figure") -> None:
            from busplanner.reports import charts

            charts.buses_against_regret(figure.subplots(), results, current)

        return draw

    def pick(self, dot: int) -> None:
        self._commands.keep_plan(self.results[dot].plan)


class CurvePanel(SeriesPanel[Result]):
    """The chart, the button that fills it, and its plans as a list for the keyboard."""

    def _build(self) -> None:
        self._offer_series(self.tr("Try other fleets"), self._commands.try_fleets)
        self.chart = CurveChart(self._document, self._commands, self.found)
        self.plans = Choice(self.tr("Open one of these plans"))
        self.plans.setPlaceholderText(self.tr("Open a plan…"))
        self.plans.activated.connect(self.chart.pick)
        side = QWidget()
        side.setFixedWidth(self.fontMetrics().averageCharWidth() * 34)
        column = QVBoxLayout(side)
        column.addWidget(plain_label(self.tr("What does one more bus buy?"), bold=True))
        column.addWidget(self.button)
        column.addWidget(self.plans)
        column.addStretch()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(side)
        row.addWidget(self.chart, 1)

    def _basis(self) -> object:
        """All that the curve rests on, apart from the fleet that it varies."""
        project = self._document.project
        same = project.with_settings(problem=None, fleet=Fleet(), max_regret=None, school=None)
        return same.settings, project.places, project.network, project.driving

    def _show_found(self) -> None:
        self.plans.offer({str(k): result.plan.name for k, result in enumerate(self.found)}, None)
        self.plans.setEnabled(bool(self.found) and not self._worker.is_busy)
        self.chart.redraw()

"""The chart of regret, by bus and over all children."""

from typing import TYPE_CHECKING

from busplanner.reports.tables import Row, timetable
from busplanner_ui.document import Document
from busplanner_ui.look import is_dark
from busplanner_ui.map.scene import Selection
from busplanner_ui.panels.chart import Chart, Plot, message

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class RegretChart(Chart):
    """A click on a dot selects its stop, and the selected route stands out."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._rows: list[Row] = []
        self.setAccessibleName(self.tr("Chart of regret"))
        document.shown_changed.connect(self._follow)
        document.selection_changed.connect(self._follow)

    def plot(self) -> Plot:
        shown, selection, dark = self._document.shown, self._document.selection, is_dark(self)
        if shown is None:
            return message(self.tr("Press Solve to make a plan."))

        def draw(figure: "Figure") -> None:
            from busplanner.reports import charts

            by_bus, spread = figure.subplots(1, 2, width_ratios=(2, 1))
            charts.regret_by_bus(by_bus, shown.result, dark, selection.route, selection.stop)
            charts.regret_spread(spread, shown.result)

        self._rows = list(timetable(shown.result).rows)
        return draw

    def pick(self, dot: int) -> None:
        row = self._rows[dot]
        self._document.select(Selection(row.number, row.visit.stop.id))

    def _follow(self) -> None:
        if not (self._document.shown and self._document.shown.passing):
            self.redraw()

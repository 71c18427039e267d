"""The project's plans side by side."""

from PySide6.QtGui import QShowEvent

from busplanner import planning
from busplanner.model.plan import Plan
from busplanner.model.result import Result
from busplanner.reports.comparison import compare
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.language import tr
from busplanner_ui.panels.grid import Grid


class ComparisonTable(Grid):
    """A column for each plan of the school, with the best figures in bold."""

    def __init__(self, document: Document, commands: Commands) -> None:
        super().__init__(tr("Plans side by side"))
        self._document = document
        self._plans: list[Plan] = []
        self._basis: object = None
        self._results: dict[int, Result] = {}
        self.setToolTip(self.tr("Each Solve adds a plan. Double-click one to show it."))
        self.setSelectionBehavior(Grid.SelectionBehavior.SelectColumns)
        self.cellActivated.connect(lambda _, column: commands.show_plan(self._plans[column]))
        document.project_changed.connect(self._refresh)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        results = self._evaluated()
        lines = compare(results) if results else []
        best = {
            (r, c) for r, line in enumerate(lines) for c, is_best in enumerate(line.best) if is_best
        }
        names = [plan.name for plan in self._plans]
        self.fill(names, [line.title for line in lines], [line.cells for line in lines], best)

    def _evaluated(self) -> list[Result]:
        """Each plan is evaluated once, for as long as the stops and their times stay the same."""
        project, times = self._document.project, self._document.times
        self._plans = planning.plans_of_school(project) if times else []
        if self._basis != (times, project.stops):
            self._basis, self._results = (times, project.stops), {}
        for plan in self._plans:
            if times and id(plan) not in self._results:
                self._results[id(plan)] = planning.evaluate(project, times, plan)
        return [self._results[id(plan)] for plan in self._plans]

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

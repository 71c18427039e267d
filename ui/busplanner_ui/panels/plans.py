"""The list of the project's plans."""

from busplanner.district.plans import plans_in_view
from busplanner.model.plan import Plan
from busplanner.model.units import counted
from busplanner.planning import is_out_of_date
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.language import tr, worded
from busplanner_ui.look import tip
from busplanner_ui.panels.step import Choice
from busplanner_ui.worker import Worker


class PlanChoice(Choice):
    """Choosing one puts it on show."""

    def __init__(self, document: Document, commands: Commands, worker: Worker) -> None:
        super().__init__(tr("Plan"))
        self._document, self._worker, self._plans = document, worker, list[Plan]()
        self.setPlaceholderText(self.tr("No plan yet"))
        self.activated.connect(lambda row: commands.show_plan(self._plans[row]))
        document.project_changed.connect(self._refresh)
        worker.busy_changed.connect(self._refresh)

    def _refresh(self) -> None:
        document, options, current = self._document, {}, None
        project, on_show = document.project, document.plan
        self._plans = plans_in_view(project) if project.schools else []
        for number, plan in enumerate(self._plans):
            way = self.tr("morning") if plan.settings.direction == "am" else self.tr("afternoon")
            stale = document.times and is_out_of_date(project, document.times, plan)
            name = self.tr("Out of date: {0}").format(plan.name) if stale else plan.name
            buses = counted(len({route.bus for route in plan.routes}), "bus", "buses")
            options[str(number)] = f"{name}, {way}, {worded(buses)}"
            if plan is on_show or (on_show and plan.parts and plan.name == on_show.name):
                current = str(number)
        self.offer(options, current)
        self.setToolTip(tip(self.currentText()))
        self.setEnabled(bool(options) and not self._worker.is_busy)

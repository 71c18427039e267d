"""What the menus and buttons do to the open project: change it, solve it, show a plan."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QInputDialog, QMessageBox

from busplanner import planning
from busplanner.contest import Entry
from busplanner.district.plans import district_plans, plans_in_view, without_district
from busplanner.inputs import with_network
from busplanner.model.network import StraightLines
from busplanner.model.places import Direction
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.steps import Step
from busplanner_ui.actions import Actions
from busplanner_ui.document import Contents, Shown
from busplanner_ui.jobs import measuring, solving
from busplanner_ui.worker import Job

_YES = QMessageBox.StandardButton.Yes


class Commands(Actions):
    """Each runs as a job, and its outcome is one step of the undo stack."""

    solve_started = Signal()
    solve_advanced = Signal(object, bool)

    def change(self, edit: Callable[[Project], Project], afresh: bool = False) -> None:
        """Change places or pupils, and work out all that follows from them."""
        project, plan = self._document.project, self._document.plan
        self._worker.start(
            lambda job: measuring.settle(job, edit(project), afresh, plan), self._document.update
        )

    def use_straight_lines(self) -> None:
        """Drop the map or the matrix."""
        self._remeasure(with_network(self._document.project, StraightLines()))

    def choose_school(self, school: str | None) -> None:
        """Turn to one of the project's schools or, for None, to all."""
        self._remeasure(self._document.project.with_settings(school=school), self._document.plan)

    def choose_direction(self, direction: Direction) -> None:
        """Turn to the morning or the afternoon, and to its newest plan if it has one."""
        project = self._document.project.with_settings(direction=direction)
        if plans := [
            plan for plan in plans_in_view(project) if plan.settings.direction == direction
        ]:
            self.show_plan(plans[-1])
        else:
            self._document.edit(project)

    def show_plan(self, plan: Plan) -> None:
        """Put one of the project's plans on show, and its settings into the steps."""
        self._show(self._document.project, plan, self._document.steps_of(plan))

    def keep_plan(self, plan: Plan, steps: tuple[Step, ...] = ()) -> None:
        """Add a plan to the project, unless it is there, and show it."""
        project = self._document.project
        if plan not in project.plans:
            project = project.with_plan(plan)
        self._show(project, project.plans[project.plans.index(plan)], steps)

    def rename_plan(self, plan: Plan) -> None:
        """Ask for another name for a plan."""
        title, label = self.tr("Rename plan"), self.tr("Name")
        name, agreed = QInputDialog.getText(self._parent, title, label, text=plan.name)
        if agreed and name.strip():
            project = self._document.project.with_plan_renamed(plan, name.strip())
            if plan.parts:
                place = [each.name for each in district_plans(self._document.project)].index(
                    plan.name
                )
                self._remeasure(project, district_plans(project)[place])
            else:
                self._document.edit(project)

    def delete_plan(self, plan: Plan) -> None:
        """Remove a plan, after asking."""
        question = self.tr("Delete the plan on show?")
        if QMessageBox.question(self._parent, self.tr("Delete plan"), question) == _YES:
            project = self._document.project
            project = replace(project, plans=tuple(p for p in project.plans if p is not plan))
            project = without_district(project, plan.name) if plan.parts else project
            self._document.update(Contents(project, self._document.times))
            if others := plans_in_view(project):
                self.show_plan(others[-1])

    def solve(self, effort: planning.Effort) -> None:
        """Make a plan, going on from the best earlier one that still keeps the limits."""
        self._solve(self._document.project, effort)

    def _solve(
        self, project: Project, effort: planning.Effort, start: Plan | None = None, name: str = ""
    ) -> None:
        document, times, plan = self._document, self._document.times, self._document.plan

        def advance(shown: Shown) -> None:
            document.show(shown)
            self.solve_advanced.emit(shown.result, True)

        def done(contents: Contents) -> None:
            document.update(contents)
            if contents.shown:
                self.solve_advanced.emit(contents.shown.result, False)

        self.solve_started.emit()
        if project.is_district:
            self._worker.start(lambda job: solving.solve_all(job, project, effort), done)
        else:
            self._worker.start(
                lambda job: solving.solve(job, project, times, effort, start, name, plan),
                done,
                advance,
            )

    def try_fleets(self, effort: planning.Effort, on_plan: Callable[[Result], None]) -> None:
        """Find a plan for each size of fleet around the present one."""
        self._run_series(solving.try_fleets, effort, on_plan)

    def solve_at(self, limit: float, effort: planning.Effort) -> None:
        """Solve under another regret limit. The plan replaces the last one made this way."""
        project, name = self._document.project.with_settings(max_regret=limit), self.tr("Slider")
        plans = tuple(plan for plan in project.plans if plan.name != name)
        self._solve(replace(project, plans=plans), effort, name=name)

    def improve(self) -> None:
        """Make a second plan by searching on from the one on show."""
        if shown := self._document.shown:
            plan, effort = shown.result.plan, planning.Effort(algorithm="search", time_limit=1)
            name = self.tr("{0}, improved by search").format(plan.name)
            self._solve(_with_settings_of(plan, self._document.project), effort, plan, name)

    def run_all(self, effort: planning.Effort, on_entry: Callable[[Entry], None]) -> None:
        """Run every algorithm that applies."""
        self._run_series(solving.run_all, effort, on_entry)

    def _run_series(
        self,
        series: Callable[[Job, Contents, planning.Effort], Contents],
        effort: planning.Effort,
        on_offer: Callable[..., None],
    ) -> None:
        document = self._document
        contents = Contents(document.project, document.times, document.shown)
        self._worker.start(lambda job: series(job, contents, effort), document.update, on_offer)

    def _show(self, project: Project, plan: Plan, steps: tuple[Step, ...] = ()) -> None:
        project, known = _with_settings_of(plan, project), self._document.times

        def work(job: Job) -> Contents:
            if plan.parts:
                return measuring.measured(job, project, plan)
            times = measuring.ready(job, project, known)
            return Contents(project, times, Shown.of(project, times, plan, steps))

        self._worker.start(work, self._document.update)

    def _remeasure(self, project: Project, plan: Plan | None = None) -> None:
        self._worker.start(
            lambda job: measuring.measured(job, project, plan), self._document.update
        )


def _with_settings_of(plan: Plan, project: Project) -> Project:
    return replace(project, settings=replace(plan.settings, school=project.settings.school))

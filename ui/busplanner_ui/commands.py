"""What the menus and buttons do to the document: open, save, solve."""

import html
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QDateTime, QObject, QSettings, Signal
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMessageBox, QWidget

from busplanner import planning
from busplanner.contest import Entry
from busplanner.district.plans import district_plans, plans_in_view, without_district
from busplanner.errors import InputError
from busplanner.examples import EXAMPLES
from busplanner.formats.project_file import ENDING, write_project
from busplanner.inputs import EXAMPLE, with_network
from busplanner.model.network import StraightLines
from busplanner.model.places import Direction
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.steps import Step
from busplanner_ui import jobs
from busplanner_ui.document import Contents, Document, Shown
from busplanner_ui.recent import remember
from busplanner_ui.recovery import Autosave, discard, orphans
from busplanner_ui.worker import Job, Worker

_YES = QMessageBox.StandardButton.Yes


class Commands(QObject):
    """A command that fails leaves the document as it was, and the worker reports why."""

    said = Signal(str)
    solve_started = Signal()
    solve_advanced = Signal(object, bool)

    def __init__(self, parent: QWidget, document: Document, worker: Worker) -> None:
        super().__init__(parent)
        self._parent, self._document, self._worker = parent, document, worker

    def choose_file(self, title: str, kinds: str, suggestion: str | None = None) -> Path | None:
        """Ask for a file to open or, given a suggested name, for one to write."""
        folder = Path(str(QSettings().value("folder", "")))
        if suggestion is None:
            kinds += ";;" + self.tr("All files (*)")
            name, kind = QFileDialog.getOpenFileName(self._parent, title, str(folder), kinds)
        else:
            target = folder / re.sub(r'[\\/:*?"<>|\s]+', " ", suggestion)
            name, kind = QFileDialog.getSaveFileName(self._parent, title, str(target), kinds)
        if not name:
            return None
        path = Path(name)
        QSettings().setValue("folder", str(path.parent))
        endings = re.findall(r"\*(\.\w+)", kind + kinds)
        if suggestion is None or path.suffix.lower() in endings:
            return path
        path = path.with_name(path.name + endings[0])
        question = self.tr("A file of that name exists. Replace it?")
        if path.exists() and QMessageBox.question(self._parent, title, question) != _YES:
            return None
        return path

    def new(self) -> None:
        """Start with nothing."""
        if self.may_discard():
            self._document.open(Contents(Project(schools=(), stops=())))

    def choose_project(self) -> None:
        """Ask for a project, and open it."""
        if path := self.choose_file(self.tr("Open a project"), self.tr("Projects (*.busplan)")):
            self.open(str(path))

    def open(self, source: str, network: Path | None = None) -> None:
        """Open a project, an example or a file that needs no choices, in place of the project."""
        example = source.removeprefix(EXAMPLE) if source.startswith(EXAMPLE) else None
        saved = not (example or network) and source.lower().endswith(ENDING)
        self.begin(
            lambda job, previous: jobs.open_file(job, source, network, previous),
            Path(source) if saved else None,
            example,
        )

    def begin(
        self,
        work: Callable[[Job, Project | None], Contents],
        path: Path | None = None,
        example: str | None = None,
    ) -> None:
        """Replace the open project with what `work` makes, given the user's own open project."""
        if not self.may_discard():
            return
        document, previous = self._document, self._document.own_project

        def done(contents: Contents) -> None:
            document.open(contents, path, example)
            if path:
                remember(path)
            if previous and not (example or path):
                self.said.emit(self.tr("This is a new project."))

        self._worker.start(lambda job: work(job, previous), done)

    def change(self, edit: Callable[[Project], Project], afresh: bool = False) -> None:
        """Change places or pupils, and work out all that follows from them."""
        project, plan = self._document.project, self._document.plan
        self._worker.start(
            lambda job: jobs.settle(job, edit(project), afresh, plan), self._document.update
        )

    def offer_recovery(self, autosave: Autosave) -> bool:
        """Ask about work that an earlier run did not save. Returns whether some is being opened."""
        button = QMessageBox.StandardButton
        for copy, name, original in orphans():
            when = QDateTime.fromSecsSinceEpoch(int(copy.stat().st_mtime)).toString(
                "yyyy-MM-dd hh:mm"
            )
            text = self.tr(
                "busplanner ended without saving “{0}”. A copy of {1} was kept. Open it?"
            )
            answers = button.Open | button.Discard | button.Ignore
            question = html.escape(text.format(name or self.tr("a project"), when))
            answer = QMessageBox.question(
                self._parent, self.tr("Recover"), f"<p>{question}</p>", answers, button.Open
            )
            if answer == button.Discard:
                discard(copy)
            elif answer == button.Open:
                self._recover(copy, original, autosave)
                return True
        return False

    def _recover(self, copy: Path, original: Path | None, autosave: Autosave) -> None:
        def done(contents: Contents) -> None:
            self._document.open(contents, original)
            self._document.mark_unsaved()
            autosave.write()
            autosave.wait()
            if autosave.copy.exists():
                discard(copy)

        self._worker.start(lambda job: jobs.open_file(job, str(copy), None, None), done)

    def open_example(self, name: str = "lakeside") -> None:
        """Show an example at once, and work out its travel times behind it."""
        if self.may_discard():
            self._document.open(Contents(EXAMPLES[name].make()), example=name)
            self._remeasure(self._document.project)

    def open_network(self, path: Path) -> None:
        """Take the times from a map or a matrix."""
        project = self._document.project
        self._worker.start(lambda job: jobs.open_network(job, project, path), self._document.update)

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
        self._show(self._document.project, plan)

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
            self._worker.start(lambda job: jobs.solve_all(job, project, effort), done)
        else:
            self._worker.start(
                lambda job: jobs.solve(job, project, times, effort, start, name, plan),
                done,
                advance,
            )

    def try_fleets(self, effort: planning.Effort, on_plan: Callable[[Result], None]) -> None:
        """Find a plan for each size of fleet around the present one."""
        self._run_series(jobs.try_fleets, effort, on_plan)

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
        self._run_series(jobs.run_all, effort, on_entry)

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
                return jobs.measured(job, project, plan)
            times = jobs.ready(job, project, known)
            return Contents(project, times, Shown.of(project, times, plan, steps))

        self._worker.start(work, self._document.update)

    def save(self) -> bool:
        """Save the project, asking where if it has no file yet. Returns whether it was saved."""
        return self.save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        """Ask where to save the project, and save it."""
        title, kinds = self.tr("Save the project"), self.tr("Projects (*.busplan)")
        path = self.choose_file(title, kinds, (self._document.project.name or "plan") + ENDING)
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        """Save the project to this file."""
        project = self._document.project
        try:
            write_project(project, path)
        except InputError as error:
            self._worker.failed.emit(error)
            return False
        self._document.mark_saved(project, path)
        remember(path)
        self.said.emit(self.tr("Saved {0}").format(path))
        return True

    def may_discard(self) -> bool:
        """Offer to save what would be lost. Returns False if the user would rather stay."""
        if not self._document.has_unsaved_work:
            return True
        button = QMessageBox.StandardButton
        answer = QMessageBox.question(
            self._parent,
            self.tr("Unsaved changes"),
            self.tr("Save the changes to the open project first?"),
            button.Save | button.Discard | button.Cancel,
            button.Save,
        )
        return self.save() if answer == button.Save else answer == button.Discard

    def _remeasure(self, project: Project, plan: Plan | None = None) -> None:
        self._worker.start(lambda job: jobs.measured(job, project, plan), self._document.update)


def _with_settings_of(plan: Plan, project: Project) -> Project:
    return replace(project, settings=replace(plan.settings, school=project.settings.school))

"""What the Adjust menu and the drags do to the plan on show."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from busplanner.adjusting import comings
from busplanner.adjusting.adoption import adopted
from busplanner.adjusting.edits import Version, afternoon_of
from busplanner.adjusting.outage import without_bus
from busplanner.adjusting.placing import best_places, moved
from busplanner.adjusting.repair import up_to_date
from busplanner.district.judging import evaluate_district
from busplanner.district.plans import with_district
from busplanner.errors import InputError
from busplanner.formats.plan_file import read_routes
from busplanner.model.places import Stop
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.pupils import Pupil
from busplanner.model.route import Route
from busplanner.model.rules import Rules
from busplanner.pupils.boarding import with_pupils
from busplanner_ui.actions import Actions
from busplanner_ui.adjust.offers import OffersDialog, changes_nothing
from busplanner_ui.commands import Commands
from busplanner_ui.document import Contents, Document
from busplanner_ui.file_dialog import choose_file
from busplanner_ui.jobs import kernels, measuring
from busplanner_ui.map.scene import Selection
from busplanner_ui.worker import Job, Worker


class Adjusting(Actions):
    """Each change is one step of the undo stack. Moves are made at once, and the rest as jobs."""

    def __init__(
        self, parent: QWidget, document: Document, commands: Commands, worker: Worker
    ) -> None:
        super().__init__(parent, document, worker)
        self._commands = commands

    @property
    def version(self) -> Version | None:
        """The plan on show, while it can be changed."""
        return None if self._worker.is_busy else self._document.version

    @property
    def route(self) -> Route | None:
        """The selected route."""
        version, number = self.version, self._document.selection.route
        if version is None or number is None:
            return None
        bus = version.result.routes[number].bus.name
        return next((route for route in version.plan.routes if route.bus == bus), None)

    @property
    def bus(self) -> str | None:
        """The selected route's bus."""
        return self.route.bus if self.route else None

    @property
    def stop(self) -> Stop | None:
        """The selected stop."""
        id_ = self._document.selection.stop
        found = (stop for stop in self._document.project.stops if stop.id == id_)
        return None if self._worker.is_busy or id_ is None else next(found, None)

    def move(self, stop: str, to_bus: str, position: int | None = None) -> None:
        """Put a stop at a position of a bus's driving order or, for None, where it fits best.

        Of a stop that several buses share, the selected route's visit moves.
        """
        from_bus = self.bus if self.route and stop in self.route.stops else None
        self._now(lambda version: moved(version, stop, to_bus, position, from_bus), stop)

    def shift(self, steps: int) -> None:
        """Move the selected stop earlier or later on its route."""
        if (route := self.route) and (stop := self.stop):
            position = route.stops.index(stop.id) + steps
            if 0 <= position < len(route.stops):
                self.move(stop.id, route.bus, position)

    def offer_places(self) -> None:
        """Show the best few places for the selected stop."""
        if stop := self.stop:
            bus, title = self.bus, self.tr("Best places for {0}").format(stop.title)
            self._offer(
                title, lambda _, version: best_places(version, stop.id, bus), lambda _: stop.id
            )

    def bus_is_out(self, bus: str) -> None:
        """Show plans without a bus."""
        title = self.tr("Plans without bus {0}").format(bus)
        self._offer(title, lambda job, version: without_bus(version, bus, cancel=job.cancel), None)

    def add_child(self, pupil: Pupil) -> None:
        """Show the best few places for a new child or, with no plan on show, simply add it."""
        if self.version is None:
            self._commands.change(lambda p: with_pupils(p, [*p.pupils, comings.newcomer(p, pupil)]))
            return
        self._offer(
            self.tr("Best places for {0}").format(pupil.name or self.tr("the new child")),
            lambda job, version: comings.offers_for_child(version, pupil, job.cancel),
            lambda version: version.project.pupils[-1],
        )

    def add_stop(self, stop: Stop) -> None:
        """The same for a new stop."""
        if self.version is None:
            self._commands.change(lambda project: comings.with_new_stop(project, stop))
            return
        self._offer(
            self.tr("Best places for {0}").format(stop.name or self.tr("the new stop")),
            lambda job, version: comings.offers_for_stop(version, stop, job.cancel),
            lambda version: version.project.stops[-1].id,
        )

    def remove_child(self, stop: str | None, pupil: Pupil | None) -> None:
        """Take a pupil, or one of a stop's children, out of the project and the plan."""

        def without(project: Project) -> Project:
            return comings.without_child(project, stop, pupil)

        self._later(
            lambda job, v: comings.without_leavers(v, without(v.project), job.cancel), without
        )

    def remove_stop(self) -> None:
        """Take the selected stop out of the project and the plan."""
        if stop := self.stop:

            def without(project: Project) -> Project:
                return comings.without_stop(project, stop.id)

            self._later(lambda job, v: comings.followed(v, without(v.project), job.cancel), without)

    def bring_up_to_date(self) -> None:
        """Drop the stops that are gone, and place the new ones."""
        self._later(lambda _, version: up_to_date(version), None)

    def copy_backwards(self) -> None:
        """Make the other direction's plan from this one."""
        self._later(lambda _, version: afternoon_of(version), None)

    def branch(self) -> None:
        """Go on with a copy, so that this state stays to compare with."""
        self._now(Version.branched)

    @property
    def is_locked(self) -> bool:
        """Whether the selected route is locked."""
        route, version = self.route, self.version
        return bool(
            route and version and any(k.route.bus == route.bus for k in version.problem.rules.locks)
        )

    def toggle_lock(self) -> None:
        """Lock or unlock the selected route."""
        if (route := self.route) and (version := self.version):
            rules, way = version.project.rules, version.plan.settings.direction
            held = next(
                (k.route for k in version.problem.rules.locks if k.route.bus == route.bus), None
            )
            self.set_rules(rules.unlocked(way, held) if held else rules.with_lock(way, route))

    @property
    def is_pinned(self) -> bool:
        """Whether the selected stop is pinned."""
        return self._document.selection.stop in dict(self._document.project.rules.pins)

    def toggle_pin(self) -> None:
        """Pin the selected stop to its bus, or free it."""
        if stop := self.stop:
            bus = None if self.is_pinned else self.bus
            self.set_rules(self._document.project.rules.with_pin(stop.id, bus))

    def set_rules(self, rules: Rules) -> None:
        """Lay down the project's rules."""
        self._document.edit(replace(self._document.project, rules=rules))

    def choose_routes(self) -> None:
        """Ask for a table of the routes in use today, and show it as a plan."""
        kinds = self.tr("Routes (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.json)")
        if path := choose_file(self._parent, self.tr("Open a table of route and stop"), kinds):
            self.open_routes(path)

    def open_routes(self, path: Path) -> None:
        """Show a file's routes as a plan."""
        before, known = self._document.project, self._document.times

        def work(job: Job) -> Contents:
            found = read_routes(path)
            if before.is_district:
                plan = Plan(routes=found.routes, settings=before.settings)
                result = evaluate_district(before, measuring.ATLAS, plan, job.cancel)
                project, result = with_district(before, result, path.stem)
                return measuring.measured(job, project, result.plan)
            project, plan = adopted(before, found.routes, path.stem)
            project = replace(project, notes=(*project.notes, *found.notes))
            times = measuring.ready(job, project, known if project.stops is before.stops else None)
            return Contents.of(Version.adding(project, times, plan))

        self._worker.start(work, self._document.update)

    def _now(self, change: Callable[[Version], Version], stop: str | None = None) -> None:
        if version := self.version:
            try:
                after = change(version)
            except InputError as error:
                self._worker.failed.emit(error)
                return
            if stop is None or after.plan.routes != version.plan.routes:
                self._take(Contents.of(after), stop)

    def _later(
        self, work: Callable[[Job, Version], Version], alone: Callable[[Project], Project] | None
    ) -> None:
        """`alone` makes the change where no plan is on show."""
        if version := self.version:
            self._worker.start(lambda job: Contents.of(work(job, version)), self._take)
        elif alone:
            self._commands.change(alone)

    def _offer(
        self,
        title: str,
        find: Callable[[Job, Version], Iterable[Version]],
        about: Callable[[Version], str | Pupil] | None,
    ) -> None:
        if not (version := self.version):
            return

        def work(job: Job) -> list[Contents]:
            kernels.load_solver(job)
            job.say(self.tr("Looking for the best ways…"))
            return [Contents.of(each) for each in find(job, version)]

        def take(offer: Contents, stop: str | None) -> None:
            if not changes_nothing(self._document, offer):
                self._take(offer, stop)

        def show(offers: list[Contents]) -> None:
            dialog = OffersDialog(self._parent, title, self._document, offers, about)
            dialog.chosen.connect(take)
            dialog.open()

        self._worker.start(work, show)

    def _take(self, contents: Contents, stop: str | None = None) -> None:
        if stop:
            self._document.selection = Selection(None, stop)
        self._document.update(contents, self.tr("Adjust"))

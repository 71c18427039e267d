"""The open project and what is shown of it. Every panel reads this and listens to it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from busplanner import planning
from busplanner.adjusting.edits import Version
from busplanner.drawing.nodes import is_drawing
from busplanner.examples import EXAMPLES
from busplanner.model.findings import Finding
from busplanner.model.network import StraightLines
from busplanner.model.places import School
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.steps import Step
from busplanner.model.units import Floats
from busplanner.travel.measure import driven_paths
from busplanner.travel.times import TravelTimes
from busplanner_ui.map.scene import Selection
from busplanner_ui.remembered import is_on

_UNDO_STEPS = 1000


@dataclass(frozen=True, slots=True, eq=False)
class Shown:
    """An evaluated plan with its driven paths. It is `passing` while the solver goes on."""

    result: Result
    paths: tuple[Floats, ...]
    passing: bool = False

    @classmethod
    def of(
        cls, project: Project, times: TravelTimes, plan: Plan, steps: tuple[Step, ...] = ()
    ) -> "Shown":
        """Evaluate and trace a plan."""
        result = planning.evaluate(project, times, plan)
        return cls(replace(result, steps=steps), driven_paths(times, result))


@dataclass(frozen=True, slots=True, eq=False)
class Contents:
    """A project, its current school's times if they can be had yet, and the plan on show.

    `findings` left at None are the earlier ones, as long as those still hold.
    """

    project: Project
    times: TravelTimes | None = None
    shown: Shown | None = None
    findings: tuple[Finding, ...] | None = None

    @classmethod
    def of(cls, version: Version) -> "Contents":
        """With a version's plan on show."""
        project, times, result = version
        shown = Shown(result, driven_paths(times, result))
        return cls(project, times, shown, planning.findings(project, times, result.school))


class _Change(QUndoCommand):
    """Projects are frozen, so a change is simply the contents before and after it."""

    def __init__(self, name: str, apply: Callable[[Contents], None], *states: Contents) -> None:
        super().__init__(name)
        self._apply, (self._before, self._after) = apply, states

    def undo(self) -> None:
        self._apply(self._before)

    def redo(self) -> None:
        self._apply(self._after)


class Document(QObject):
    """`opened` announces another project; the other signals, a change to this one.

    Every change to the project goes on the undo stack. `example` names the example that it began
    as, until it is saved. `theory` is on for lessons and abstract networks, and when asked for.
    """

    opened = Signal()
    project_changed = Signal()
    shown_changed = Signal()
    selection_changed = Signal()
    step_changed = Signal()
    refit_wanted = Signal()
    theory_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.project = Project(schools=(), stops=())
        self.times: TravelTimes | None = None
        self.shown: Shown | None = None
        self.step_number = -1
        self.selection = Selection()
        self.flagged: frozenset[str] = frozenset()
        self.path: Path | None = None
        self.example: str | None = None
        self.theory = False
        self.history = QUndoStack(self, undoLimit=_UNDO_STEPS)
        self._saved = self.project
        self._settled = Contents(self.project)
        self._runs: dict[int, tuple[Result, TravelTimes | None]] = {}

    @property
    def step(self) -> Step | None:
        """The step of the run that is on show in place of the plan."""
        steps = self.shown.result.steps if self.shown else ()
        return steps[self.step_number] if 0 <= self.step_number < len(steps) else None

    @property
    def is_modified(self) -> bool:
        """Whether there is anything that a save would add."""
        return self.project != self._saved

    @property
    def has_unsaved_work(self) -> bool:
        """Whether closing would lose anything. Trying settings on an example is no work."""
        adjusted = self.project.rules or any(plan.parent for plan in self.project.plans)
        return self.is_modified and bool(not self.example or self.is_reshaped or adjusted)

    @property
    def plan(self) -> Plan | None:
        """The plan on show."""
        return self.shown.result.plan if self.shown else None

    @property
    def version(self) -> Version | None:
        """The finished plan on show, with its project."""
        if self.shown is None or self.shown.passing or self.times is None:
            return None
        return Version(self.project, self.times, self.shown.result)

    @property
    def is_reshaped(self) -> bool:
        """Whether its network or its stops have changed, and not only its settings and plans."""
        now, saved = ((p.network, p.driving, p.stops) for p in (self.project, self._saved))
        return now != saved

    @property
    def findings(self) -> tuple[Finding, ...]:
        """What the checks have found."""
        return self._settled.findings or ()

    @property
    def own_project(self) -> Project | None:
        """The project, unless it is empty or an example."""
        return self.project if self.project.schools and not self.example else None

    @property
    def awaits_roads(self) -> bool:
        """Whether a map or a matrix must be opened before the places can be planned."""
        project = self.project
        unplaced = not all(p.position or not p.address for p in project.pupils)
        unplaced |= not all(place.position for place in project.places)
        return unplaced and isinstance(project.network, StraightLines)

    @property
    def faults(self) -> tuple[Finding, ...]:
        """The findings, unless they all say no more than that the map is still to come."""
        waits = all(each.kind in ("no-position", "no-stop") for each in self.findings)
        return () if self.findings and waits and self.awaits_roads else self.findings

    @property
    def school(self) -> School | None:
        """The school that is being planned or, in a district, the first of them."""
        project = self.project
        chosen = project.settings.school or (project.schools[0].id if project.schools else None)
        return project.school(chosen) if project.schools else None

    def open(
        self, contents: Contents, path: Path | None = None, example: str | None = None
    ) -> None:
        """Start over with another project."""
        self.path, self.example, self._saved = path, example, contents.project
        self.project, self.times, self.shown = contents.project, contents.times, None
        self.selection = Selection(None, self.selection.stop)
        self.history.clear()
        self._runs.clear()
        project = contents.project
        is_lesson = bool(example and EXAMPLES[example].algorithm != "auto")
        self.theory = (
            is_lesson or is_drawing(project) or (bool(project.schools) and not project.timed)
        )
        self.theory |= is_on("theory")
        self.theory_changed.emit()
        self.opened.emit()
        self._apply(contents)

    def update(self, contents: Contents, name: str = "") -> None:
        """Take over a changed project, with its times and its plan."""
        settled = self._settled
        same = (
            contents.times is settled.times and contents.project.network is settled.project.network
        )
        if (
            contents.findings is None
            and same
            and (contents.times or contents.project.stops is settled.project.stops)
        ):
            contents = replace(contents, findings=settled.findings)
        if contents.project == settled.project:
            self._apply(contents)
        else:
            self.history.push(_Change(name, self._apply, self._settled, contents))

    def edit(self, project: Project) -> None:
        """Change settings, bells, rules or names. A plan follows all but the settings."""
        shown = self.shown
        old = self.project
        facts = ((p.places, p.rules, list(map(id, p.plans))) for p in (project, old))
        differs = next(facts) != next(facts)
        if shown and shown.result.parts and differs:
            shown = None
        elif shown and self.times and differs:
            heirs = (
                new
                for was, new in zip(old.plans, project.plans, strict=False)
                if was is shown.result.plan
            )
            plan = next(heirs, shown.result.plan)
            shown = replace(shown, result=planning.evaluate(project, self.times, plan))
        self.update(Contents(project, self.times, shown), self.tr("Change"))

    def reshape(self, project: Project, name: str, refit: bool = False) -> None:
        """Change the drawing. Its times and the plan on show no longer hold."""
        if project is not self._settled.project:
            self.update(Contents(project), name)
        if refit:
            self.refit_wanted.emit()

    def preview(self, project: Project) -> None:
        """Show a drawing in the middle of a drag. `reshape` then makes it one change."""
        self.project, self.times = project, None
        self.show(None)

    def show_theory(self, on: bool) -> None:
        """Show or hide the algorithms and the thesis's names, and remember that."""
        self.theory = on
        QSettings().setValue("theory", on)
        self.theory_changed.emit()

    def steps_of(self, plan: Plan) -> tuple[Step, ...]:
        """The steps of the run that made a plan, as long as the network is the same."""
        result, times = self._runs.get(id(plan), (None, None))
        return result.steps if result and times is self.times else ()

    def go_to_step(self, number: int) -> None:
        """Show a step of the run; any number that is none shows the plan."""
        self.step_number = number
        self.step_changed.emit()

    def _apply(self, contents: Contents) -> None:
        same_picture = contents.shown is self.shown and contents.times is self.times
        same_picture &= contents.project.network is self.project.network
        same_picture &= contents.findings is self._settled.findings
        same_picture &= (
            contents.project.places == self.project.places == self._settled.project.places
        )
        self._settled, self.project, self.times = contents, contents.project, contents.times
        if not same_picture or self.shown is None or self.flagged:
            self.flagged = frozenset()
            self.show(contents.shown)
        self.project_changed.emit()

    def show(self, shown: Shown | None) -> None:
        """Put a plan on show. A selected stop stays selected, on whichever route it now is.

        Failing that, the selected bus does.
        """
        number, stop = self.selection.route, self.selection.stop
        bus = self.shown.result.routes[number].title if self.shown and number is not None else None
        self.shown, self.step_number = shown, -1
        if shown and shown.result.steps:
            self._runs[id(shown.result.plan)] = shown.result, self.times
        routes = list(enumerate(shown.result.routes if shown else ()))
        serving = [r for r, route in routes if any(v.stop.id == stop for v in route.stops)]
        same = [r for r, route in routes if route.title == bus and shown and not shown.passing]
        self.selection = Selection(next(iter(same), None))
        if serving:
            self.selection = Selection(min(serving, key=lambda r: r not in same), stop)
        self.shown_changed.emit()

    def select(self, selection: Selection) -> None:
        """Select a route or a stop, everywhere at once."""
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def flag(self, stops: tuple[str, ...]) -> None:
        """Mark the stops that a message is about."""
        self.flagged = frozenset(stops)
        self.selection_changed.emit()

    def mark_unsaved(self) -> None:
        """Record that no file holds the project as it is."""
        self._saved = Project(schools=(), stops=())
        self.project_changed.emit()

    def mark_saved(self, project: Project, path: Path) -> None:
        """Record that this state of the project is in this file."""
        self._saved, self.path, self.example = project, path, None
        self.project_changed.emit()

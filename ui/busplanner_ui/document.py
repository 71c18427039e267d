"""The open project and what is shown of it. Every panel reads this and listens to it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from busplanner import planning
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
    as, until it is saved.
    """

    opened = Signal()
    project_changed = Signal()
    shown_changed = Signal()
    selection_changed = Signal()
    step_changed = Signal()
    refit_wanted = Signal()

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
        self.history = QUndoStack(self, undoLimit=_UNDO_STEPS)
        self._saved = self.project
        self._settled = Contents(self.project)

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
    def is_reshaped(self) -> bool:
        """Whether its network or its stops have changed, and not only its settings and plans."""
        return (
            self.project.network != self._saved.network or self.project.stops != self._saved.stops
        )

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
    def school(self) -> School | None:
        """The school that is being planned."""
        project = self.project
        chosen = project.settings.school or (project.schools[0].id if project.schools else None)
        return project.school(chosen) if project.schools else None

    def open(
        self, contents: Contents, path: Path | None = None, example: str | None = None
    ) -> None:
        """Start over with another project."""
        self.path, self.example, self._saved = path, example, contents.project
        self.project, self.times, self.shown = contents.project, contents.times, None
        self.history.clear()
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
        """Change settings, bells or stops. A plan keeps its settings, and follows the rest."""
        shown = self.shown
        if shown and self.times and project.places != self.project.places:
            shown = replace(shown, result=planning.evaluate(project, self.times, shown.result.plan))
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
        """Put a plan on show. A selected stop stays selected, on whichever route it now is."""
        self.shown, self.step_number = shown, -1
        stop = self.selection.stop
        routes = enumerate(shown.result.routes if shown else ())
        serving = (r for r, route in routes if any(v.stop.id == stop for v in route.stops))
        route = next(serving, None)
        self.selection = Selection() if route is None else Selection(route, stop)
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

    def mark_saved(self, project: Project, path: Path) -> None:
        """Record that this state of the project is in this file."""
        self._saved, self.path, self.example = project, path, None
        self.project_changed.emit()

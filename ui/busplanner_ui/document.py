"""The open project and what is shown of it. Every panel reads this and listens to it."""

from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from busplanner import planning
from busplanner.model.places import School
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.units import Floats
from busplanner.travel.measure import driven_paths
from busplanner.travel.times import TravelTimes
from busplanner_ui.map.scene import Selection


@dataclass(frozen=True, slots=True, eq=False)
class Shown:
    """An evaluated plan with its driven paths. It is `passing` while the solver goes on."""

    result: Result
    paths: tuple[Floats, ...]
    passing: bool = False

    @classmethod
    def of(cls, project: Project, times: TravelTimes, plan: Plan) -> "Shown":
        """Evaluate and trace a plan."""
        result = planning.evaluate(project, times, plan)
        return cls(result, driven_paths(times, result))


@dataclass(frozen=True, slots=True, eq=False)
class Contents:
    """A project, its current school's times if they can be had yet, and the plan on show."""

    project: Project
    times: TravelTimes | None = None
    shown: Shown | None = None


class Document(QObject):
    """`opened` announces another project; the other signals, a change to this one."""

    opened = Signal()
    project_changed = Signal()
    shown_changed = Signal()
    selection_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.project = Project(schools=(), stops=())
        self.times: TravelTimes | None = None
        self.shown: Shown | None = None
        self.selection = Selection()
        self.flagged: frozenset[str] = frozenset()
        self.path: Path | None = None
        self.is_example = False
        self._saved = self.project

    @property
    def is_modified(self) -> bool:
        """Whether there is anything that a save would add."""
        return self.project != self._saved

    @property
    def school(self) -> School | None:
        """The school that is being planned."""
        project = self.project
        return project.school(project.settings.school) if project.schools else None

    def open(self, contents: Contents, path: Path | None = None, is_example: bool = False) -> None:
        """Start over with another project."""
        self.path, self.is_example, self._saved = path, is_example, contents.project
        self.project, self.times = contents.project, contents.times
        self.opened.emit()
        self.update(contents)

    def update(self, contents: Contents) -> None:
        """Take over a changed project, with its times and its plan."""
        self.project, self.times, self.flagged = contents.project, contents.times, frozenset()
        self.show(contents.shown)
        self.project_changed.emit()

    def edit(self, project: Project) -> None:
        """Change settings, bells or stops. A plan keeps its settings, and follows the rest."""
        moved = project.places != self.project.places
        self.project = project
        if moved and self.shown and self.times:
            result = planning.evaluate(project, self.times, self.shown.result.plan)
            self.shown = replace(self.shown, result=result)
            self.shown_changed.emit()
        self.project_changed.emit()

    def show(self, shown: Shown | None) -> None:
        """Put a plan on show. A selected stop stays selected, on whichever route it now is."""
        self.shown = shown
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
        self._saved, self.path, self.is_example = project, path, False
        self.project_changed.emit()

"""All that is printed or exported of one plan, and the user's choices about it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

from busplanner.errors import InputError, listing
from busplanner.model.findings import Finding
from busplanner.model.places import Place
from busplanner.model.project import Project
from busplanner.model.result import Duty, Result, RouteResult
from busplanner.model.units import Floats, format_clock

SHEETS = {
    "overview": "Overview",
    "duties": "Each vehicle's duty sheet, and their chart",
    "drivers": "Driver sheets, with map and directions",
    "rosters": "Rosters by stop",
    "names": "Roster by name",
    "stops": "Stop timetables, without names",
    "arrivals": "The school's arrival list",
    "exceptions": "Exceptions",
    "cards": "A card for each family",
    "changes": "Families whose bus, stop or time changed",
    "comparison": "Comparison with the other plan",
}
USUAL_SHEETS = ("overview", "drivers")


@dataclass(frozen=True, slots=True, kw_only=True)
class Style:
    """`bus` limits everything to one bus. `names` lets children's names onto a web map.

    `worded` puts English words or sentences into the reader's language.
    """

    sheets: tuple[str, ...] = USUAL_SHEETS
    table: str | None = None
    bus: str | None = None
    twelve_hour: bool = False
    names: bool = False
    paper: str = "a4"
    worded: Callable[[str], str] = str

    def __post_init__(self) -> None:
        if unknown := [f"“{name}”" for name in self.sheets if name not in SHEETS]:
            raise InputError(
                f"There is no sheet {listing(unknown)}. Choose from {', '.join(SHEETS)}."
            )


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Handout:
    """`partner` is the plan of the other direction, and `earlier` the one to compare with."""

    project: Project
    result: Result
    paths: tuple[Floats, ...]
    style: Style = field(default_factory=Style)
    directions: Callable[[int], list[list[str]] | None] = lambda route: None
    """For a route, the phrases that lead to each place of its `journey`."""
    findings: tuple[Finding, ...] = ()
    partner: Result | None = None
    partner_is_stale: bool = False
    earlier: Result | None = None
    parts: Callable[[], Iterator["Handout"]] = lambda: iter(())
    """Of a plan for several schools: the handout of each that the chosen bus serves."""

    def __post_init__(self) -> None:
        if not any(self.routes()) and self.style.bus is not None:
            buses = listing([*dict.fromkeys(route.bus.name for route in self.result.routes)])
            raise InputError(f"No bus “{self.style.bus}” has a route. Choose from {buses}.")

    def routes(self) -> Iterator[tuple[int, RouteResult]]:
        """The chosen routes, each with its place in the plan."""
        routes = enumerate(self.result.routes)
        return ((k, route) for k, route in routes if self.style.bus in (None, route.bus.name))

    @property
    def duties(self) -> list[Duty]:
        """Those of the chosen buses."""
        return [duty for duty in self.result.duties if self.style.bus in (None, duty.bus.name)]

    @property
    def title(self) -> str:
        """What the plan is for."""
        if self.result.parts:
            return self.project.name or self.style.worded("All schools")
        return self.result.school.title

    def journey(self, route: RouteResult) -> list[tuple[Place, float | None]]:
        """A route's places with their times, from the depot and back if there is one."""
        places, depot = self.result.itinerary(route), self.project.depot
        if depot and route.depot_times:
            return [(depot, route.depot_times[0]), *places, (depot, route.depot_times[1])]
        return places

    @property
    def clock(self) -> Callable[[float], str]:
        """Writes a time of day."""
        return partial(format_clock, twelve_hour=self.style.twelve_hour)

    @property
    def is_morning(self) -> bool:
        """Whether the buses drive to school."""
        return self.result.plan.settings.direction == "am"

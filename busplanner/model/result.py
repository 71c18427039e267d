"""A plan's figures, as the evaluator found them. Durations are seconds or abstract units."""

from dataclasses import dataclass

from busplanner.model.fleet import Bus
from busplanner.model.places import Place, School, Stop
from busplanner.model.plan import Plan
from busplanner.model.pupils import Pupil
from busplanner.model.steps import Step


@dataclass(frozen=True, slots=True, kw_only=True)
class StopResult:
    """One visit. `time` is when the bus leaves (morning) or arrives (afternoon).

    It counts seconds after midnight, and is None on an abstract network. `pupils` are those of the
    children who are known by a roster.
    """

    stop: Stop
    children: int
    ride: float
    direct: float
    regret: float
    ratio: float
    time: float | None
    pupils: tuple[Pupil, ...] = ()
    wheelchairs: int = 0


@dataclass(frozen=True, slots=True, kw_only=True)
class RouteResult:
    """One route, with its visits in driving order. `length` is driving without dwell.

    `duration` counts dwell too.
    `depot_times` are when the bus leaves the depot and is back there, in seconds after midnight.
    In a plan for several schools, a route has its own `school` and `school_time`.
    """

    bus: Bus
    stops: tuple[StopResult, ...]
    length: float
    depot_times: tuple[float, float] | None = None
    duration: float = 0
    school: School | None = None
    school_time: float | None = None

    @property
    def title(self) -> str:
        """What a list of routes calls it."""
        return f"Bus {self.bus.name}" + (f" for {self.school.title}" if self.school else "")

    @property
    def wheelchairs(self) -> int:
        """How many of the children ride in wheelchairs."""
        return sum(visit.wheelchairs for visit in self.stops)

    @property
    def children(self) -> int:
        """How many children ride."""
        return sum(visit.children for visit in self.stops)

    @property
    def worst_regret(self) -> float:
        """The largest regret of a child on this bus."""
        return max((visit.regret for visit in self.stops if visit.children), default=0)

    @property
    def worst_ratio(self) -> float:
        """The largest ratio of a child on this bus."""
        return max((visit.ratio for visit in self.stops if visit.children), default=1)

    @property
    def longest_ride(self) -> float:
        """The longest ride of a child on this bus."""
        return max((visit.ride for visit in self.stops if visit.children), default=0)


@dataclass(frozen=True, slots=True)
class Shift:
    """The time in which a vehicle is busy with the `route` that has this place in the result.

    It gets there by an `empty_drive` from its last one, with `slack` seconds to spare.
    """

    route: int
    begins: float
    ends: float
    empty_drive: float = 0
    slack: float | None = None


@dataclass(frozen=True, slots=True)
class Duty:
    """One vehicle's morning or afternoon."""

    bus: Bus
    shifts: tuple[Shift, ...]
    depot_times: tuple[float, float] | None = None


@dataclass(frozen=True, slots=True)
class Violation:
    """A rule that a plan breaks. `kind` is one of the words listed in docs/command-line.md."""

    kind: str
    message: str
    bus: str | None = None
    stop: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """An evaluated plan. `bound` and `guarantee` are proven for this very problem, or None.

    `school_time` is when the buses reach or leave the school. `total_regret` sums over children.
    `stopless` counts the children who are in no plan, as they have no stop in use. A plan is
    `out_of_date` if stops, children or travel times have changed since it was made.

    Routes run from `start` to `end`; None is their first or last stop. Where profit is the
    objective, `bound` lies above it.

    For several schools, `parts` holds each one's result, and `school` is the first of them.
    """

    plan: Plan
    school: School
    timed: bool
    routes: tuple[RouteResult, ...]
    school_time: float | None
    objective: float
    total_regret: float
    total_length: float
    bound: float | None
    guarantee: float | None
    lp_value: float | None
    unserved: tuple[Stop, ...]
    violations: tuple[Violation, ...]
    notes: tuple[str, ...]
    steps: tuple[Step, ...] = ()
    stopless: int = 0
    out_of_date: bool = False
    profit: float = 0
    start: Place | None = None
    end: Place | None = None
    parts: tuple["Result", ...] = ()
    duties: tuple[Duty, ...] = ()

    @property
    def schools(self) -> list[School]:
        """All that the plan is for."""
        return [part.school for part in self.parts] or [self.school]

    @property
    def buses(self) -> int:
        """How many vehicles drive."""
        return len(self.duties or self.routes)

    @property
    def optimal(self) -> bool:
        """Whether it is proven that no plan has a better objective."""
        sign = self.plan.settings.variant.objective.sign
        return (
            self.bound is not None
            and not self.violations
            and sign * self.objective <= sign * self.bound
        )

    def itinerary(self, route: RouteResult) -> list[tuple[Place, float | None]]:
        """A route's places in driving order, with its ends, each with its time of day."""
        leaves = arrives = at_school = route.school_time if route.school else self.school_time
        if at_school is not None:
            if self.plan.settings.direction == "am":
                leaves = at_school - route.duration
            else:
                arrives = at_school + route.duration
        start, end = (place and (route.school or place) for place in (self.start, self.end))
        calls = ((start, leaves), *((v.stop, v.time) for v in route.stops), (end, arrives))
        return [(place, time) for place, time in calls if place]

    @property
    def children(self) -> int:
        """How many children ride."""
        return sum(route.children for route in self.routes)

    @property
    def worst_regret(self) -> float:
        """The largest regret of any child."""
        return max((route.worst_regret for route in self.routes), default=0)

    @property
    def worst_ratio(self) -> float:
        """The largest ratio of any child."""
        return max((route.worst_ratio for route in self.routes), default=1)

    @property
    def longest_ride(self) -> float:
        """The longest ride of any child."""
        return max((route.longest_ride for route in self.routes), default=0)

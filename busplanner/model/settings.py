"""The question put to a solver: goal, buses and limits."""

from dataclasses import dataclass, field

from busplanner.errors import InputError
from busplanner.model.checks import check_count, check_number
from busplanner.model.fleet import Fleet
from busplanner.model.places import Direction
from busplanner.model.variants import Variant, find_variant

DWELL = 19.0
DWELL_PER_CHILD = 2.6
DWELL_PER_WHEELCHAIR = 180.0

DURATIONS = (
    "max_regret",
    "max_ride",
    "max_length",
    "dwell",
    "dwell_per_child",
    "dwell_per_wheelchair",
    "turnaround",
)
"""The settings that are seconds or units."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """Durations are seconds, or an abstract network's units. A limit of None is no limit.

    `problem` left at None is `sbp-r` when the buses are listed, else `sbp`. The dwell times left
    at None are 19 s a stop, 2.6 s a child and 3 min more for a wheelchair on a timed network,
    and 0 on an abstract one.
    With `school` left at None, all schools are planned. With `reuse_buses` a bus may then serve
    several, and spends `turnaround` at each, which is the bell's margin if left at None.

    `max_length`, `quota`, `start` and `end` are for orienteering and round trips. `max_length`
    counts dwell too. `op-r` and `opd` count rides from the start, so their direction is `pm`.
    """

    problem: str | None = None
    fleet: Fleet = field(default_factory=Fleet)
    max_regret: float | None = None
    max_ratio: float | None = None
    max_ride: float | None = None
    max_stops: int | None = None
    dwell: float | None = None
    dwell_per_child: float | None = None
    dwell_per_wheelchair: float | None = None
    split_stops: bool = False
    direction: Direction = "am"
    school: str | None = None
    max_length: float | None = None
    quota: float | None = None
    start: str | None = None
    end: str | None = None
    reuse_buses: bool = False
    turnaround: float | None = None

    def __post_init__(self) -> None:
        if self.problem is not None:
            find_variant(self.problem)
        if not isinstance(self.fleet, Fleet):
            raise InputError('The fleet must be a Fleet, such as Fleet.parse("8x70").')
        check_number("The regret limit", self.max_regret)
        check_number("The ratio limit", self.max_ratio, least=1)
        check_number("The ride limit", self.max_ride)
        check_count("The limit on stops per route", self.max_stops, 1, 1_000_000)
        check_number("The dwell time", self.dwell, most=10_000)
        check_number("The dwell time per child", self.dwell_per_child, most=1_000)
        check_number("The dwell time per wheelchair", self.dwell_per_wheelchair, most=10_000)
        if self.direction not in ("am", "pm"):
            raise InputError(f"The direction must be am or pm, not “{self.direction}”.")
        check_number("The length limit", self.max_length)
        check_number("The time at school", self.turnaround, most=10_000)
        check_number("The quota", self.quota, most=10**11)
        if self.variant.rooted:
            object.__setattr__(self, "direction", "pm")

    @property
    def variant(self) -> Variant:
        """The problem that these settings pose."""
        return find_variant(self.problem or ("sbp-r" if self.fleet.buses else "sbp"))

    def dwell_times(self, timed: bool) -> tuple[float, float]:
        """The time lost at a stop, and per child there, with the defaults filled in."""
        return (
            DWELL * timed if self.dwell is None else self.dwell,
            DWELL_PER_CHILD * timed if self.dwell_per_child is None else self.dwell_per_child,
        )

    def wheelchair_dwell(self, timed: bool) -> float:
        """The further time that a child in a wheelchair takes, with the default filled in."""
        given = self.dwell_per_wheelchair
        return DWELL_PER_WHEELCHAIR * timed if given is None else given

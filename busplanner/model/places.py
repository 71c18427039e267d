"""Schools and stops."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from busplanner.model.checks import check_count, check_number
from busplanner.model.units import DAY

Direction = Literal["am", "pm"]

MOST_CHILDREN = 100_000


class Point(NamedTuple):
    """Longitude and latitude in a geographic project, else a point in the plane."""

    x: float
    y: float


@dataclass(frozen=True, slots=True)
class Bell:
    """A bell, in seconds after midnight. Buses arrive `margin` before it, or leave that after."""

    time: int
    margin: float = 0

    def __post_init__(self) -> None:
        check_count("The bell time in seconds after midnight", self.time, 0, DAY - 1)
        check_number("The margin in seconds", self.margin, most=DAY)


@dataclass(frozen=True, slots=True, kw_only=True)
class Place:
    """Anything on the map that has an id."""

    id: str
    name: str = ""
    position: Point | None = None

    def __post_init__(self) -> None:
        for coordinate in self.position or ():
            check_number(f"A coordinate of {self.label}", coordinate, -(10**9), 10**9)

    @property
    def title(self) -> str:
        """What a timetable calls it."""
        return self.name or self.id

    @property
    def label(self) -> str:
        """What a message calls it: names repeat, ids do not."""
        return f"{self.name} ({self.id})" if self.name and self.name != self.id else self.id


@dataclass(frozen=True, slots=True, kw_only=True)
class School(Place):
    """Where morning routes end and afternoon routes start."""

    morning: Bell = Bell(8 * 3600)
    afternoon: Bell = Bell(15 * 3600 + 1800)

    def bell(self, direction: Direction) -> Bell:
        """The bell that the routes of this direction keep to."""
        return self.morning if direction == "am" else self.afternoon

    def with_bell(self, direction: Direction, bell: Bell) -> "School":
        """A copy with another bell in this direction."""
        return replace(self, morning=bell) if direction == "am" else replace(self, afternoon=bell)


@dataclass(frozen=True, slots=True, kw_only=True)
class Stop(Place):
    """Where children board.

    `school` may be None in a project with one school. `deadline` (on the ride) and `max_regret`
    are personal limits that hold beside the general ones. `exempt` lifts the general ride cap.
    `profit` is kept with the stop; no School Bus problem looks at it.
    """

    children: int = 1
    school: str | None = None
    deadline: float | None = None
    max_regret: float | None = None
    exempt: bool = False
    profit: float = 0

    def __post_init__(self) -> None:
        Place.__post_init__(self)
        check_count(f"The children at {self.label}", self.children, 0, MOST_CHILDREN)
        check_number(f"The profit of {self.label}", self.profit)
        check_number(f"The deadline of {self.label}", self.deadline)
        check_number(f"The regret limit of {self.label}", self.max_regret)

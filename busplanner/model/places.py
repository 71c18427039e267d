"""Schools and stops."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeVar

from busplanner.errors import InputError, listing
from busplanner.model.checks import check_count, check_number
from busplanner.model.units import DAY
from busplanner.model.words import bare

Direction = Literal["am", "pm"]

MOST_CHILDREN = 100_000

_FURTHEST = 10**9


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
    """Anything on the map that has an id.

    `doubt` says why the position that was found for its `address` may be wrong, or why none was.
    """

    id: str
    name: str = ""
    position: Point | None = None
    address: str = ""
    doubt: str = ""

    def __post_init__(self) -> None:
        for coordinate in self.position or ():
            if not (isinstance(coordinate, float) and abs(coordinate) <= _FURTHEST):
                check_number(f"A coordinate of {self.label}", coordinate, -_FURTHEST, _FURTHEST)

    @property
    def title(self) -> str:
        """What a timetable calls it."""
        return self.name or self.id

    @property
    def label(self) -> str:
        """What a message calls it."""
        return self.with_id

    @property
    def with_id(self) -> str:
        """Its name and its id: names repeat, ids do not."""
        return (
            f"{self.name} ({self.id})"
            if self.name.casefold() not in ("", self.id.casefold())
            else self.title
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class School(Place):
    """Where morning routes end and afternoon routes start."""

    morning: Bell = Bell(8 * 3600)
    afternoon: Bell = Bell(15 * 3600 + 1800)
    profit: float = 0

    def __post_init__(self) -> None:
        Place.__post_init__(self)
        check_number(f"The profit of {self.label}", self.profit)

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
    `wheelchairs` counts those of the children who need a wheelchair place in place of a seat.
    `profit`, and `service`, a further dwell, are for orienteering and round trips.

    `origin` tells a stop of the user's from one that was made for pupils. A stop serves one
    school, so another school gets a copy, whose `site` is the id of the original.
    """

    children: int = 1
    school: str | None = None
    deadline: float | None = None
    max_regret: float | None = None
    exempt: bool = False
    profit: float = 0
    wheelchairs: int = 0
    origin: Literal["listed", "proposed", "door"] = "listed"
    site: str | None = None
    service: float = 0

    def __post_init__(self) -> None:
        Place.__post_init__(self)
        check_count(f"The children at {self.label}", self.children, 0, MOST_CHILDREN)
        if self.wheelchairs:
            check_count(f"The wheelchairs at {self.label}", self.wheelchairs, 0, self.children)
        check_number(f"The profit of {self.label}", self.profit)
        check_number(f"The service time of {self.label}", self.service)
        check_number(f"The deadline of {self.label}", self.deadline)
        check_number(f"The regret limit of {self.label}", self.max_regret)

    @property
    def label(self) -> str:
        """The id of a stop that was made for pupils means nothing to the user."""
        return self.with_id if self.origin == "listed" else self.title


P = TypeVar("P", bound=Place)


def find_place(places: Sequence[P], text: str, what: str) -> P:
    """The place with this id, or the only one with this name."""
    found = [place for place in places if place.id == text]
    found = found or [p for p in places if bare(text) in filter(None, (bare(p.name), bare(p.id)))]
    if len(found) == 1:
        return found[0]
    cause = f"More than one {what} is called" if found else f"There is no {what}"
    labels = listing([p.with_id if isinstance(p, Stop) else p.label for p in found or places])
    raise InputError(f"{cause} “{text}”. Choose one by its id: {labels}.")

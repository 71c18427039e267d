"""Where travel times come from: a road map, a matrix, a drawn graph, or straight lines."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Literal, NamedTuple

import numpy as np

from busplanner.errors import InputError
from busplanner.model.checks import check_number
from busplanner.model.graph import Graph
from busplanner.model.places import Point
from busplanner.model.signs import Signs
from busplanner.model.units import LONGEST, NO_LINK, TICKS, Flags, Floats, Ints

Rounding = Literal["none", "nearest", "up", "att", "geo"]


@dataclass(frozen=True, slots=True)
class StraightLines:
    """Estimates. On the globe a leg is `detour` times the straight line, driven at `km_per_hour`.

    In the plane a leg is simply its length, in abstract units, with a benchmark's `rounding`.
    With a `block_speed`, in units a second, it runs along the axes instead, and is timed.
    """

    km_per_hour: float = 35
    detour: float = 1.3
    rounding: Rounding = "none"
    block_speed: float | None = None

    def __post_init__(self) -> None:
        check_number("The speed", self.km_per_hour, 1, 300)
        check_number("The detour factor", self.detour, 1, 10)
        check_number("The speed along the axes", self.block_speed, 0.001)


@dataclass(frozen=True, slots=True, eq=False)
class Matrix:
    """Times as they were imported: `ticks[from, to]`, with `NO_LINK` where there is none.

    A benchmark's times hold `as_given`, even where a way through other rows is quicker.
    """

    source: str
    ids: tuple[str, ...]
    ticks: Ints
    timed: bool
    notes: tuple[str, ...] = ()
    as_given: bool = False

    def __post_init__(self) -> None:
        size = len(self.ids)
        if self.ticks.shape != (size, size) or len(set(self.ids)) != size:
            raise InputError("A matrix needs one row and one column for each id.")
        if ((self.ticks < 0) | (self.ticks > LONGEST * TICKS) & (self.ticks != NO_LINK)).any():
            raise InputError(f"A matrix holds times from 0 to {LONGEST:,}.")


class RoadKind(IntEnum):
    """How important a road is. Saved projects hold these numbers."""

    MOTORWAY = 0
    MAIN = 1
    SECONDARY = 2
    LOCAL = 3
    SERVICE = 4


@dataclass(frozen=True, slots=True, eq=False)
class Lines:
    """Many polylines: line `i` is `points[starts[i]:starts[i + 1]]`."""

    points: Floats
    starts: Ints

    def __post_init__(self) -> None:
        if not (
            self.points.shape[1:] == (2,)
            and np.isfinite(self.points).all()
            and self.starts.ndim == 1
            and self.starts[:1].tolist() == [0]
            and self.starts[-1] == len(self.points)
            and (np.diff(self.starts) >= 2).all()
        ):
            raise InputError("The lines of the map do not fit their points.")

    @classmethod
    def of(cls, lines: list[Floats]) -> "Lines":
        """Pack separate arrays of points."""
        starts = np.cumsum([0, *map(len, lines)], dtype=np.int64)
        return cls(np.concatenate([np.empty((0, 2)), *lines]), starts)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def line_at(self) -> Ints:
        """For each point, the line that it is on."""
        return np.repeat(np.arange(len(self)), np.diff(self.starts))


@dataclass(frozen=True, slots=True)
class Town:
    """A name on the map. Rank 0 is a city; larger ranks are smaller places."""

    name: str
    position: Point
    rank: int


@dataclass(frozen=True, slots=True, eq=False)
class Addresses:
    """The houses of a map: `points[i]` is the one whose street, number, postcode and town are
    `parts[i]`.
    """

    parts: tuple[tuple[str, str, str, str], ...] = ()
    points: Floats = field(default_factory=lambda: np.empty((0, 2)))

    def __post_init__(self) -> None:
        if self.points.shape != (len(self.parts), 2) or not np.isfinite(self.points).all():
            raise InputError("The addresses of the map do not fit their points.")


@dataclass(frozen=True, slots=True, eq=False)
class Footways:
    """Where one may walk, in both directions. Lines meet where they share a number in `nodes`."""

    lines: Lines
    nodes: Ints

    def __post_init__(self) -> None:
        count = len(self.lines.points)
        if self.nodes.shape != (count,) or not ((self.nodes >= 0) & (self.nodes < count)).all():
            raise InputError("The foot paths of the map do not fit together.")


class Area(NamedTuple):
    """A box in degrees."""

    west: float
    south: float
    east: float
    north: float

    def holds(self, lon: float, lat: float, beyond: float = 0) -> bool:
        """Whether a point is inside, or at most so many degrees outside."""
        west, south, east, north = self
        return west - beyond <= lon <= east + beyond and south - beyond <= lat <= north + beyond

    def holds_area(self, other: "Area") -> bool:
        """Whether another area is inside."""
        return self.holds(other.west, other.south) and self.holds(other.east, other.north)


@dataclass(frozen=True, slots=True, eq=False)
class RoadMap:
    """The roads that a bus may use, in degrees, and a little scenery.

    `nodes` numbers each point of `roads`; roads meet where they share a number. `speeds` holds
    km/h along and against each road, with 0 for a closed direction. A bus picks nobody up on a
    road that is not `stoppable`, such as a motorway or a tunnel. A map without `footways` is
    walked along its roads. With `signs`, speeds follow from those, and junctions cost time. `area`
    is the part of a large extract that was read.
    """

    source: str
    attribution: str
    roads: Lines
    nodes: Ints
    kinds: Ints
    speeds: Floats
    stoppable: Flags
    names: tuple[str, ...]
    lakes: Lines
    shores: Lines
    towns: tuple[Town, ...]
    footways: Footways | None = None
    addresses: Addresses = field(default_factory=Addresses)
    signs: Signs | None = None
    area: Area | None = None

    def __post_init__(self) -> None:
        count, points = len(self.roads), len(self.roads.points)
        if not (
            count
            and self.nodes.shape == (points,)
            and self.kinds.shape == self.stoppable.shape == (len(self.names),) == (count,)
            and self.speeds.shape == (count, 2)
            and ((self.nodes >= 0) & (self.nodes < points)).all()
            and ((self.speeds == 0) | (self.speeds >= 1) & (self.speeds <= 300)).all()
            and (np.abs(self.roads.points) <= (180, 90)).all()
            and (self.signs is None or self.signs.fit(count, points))
        ):
            raise InputError("The roads of the map do not fit together.")


Network = StraightLines | Matrix | RoadMap | Graph

"""The travel times between one school's places, however they were found."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar, cast

import numpy as np

from busplanner.cancel import Cancel
from busplanner.errors import InputError, listing
from busplanner.model.places import Direction, Place
from busplanner.model.tree import MOST_STOPS, Times, Tree
from busplanner.model.units import NO_LINK, Floats, Ints
from busplanner.travel.directions import Piece
from busplanner.travel.kernels.paths import close_paths

T = TypeVar("T")

_REMEMBERED = 32

Progress = Callable[[float], None]
"""Takes the share of the work that is done."""


@dataclass(frozen=True, eq=False)
class TravelTimes:
    """`ticks[from, to]` between `places`, the school first, closed under shortest paths.

    `stranded` gives the reason for each stop that could not be put on the network. `tracer` finds
    the driven line between two rows, where the network has roads. `tree_for` gives the
    network if it is a tree, and the shortest-path tree of a road map. There,
    `road_gaps` holds the metres from each place to where the bus stops for it.
    """

    places: tuple[Place, ...]
    ticks: Times
    notes: tuple[str, ...] = ()
    stranded: dict[str, str] = field(default_factory=dict)
    tracer: Callable[[int, int], Floats] | None = None
    tree_for: Callable[[Direction], Tree | None] = lambda direction: None
    road_gaps: Floats = field(default_factory=lambda: np.empty(0))
    streets: Callable[[int, int], list[Piece]] | None = None
    """The street of each segment of a traced line."""
    depot_ticks: tuple[Ints, Ints] | None = None
    """From the depot to each place, and back. The depot's row for `leg` follows the places'."""
    as_given: bool = False
    """These are a benchmark's times, which are not closed under shortest paths."""
    only_for: Direction | None = None
    """The direction for which the buses' headings at the stops were chosen, if they were."""
    turned: "Callable[[], TravelTimes] | None" = None
    """Measures the other direction, once."""
    memo: dict[Hashable, Any] = field(default_factory=dict, repr=False)
    """What has been worked out from these times, for whoever needs it again."""

    def __post_init__(self) -> None:
        for row, place in enumerate(self.places):
            if place.id in self.stranded and not isinstance(self.ticks, Tree):
                self.ticks[row, :] = self.ticks[:, row] = NO_LINK
                self.ticks[row, row] = 0

    def remembered(self, key: Hashable, facts: tuple[object, ...], make: Callable[[], T]) -> T:
        """Made once for as long as the facts are the very same objects, so edits show at once."""
        known, value = self.memo.get(key, ((), None))
        if not known or any(a is not b for a, b in zip(known, facts, strict=True)):
            if len(self.memo) > _REMEMBERED:
                self.memo.clear()
            self.memo[key] = facts, (value := make())
        return cast(T, value)

    def going(self, direction: Direction) -> "TravelTimes":
        """The times for the morning or the afternoon. Measuring the second may take a while."""
        return self.turned() if self.turned and direction != self.only_for else self

    @cached_property
    def closed(self) -> Times:
        """The ticks of the quickest ways, which regret is measured on."""
        if isinstance(self.ticks, Tree) or not self.as_given:
            return self.ticks
        closed = self.ticks.copy()
        close_paths(closed, np.empty(len(closed), np.int64), Cancel().flag)
        return closed

    def leg(self, start: int, end: int) -> Floats:
        """The points that a bus passes between two rows; none if they have no position."""
        if self.tracer:
            return self.tracer(start, end)
        ends = [self.places[start].position, self.places[end].position]
        return np.empty((0, 2)) if None in ends else np.array(ends, np.float64)


def too_many_stops(places: Sequence[Place]) -> InputError:
    """The refusal of a school whose pairs of stops would not fit in memory."""
    return InputError(
        f"{places[0].label} has {len(places) - 1:,} stops, and the limit is {MOST_STOPS:,}. "
        "Merge stops that are close together, or plan the area in parts."
    )


def positions(places: Sequence[Place]) -> Floats:
    """Every place's position, which a map and straight lines need."""
    if lacking := [place for place in places if place.position is None]:
        raise InputError(
            f"These places have no coordinates: {listing([place.label for place in lacking])}. "
            "Fill in lat and lon, or take the times from a matrix.",
            stops=[place.id for place in lacking],
        )
    return np.array([place.position for place in places], np.float64)

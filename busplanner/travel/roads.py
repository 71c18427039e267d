"""Times and driven paths from a road map."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache

import numpy as np

from busplanner.cancel import Cancel
from busplanner.errors import listing
from busplanner.jit import usable_cores
from busplanner.model.driving import Driving
from busplanner.model.globe import format_metres
from busplanner.model.network import RoadMap
from busplanner.model.places import Direction, Place
from busplanner.model.units import Floats, Ints
from busplanner.travel.access import streets_for
from busplanner.travel.directions import Piece, pieces_of
from busplanner.travel.road_graph import RoadGraph
from busplanner.travel.snapping import snap_places
from busplanner.travel.streets import Streets
from busplanner.travel.times import Progress, TravelTimes

_ROWS_AT_ONCE = 8
_LEGS_KEPT = 20_000


class Router:
    """Places on a map, the school first. A district has many, so only a few keep their graphs."""

    def __init__(
        self,
        roads: RoadMap,
        driving: Driving,
        places: tuple[Place, ...],
        direction: Direction,
        cancel: Cancel,
    ) -> None:
        self.roads, self.driving, self.places, self.direction = roads, driving, places, direction
        self.snaps = snap_places(_streets_of(self), places, cancel)
        self._legs: dict[tuple[int, int], tuple[Floats, Ints]] = {}

    def rows(
        self, places: Sequence[int], forward: bool, cancel: Cancel, progress: Progress
    ) -> Ints:
        """The ticks from each of these places to every place, or the other way."""
        graph, ticks = _graph_of(self), np.empty((len(places), len(self.places)), np.int64)

        def fill(first: int) -> int:
            for row in range(first, min(first + _ROWS_AT_ONCE, len(places))):
                cancel.check()
                ticks[row] = graph.times(places[row], forward)
            return first

        with ThreadPoolExecutor(usable_cores()) as pool:
            for done in pool.map(fill, range(0, len(places), _ROWS_AT_ONCE)):
                progress(done / len(places))
        return ticks

    def leg(self, start: int, end: int) -> Floats:
        """The points of the quickest drive between two places; none if there is no way."""
        return self._traced(start, end)[0]

    def streets(self, start: int, end: int) -> list[Piece]:
        """What the directions need to know of each segment of a leg."""
        return pieces_of(self.roads, *self._traced(start, end))

    def _traced(self, start: int, end: int) -> tuple[Floats, Ints]:
        found = self._legs.get((start, end))
        if found is None:
            if len(self._legs) >= _LEGS_KEPT:
                self._legs.clear()
            graph = _graph_of(self)
            passed, roads = graph.drive(start, end)
            found = self._legs[start, end] = graph.links.points[passed], roads
        return found


@lru_cache(maxsize=2)
def _streets_of(router: Router) -> Streets:
    return streets_for(router.roads, router.driving, router.places)


@lru_cache(maxsize=3)
def _graph_of(router: Router) -> RoadGraph:
    streets = _streets_of(router)
    return RoadGraph(streets, router.places, router.snaps, router.driving, router.direction)


def road_times(router: Router, cancel: Cancel, progress: Progress) -> TravelTimes:
    """Quickest drives between the places, each joined to its nearest usable road."""
    places, snaps, graph = router.places, router.snaps, _graph_of(router)
    stranded = {
        place.id: f"{format_metres(snap.metres)} from the nearest road"
        for place, snap in zip(places[1:], snaps[1:], strict=True)
        if snap.is_off_the_map
    }
    notes, area = [], router.roads.area
    if graph.across:
        notes.append(
            "No bus can have its door on the side of these stops, so the children cross the road: "
            f"{listing([place.label for place in graph.across])}."
        )
    if area and not all(area.holds(*place.position) for place in places if place.position):
        notes.append(
            f"Only a part of {router.roads.source} was read, and some places lie outside it. "
            "Open the map again."
        )
    return TravelTimes(
        places,
        router.rows(range(len(places)), True, cancel, progress),
        tuple(notes),
        stranded,
        tracer=router.leg,
        streets=router.streets,
        tree_for=lambda direction: _graph_of(router).tree(
            direction == "am", [place.id for place in places]
        ),
        road_gaps=np.array([snap.metres for snap in snaps]),
        only_for=router.direction if graph.has_headings else None,
    )

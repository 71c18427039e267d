"""Times and driven paths from a road map."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from busplanner.cancel import Cancel
from busplanner.jit import usable_cores
from busplanner.model.globe import format_metres
from busplanner.model.network import RoadMap
from busplanner.model.places import Place
from busplanner.travel.road_graph import RoadGraph
from busplanner.travel.snapping import FARTHEST, snap_places
from busplanner.travel.times import Progress, TravelTimes

_ROWS_AT_ONCE = 8


def road_times(
    roads: RoadMap, places: tuple[Place, ...], cancel: Cancel, progress: Progress
) -> TravelTimes:
    """Quickest drives between the places, each joined to its nearest usable road."""
    snaps = snap_places(roads, places, cancel)
    graph = RoadGraph(roads, snaps)
    size = len(places)
    ticks = np.empty((size, size), np.int64)

    def fill(first: int) -> int:
        for row in range(first, min(first + _ROWS_AT_ONCE, size)):
            cancel.check()
            ticks[row] = graph.times_from(row)
        return first

    with ThreadPoolExecutor(usable_cores()) as pool:
        for done in pool.map(fill, range(0, size, _ROWS_AT_ONCE)):
            progress(done / size)

    stranded = {
        place.id: f"{format_metres(snap.metres)} from the nearest road"
        for place, snap in zip(places[1:], snaps[1:], strict=True)
        if snap.metres > FARTHEST
    }
    ids = [place.id for place in places]
    return TravelTimes(
        places,
        ticks,
        stranded=stranded,
        tracer=graph.leg,
        streets=graph.streets,
        tree_for=lambda direction: graph.tree(direction == "am", ids),
        road_gaps=np.array([snap.metres for snap in snaps]),
    )

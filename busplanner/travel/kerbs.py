"""The spots on a map at which a new stop could stand."""

import numpy as np

from busplanner.model.driving import Driving
from busplanner.model.globe import in_space
from busplanner.model.network import RoadKind, RoadMap
from busplanner.model.units import Floats, Ints
from busplanner.model.words import bare
from busplanner.travel.streets import public_streets
from busplanner.travel.walking import densified, segments_near, thinned, tree_of

_STEP = 15
_CORNER_NAME_WITHIN, _NUMBER_WITHIN, _TOWN_WITHIN = 25, 200, 500


class Kerbs:
    """Points along the public roads around some homes, where a bus can stop and drive on."""

    def __init__(self, roads: RoadMap, driving: Driving, homes: Floats, limit: float) -> None:
        self._roads, road_at = roads, roads.roads.line_at()
        streets = public_streets(roads, driving)
        self._part = streets.parts()
        starts = segments_near(roads.roads, homes, limit)
        road = road_at[starts]
        usable = roads.stoppable[road] & (roads.kinds[road] != RoadKind.SERVICE)
        usable &= streets.speeds[starts].any(axis=1)
        starts = starts[usable & (self._part[starts] == self._part[starts + 1])]
        sizes = np.bincount(self._part)
        starts = starts[sizes[self._part[starts]] >= sizes.max() / 20]
        dense = densified(roads.roads, roads.nodes, starts, _STEP)
        self.points, self._road = dense.points, road_at[dense.before]
        self._corners = np.flatnonzero(np.bincount(dense.links.ravel()) > 2)
        self._tree, self._houses = tree_of(self.points), tree_of(roads.addresses.points)
        self._names_towns = len({self._town_at(home) for home in in_space(homes)} - {""}) > 1

    def near(self, homes: Floats, limit: float) -> Ints:
        """The corners around the homes, the point nearest to each, and some points between."""
        if not len(self.points):
            return np.empty(0, np.int64)
        spaced = thinned(self.points, max(limit / 4, _STEP))
        around = np.concatenate([self._corners, spaced])
        gaps = np.asarray(tree_of(homes).query(in_space(self.points[around]))[0])
        nearest = np.unique(self._tree.query(in_space(homes))[1])
        return np.concatenate([around[gaps <= limit], nearest], dtype=np.int64)

    def name(self, kerb: int) -> str:
        """Its corner, or its street and nearest house; with its town, if there are several."""
        spot = self._tree.data[kerb]
        around = self._tree.query_ball_point(spot, _CORNER_NAME_WITHIN)
        names = (self._roads.names[road] for road in self._road[[kerb, *sorted(around)]])
        streets = list({bare(name): name for name in names if name}.values())[:2]
        name = " / ".join(streets)
        if len(streets) < 2:
            name = self._by_a_house(name, spot)
        town = self._town_at(spot) if name and self._names_towns else ""
        return f"{name}, {town}" if town else name

    def _by_a_house(self, street: str, spot: Floats) -> str:
        """With the nearest number on it or, failing that, a house on another street."""
        houses = [
            (on, number) for on, number, *_ in self._houses_near(spot, _NUMBER_WITHIN) if number
        ]
        for on, number in houses:
            if bare(street) in ("", bare(on)):
                return f"{on} {number}"
        return f"{street} ({' '.join(houses[0])})" if houses else street

    def _houses_near(self, spot: Floats, metres: float) -> list[tuple[str, str, str, str]]:
        """The nearest few, the nearest first."""
        gaps, rows = np.atleast_1d(*self._houses.query(spot, 12, distance_upper_bound=metres))
        return [self._roads.addresses.parts[row] for row in rows[np.isfinite(gaps)].tolist()]

    def _town_at(self, spot: Floats) -> str:
        return next((town for *_, town in self._houses_near(spot, _TOWN_WITHIN) if town), "")

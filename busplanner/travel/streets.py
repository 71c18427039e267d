"""A road map as these buses find it: what is open, and how quick it is."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from busplanner.model.driving import ROAD_CLASSES, TOWN, Driving
from busplanner.model.network import RoadMap
from busplanner.model.signs import Access, Barrier
from busplanner.model.units import Flags, Floats, Ints
from busplanner.travel.roadworks import stretch_at

_SHARE_OF_LIMIT = 0.85
_USUAL_SHARE = 0.7
"""Of its speed limit, a bus drives at most the first share, and tends towards the second."""

_FASTEST = 90
_CLASS_OF_KIND = ("motorway", "primary", "secondary", "residential", "service")


class Streets(NamedTuple):
    """Segment `k` joins the map's points `k` and `k + 1`, and has the `speeds[k]` along and against
    it, with 0 for a closed direction. Roads that a barrier parts have different `nodes` there.
    """

    roads: RoadMap
    nodes: Ints
    speeds: Floats

    @property
    def starts(self) -> Ints:
        """The segments that are open in some direction."""
        return np.flatnonzero(self.speeds.any(axis=1))

    def stoppable(self, starts: Ints) -> Ints:
        """Those of these segments on which a bus may stop."""
        return starts[self.roads.stoppable[self.roads.roads.line_at()[starts]]]

    def without(self, segments: Flags, barriers: Sequence[Barrier]) -> "Streets":
        """With these segments and barriers closed."""
        nodes, cut = self.nodes.copy(), np.isin(self.nodes, [each.node for each in barriers])
        nodes[cut] = nodes.max() + 1 + np.arange(cut.sum())
        return Streets(self.roads, nodes, np.where(segments[:, None], 0, self.speeds))

    def arcs(self, both_ways: bool = False) -> tuple[Ints, Ints, Ints]:
        """For each open direction: its segment, and the nodes that it leaves and reaches."""
        along, against = (self.starts,) * 2 if both_ways else map(np.flatnonzero, self.speeds.T)
        tails, heads = self.nodes[np.r_[along, against + 1]], self.nodes[np.r_[along + 1, against]]
        return np.r_[along, against], tails, heads

    def parts(self, both_ways: bool = False) -> Ints:
        """For each point, the part of the map within which a bus can drive there and back."""
        _, tails, heads = self.arcs(both_ways)
        return strong_parts(tails, heads, int(self.nodes.max()) + 1)[self.nodes]


def strong_parts(tails: Ints, heads: Ints, size: int) -> Ints:
    """For each node of a directed graph, its strongly connected component."""
    from scipy.sparse import csgraph, csr_array  # slow to import, and only maps need it

    graph = csr_array((np.ones(len(tails)), (tails, heads)), shape=(size, size))
    return csgraph.connected_components(graph, connection="strong")[1].astype(np.int64)


def as_mapped(roads: RoadMap) -> Streets:
    """Every road, with no barrier and no limit."""
    speeds = roads.speeds[roads.roads.line_at()]
    speeds[roads.roads.starts[1:] - 1] = 0
    return Streets(roads, roads.nodes, speeds)


def fitting_streets(roads: RoadMap, driving: Driving) -> Streets:
    """All that the bus fits through and roadworks leave open, private roads and gates too."""
    lines, signs = roads.roads, roads.signs
    speeds, size = _speeds(roads, driving), (driving.height, driving.width, driving.weight)
    speeds[lines.starts[1:] - 1] = 0
    for works in driving.roadworks:
        if stretch := stretch_at(roads, works.position):
            for first, last in stretch.spans:
                speeds[first:last] /= works.slowing or np.inf
    streets = Streets(roads, roads.nodes, speeds)
    if signs is None:
        return streets
    tight = ((signs.gauges > 0) & (signs.gauges < size)).any(axis=1)
    closed = [
        each
        for each in signs.barriers
        if each.access is Access.CLOSED
        or any(0 < a < b for a, b in zip(each.gauge, size, strict=True))
    ]
    return streets.without(np.asarray(tight)[lines.line_at()], closed)


def public_streets(roads: RoadMap, driving: Driving) -> Streets:
    """Those on which a stop may stand."""
    streets = fitting_streets(roads, driving)
    if roads.signs is None:
        return streets
    gates = [each for each in roads.signs.barriers if each.access is Access.PRIVATE]
    return streets.without(roads.signs.access[roads.roads.line_at()] == Access.PRIVATE, gates)


def _speeds(roads: RoadMap, driving: Driving) -> Floats:
    """A speed that the user has set holds as it is, within the limit."""
    road_at, signs, edits = roads.roads.line_at(), roads.signs, dict(driving.speeds)
    usual = roads.speeds[road_at]
    if signs is None:
        edited = np.array([edits.get(name, 0.0) for name in _CLASS_OF_KIND])[roads.kinds[road_at]]
        return np.where((usual > 0) & (edited > 0)[:, None], edited[:, None], usual)
    cell = signs.classes[road_at], signs.built_up.astype(np.int64)
    edited = np.array([[edits.get(n + end, 0.0) for end in ("", TOWN)] for n in ROAD_CLASSES])[cell]
    table = np.array([(each.country, each.town) for each in ROAD_CLASSES.values()])[cell][:, None]
    limits = signs.limits[road_at]
    blended = np.where(limits > 0, np.sqrt(table * _USUAL_SHARE * limits), table)
    speeds = np.where(edited[:, None] > 0, edited[:, None], np.minimum(blended, _FASTEST))
    speeds = np.where(limits > 0, np.minimum(speeds, _SHARE_OF_LIMIT * limits), speeds)
    return np.where(usual > 0, speeds, 0)

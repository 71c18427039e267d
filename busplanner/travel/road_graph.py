"""A road map as a graph whose nodes are its junctions and the snapped places."""

import threading
from typing import NamedTuple

import numpy as np

from busplanner.model.globe import metres_between
from busplanner.model.network import RoadMap
from busplanner.model.tree import Tree
from busplanner.model.units import NO_LINK, TICKS, Floats, Ints
from busplanner.travel.kernels.paths import Arcs, Search, dijkstra, walk_back
from busplanner.travel.snapping import Snap

_STEPS_PER_SECOND = 10
_LEGS_KEPT = 20_000


class _Links(NamedTuple):
    """Arcs, each of which runs along one road from its first point to its last."""

    arcs: Arcs
    first_point: Ints
    last_point: Ints


class _Scratch(NamedTuple):
    """One thread's working space."""

    search: Search
    wanted: Ints
    passed: Ints


class RoadGraph:
    """Quickest drives between the snapped places, numbered as given, with the school first."""

    def __init__(self, roads: RoadMap, snaps: list[Snap]) -> None:
        self.points, nodes, road_at, spots = _with_spots(roads, snaps)
        self._road_at, self._names = road_at, roads.names
        is_node = np.bincount(nodes)[nodes] > 1
        is_node[spots] = True
        ends = np.flatnonzero(np.diff(road_at, prepend=-1, append=-1))
        is_node[ends[:-1]] = is_node[ends[1:] - 1] = True
        marks = np.flatnonzero(is_node)
        self.node_at = np.full(len(nodes), -1)
        self.node_at[marks] = np.unique(nodes[marks], return_inverse=True)[1]
        self.place_nodes = self.node_at[spots]
        self.size = int(self.node_at.max()) + 1

        same_road = road_at[marks[:-1]] == road_at[marks[1:]]
        a, b = marks[:-1][same_road], marks[1:][same_road]
        driven = np.r_[0, np.cumsum(metres_between(self.points[:-1], self.points[1:]))]
        metres, speed = np.tile(driven[b] - driven[a], 2), roads.speeds[road_at[a]].T.ravel()
        is_open = speed > 0
        tails, heads = np.r_[a, b][is_open], np.r_[b, a][is_open]
        steps = np.rint(metres[is_open] * 3.6 / speed[is_open] * _STEPS_PER_SECOND)
        ticks = steps.astype(np.int64) * (TICKS // _STEPS_PER_SECOND)
        self._forward = self._links(tails, heads, ticks)
        self._reversed = self._links(heads, tails, ticks)
        self._places_at = np.bincount(self.place_nodes, minlength=self.size)
        self._from_school = self._search_all(self._forward, 0, self._new_search())
        self._to_school = self._search_all(self._reversed, 0, self._new_search())
        self._legs: dict[tuple[int, int], tuple[Ints, Ints]] = {}
        self._local = threading.local()

    def times_from(self, place: int) -> Ints:
        """Ticks from one place to every place."""
        return self._search_all(self._forward, place, self._scratch().search).time.take(
            self.place_nodes
        )

    def leg(self, start: int, end: int) -> Floats:
        """The points of the quickest drive between two places; none if there is no way."""
        return self.points[self._traced(start, end)[0]]

    def streets(self, start: int, end: int) -> list[str]:
        """The name of the road under each segment of a leg."""
        return [self._names[road] for road in self._traced(start, end)[1].tolist()]

    def _traced(self, start: int, end: int) -> tuple[Ints, Ints]:
        found = self._legs.get((start, end))
        if found is None:
            if len(self._legs) >= _LEGS_KEPT:
                self._legs.clear()
            passed, step = self._trace(int(self.place_nodes[start]), int(self.place_nodes[end]))
            found = self._legs[start, end] = passed[::step], self._road_at[passed[:-1]][::step]
        return found

    def tree(self, to_school: bool, place_ids: list[str]) -> Tree:
        """The quickest drives between the places and the school. A junction's id is `lon lat`."""
        search = self._to_school if to_school else self._from_school
        links = self._reversed if to_school else self._forward
        named = dict(zip(self.place_nodes.tolist()[::-1], place_ids[::-1], strict=True))
        ids, parent, depth, number = place_ids[:1], [0], [0], {int(self.place_nodes[0]): 0}
        for node in self.place_nodes[search.time[self.place_nodes] < NO_LINK].tolist():
            climbed = []
            while node not in number:
                climbed.append(node)
                node = int(self.node_at[links.first_point[search.arc_in[node]]])
            for lower in reversed(climbed):
                lon, lat = self.points[links.last_point[search.arc_in[lower]]]
                number[lower] = len(ids)
                ids.append(named.get(lower, f"{lon:.7f} {lat:.7f}"))
                parent.append(number[node])
                depth.append(int(search.time[lower]))
                node = lower
        node_of = [number.get(node, 0) for node in self.place_nodes.tolist()]
        return Tree(ids, parent, depth, node_of, exact=False)

    def _trace(self, source: int, target: int) -> tuple[Ints, int]:
        """The points back to a search's root, and -1 if they are driven the other way.

        Every route has one long leg at the school, so the searches from there are kept.
        """
        school = self.place_nodes[0]
        if target == school:
            return self._walk_back(self._to_school, source, target, self._reversed), 1
        if source == school:
            return self._walk_back(self._from_school, target, source, self._forward), -1
        search, wanted, _ = self._scratch()
        wanted[target] = 1
        dijkstra(self._forward.arcs, search, source, wanted, 1)
        wanted[target] = 0
        return self._walk_back(search, target, source, self._forward), -1

    def _walk_back(self, search: Search, node: int, root: int, links: _Links) -> Ints:
        if search.time[node] >= NO_LINK:
            return np.empty(0, np.int64)
        passed = self._scratch().passed
        count = walk_back(
            search.arc_in, links.first_point, links.last_point, self.node_at, node, root, passed
        )
        return passed[:count].copy()

    def _links(self, first_point: Ints, last_point: Ints, ticks: Ints) -> _Links:
        order = np.argsort(self.node_at[first_point], kind="stable")
        first_point, last_point = first_point[order], last_point[order]
        first_arc = np.searchsorted(self.node_at[first_point], np.arange(self.size + 1))
        return _Links(
            Arcs(first_arc, self.node_at[last_point], ticks[order]), first_point, last_point
        )

    def _search_all(self, links: _Links, place: int, search: Search) -> Search:
        source = int(self.place_nodes[place])
        dijkstra(links.arcs, search, source, self._places_at, len(self.place_nodes))
        return search

    def _new_search(self) -> Search:
        heap = len(self._forward.last_point) + 2
        return Search(*(np.zeros(size, np.int64) for size in (self.size, self.size, heap, heap)))

    def _scratch(self) -> _Scratch:
        if not hasattr(self._local, "scratch"):
            wanted, passed = np.zeros(self.size, np.int64), np.empty(len(self.points), np.int64)
            self._local.scratch = _Scratch(self._new_search(), wanted, passed)
        scratch: _Scratch = self._local.scratch
        return scratch


def _with_spots(roads: RoadMap, snaps: list[Snap]) -> tuple[Floats, Ints, Ints, Ints]:
    """The map's points, nodes and roads with the snapped spots put in, and where each spot is."""
    points = roads.roads.points
    road_at = roads.roads.line_at()
    along = np.array([snap.segment + round(snap.share, 6) for snap in snaps])
    new = np.unique(along[along % 1 > 0])
    before = new.astype(np.int64)
    spots = points[before] + (new - before)[:, None] * (points[before + 1] - points[before])
    new_nodes = roads.nodes.max() + 1 + np.arange(len(new))
    return (
        np.insert(points, before + 1, spots, axis=0),
        np.insert(roads.nodes, before + 1, new_nodes),
        np.insert(road_at, before + 1, road_at[before]),
        np.ceil(along).astype(np.int64) + np.searchsorted(new, along),
    )

"""Roads, and what stands on their nodes, become a `RoadMap`."""

import cmath
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from busplanner.formats.maps.tags import Road, Tags, barrier_of, hold_of
from busplanner.model.driving import ROAD_CLASSES
from busplanner.model.globe import METRES_PER_DEGREE
from busplanner.model.network import Lines, RoadKind, RoadMap
from busplanner.model.signs import Access, Barrier, Gauge, Hold, Signs, Turn
from busplanner.model.units import Flags, Floats, Ints

ATTRIBUTION = "© OpenStreetMap contributors"

_CELL, _BUILT_UP_FROM = 100, 5
"""A point is built up with so many junctions in its own and the eight next squares of that side."""

_TOWN_LIMIT = 50
_ANGLES = {"left": 90, "right": -90, "straight": 0, "_u_": 180}


class Restriction(NamedTuple):
    """A relation, with the ids of its ways, and of its `via` node or else its `via_ways`."""

    value: str
    starts: list[int]
    via: list[int]
    via_ways: list[int]
    ends: list[int]


class Assembly:
    """Takes the nodes' tags and the restrictions first, and then the roads."""

    def __init__(self, restrictions: Sequence[Restriction] = ()) -> None:
        self.roads: list[Road] = []
        self._restrictions = restrictions
        self._lines: list[Floats] = []
        self._nodes: list[int] = []
        self._holds: dict[int, Hold] = {}
        self._barriers: dict[int, tuple[Access, Gauge]] = {}
        self._members: dict[int, list[int]] = {
            way: [] for each in restrictions for way in (*each.starts, *each.via_ways, *each.ends)
        }
        self._spots: dict[int, complex] = {}

    def add_node(self, node: int, tags: Tags) -> None:
        """Note a signal, a sign or a barrier."""
        if hold := hold_of(tags):
            self._holds[node] = hold
        if barrier := barrier_of(tags):
            self._barriers[node] = barrier

    def add_road(
        self, road: Road, nodes: list[int], points: Floats, way: int | None = None
    ) -> None:
        """A road is cut at each barrier."""
        if way in self._members:
            self._members[way] += nodes
            east = math.cos(math.radians(round(points[0, 1])))
            self._spots |= {
                n: complex(x * east, y) for n, (x, y) in zip(nodes, points, strict=True)
            }
        cuts = [k for k in range(1, len(nodes) - 1) if nodes[k] in self._barriers]
        for first, last in itertools.pairwise([0, *cuts, len(nodes) - 1]):
            self.roads.append(road)
            self._lines.append(points[first : last + 1])
            self._nodes += nodes[first : last + 1]

    def road_map(self, source: str, **scenery: Any) -> RoadMap:
        """The map, with these further fields."""
        ids, nodes = np.unique(self._nodes, return_inverse=True)
        roads, lines = self.roads, Lines.of(self._lines)
        road = dict(zip(Road._fields, zip(*roads, strict=True), strict=True))

        def number(id_: int) -> int | None:
            at = min(int(np.searchsorted(ids, id_)), len(ids) - 1)
            return at if ids[at] == id_ else None

        holds = np.zeros(len(ids), np.int64)
        for id_, hold in self._holds.items():
            if (node := number(id_)) is not None:
                holds[node] = hold
        kinds, limits = np.array(road["kind"], np.int64), np.array(road["limits"], np.float64)
        signs = Signs(
            classes=np.array([list(ROAD_CLASSES).index(r.road_class) for r in roads], np.int64),
            access=np.array(road["access"], np.int64),
            gauges=np.array(road["gauge"], np.float64),
            limits=limits,
            holds=holds[nodes],
            built_up=_built_up(lines, nodes, kinds, limits.max(axis=1)),
            barriers=tuple(
                Barrier(node, *barrier)
                for id_, barrier in self._barriers.items()
                if (node := number(id_)) is not None
            ),
            turns=tuple(
                Turn(tuple(np.searchsorted(ids, row).tolist()), each.value.startswith("only_"))
                for each in self._restrictions
                for row in self._rows(each)
            ),
            keeps_left=self._keeps_left(),
            roundabouts=tuple(k for k, each in enumerate(roads) if each.roundabout),
        )
        usual = np.array([ROAD_CLASSES[r.road_class].country for r in roads], np.float64)
        speeds = np.array(road["open"]) * usual[:, None]
        stoppable, names = np.array(road["stoppable"]), road["name"]
        fields: dict[str, Any] = {
            "lakes": Lines.of([]),
            "shores": Lines.of([]),
            "towns": (),
        } | scenery
        return RoadMap(
            source,
            ATTRIBUTION,
            lines,
            nodes,
            kinds,
            speeds,
            stoppable,
            names,
            signs=signs,
            **fields,
        )

    def _rows(self, restriction: Restriction) -> Iterator[list[int]]:
        """The nodes from just before the turn to just after it; none if a member is missing."""
        for start, end in itertools.product(restriction.starts, restriction.ends):
            first, last = self._members[start], self._members[end]
            middles = [restriction.via[:1]] if restriction.via else self._joined(restriction)
            rows = [
                [before, *middle, after]
                for middle in middles
                for before in _beside(first, middle[0])
                for after in _beside(last, middle[-1])
            ]
            angle = next((a for word, a in _ANGLES.items() if word in restriction.value), None)
            if len(rows) > 1 and angle is not None:
                # A way that runs through the junction leaves open which of its arms is meant.
                rows = [
                    row for row in rows if abs((self._angle(row) - angle + 180) % 360 - 180) < 70
                ]
            yield from rows

    def _joined(self, restriction: Restriction) -> list[list[int]]:
        """The nodes of the `via` ways from end to end, in both directions."""
        waiting = [self._members[way] for way in restriction.via_ways]
        if not (waiting and all(waiting)):
            return []
        row = waiting.pop()
        for _ in range(2 * len(waiting) + 1):
            for nodes in waiting:
                if row[-1] in (nodes[0], nodes[-1]):
                    row = row + (nodes if nodes[0] == row[-1] else nodes[::-1])[1:]
                    waiting.remove(nodes)
                    break
            else:
                row = row[::-1]
        return [] if waiting else [row, row[::-1]]

    def _angle(self, row: list[int]) -> float:
        a, b, c, d = (self._spots[node] for node in (*row[:2], *row[-2:]))
        return math.degrees(cmath.phase(d - c) - cmath.phase(b - a))

    def _keeps_left(self) -> bool:
        """Where traffic keeps left, roundabouts run clockwise."""
        turning = 0.0
        for road, line in zip(self.roads, self._lines, strict=True):
            if road.roundabout and road.open == (True, False):
                (x0, y0), (x1, y1) = np.diff(line[:-1], axis=0).T, np.diff(line[1:], axis=0).T
                turning += np.sign((x0 * y1 - y0 * x1).sum())
        return bool(turning < 0)


def _beside(nodes: list[int], node: int) -> list[int]:
    """The neighbours of a node along a way."""
    pairs = list(itertools.pairwise(nodes))
    return [b for a, b in pairs if a == node] + [a for a, b in pairs if b == node]


def _built_up(lines: Lines, nodes: Ints, kinds: Ints, limits: Floats) -> Flags:
    """By the junctions around each point, which are mapped far more evenly than land use is.

    On a main road a low speed limit shows a built-up area too.
    """
    road_at, (lon, lat) = lines.line_at(), lines.points.T
    arms = np.where(kinds[road_at] < RoadKind.SERVICE, 2, 0)
    arms[lines.starts[:-1]] //= 2
    arms[lines.starts[1:] - 1] //= 2
    is_junction = np.bincount(nodes, arms) > 2
    first_points = np.unique(nodes, return_index=True)[1]
    east = np.cos(np.radians(np.median(lat)))
    x, y = (np.floor(v * METRES_PER_DEGREE / _CELL).astype(np.int64) for v in (lon * east, lat))
    cells = x * 2**24 + y
    junctions = np.sort(cells[first_points[is_junction]])
    around = sum(
        np.searchsorted(junctions, column + 1, "right") - np.searchsorted(junctions, column - 1)
        for column in (cells - 2**24, cells, cells + 2**24)
    )
    is_slow = (limits > 0) & (limits <= _TOWN_LIMIT) & (kinds < RoadKind.LOCAL)
    return np.asarray((around >= _BUILT_UP_FROM) | is_slow[road_at])

"""How far homes are from stops on foot: along a map's paths, or else in a straight line."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from busplanner.cancel import Cancel
from busplanner.model.globe import METRES_PER_DEGREE, in_space, metres_between
from busplanner.model.network import Footways, Lines, Network, RoadMap
from busplanner.model.units import NO_LINK, Floats, Ints
from busplanner.travel.kernels.paths import Arcs, Search, spread

if TYPE_CHECKING:
    from scipy.spatial import KDTree

_STEP = 10
"""Metres between the points at which a walk may join a path."""

_SCRAP = 100
"""A piece of path with fewer points, joined to nothing else, is passed over."""

_CENTIMETRES = 100


class Reach(NamedTuple):
    """The targets that one home can walk to, and how many metres that is."""

    targets: Ints
    metres: Floats


class Dense(NamedTuple):
    """Lines with points put in between. `before` is the original point that each one follows."""

    points: Floats
    nodes: Ints
    before: Ints
    links: Ints


def tree_of(points: Floats) -> "KDTree[Any]":
    """An index of points on the globe, to be asked with `in_space`."""
    from scipy.spatial import KDTree  # slow to import

    return KDTree(in_space(points))


def thinned(points: Floats, metres: float) -> Ints:
    """The first point in each cell of a grid."""
    return np.sort(np.unique(in_space(points) // metres, axis=0, return_index=True)[1])


def densified(lines: Lines, nodes: Ints, starts: Ints, step: float) -> Dense:
    """The segments that begin at `starts`, cut into pieces of at most `step` metres."""
    a, b = lines.points[starts], lines.points[starts + 1]
    pieces = np.ceil(np.clip(metres_between(a, b) / step, 1, 500)).astype(np.int64)
    segment = np.repeat(np.arange(len(starts)), pieces + 1)
    rank = np.arange(len(segment)) - np.repeat(np.cumsum(pieces + 1) - pieces - 1, pieces + 1)
    last = rank == pieces[segment]
    ids = len(nodes) + np.arange(len(segment))
    ids[rank == 0], ids[last] = nodes[starts], nodes[starts + 1]
    unique, first, number = np.unique(ids, return_index=True, return_inverse=True)
    points = a[segment] + (b - a)[segment] * (rank / pieces[segment])[:, None]
    links = np.column_stack([number[:-1], number[1:]])[~last[:-1]]
    return Dense(points[first], unique, starts[segment][first], links)


def segments_near(lines: Lines, homes: Floats, metres: float) -> Ints:
    """The first points of the segments that touch the box around the homes, grown by a margin."""
    line_at = lines.line_at()
    starts = np.flatnonzero(line_at[:-1] == line_at[1:])
    shrink = max(np.cos(np.radians(np.abs(homes[:, 1]).max())), 0.05)
    margin = metres / METRES_PER_DEGREE * np.array([1 / shrink, 1])
    a, b = lines.points[starts], lines.points[starts + 1]
    inside = (np.maximum(a, b) >= homes.min(0) - margin) & (
        np.minimum(a, b) <= homes.max(0) + margin
    )
    near: Ints = starts[inside.all(axis=1)]
    return near


class Walks:
    """The walks of up to `limit` metres that start at any of these homes."""

    def __init__(self, network: Network, homes: Floats, limit: float, cancel: Cancel) -> None:
        self._cancel, self._paths = cancel, None
        if isinstance(network, RoadMap):
            ways = network.footways or Footways(network.roads, network.nodes)
            self._paths = _Paths(ways, homes, limit)

    def reach(self, homes: Floats, limits: Floats, targets: Floats) -> list[Reach]:
        """For each home, the targets within its own limit."""
        if not len(targets):
            return [Reach(np.empty(0, np.int64), np.empty(0))] * len(homes)
        tree, found = tree_of(targets), []
        paths = self._paths if self._paths and self._paths.exist else None
        ends, starts = (paths.join(targets), paths.join(homes)) if paths else (None, None)
        for row, (home, limit) in enumerate(zip(in_space(homes), limits.tolist(), strict=True)):
            self._cancel.check()
            near = np.sort(np.array(tree.query_ball_point(home, limit + 0.01), np.int64))
            metres = np.linalg.norm(tree.data[near] - home, axis=1)
            if paths and starts and ends and len(near):
                asides = starts.metres[row] + ends.metres[near]
                along = paths.metres(int(starts.targets[row]), ends.targets[near], limit)
                metres = np.where(along == 0, metres, np.maximum(along + asides, metres))
            within = metres <= limit + 0.01
            found.append(Reach(near[within], metres[within]))
        return found


class _Paths:
    """The foot paths around some homes, as a graph in centimetres."""

    def __init__(self, ways: Footways, homes: Floats, limit: float) -> None:
        from scipy.sparse import coo_array, csgraph  # slow to import

        starts = segments_near(ways.lines, homes, limit + _SCRAP * _STEP)
        self.exist = len(starts) > 0
        if not self.exist:
            return
        points, _, _, links = densified(ways.lines, ways.nodes, starts, _STEP)
        tails, heads = np.r_[links, links[:, ::-1]].T
        size, order = len(points), np.argsort(tails, kind="stable")
        lengths = np.ceil(metres_between(points[tails], points[heads]) * _CENTIMETRES)
        first = np.searchsorted(tails[order], np.arange(size + 1))
        self._arcs = Arcs(first, heads[order], lengths[order].astype(np.int64))
        heaps = (np.zeros(len(tails) + 2, np.int64) for _ in range(2))
        self._search = Search(np.full(size, NO_LINK), np.zeros(size, np.int64), *heaps)
        graph = coo_array((np.ones(len(tails)), (tails, heads)), shape=(size, size))
        part = csgraph.connected_components(graph.tocsr(), directed=False)[1]
        sizes = np.bincount(part)
        self._joinable = np.flatnonzero(sizes[part] >= min(_SCRAP, sizes.max()))
        self._tree = tree_of(points[self._joinable])

    def join(self, points: Floats) -> Reach:
        """For each point, the nearest node, and how far aside that is."""
        metres, rows = self._tree.query(in_space(points))
        return Reach(self._joinable[rows], np.asarray(metres))

    def metres(self, source: int, targets: Ints, limit: float) -> Floats:
        """Along the paths to each target; vast beyond the limit."""
        time = self._search.time
        count = spread(self._arcs, self._search, source, int(limit * _CENTIMETRES))
        found: Floats = time[targets] / _CENTIMETRES
        time[self._search.arc_in[:count]] = NO_LINK
        return found

"""Open streets cut into links, which run one way between junctions and the places' spots."""

from collections.abc import Sequence

import numpy as np

from busplanner.model.driving import Driving
from busplanner.model.globe import metres_between
from busplanner.model.signs import Hold
from busplanner.model.units import TICKS, Floats, Ints
from busplanner.travel.snapping import Snap
from busplanner.travel.streets import Streets

_STEPS_PER_SECOND = 10


def in_ticks(seconds: Floats) -> Ints:
    """Drives are timed to a tenth of a second."""
    return np.rint(seconds * _STEPS_PER_SECOND).astype(np.int64) * (TICKS // _STEPS_PER_SECOND)


class Links:
    """Link `k` runs over `points` from `first[k]` to `last[k]`, and from the node `tail[k]` to
    `head[k]`. `back[k]` is the link for the other direction, which may be closed too.
    """

    def __init__(self, streets: Streets, snaps: Sequence[Snap], driving: Driving) -> None:
        roads = self.roads = streets.roads
        points = roads.roads.points
        along = np.array([snap.segment + round(snap.share, 6) for snap in snaps])
        new = np.unique(along[along % 1 > 0])
        before = new.astype(np.int64)
        between = points[before] + (new - before)[:, None] * (points[before + 1] - points[before])
        self.points = np.insert(points, before + 1, between, axis=0)
        self.origin = np.insert(np.arange(len(points)), before + 1, before)
        """For each point, the map's point at which its segment starts."""
        self.road_at = roads.roads.line_at()[self.origin]
        nodes = np.insert(streets.nodes, before + 1, streets.nodes.max() + 1 + np.arange(len(new)))
        spots = np.ceil(along).astype(np.int64) + np.searchsorted(new, along)
        speeds = streets.speeds[self.origin]

        is_mark = np.bincount(nodes)[nodes] > 1
        is_mark[spots] = True
        ends = np.flatnonzero(np.diff(self.road_at, prepend=-1, append=-1))
        is_mark[ends[:-1]] = is_mark[ends[1:] - 1] = True
        marks = np.flatnonzero(is_mark)
        node_at = np.full(len(nodes), -1)
        node_at[marks] = np.unique(nodes[marks], return_inverse=True)[1]
        self.node_count, self.place_nodes = int(node_at.max()) + 1, node_at[spots]

        is_piece = speeds[marks[:-1]].any(axis=1)
        a, b = marks[:-1][is_piece], marks[1:][is_piece]
        self.first, self.last = np.r_[a, b], np.r_[b, a]
        self.tail, self.head = node_at[self.first], node_at[self.last]
        self.back = np.roll(np.arange(2 * len(a)), len(a))
        self.is_open = speeds[a].T.ravel() > 0
        metres = metres_between(self.points[:-1], self.points[1:])[:, None]
        seconds = np.divide(
            3.6 * metres, speeds[:-1], np.zeros_like(speeds[:-1]), where=speeds[:-1] > 0
        )
        if roads.signs:
            delays = {Hold.SIGNALS: driving.delay("signals"), Hold.SIGN: driving.delay("give_way")}
            held = np.array([delays.get(hold, 0) for hold in Hold])[roads.signs.holds.clip(0, 2)]
            held = np.insert(held, before + 1, 0)
            seconds += np.column_stack([held[1:], held[:-1]])
        driven = np.vstack([(0, 0), np.cumsum(seconds, axis=0)])
        self.ticks = in_ticks((driven[b] - driven[a]).T.ravel())

    def __len__(self) -> int:
        return len(self.first)

    def heading(self, links: Ints, at_end: bool) -> Floats:
        """Radians from the east, as these links leave their tails or reach their heads."""
        step = np.sign(self.last[links] - self.first[links])
        start = self.last[links] - step if at_end else self.first[links]
        east, north = (self.points[start + step] - self.points[start]).T
        return np.asarray(np.arctan2(north, east * np.cos(np.radians(self.points[start, 1]))))

    def passed(self, links: Ints) -> tuple[Ints, Ints]:
        """The points along these links in turn, and the road of each segment between them."""
        first, last = self.first[links], self.last[links]
        counts = np.abs(last - first)
        within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        points = np.repeat(first, counts) + within * np.repeat(np.sign(last - first), counts)
        return np.concatenate([points, last[-1:]]), self.road_at[points]

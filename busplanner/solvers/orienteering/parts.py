"""A quest in the form that the kernels take, with each stop that may be shared cut into parts."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from busplanner.model.units import NO_LINK, Ints
from busplanner.model.variants import Objective
from busplanner.solvers.instance import UNLIMITED, Tour
from busplanner.solvers.neighbours import nearest
from busplanner.solvers.orienteering.kernels.state import Case
from busplanner.solvers.orienteering.quest import Quest

_MOST_PARTS = 2000


class Parts:
    """The kernels count half ticks: a leg holds half the dwell at each of its ends.

    That makes a run of stops cost the same both ways wherever the drives do. With `finely`, stops
    are cut so that they can be shared in many ways; else only as far as they must be.
    """

    def __init__(self, quest: Quest, finely: bool) -> None:
        self.quest = quest
        most = max(_MOST_PARTS // max(quest.size, 1), 1) if finely else 1
        cuts = [[0], *(_cut(quest, node, most) for node in quest.stops), [0]]
        self.node = np.repeat(np.arange(len(cuts)), [len(sizes) for sizes in cuts])
        self.take = np.concatenate(cuts).astype(np.int64)
        self.case = self._case()

    @property
    def cap(self) -> int:
        """On a route's cost."""
        return UNLIMITED if self._prices_driving else min(2 * self.quest.limit, UNLIMITED)

    @property
    def _prices_driving(self) -> bool:
        return self.quest.objective in (Objective.LENGTH, Objective.EXCESS)

    def _case(self) -> Case:
        quest, node, take = self.quest, self.node, self.take
        drive = np.minimum(2 * quest.drive[np.ix_(node, node)], NO_LINK)
        service, boarding = quest.service[node], quest.per_child * take
        time = drive
        if quest.dwell.any():
            halves = (service[:, None] + service) * (node[:, None] != node)
            time = np.minimum(drive + halves + boarding[:, None] + boarding, NO_LINK)
        cost = drive if self._prices_driving else time
        inner = cost[1:-1, 1:-1]
        shares = np.where(quest.demand[node] > 0, take / np.maximum(quest.demand[node], 1), 1)
        kin = np.arange(1, len(node) + 1)
        last = np.append(node[1:] != node[:-1], True)
        kin[last] = np.searchsorted(node, node[last])
        return Case(
            cost=cost,
            cost_to=np.ascontiguousarray(cost.T),
            time=time,
            latest=np.minimum(2 * quest.latest[node] + service + boarding, UNLIMITED),
            demand=take,
            worth=quest.profit[node].astype(float) * shares,
            kin=kin,
            near=nearest((drive + drive.T)[:-1, :-1]),
            max_stops=self._most_stops(),
            timed=quest.has_deadlines or (self._prices_driving and quest.limit < UNLIMITED),
            symmetric=bool((inner == inner.T).all()) and not quest.has_deadlines,
            selects=quest.selects,
            in_parts=len(node) > len(quest.rows),
        )

    def _most_stops(self) -> int:
        seated = np.searchsorted(np.sort(self.take[1:-1]).cumsum(), max(self.quest.seats), "right")
        limited = self.quest.max_stops < self.quest.size
        return max(min(int(seated), self.quest.max_stops) if limited else int(seated), 1)

    def tour(self, parts: Ints) -> Tour:
        """A route's visits. A stop's parts board where the first of them does."""
        visits: dict[int, int] = {}
        for node, take in zip(self.node[parts].tolist(), self.take[parts].tolist(), strict=True):
            visits[node] = visits.get(node, 0) + take
        return tuple(visits.items())

    def rows(self, tours: Iterable[Tour]) -> list[list[int]]:
        """Parts that make up these tours, as nearly as they can."""
        free = set(range(len(self.node)))
        rows: list[list[int]] = []
        for tour in tours:
            rows.append(row := [])
            for node, children in tour:
                for part in range(*np.searchsorted(self.node, [node, node + 1])):
                    if part in free and self.take[part] <= children:
                        row.append(part)
                        free.remove(part)
                        children -= self.take[part]
        return rows


def _cut(quest: Quest, node: int, most: int) -> list[int]:
    """Loads that fit a bus and the time, with the largest halved again and again, largest first."""
    children = int(quest.demand[node])
    if not quest.splittable[node]:
        return [children]
    spare = quest.limit - quest.outward[node] - quest.onward[node] - quest.service[node]
    fits = max(min(max(quest.seats), spare // quest.per_child if quest.per_child else children), 1)
    sizes = Counter({fits: children // fits, children % fits: 1})
    parts = sorted((int(size) for size in sizes.elements() if size), reverse=True)
    while len(parts) < min(most, children) and (parts[-1] > 1 or len(parts) < 8):
        at = max(k for k, size in enumerate(parts) if size > 1)
        parts[at : at + 1] = (parts[at] + 1) // 2, parts[at] // 2
    return sorted(parts, reverse=True)

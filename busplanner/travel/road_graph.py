"""The graph that is searched for drives on a road map: its states, and two nodes for each berth."""

import threading
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from busplanner.model.driving import Driving
from busplanner.model.places import Direction, Place, Stop
from busplanner.model.tree import Tree
from busplanner.model.units import NO_LINK, Ints
from busplanner.travel.berths import Berth, berths_of
from busplanner.travel.kernels.paths import Arcs, Search, dijkstra, walk_back
from busplanner.travel.links import Links
from busplanner.travel.snapping import Snap
from busplanner.travel.streets import Streets
from busplanner.travel.turns import turns_of


class _Way(NamedTuple):
    """The graph's arcs, or their reverses, with the node that each leaves."""

    arcs: Arcs
    tails: Ints


class _Scratch(NamedTuple):
    """One thread's working space."""

    search: Search
    wanted: Ints
    passed: Ints


class RoadGraph:
    """Quickest drives between the snapped places, numbered as given, with the school first.

    `across` lists the stops that cannot have the door on their side.
    """

    def __init__(
        self,
        streets: Streets,
        places: Sequence[Place],
        snaps: Sequence[Snap],
        driving: Driving,
        direction: Direction,
    ) -> None:
        links = self.links = Links(streets, snaps, driving)
        morning, is_stop = direction == "am", [isinstance(place, Stop) for place in places]
        turns = self._turns = turns_of(links, driving, links.place_nodes[is_stop])
        self._join([Berth(int(links.place_nodes[0]))], [False])
        school_times = self._search_all(0, True).time, self._search_all(0, False).time
        berths, self.across = berths_of(places, links, turns, driving, school_times, morning)
        self.has_headings = any(berth.state is not None for berth in berths)
        self._join(berths, is_stop)
        self._school = {forward: self._search_all(0, forward) for forward in (True, False)}

    def times(self, place: int, forward: bool = True) -> Ints:
        """Ticks from one place to every place or, if not `forward`, from every place to it."""
        search, (sources, targets) = self._scratch().search, self._ends(forward)
        wanted = np.bincount(targets, minlength=self._size)
        dijkstra(self._ways[forward].arcs, search, int(sources[place]), wanted, len(targets))
        return np.where(sources == sources[place], 0, search.time[targets])

    def drive(self, start: int, end: int) -> tuple[Ints, Ints]:
        """The points of the quickest drive, and the road of each segment; none if there is no way.

        Every route has one long leg at the school, so the searches from there are kept.
        """
        source, target = int(self._leave[start]), int(self._reach[end])
        if source == self._leave[end]:
            nodes = np.empty(0, np.int64)
        elif end == 0:
            nodes = self._walk_back(self._school[False], source, target, False)
        else:
            search, wanted, _ = self._scratch()
            if start:
                wanted[target] = 1
                dijkstra(self._ways[True].arcs, search, source, wanted, 1)
                wanted[target] = 0
            else:
                search = self._school[True]
            nodes = self._walk_back(search, target, source, True)[::-1]
        link_of = self._turns.link_of
        return self.links.passed(link_of[nodes[nodes < len(link_of)]])

    def tree(self, to_school: bool, place_ids: list[str]) -> Tree:
        """The quickest drives between the places and the school. A junction's id is `lon lat`."""
        forward, links, link_of = not to_school, self.links, self._turns.link_of
        search, (sources, targets) = self._school[forward], self._ends(forward)
        ids, parent, depth = place_ids[:1], [0], [0]
        number, taken = {int(sources[0]): 0, int(targets[0]): 0}, set(place_ids)
        named = dict(zip(targets.tolist()[::-1], place_ids[::-1], strict=True))
        for node in targets[search.time[targets] < NO_LINK].tolist():
            climbed = []
            while node not in number:
                climbed.append(node)
                node = int(self._ways[forward].tails[search.arc_in[node]])
            for lower in reversed(climbed):
                id_, time = named.get(lower, ""), int(search.time[lower])
                if lower < len(link_of):
                    lon, lat = links.points[links.last[link_of[lower]]]
                    id_ = f"{lon:.7f} {lat:.7f}"
                    while id_ in taken:
                        id_ += "0"  # The same junction, passed in another direction.
                    taken.add(id_)
                number[lower] = len(ids) if id_ else number[node]
                if id_:
                    ids.append(id_)
                    parent.append(number[node])
                    depth.append(time)
                node = lower
        node_of = [number.get(node, 0) for node in targets.tolist()]
        return Tree(ids, parent, depth, node_of, exact=False)

    def _join(self, berths: list[Berth], is_stop: list[bool]) -> None:
        """Add a node that reaches and one that leaves each berth. A bus passes through a stop's."""
        links, turns = self.links, self._turns
        link_of, ticks = turns.link_of, links.ticks[turns.link_of]
        distinct = {berth: len(link_of) + 2 * k for k, berth in enumerate(dict.fromkeys(berths))}
        self._reach = np.array([distinct[berth] for berth in berths])
        self._leave, self._size = self._reach + 1, len(link_of) + 2 * len(distinct)
        fixed, free = [b.state for b in distinct if b.state is not None], [b.node for b in distinct]
        into, out_of = (_rows_by(ends, fixed) for ends in (turns.head, turns.tail))
        ending = _rows_by(np.where(links.is_open, links.head, -1)[link_of], free)
        starting = _rows_by(np.where(links.is_open, links.tail, -1), free)
        arcs: list[tuple[int, int, int]] = []
        for (node, state, arrived), reach in distinct.items():
            if state is None:
                arcs += ((each, reach, 0) for each in ending[node])
                arcs += ((reach + 1, link, ticks[link]) for link in starting[node])
            elif arrived:
                arcs.append((state, reach, 0))
                onward = ((turns.head[arc], turns.ticks[arc]) for arc in out_of[state])
                arcs += ((reach + 1, head, delay + ticks[head]) for head, delay in onward)
            else:
                arcs += ((turns.tail[arc], reach, turns.ticks[arc]) for arc in into[state])
                arcs.append((reach + 1, state, ticks[state]))
        passed = {b for b, stops in zip(berths, is_stop, strict=True) if stops} - {berths[0]}
        arcs += ((distinct[berth], distinct[berth] + 1, 0) for berth in distinct if berth in passed)
        more = np.array(arcs, np.int64).reshape(-1, 3).T
        tails, heads = np.r_[turns.tail, more[0]], np.r_[turns.head, more[1]]
        times = np.r_[turns.ticks + ticks[turns.head], more[2]]
        self._ways = {True: self._way(tails, heads, times), False: self._way(heads, tails, times)}
        self._local = threading.local()

    def _way(self, tails: Ints, heads: Ints, ticks: Ints) -> _Way:
        order = np.argsort(tails, kind="stable")
        first = np.searchsorted(tails[order], np.arange(self._size + 1))
        return _Way(Arcs(first, heads[order], ticks[order]), tails[order])

    def _ends(self, forward: bool) -> tuple[Ints, Ints]:
        return (self._leave, self._reach) if forward else (self._reach, self._leave)

    def _search_all(self, place: int, forward: bool) -> Search:
        search, source = self._new_search(), int(self._ends(forward)[0][place])
        dijkstra(self._ways[forward].arcs, search, source, np.zeros(self._size, np.int64), 1)
        return search

    def _walk_back(self, search: Search, node: int, root: int, forward: bool) -> Ints:
        if search.time[node] >= NO_LINK:
            return np.empty(0, np.int64)
        passed = self._scratch().passed
        return passed[: walk_back(search.arc_in, self._ways[forward].tails, node, root, passed)]

    def _new_search(self) -> Search:
        heap = len(self._ways[True].tails) + 2
        return Search(*(np.zeros(size, np.int64) for size in (self._size, self._size, heap, heap)))

    def _scratch(self) -> _Scratch:
        if not hasattr(self._local, "scratch"):
            self._local.scratch = _Scratch(self._new_search(), *np.zeros((2, self._size), np.int64))
        scratch: _Scratch = self._local.scratch
        return scratch


def _rows_by(values: Ints, wanted: list[int]) -> dict[int, list[int]]:
    """For each wanted value, the rows that have it."""
    rows = defaultdict(list)
    for row in np.flatnonzero(np.isin(values, wanted)).tolist():
        rows[int(values[row])].append(row)
    return rows

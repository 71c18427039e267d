"""Algorithm 4: for a guessed regret R, a lower bound B on the buses, and walks for so many."""

import bisect
from dataclasses import dataclass, field
from typing import NamedTuple

from busplanner.solvers.trees.terrain import Terrain, Walk

Ticket = list[tuple[int, int]]
"""Stretches of the Euler tour, each from one index up to another."""


class Placed(NamedTuple):
    """A ticket, and the junction or anchor at which it waits for a bus."""

    ticket: Ticket
    node: int


@dataclass(slots=True)
class Junction:
    """Where the path of the anchor φ(j) leaves the skeleton, or the school for path 0.

    Several at one node count as joined by edges of length 0, which makes the skeleton binary.
    `above` is the next junction up, and `highest` is r: the highest within R/2 of this one.
    """

    node: int
    above: int
    highest: int = 0
    first: list[int] = field(default_factory=list)
    second: list[int] = field(default_factory=list)


class Ticketing:
    """Bus i starts at anchor i, and junction i is the one with φ(j) = anchor i."""

    def __init__(self, terrain: Terrain, limit: int) -> None:
        self.terrain, self.limit = terrain, limit
        self.anchors = terrain.anchor_count(limit)
        self.junctions = {0: Junction(0, -1)}
        self.overhead: list[list[Ticket]] = [[] for _ in range(self.anchors)]
        self.tickets: list[Placed] = []
        self.bus_of: dict[int, int] = {}
        self._lowest = [0] * self.anchors
        self._at_anchor: list[list[int]] = [[] for _ in range(self.anchors)]
        for path in range(self.anchors):
            self._collect(path)
        self._assign(self._make_tickets())

    @property
    def buses(self) -> int:
        """B: the anchors and the unmatched tickets. No plan of regret R has fewer (Lemma 3.3.4)."""
        return self.anchors + len(self.tickets) - len(self.bus_of)

    def nodes_of(self, ticket: Ticket) -> list[int]:
        """The nodes that a ticket reaches for the first time."""
        tour, entered = self.terrain.tour, self.terrain.entered
        return [
            tour[k]
            for first, end in ticket
            for k in range(first, end)
            if tour[k] and entered[tour[k]] == k
        ]

    def walks(self) -> list[Walk]:
        """Each has a regret of at most 13.5 R (Lemma 3.3.3). Some may be empty."""
        terrain = self.terrain
        loads = [list(terrain.paths[bus]) for bus in range(self.anchors)]
        for nodes, tickets in zip(loads, self.overhead, strict=True):
            nodes += (node for ticket in tickets for node in self.nodes_of(ticket))
        for number, (ticket, _) in enumerate(self.tickets):
            if number in self.bus_of:
                loads[self.bus_of[number]] += self.nodes_of(ticket)
            else:
                loads.append(sorted(self.nodes_of(ticket), key=terrain.depth.__getitem__)[::-1])
        return [self._ordered([n for n in nodes if n in terrain.stops_at]) for nodes in loads]

    def _ordered(self, nodes: list[int]) -> Walk:
        """Up from the first node, going round each side branch where it leaves that way home."""
        terrain, meeting = self.terrain, self.terrain.tree.meeting
        return nodes[:1] + sorted(
            nodes[1:], key=lambda node: (-meeting(nodes[0], node), terrain.entered[node])
        )

    def _collect(self, path: int) -> None:
        """Lines 5, 7 and 13: go down a path, and sort its short subtrees into the collections.

        Those within R/2 of their segment's top go to that junction: `second` is C3, and `first` is
        C1. The others go to the segment's bottom, as its C2 or C_a.
        """
        terrain, depth = self.terrain, self.terrain.depth
        top, near = path, self.junctions[path].second
        far: list[int] = []
        for other in reversed(terrain.hanging[path]):
            node = terrain.parent[terrain.tops[other]]
            if other < self.anchors:
                junction = self.junctions[other] = Junction(node, top, first=far)
                top, near, far = other, junction.first, []
            elif 2 * (depth[node] - depth[self.junctions[top].node]) <= self.limit:
                near.append(terrain.tops[other])
            else:
                far.append(terrain.tops[other])
        self._lowest[path], self._at_anchor[path] = top, far

    def _make_tickets(self) -> list[list[int]]:
        """Lines 3 to 17. Returns the tickets placed at each junction, and then at each anchor."""
        placed: list[list[int]] = [[] for _ in range(2 * self.anchors)]

        def place(subtrees: list[int], bus: int, spot: int, node: int) -> None:
            *tickets, overhead = self._cut(subtrees)
            self.overhead[bus].append(overhead)
            placed[spot] += range(len(self.tickets), len(self.tickets) + len(tickets))
            self.tickets += (Placed(ticket, node) for ticket in tickets)

        self._find_highest()
        for number, junction in self.junctions.items():
            for subtrees in filter(None, (junction.first, junction.second)):
                place(subtrees, number, junction.highest, self.junctions[junction.highest].node)
        for bus, subtrees in enumerate(self._at_anchor):
            if subtrees:
                place(subtrees, bus, self.anchors + bus, self.terrain.paths[bus][0])
        return placed

    def _find_highest(self) -> None:
        """r for every junction, by halving the line of junctions above it."""
        below: dict[int, list[int]] = {number: [] for number in (-1, *self.junctions)}
        for number, junction in self.junctions.items():
            below[junction.above].append(number)
        line: list[int] = []
        doubled: list[int] = []
        pending = [(0, 0)]
        while pending:
            number, level = pending.pop()
            junction = self.junctions[number]
            line[level:], doubled[level:] = [number], [2 * self.terrain.depth[junction.node]]
            junction.highest = line[bisect.bisect_left(doubled, doubled[-1] - self.limit)]
            pending += ((lower, level + 1) for lower in below[number])

    def _cut(self, subtrees: list[int]) -> list[Ticket]:
        """Lemma 3.3.1: cut their Euler tour wherever a piece passes 2R. The last is the overhead.

        The node at which it is cut begins the next piece.
        """
        terrain, walked = self.terrain, self.terrain.walked
        tickets: list[Ticket] = [[]]
        room = 2 * self.limit
        for top in subtrees:
            first, end = terrain.entered[top], terrain.left[top] + 1
            reach = walked[first] + room
            while walked[end] > reach:
                cut = bisect.bisect_right(walked, reach, first, end + 1) - 1
                tickets[-1].append((first, cut))
                tickets.append([])
                first, reach = cut, walked[cut + 1] + 2 * self.limit
            tickets[-1].append((first, end))
            room = reach - walked[end]
        return tickets

    def _assign(self, placed: list[list[int]]) -> None:
        """Line 18: each bus takes the lowest free ticket on its way to the school."""
        idle: dict[int, list[int]] = {number: [] for number in (-1, *self.junctions)}

        def serve(buses: list[int], tickets: list[int], above: int) -> None:
            for ticket in tickets[: len(buses)]:
                self.bus_of[ticket] = buses.pop()
            fewer, more = sorted((buses, idle[above]), key=len)
            more += fewer
            idle[above] = more

        for bus, lowest in enumerate(self._lowest):
            serve([bus], placed[self.anchors + bus], lowest)
        for number, junction in reversed(self.junctions.items()):
            serve(idle[number], placed[number], junction.above)

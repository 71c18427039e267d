"""Section 2.4: orienteering with seats in the plane, by a dynamic program over windows.

A window is a rectangle around some of the points. An entry says which legs cross its sides and
how they are joined inside; it holds the shortest way to do so for each profit and load.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from busplanner.errors import NoPlanError
from busplanner.model.steps import Mark
from busplanner.solvers.approximations.routine import as_guarantee
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.orienteering.story import Story, number
from busplanner.solvers.run import Outcome, Run

MOST_STOPS = 6

Window = frozenset[int]
Leg = tuple[int, int]
_OFF = -1


class _Piece(NamedTuple):
    """The route comes from outside, goes on inside from `first` to `last`, and leaves again."""

    before: int
    first: int
    last: int
    after: int


class _Way(NamedTuple):
    length: int
    load: int
    profit: int
    legs: tuple[Leg, ...]


Entries = dict[frozenset[_Piece], list[_Way]]


def window_dp(quest: Quest, run: Run) -> Outcome:
    """At least 1 − ε of the best profit (Theorem 2.4.6), on a few points.

    At most m legs may cross a window's side. Every route of up to m − 1 stops keeps that, among
    them the one through the best route's m − 1 most profitable stops, which proves the factor here.
    """
    epsilon, story = Fraction(str(run.accuracy)), Story(quest, run)
    most = max(math.ceil(2 / epsilon), math.ceil((1 - epsilon) * quest.size) + 1)
    story.tell(
        f"Cut the plane into windows, again and again. With ε = {run.accuracy:g}, "
        f"at most {most} legs "
        "may cross a window's side. Each stop shows its profit.",
        labels=story.profits(quest.stops),
    )
    program = _Program(quest, run, most, story)
    end = quest.size + 1
    ways = program.entries(frozenset(range(end + 1)))[frozenset([_Piece(_OFF, 0, end, _OFF)])]
    best = min(ways, key=lambda way: (-way.profit, way))
    nodes, after = [0], dict(best.legs)
    while after[nodes[-1]] != end:
        nodes.append(after[nodes[-1]])
    story.tell(
        "Nothing crosses the whole window's sides. "
        f"Its best entry has a profit of {number(best.profit)}.",
        [nodes[1:]],
    )
    tours = quest.alone(nodes[1:])
    factor = max(Fraction(quest.size, most - 1), Fraction(1))
    return Outcome(
        tours,
        quest.score(tours)[0] if factor == 1 else None,
        as_guarantee(factor),
        steps=story.steps,
    )


class _Program:
    """Points that share a coordinate are taken to lie a hair apart."""

    def __init__(self, quest: Quest, run: Run, most: int, story: Story) -> None:
        self._quest, self._run, self._most, self._story = quest, run, most, story
        self._end, self._drive = quest.size + 1, quest.drive.tolist()
        self._spots = [quest.problem.places[row].position or (0, 0) for row in quest.rows]
        self._known: dict[Window, Entries] = {}

    def entries(self, window: Window) -> Entries:
        """The best of every cut, across or along."""
        if window not in self._known:
            found: Entries = defaultdict(list)
            if len(window) == 1:
                found |= self._of_point(*window)
            for one, other in self._cuts(window):
                self._join(one, other, found)
            self._known[window] = {
                pieces: _unbeaten(ways)
                for pieces, ways in found.items()
                if self._keeps_sides(window, pieces)
            }
            self._tell(window)
        return self._known[window]

    def _cuts(self, window: Window) -> set[tuple[Window, Window]]:
        orders = (sorted(window, key=lambda v: (self._spots[v][axis], v)) for axis in (0, 1))
        return {(frozenset(o[:k]), frozenset(o[k:])) for o in orders for k in range(1, len(window))}

    def _of_point(self, v: int) -> Entries:
        """A leg's length is counted where it arrives."""
        quest, end, drive = self._quest, self._end, self._drive
        entries: Entries = {frozenset(): [_Way(0, 0, 0, ())]} if 0 < v < end else {}
        for u, w in product(range(end) if v else [_OFF], range(1, end + 1) if v < end else [_OFF]):
            stops = [k for k in (u, v, w) if 0 < k < end]
            if len({u, v, w}) == 3 and quest.holds(quest.alone(stops)):
                way = _Way(
                    drive[u][v] * bool(v),
                    int(quest.demand[v]),
                    int(quest.profit[v]),
                    ((u, v),) * bool(v),
                )
                entries[frozenset([_Piece(u, v, v, w)])] = [way]
        return entries

    def _join(self, one: Window, other: Window, found: Entries) -> None:
        """Entries fit together if they agree on the legs that cross the cut."""
        quest, by_legs = self._quest, defaultdict(list)
        for pieces, ways in self.entries(other).items():
            by_legs[frozenset(_legs(pieces, one))].append((pieces, ways))
        for pieces, ways in self.entries(one).items():
            self._run.cancel.check()
            if self._run.is_over():
                raise NoPlanError(
                    "No plan: none found in this time. Allow more, or choose the algorithm auto."
                )
            for more, others in by_legs.get(frozenset(_legs(pieces, other)), ()):
                if (joined := _chained(pieces | more)) is not None:
                    sums = (
                        _Way(
                            a.length + b.length,
                            a.load + b.load,
                            a.profit + b.profit,
                            a.legs + b.legs,
                        )
                        for a in ways
                        for b in others
                    )
                    if fitting := [
                        w for w in sums if w.length <= quest.limit and w.load <= quest.seats[0]
                    ]:
                        found[joined] += fitting

    def _keeps_sides(self, window: Window, pieces: frozenset[_Piece]) -> bool:
        if 2 * len(pieces) <= self._most:
            return True
        outside = frozenset(range(self._end + 1)) - window
        sides = Counter(
            self._side(window, *sorted(leg, key=outside.__contains__))
            for leg in _legs(pieces, outside)
        )
        return max(sides.values()) <= self._most

    def _side(self, window: Window, inner: int, outer: int) -> tuple[int, bool]:
        """The side through which the leg from a point inside leaves."""
        shares = {}
        for axis in (0, 1):
            start = self._spots[inner][axis]
            step = self._spots[outer][axis] - self._spots[inner][axis]
            edge = (max if step > 0 else min)(self._spots[v][axis] for v in window)
            shares[axis, step > 0] = (edge - start) / step if step else math.inf
        return min(shares, key=shares.__getitem__)

    def _tell(self, window: Window) -> None:
        if len(window) > 1:
            ids = tuple(dict.fromkeys(map(self._quest.id_of, sorted(window))))
            self._story.tell(
                "This window is put together from two smaller ones, "
                f"by each of its {len(self._cuts(window))} "
                f"cuts. A route can cross its sides in {len(self._known[window]):,} ways, "
                "each with its own entries.",
                marks=[Mark("window", ids)],
            )


def _legs(pieces: frozenset[_Piece], window: Window) -> Iterator[Leg]:
    """Those that lead from a window to these pieces, or from them into it."""
    for before, first, last, after in pieces:
        if before in window:
            yield before, first
        if after in window:
            yield last, after


def _chained(pieces: frozenset[_Piece]) -> frozenset[_Piece] | None:
    """The pieces with those that follow each other joined; None if they fork or make a loop."""
    by_first, lasts = {piece.first: piece for piece in pieces}, {piece.last for piece in pieces}
    chains, used = [], 0
    for head in (piece for piece in pieces if piece.before not in lasts):
        tail, used = head, used + 1
        while tail.after in by_first:
            tail, used = by_first[tail.after], used + 1
        chains.append(_Piece(head.before, head.first, tail.last, tail.after))
    apart = len({c.before for c in chains}) == len({c.after for c in chains}) == len(chains)
    is_ring = any(c.before == c.after != _OFF for c in chains)
    return frozenset(chains) if used == len(pieces) and apart and not is_ring else None


def _unbeaten(ways: list[_Way]) -> list[_Way]:
    kept: list[_Way] = []
    for way in sorted(ways, key=lambda way: (way.length, way.load, -way.profit, way.legs)):
        if not any(old.load <= way.load and old.profit >= way.profit for old in kept):
            kept.append(way)
    return kept

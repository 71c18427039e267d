"""A tree rooted at the school, and the distances in it without a table of all pairs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from busplanner.errors import InputError
from busplanner.model.units import LONGEST, TICKS, Ints

MOST_STOPS = 5000
"""Per school, wherever there is an entry for each pair of stops."""


@dataclass(frozen=True, eq=False)
class Tree:
    """Node 0 is the school, and a parent comes before its children. `depth` is in ticks.

    `node_of` gives the node of each row of the problem. A tree that is not `exact` only stands in
    for the real network.
    """

    ids: list[str]
    parent: list[int]
    depth: list[int]
    node_of: list[int]
    exact: bool = True

    @cached_property
    def _ladder(self) -> tuple[list[int], list[int]]:
        """Each node's level, and a far ancestor, placed so that any climb takes O(log n) steps."""
        level, jump = [0], [0]
        for up in self.parent[1:]:
            far = jump[up]
            equal = level[up] - level[far] == level[far] - level[jump[far]]
            level.append(level[up] + 1)
            jump.append(jump[far] if equal else up)
        return level, jump

    def meeting(self, a: int, b: int) -> int:
        """The lowest common ancestor."""
        (level, jump), parent = self._ladder, self.parent
        if level[a] < level[b]:
            a, b = b, a
        while level[a] > level[b]:
            a = jump[a] if level[jump[a]] >= level[b] else parent[a]
        while a != b:
            a, b = (jump[a], jump[b]) if jump[a] != jump[b] else (parent[a], parent[b])
        return a

    def distance(self, a: int, b: int) -> int:
        """Between two nodes."""
        return self.depth[a] + self.depth[b] - 2 * self.depth[a and b and self.meeting(a, b)]

    def path(self, a: int, b: int) -> list[int]:
        """The nodes from one to the other, both included."""
        top, up, down = self.meeting(a, b), [a], [b]
        for half in (up, down):
            while half[-1] != top:
                half.append(self.parent[half[-1]])
        return up + down[-2::-1]

    def __getitem__(self, rows: tuple[int, int]) -> int:
        """The ticks between two rows of the problem, as a matrix gives them."""
        return self.distance(self.node_of[rows[0]], self.node_of[rows[1]])

    @cached_property
    def matrix(self) -> Ints:
        """The ticks between all rows, for the algorithms that are not made for trees."""
        if len(self.node_of) > MOST_STOPS + 1 or max(self.depth) > LONGEST * TICKS:
            raise InputError(
                f"This tree has more than {MOST_STOPS:,} stops, or is more than {LONGEST:,} deep. "
                "Only the tree algorithms take that: choose tree-anchors or tree-tickets."
            )
        size = [1] * len(self.parent)
        for node in range(len(size) - 1, 0, -1):
            size[self.parent[node]] += size[node]
        first, free = [0] * len(size), [1] * len(size)
        for node, up in enumerate(self.parent[1:], 1):
            first[node] = free[up]
            free[up], free[node] = first[node] + size[node], first[node] + 1
        by_visit = np.argsort(first)
        above = np.array(self.depth)[np.array(self.parent)[by_visit]]
        visits = np.array(first)[self.node_of]
        order = np.argsort(visits, kind="stable")
        depth = np.array(self.depth, np.int64)[self.node_of][order]
        # Two nodes meet at the highest parent of any node after the first, up to the second.
        between = [
            above[a + 1 : b + 1].min(initial=deep)
            for a, b, deep in zip(visits[order], visits[order][1:], depth, strict=False)
        ]
        meets, ticks = np.array(between, np.int64), np.zeros((len(order), len(order)), np.int64)
        for k, row in enumerate(order[:-1]):
            later = depth[k] + depth[k + 1 :] - 2 * np.minimum.accumulate(meets[k:])
            ticks[row, order[k + 1 :]] = ticks[order[k + 1 :], row] = later
        return ticks


Times = Ints | Tree
"""Ticks by `[from, to]`."""


def as_matrix(times: Times) -> Ints:
    """With an entry for each pair."""
    return times.matrix if isinstance(times, Tree) else times


def direct_times(times: Times, to_school: bool) -> Ints:
    """Between each row and the school."""
    if isinstance(times, Tree):
        return np.array([times.depth[node] for node in times.node_of], np.int64)
    return times[:, 0] if to_school else times[0]

"""A problem's tree, pruned and cut into long paths, from which the anchors of any R can be read.

Nothing here recurses or compares all pairs, since a tree may be 100,000 nodes deep.
"""

import bisect
import itertools
import math
from collections import defaultdict
from collections.abc import Iterable

from busplanner.model.tree import Tree
from busplanner.solvers.instance import Instance, Tour

Walk = list[int]
"""Tree nodes in a morning bus's order. It drives from each to the next, and then to the school."""


class Terrain:
    """Branches without children are left out, so every leaf has some.

    From each node, its *long path* goes on towards the deepest leaf below. Path 0 starts at the
    school, and every other hangs from a node of a longer path. They are numbered longest first.

    Marking the farthest leaf again and again, as long as it is more than R/2 from the paths to the
    leaves marked so far, marks just the ends of path 0 and of the paths longer than R/2. So those
    ends are the thesis's anchors, those paths its P_1, P_2..., and the skeleton is their union.
    """

    def __init__(self, instance: Instance, tree: Tree) -> None:
        self.instance, self.tree = instance, tree
        self.parent, self.depth = tree.parent, tree.depth
        self.stops_at: dict[int, list[int]] = defaultdict(list)
        self.node_of = [0, *(tree.node_of[instance.problem.index[s.id]] for s in instance.stops)]
        for stop, node in enumerate(self.node_of[1:], 1):
            self.stops_at[node].append(stop)
        self.stops_at = dict(self.stops_at)
        self._prune()
        self._cut_into_paths()
        self._take_euler_tour()

    def edge(self, node: int) -> int:
        """The length of the edge above a node."""
        return self.depth[node] - self.depth[self.parent[node]]

    def anchor_count(self, limit: int) -> int:
        """How many anchors the regret limit R has. They end the first so many paths."""
        return max(bisect.bisect_left(self._minus_doubled, -limit), 1)

    def short_length(self, anchors: int) -> int:
        """The total length of the short subtrees, which is all that is not skeleton."""
        return self._lengths_from[anchors]

    def short_subtrees(self, path: int, anchors: int) -> list[int]:
        """The top nodes of the short subtrees that hang from an anchor's path, bottom first."""
        return [self.tops[other] for other in self.hanging[path] if other >= anchors]

    def euler_tour(self, top: int) -> list[int]:
        """The nodes reached, edge by edge, going down to `top`, round its subtree and back up."""
        return self.tour[self.entered[top] : self.left[top] + 1]

    def tour_of(self, walk: Walk) -> Tour:
        """The visits of a bus that takes everyone at these nodes."""
        demand = self._demand
        stops = (stop for node in reversed(walk) for stop in self.stops_at.get(node, ()))
        return tuple((stop, demand[stop]) for stop in stops)

    def regret(self, walk: Walk) -> int:
        """Of a child at the walk's first node, which is the largest (Proposition 3.1.3)."""
        legs = itertools.starmap(self.tree.distance, itertools.pairwise([*walk, 0]))
        return sum(legs) - self.depth[walk[0]] if walk else 0

    def passed(self, walk: Iterable[int]) -> list[int]:
        """Every node that a bus passes on a walk and its way home."""
        legs = [self.tree.path(a, b) for a, b in itertools.pairwise([*walk, 0])]
        return [*legs[0][:1], *(node for leg in legs for node in leg[1:])] if legs else []

    def _prune(self) -> None:
        """Find each node's children in use, the one above the deepest leaf first."""
        parent, self._demand = self.parent, self.instance.demand.tolist()
        self.below: dict[int, list[int]] = {node: [] for node in (0, *self.stops_at)}
        self.deepest = list(self.depth)
        for node in range(len(parent) - 1, 0, -1):
            if node in self.below:
                up = parent[node]
                siblings = self.below.setdefault(up, [])
                siblings.append(node)
                if self.deepest[node] >= self.deepest[siblings[0]]:
                    siblings[0], siblings[-1] = node, siblings[0]
                    self.deepest[up] = self.deepest[node]

    def _cut_into_paths(self) -> None:
        def length(top: int) -> int:
            return self.deepest[top] - self.depth[self.parent[top]]

        branches = sorted(top for children in self.below.values() for top in children[1:])
        self.tops = [0, *sorted(branches, key=length, reverse=True)]
        number = {top: path for path, top in enumerate(self.tops)}
        self.paths: list[list[int]] = []
        self.hanging: list[list[int]] = []
        for node in self.tops:
            nodes = [node]
            while children := self.below[nodes[-1]]:
                nodes.append(children[0])
            nodes.reverse()
            self.paths.append(nodes)
            self.hanging.append([number[top] for at in nodes for top in self.below[at][1:]])
        lengths = [length(top) for top in self.tops]
        self._minus_doubled = [-2 * each for each in lengths]
        self._lengths_from = [0, *itertools.accumulate(reversed(lengths))][::-1]
        self.total_length = self._lengths_from[0]
        self.step = 2 * math.gcd(*map(self.edge, self.below)) or 1
        """Every regret on the tree is a multiple of this."""

    def _take_euler_tour(self) -> None:
        self.tour: list[int] = []
        self.entered, self.left = [0] * len(self.parent), [0] * len(self.parent)
        pending = list(reversed(self.below[0]))
        while pending:
            node = pending.pop()
            if node < 0:
                self.left[-node] = len(self.tour)
                self.tour.append(self.parent[-node])
            else:
                self.entered[node] = len(self.tour)
                self.tour.append(node)
                pending += [-node, *reversed(self.below[node])]
        depths = [0, *(self.depth[node] for node in self.tour)]
        steps = (abs(b - a) for a, b in itertools.pairwise(depths))
        self.walked = [0, *itertools.accumulate(steps)]
        """`walked[k]` is the length of the Euler tour before it goes to `tour[k]`."""

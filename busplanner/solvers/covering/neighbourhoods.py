"""Which stops each stop remembers. The more it remembers, the nearer ng-routes are to true ones."""

import numpy as np

from busplanner.solvers.covering.kernels.labels import HALF_BITS, Memory
from busplanner.solvers.instance import Instance, Tour

_AT_FIRST = 7
_AT_MOST = 12


class Neighbourhoods:
    """Each stop starts with its nearest, and learns those that the LP's routes circle back to."""

    def __init__(self, instance: Instance) -> None:
        apart = (instance.drive + instance.drive.T)[:, 1:]
        nearest = (np.argsort(apart, axis=1, kind="stable")[:, : _AT_FIRST + 1] + 1).tolist()
        self.sets = [[w for w in near if w != v][:_AT_FIRST] for v, near in enumerate(nearest)]
        self.sets[0] = []
        self.most = _AT_MOST
        self._memory: Memory | None = None

    def allows(self, tour: Tour) -> bool:
        """Whether a tour is an ng-route."""
        known: set[int] = set()
        for node, _ in tour:
            if node in known:
                return False
            known = known.intersection(self.sets[node]) | {node}
        return True

    def forbid_cycle(self, tour: Tour) -> bool:
        """Forbid the tour's shortest cycle for which there is room. Returns whether any had."""
        nodes = [node for node, _ in tour]
        cycles = [
            (nodes[start + 1 : nodes.index(node, start + 1)], node)
            for start, node in enumerate(nodes)
            if node in nodes[start + 1 :]
        ]
        for between, node in sorted(cycles, key=lambda cycle: len(cycle[0])):
            learners = {v for v in between if node not in self.sets[v]}
            if learners and all(len(self.sets[v]) < self.most for v in learners):
                for v in learners:
                    self.sets[v].append(node)
                self._memory = None
                return True
        return False

    def shrink(self) -> bool:
        """Forget some, so that there are fewer labels. Returns False if nothing was left."""
        largest = max(map(len, self.sets))
        self.most = max(largest - 2, 0)
        self.sets, self._memory = [known[: self.most] for known in self.sets], None
        return largest > 0

    def memory(self) -> Memory:
        """The sets in the form that the kernel takes."""
        if self._memory is None:
            size = len(self.sets)
            members = np.zeros((size, 2 * HALF_BITS), np.int64)
            bit = np.zeros((size, size), np.int64)
            for v, known in enumerate(self.sets):
                members[v, : len(known)] = known
                bit[v, known] = 1 << np.arange(len(known))
            shares = np.zeros((size, size), np.bool_)
            for slot in members.T:
                shares |= bit[:, slot] > 0
            to, from_ = np.nonzero(shares)
            pair = np.zeros((size, size), np.int64)
            pair[to, from_] = np.arange(1, len(to) + 1)
            moved = bit[to[:, None], members[from_]].reshape(-1, 2, HALF_BITS)
            carry = np.zeros((len(to) + 1, 2, 2**HALF_BITS), np.uint16)
            for k in range(HALF_BITS):
                carry[1:, :, 2**k : 2 ** (k + 1)] = carry[1:, :, : 2**k] | moved[:, :, k, None]
            self._memory = Memory(bit, pair, carry)
        return self._memory

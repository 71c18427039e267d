"""Choosing few stops so that every home has one within its walk."""

import heapq
from collections.abc import Sequence

import numpy as np

from busplanner.model.units import Ints
from busplanner.travel.walking import Reach


def few_stops(reaches: Sequence[Reach], count: int, given: Sequence[int] = ()) -> Ints:
    """Few of the `count` targets, with all that are `given`. It is not proven to be the fewest.

    The target that serves the most homes still unserved is taken, again and again, with shorter
    walks breaking ties. Then a target is dropped where the others suffice, and two are exchanged
    for one where that one serves all who depend on them.
    """
    homes_of: list[set[int]] = [set() for _ in range(count)]
    walked = np.zeros(count)
    for home, reach in enumerate(reaches):
        walked[reach.targets] += reach.metres
        for target in reach.targets.tolist():
            homes_of[target].add(home)
    served = set().union(*(homes_of[target] for target in given))
    queue = [
        (-len(homes), walked[target], target) for target, homes in enumerate(homes_of) if homes
    ]
    heapq.heapify(queue)
    chosen = []
    while queue:
        hoped, metres, target = heapq.heappop(queue)
        if (gain := len(homes_of[target] - served)) == -hoped:
            chosen.append(target)
            served |= homes_of[target]
        elif gain:
            heapq.heappush(queue, (-gain, metres, target))
    return np.array(sorted(_Trimming(reaches, homes_of, given, chosen).run()), np.int64)


class _Trimming:
    def __init__(
        self,
        reaches: Sequence[Reach],
        homes_of: list[set[int]],
        given: Sequence[int],
        chosen: list[int],
    ) -> None:
        self._reaches, self._homes_of, self._given = reaches, homes_of, set(given)
        self._open_to: list[set[int]] = [set() for _ in reaches]
        self._chosen: set[int] = set()
        self._order = chosen[::-1]
        for target in (*given, *chosen):
            self._open(target)

    def run(self) -> set[int]:
        for target in self._order:
            if target in self._chosen and not self._dependants({target}):
                self._close(target)
        for target in self._order:
            if target in self._chosen:
                self._exchange(target)
        return self._chosen

    def _exchange(self, target: int) -> None:
        """Look for a stand-in for this target that makes another one needless too."""
        needy = self._dependants({target})
        if not needy:
            self._close(target)
            return
        for stand_in in self._reaches[min(needy)].targets.tolist():
            homes = self._homes_of[stand_in]
            if stand_in in self._chosen or not needy <= homes:
                continue
            others = {other for home in homes for other in self._open_to[home]}
            for other in sorted(others - self._given - {target}):
                if self._dependants({target, other}) <= homes:
                    self._open(stand_in)
                    self._close(target)
                    self._close(other)
                    return

    def _dependants(self, targets: set[int]) -> set[int]:
        return {h for t in targets for h in self._homes_of[t] if self._open_to[h] <= targets}

    def _open(self, target: int) -> None:
        self._chosen.add(target)
        for home in self._homes_of[target]:
            self._open_to[home].add(target)

    def _close(self, target: int) -> None:
        self._chosen.remove(target)
        for home in self._homes_of[target]:
            self._open_to[home].remove(target)

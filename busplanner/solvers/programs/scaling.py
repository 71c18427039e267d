"""Section 2.3: making profits, lengths and demands small, at a small loss."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from busplanner.solvers.orienteering.quest import Quest


class Values(NamedTuple):
    """What a dynamic program counts with. A stop that has no profit here is not offered."""

    profits: dict[int, int]
    demands: dict[int, int]
    seats: int

    @classmethod
    def of(cls, quest: Quest) -> "Values":
        """As they are. Demands that all fit count for nothing."""
        binds = quest.demand.sum() > quest.seats[0]
        return cls(
            {v: int(quest.profit[v]) for v in quest.stops},
            {v: int(quest.demand[v]) * bool(binds) for v in quest.stops},
            quest.seats[0],
        )

    def with_scaled_profits(self, epsilon: Fraction) -> "Values":
        """Lemma 2.3.1. Any one stop is a plan, so the best has at least the largest profit."""
        profits = {v: p for v, p in self.profits.items() if self.demands[v] <= self.seats}
        step = epsilon * max(profits.values(), default=0) / (2 * len(profits) or 1)
        return self._replace(profits={v: p // step for v, p in profits.items()} if step else {})

    def need_scaled_demands(self, delta: Fraction) -> bool:
        """Whether there can be more loads than the n²/δ that scaling would leave."""
        step = math.gcd(*self.demands.values())
        return bool(step) and self.seats // step > len(self.demands) ** 2 / delta

    def guesses(self, delta: Fraction) -> Iterator["Values | None"]:
        """Lemma 2.3.3: for each guess at the 1/δ most profitable stops, the demands scaled.

        A guess at fewer stops stands for a route with no others. None is one that does not fit.
        """
        size = math.ceil(1 / delta)
        stops = sorted(self.profits, key=self.profits.__getitem__, reverse=True)
        for count in range(min(size, len(stops)), 0, -1):
            for guess in combinations(stops, count):
                yield self._given(
                    guess, stops[stops.index(guess[-1]) + 1 :] * (count == size), delta
                )

    def _given(self, guess: Sequence[int], lesser: list[int], delta: Fraction) -> "Values | None":
        free, size = self.seats - sum(self.demands[v] for v in guess), len(self.profits)
        if free < 0:
            return None
        others = [v for v in lesser if self.demands[v] <= free]
        largest = max((self.demands[v] for v in others), default=0)
        step = delta * largest / size or 1
        return Values(
            {v: self.profits[v] for v in (*guess, *others)},
            dict.fromkeys(guess, 0) | {v: self.demands[v] // step for v in others},
            (1 - delta) * min(free, size * largest) // step,
        )


def scaled_lengths(
    lengths: Sequence[int], epsilon: Fraction
) -> Iterator[tuple[int, list[int | None]]]:
    """Lemma 2.3.2: for each guess at the longest edge, that guess and the edges; None is left out.

    The guesses double, and a walk takes an edge twice, so the step is finer than the lemma's.
    """
    yield 0, [None if length else 0 for length in lengths]
    covered = 0
    for guess in sorted({*lengths}):
        if guess > covered:
            covered, step = 2 * guess, epsilon * guess / (2 * len(lengths))
            yield covered, [length // step if length <= covered else None for length in lengths]

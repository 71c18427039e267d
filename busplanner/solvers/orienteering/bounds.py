"""Quick bounds on tours, at any size. None of them rests on the triangle inequality."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate

import numpy as np

from busplanner.model.units import NO_LINK
from busplanner.model.variants import Objective
from busplanner.solvers.instance import Value
from busplanner.solvers.orienteering.quest import Quest


def quick_bound(quest: Quest) -> Value:
    """No plan scores below this.

    A visit takes at least its dwell, and half of the shortest legs that could lead to it and away.
    """
    if not quest.size:
        return quest.score([])[0] if quest.selects else 0
    legs, ends = _least_legs(quest)
    inner = slice(1, -1)
    times = [leg + 2 * dwell for leg, dwell in zip(legs, quest.dwell[inner].tolist(), strict=True)]
    buses, demands = len(quest.seats), quest.demand[inner].tolist()
    if quest.objective is Objective.PROFIT:
        limits = (
            (times, buses * max(2 * quest.longest - ends, 0)),
            (demands, sum(quest.seats)),
            ([1] * quest.size, buses * quest.max_stops),
        )
        profits = quest.profit[inner].tolist()
        return -quest.base - min(_knapsack(profits, weights, room) for weights, room in limits)
    if quest.objective is Objective.BUSES:
        seats = accumulate(sorted(quest.seats, reverse=True))
        by_time = Fraction(sum(times), max(2 * quest.longest - ends, 1))
        return max(
            Fraction(1 + sum(k < sum(demands) for k in seats)),
            by_time,
            Fraction(quest.size, quest.max_stops),
        )
    through = (quest.outward + quest.onward)[inner]
    if quest.objective is Objective.LONGEST:
        return max(
            Fraction(int((through + quest.least_dwell[inner]).max())),
            Fraction(sum(times), 2 * buses),
        )
    direct = int(quest.drive[0, -1]) * (quest.objective is Objective.EXCESS)
    return max(_lengths(quest, legs, through.tolist())) - direct


def _lengths(quest: Quest, legs: list[int], through: list[int]) -> Iterator[Value]:
    yield int(quest.outward[-1])
    if not quest.selects:
        yield from (max(through), Fraction(sum(legs), 2))
    elif quest.quota:
        profits = quest.profit[1:-1].tolist()
        yield (sum(legs) - _knapsack(legs, profits, sum(profits) - quest.quota)) / Fraction(2)
        lengths, gains = zip(*sorted(zip(through, profits, strict=True)), strict=True)
        yield lengths[sum(total < quest.quota for total in accumulate(gains))]


def _least_legs(quest: Quest) -> tuple[list[int], int]:
    """For each stop, and for the two ends together, the least of the legs that touch it."""
    drive = quest.drive + np.diag(np.full(len(quest.rows), NO_LINK))
    into, out = drive[:-1, 1:-1].T, drive[1:-1, 1:]
    both = into.min(axis=1) + out.min(axis=1)
    if quest.size > 1:
        # The two legs of a stop lead to different stops.
        either = np.column_stack([into[:, 0], out[:, -1], np.minimum(into[:, 1:], out[:, :-1])])
        both = np.maximum(both, np.partition(either, 1)[:, :2].sum(axis=1))
    return both.tolist(), int(into[:, 0].min() + out[:, -1].min())


def _knapsack(values: Sequence[int], weights: Sequence[int], room: int) -> Value:
    """The most value within a weight, where an item may be taken in part."""
    total: Value = 0
    items = zip(values, weights, strict=True)
    for value, weight in sorted(items, key=lambda item: -Fraction(*item) if item[1] else -math.inf):
        if weight > room:
            return total + Fraction(value * room, weight)
        total, room = total + value, room - weight
    return total

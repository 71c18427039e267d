"""The routine for orienteering on which the approximations rest, and how good it proved to be.

The thesis assumes a factor α for it. Here each call comes with a proven bound on the profit, and
α is the worst ratio of bound to profit among the calls that a proof needs.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from busplanner.model.units import Ints
from busplanner.model.variants import Objective
from busplanner.solvers.orienteering.kernels.subsets import best_subset
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.orienteering.solvers import auto_tours
from busplanner.solvers.run import Run

UNFINISHED = "The time ran out before every guess was tried, so there is no guarantee."

_LISTED_UP_TO = 15


class Path(NamedTuple):
    """A route's stops and their profit. No route has more than `bound`."""

    nodes: list[int]
    profit: int
    bound: int


def best_path(
    quest: Quest,
    nodes: Sequence[int],
    run: Run,
    share: float,
    *,
    seats: int | None = None,
    end: tuple[int, int] | None = None,
) -> Path:
    """One bus's best route through some of these stops, in a share of the time left.

    Without `seats` there is no limit on them. `end` is a node to end at, and the time to be there.
    """
    run.cancel.check()
    if run.is_over() and len(nodes) > _LISTED_UP_TO:
        return _in_haste(quest, np.array(nodes), seats, end or (-1, quest.limit))
    part = quest.among(nodes, end[0] if end else -1)
    if end:
        part.latest[-1] = end[1]
    part = replace(
        part,
        objective=Objective.PROFIT,
        selects=True,
        seats=(int(part.demand.sum()) if seats is None else seats,),
        splittable=np.zeros_like(part.splittable),
        base=0,
        quota=0,
    )
    kept = [node for node in part.servable() if part.profit[node]]
    part = part.among(kept)
    if part.size <= _LISTED_UP_TO:
        found = _by_subsets(part)
        bound = part.profit_of(found)
    else:
        iterations = run.iterations and max(int(run.iterations * share), 200)
        outcome = auto_tours(
            part, replace(run.part(share), iterations=iterations, start=None, report=lambda _: None)
        )
        found = [node for tour in outcome.tours or () for node, _ in tour]
        bound = -int(outcome.bound or 0)
    return Path([nodes[kept[node - 1] - 1] for node in found], part.profit_of(found), bound)


def _in_haste(quest: Quest, nodes: Ints, seats: int | None, end: tuple[int, int]) -> Path:
    """Always on to the nearest stop that fits. Its only bound is all the profit there is."""
    route, clock, free = [0], 0, math.inf if seats is None else seats
    bound = sum(quest.profit[nodes].tolist())
    while len(route) <= quest.max_stops:
        arrival = clock + quest.drive[route[-1], nodes]
        leaves = arrival + quest.dwell[nodes]
        in_time = (arrival <= quest.latest[nodes]) & (leaves + quest.drive[nodes, end[0]] <= end[1])
        fits = np.flatnonzero(in_time & (quest.demand[nodes] <= free))
        if not len(fits):
            break
        k = fits[leaves[fits].argmin()]
        route.append(int(nodes[k]))
        clock, free, nodes = leaves[k], free - quest.demand[nodes[k]], np.delete(nodes, k)
    return Path(route[1:], quest.profit_of(route[1:]), bound)


def _by_subsets(quest: Quest) -> list[int]:
    def sums(values: Iterable[int]) -> Ints:
        totals = np.zeros(1, np.int64)
        for value in values:
            totals = np.concatenate([totals, totals + value])
        return totals

    room = (sums(quest.demand[1:-1]) <= quest.seats[0]) & (
        sums([1] * quest.size) <= quest.max_stops
    )
    clock, order = np.empty((len(room), quest.size + 1), np.int64), np.zeros(quest.size, np.int64)
    time, gains = quest.drive + quest.dwell[:, None], sums(quest.profit[1:-1])
    count = best_subset(time, quest.latest, gains, room.astype(np.int64), clock, order)
    return [int(node) for node in order[:count][::-1]]


def alpha_of(paths: Iterable[Path]) -> Fraction | None:
    """The factor that these calls have proved; None if one found nothing, though it might."""
    paths = [path for path in paths if path.bound]
    if not all(path.profit for path in paths):
        return None
    return max((Fraction(path.bound, path.profit) for path in paths), default=Fraction(1))


def as_guarantee(factor: float | Fraction) -> float:
    """Rounded up, so that it is still true."""
    return math.ceil(round(float(factor) * 10_000, 6)) / 10_000


def on_time(quest: Quest, nodes: list[int]) -> list[int]:
    """Without the last stops, while a shortcut has made a route late. In a metric none does."""
    while nodes and not quest.is_on_time(quest.whole(nodes)):
        nodes = nodes[:-1]
    return nodes

"""Deciding a case from the list of all its routes.

The covering LP over the list gives each route a reduced cost. Those of a plan add up to no more
than the plan's cost less the LP's value, which rules out most routes and prunes the search for a
partition into the rest.
"""

import numpy as np

from busplanner.cancel import Cancel
from busplanner.model.units import Floats, Ints
from busplanner.solvers.covering.columns import Column, singletons
from busplanner.solvers.covering.master import Aim, Master, Solution, aim_below
from busplanner.solvers.exact.kernels import partition as kernel
from busplanner.solvers.exact.subsets import Subsets, all_subsets, nodes_of, shortest_tour
from busplanner.solvers.instance import Instance, Tour, Value
from busplanner.solvers.run import Run

_BATCH = 60
_LOOKS_PER_MOVE = 2000
_ROUNDING = 1e-6


def partition_below(
    instance: Instance, below: Value | None, run: Run
) -> tuple[list[Tour] | None, bool]:
    """A plan of whole stops with an objective below this, and whether the question was settled."""
    allowance = instance.allowance if below is None else instance.within(below, strictly=True)
    subsets = all_subsets(instance, allowance, run)
    if subsets is None:
        return None, False
    aim, most = aim_below(instance, below)
    master = Master(instance, aim, (Column.of(instance, tour) for tour in singletons(instance)))
    size = np.searchsorted(master.sizes, subsets.load)
    cost = subsets.length if aim is Aim.LENGTH else np.full(len(size), int(aim is Aim.BUSES))
    while True:
        if (solution := master.solve(run)) is None:
            return None, False
        reduced = cost + np.array(solution.charges)[size] - _sums(subsets.stops, solution.duals)
        if not _add_cheapest(master, subsets, reduced):
            break
    buses = np.array([(instance.all_seats >= seats).sum() for seats in master.sizes])
    slack = _slack(solution, buses, most, float(reduced.min()))
    kept = np.flatnonzero((reduced <= slack) & (cost <= most))
    kept = kept[np.argsort(reduced[kept], kind="stable")]
    sets = kernel.Sets(subsets.stops[kept], cost[kept], reduced[kept].clip(0), size[kept])
    verdict, chosen = _search(instance.size, sets, buses, most, slack, run)
    if verdict != kernel.FOUND:
        return None, verdict == kernel.NONE
    return [shortest_tour(instance, allowance, int(sets.stops[k])) for k in chosen], True


def compile_partition() -> None:
    """Compile the kernel, or load it from the cache."""
    one = np.ones(1, np.int64)
    _search(1, kernel.Sets(one, one, np.zeros(1), one - 1), one, 1, 0.0, Run())


def _sums(stops: Ints, duals: Floats) -> Floats:
    """For each set, the sum of its stops' duals, looked up 13 bits at a time."""
    total = np.zeros(len(stops))
    for first in range(0, len(duals) - 1, 13):
        table = np.zeros(1)
        for dual in duals[first + 1 : first + 14]:
            table = np.r_[table, table + dual]
        total += table[stops >> first & 2**13 - 1]
    return total


def _add_cheapest(master: Master, subsets: Subsets, reduced: Floats) -> bool:
    """The LP needs no order within a route, so these columns list their stops by number."""
    instance, added = master.instance, False
    better = np.flatnonzero(reduced < -_ROUNDING * master.scale)
    if len(better) > _BATCH:
        better = better[np.argpartition(reduced[better], _BATCH)[:_BATCH]]
    for k in better.tolist():
        takes = {v: int(instance.demand[v]) for v in nodes_of(int(subsets.stops[k]))}
        load, length = int(subsets.load[k]), int(subsets.length[k])
        added |= master.add(Column(tuple(takes.items()), takes, load, length))
    return added


def _slack(solution: Solution, buses: Ints, most: int, least_reduced: float) -> float:
    """The most that a plan's reduced costs add up to. It holds for any duals, optimal or not."""
    charged = float(np.diff(solution.charges, prepend=0).clip(0) @ buses)
    collected = float(solution.duals[1:].sum())
    margin = _ROUNDING * (most + charged + collected) + int(buses[0]) * max(-least_reduced, 0)
    return most + charged - collected + margin


def _search(
    stops: int, sets: kernel.Sets, buses: Ints, most: int, slack: float, run: Run
) -> tuple[int, list[int]]:
    depth = stops + 3
    stack = kernel.Stack(
        lists=np.empty(min(len(sets.stops) * depth, 4 * len(sets.stops) + 10**7), np.int64),
        start=np.zeros(depth, np.int64),
        cursor=np.zeros(depth, np.int64),
        pivot=np.zeros(depth, np.int64),
        chosen=np.zeros(depth, np.int64),
        free=buses.astype(np.int64),
        counts=np.zeros(stops, np.int64),
    )
    effort, halt = min((run.iterations or 10**15) * _LOOKS_PER_MOVE, 2**62), Cancel()
    with run.interrupting(halt.set):
        everyone = 2**stops - 1
        verdict, count = kernel.partition(sets, stack, everyone, most, slack, effort, halt.flag)
    return verdict, stack.chosen[:count].tolist()

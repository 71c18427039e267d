"""Every set of whole stops that one bus can serve, by dynamic programming.

Among the orders of a set that end at the same stop, the one with the least regret there is also the
shortest, and leaves the most room to go on. So a state is a set and its last stop.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from busplanner.model.units import NO_LINK, Ints
from busplanner.solvers.instance import Instance, Tour
from busplanner.solvers.run import Run

MOST_STOPS = 62
_MOST_STATES, _MOST_SETS = 2_500_000, 5_000_000


class Subsets(NamedTuple):
    """Node v is bit v - 1 of `stops`. `length` is that of the set's shortest route."""

    stops: Ints
    load: Ints
    length: Ints


class _Level(NamedTuple):
    """The states of one size, by set. `leave` is the regret at `last` with its dwell."""

    stops: Ints
    last: Ints
    leave: Ints
    load: Ints


def all_subsets(instance: Instance, allowance: Ints, run: Run) -> Subsets | None:
    """The sets within these allowances; None if there are too many, or the run ended."""
    parts, count = [], 0
    for size, level in enumerate(_levels(instance, allowance, range(1, instance.size + 1), run), 1):
        if level is None or count > _MOST_SETS:
            return None
        firsts = _firsts(level)
        load = level.load[firsts]
        end = np.minimum.reduceat(level.leave + instance.direct[level.last], firsts)
        dwell = instance.dwell * size + instance.dwell_per_child * load
        parts.append((level.stops[firsts], load, end - dwell))
        count += len(firsts)
    return Subsets(*map(np.concatenate, zip(*parts, strict=True)))


def nodes_of(stops: int) -> list[int]:
    """The nodes in a set."""
    return [bit + 1 for bit in range(stops.bit_length()) if stops >> bit & 1]


def shortest_tour(instance: Instance, allowance: Ints, stops: int) -> Tour:
    """The shortest route over a set that `all_subsets` listed."""
    levels = list(filter(None, _levels(instance, allowance, nodes_of(stops), Run())))
    onward, visits = instance.direct, []
    for level in reversed(levels):
        cost = np.where(level.stops == stops, level.leave + onward[level.last], 2 * NO_LINK)
        node = int(level.last[cost.argmin()])
        visits.append((node, int(instance.demand[node])))
        stops, onward = stops & ~(1 << node - 1), instance.detour[:, node]
    return tuple(visits[::-1])


def _firsts(level: _Level) -> Ints:
    return np.flatnonzero(np.diff(level.stops, prepend=-1))


def _levels(
    instance: Instance, allowance: Ints, nodes: Sequence[int], run: Run
) -> Iterator[_Level | None]:
    """The states of size 1, 2 and so on. A None ends them early."""
    level = _Level(*np.zeros((4, 1), np.int64))
    for _ in range(instance.max_stops):
        firsts = _firsts(level)
        stops, load = level.stops[firsts], level.load[firsts]
        parts, count = [], 0
        for v in nodes:
            children, bit = int(instance.demand[v]), 1 << v - 1
            regret = np.minimum.reduceat(level.leave + instance.detour[:, v][level.last], firsts)
            fits = (regret <= allowance[v]) & (stops & bit == 0)
            fits = np.flatnonzero(fits & (load <= instance.seats[0] - children))
            leave = regret[fits] + instance.dwell + instance.dwell_per_child * children
            parts.append((stops[fits] | bit, np.full(len(fits), v), leave, load[fits] + children))
            count += len(fits)
            if count > _MOST_STATES or run.is_over():
                yield None
                return
        if not count:
            return
        columns = [np.concatenate(column) for column in zip(*parts, strict=True)]
        order = np.argsort(columns[0], kind="stable")
        level = _Level(*(column[order] for column in columns))
        yield level

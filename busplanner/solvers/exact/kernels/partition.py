"""Depth-first search for sets that hold every stop exactly once."""

from typing import NamedTuple

from busplanner.jit import kernel
from busplanner.model.units import Floats, Ints

FOUND, NONE, GAVE_UP = range(3)


class Sets(NamedTuple):
    """Each set's stops as bits, its cost, its reduced cost (ascending), and its size of bus."""

    stops: Ints
    cost: Ints
    reduced: Floats
    size: Ints


class Stack(NamedTuple):
    """Scratch space, by depth. `lists[start[d]:start[d + 1]]` are the sets still possible at d.

    `chosen[d]` is the set taken there, and `free[t]` counts the buses left of size t or more.
    """

    lists: Ints
    start: Ints
    cursor: Ints
    pivot: Ints
    chosen: Ints
    free: Ints
    counts: Ints


@kernel
def partition(
    sets: Sets, stack: Stack, uncovered: int, budget: int, slack: float, effort: int, cancel: Ints
) -> tuple[int, int]:
    """Find sets whose costs fit `budget` and whose reduced costs fit `slack`.

    Returns the verdict, and how many sets of `chosen` make the partition. It gives up after looking
    at `effort` sets.
    """
    for k in range(len(sets.stops)):
        stack.lists[k] = k
    stack.start[0], stack.start[1], depth = 0, len(sets.stops), 0
    _open(sets, stack, depth, uncovered)
    while depth >= 0:
        at = stack.cursor[depth]
        if at == stack.start[depth + 1]:
            depth -= 1
            if depth >= 0:
                k = stack.chosen[depth]
                uncovered, budget = uncovered | sets.stops[k], budget + sets.cost[k]
                slack += sets.reduced[k]
                _book(stack, sets.size[k], 1)
            continue
        stack.cursor[depth] += 1
        k = stack.lists[at]
        if not sets.stops[k] & stack.pivot[depth]:
            continue
        stack.chosen[depth] = k
        uncovered, budget = uncovered & ~sets.stops[k], budget - sets.cost[k]
        slack -= sets.reduced[k]
        _book(stack, sets.size[k], -1)
        if uncovered == 0:
            return FOUND, depth + 1
        listed = stack.start[depth + 1] - stack.start[depth]
        effort -= listed
        if effort < 0 or cancel[0] or stack.start[depth + 1] + listed > len(stack.lists):
            return GAVE_UP, 0
        _narrow(sets, stack, depth, uncovered, budget, slack)
        depth += 1
        _open(sets, stack, depth, uncovered)
    return NONE, 0


@kernel
def _book(stack: Stack, size: int, change: int) -> None:
    for smaller in range(size + 1):
        stack.free[smaller] += change


@kernel
def _narrow(
    sets: Sets, stack: Stack, depth: int, uncovered: int, budget: int, slack: float
) -> None:
    """List, for the next depth, the sets that still fit."""
    sizes = 0
    while sizes < len(stack.free) and stack.free[sizes] > 0:
        sizes += 1
    end = stack.start[depth + 1]
    for at in range(stack.start[depth], stack.start[depth + 1]):
        k = stack.lists[at]
        if sets.reduced[k] > slack:
            break
        if not sets.stops[k] & ~uncovered and sets.cost[k] <= budget and sets.size[k] < sizes:
            stack.lists[end] = k
            end += 1
    stack.start[depth + 2] = end


@kernel
def _open(sets: Sets, stack: Stack, depth: int, uncovered: int) -> None:
    """Branch on the uncovered stop that the fewest sets hold."""
    counts, fewest = stack.counts, -1
    for bit in range(len(counts)):
        counts[bit] = 0
    for at in range(stack.start[depth], stack.start[depth + 1]):
        held = sets.stops[stack.lists[at]]
        for bit in range(len(counts)):
            counts[bit] += held >> bit & 1
    for bit in range(len(counts)):
        if uncovered >> bit & 1 and (fewest < 0 or counts[bit] < counts[fewest]):
            fewest = bit
    stack.pivot[depth] = 1 << fewest
    stack.cursor[depth] = stack.start[depth if counts[fewest] else depth + 1]

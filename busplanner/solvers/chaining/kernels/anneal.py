"""Ruin and recreate across schools, under simulated annealing."""

import math

from busplanner.jit import kernel, subroutine
from busplanner.solvers.chaining.kernels.recreate import recreate
from busplanner.solvers.chaining.kernels.state import (
    AFTER,
    BEFORE,
    INNER,
    LAST,
    LATE_SUM,
    NONE,
    OUTER,
    SIZE,
    TOTAL,
    TRIP,
    WAITING,
    WAITING_SUM,
    State,
    cost,
    undo,
)
from busplanner.solvers.chaining.kernels.swaps import try_swap
from busplanner.solvers.chaining.kernels.trips import lift
from busplanner.solvers.kernels.chance import below, uniform

POOL = 200
"""The most nodes that one move puts back."""

_TRIPS, _STRING, _MOST_WAITING = 4, 8, 8
_FOCUS, _NEXT_SCHOOL, _SWAPS = 0.4, 0.3, 6


@subroutine
def anneal(state: State, steps: int, temperature: float, fine_step: float, halt: bool) -> int:
    """Make so many moves or, with `halt`, fewer once nobody waits. Returns how many were made."""
    case, cells, pool = state.case, state.cells, state.pool
    for step in range(steps):
        if halt and not cells[WAITING_SUM, TOTAL]:
            return step
        for _ in range(_SWAPS):
            state.journal[0] = 0
            trip = cells[below(state.random, len(case.school)), TRIP]
            if trip != NONE:
                try_swap(state, trip, temperature)
        state.journal[0] = pool[0] = 0
        before = cost(state)
        seed = _seed(state)
        before += _add_waiting(state, seed)
        neighbour = _ruin(state, seed)
        if neighbour != NONE and uniform(state.random) < _NEXT_SCHOOL:
            before += _add_waiting(state, neighbour)
            _ruin(state, neighbour)
        recreate(state)
        after = cost(state)
        for k in range(1, pool[0] + 1):
            after += state.fines[pool[k]] * (cells[pool[k], TRIP] == NONE)
        allowed = before - temperature * math.log(1 - uniform(state.random))
        if after > allowed or cells[LATE_SUM, TOTAL]:
            undo(state, 0)
        for k in range(1, pool[0] + 1):
            state.fines[pool[k]] += fine_step * (cells[pool[k], TRIP] == NONE)
    state.journal[0] = 0
    return steps


@kernel
def _seed(state: State) -> int:
    """Any node or, often, one that waits."""
    case, cells = state.case, state.cells
    if not cells[WAITING_SUM, TOTAL] or uniform(state.random) > _FOCUS:
        return below(state.random, len(case.school))
    rank, school = below(state.random, cells[WAITING_SUM, TOTAL]), 0
    while rank >= cells[school, WAITING]:
        rank -= cells[school, WAITING]
        school += 1
    node = case.starts[school] - 1
    while rank >= 0:
        node += 1
        rank -= cells[node, TRIP] == NONE
    return int(node)


@subroutine
def _add_waiting(state: State, seed: int) -> float:
    """Put some waiting nodes of a node's school into the pool, and return their fines."""
    case, cells, pool = state.case, state.cells, state.pool
    school, fines = case.school[seed], 0.0
    first, size = case.starts[school], case.starts[school + 1] - case.starts[school]
    wanted, node = min(cells[school, WAITING], _MOST_WAITING), seed
    while wanted:
        if cells[node, TRIP] == NONE:
            pool[0] += 1
            pool[pool[0]], wanted = node, wanted - 1
            fines += state.fines[node]
        node = first + (node + 1 - first) % size
    return fines


@subroutine
def _ruin(state: State, seed: int) -> int:
    """Lift strings near a node. Returns a node that one of those vehicles serves before or next."""
    case, cells, pool = state.case, state.cells, state.pool
    trips, neighbour, ruined = 1 + below(state.random, _TRIPS), NONE, 0
    for node in case.near[seed]:
        if node == NONE or ruined == trips:
            break
        trip = cells[node, TRIP]
        seen = trip == NONE
        for k in range(ruined):
            seen |= pool[POOL + k] == trip
        if seen:
            continue
        pool[POOL + ruined], ruined = trip, ruined + 1
        other = cells[trip, BEFORE if below(state.random, 2) else AFTER]
        if other != NONE and (neighbour == NONE or not below(state.random, ruined)):
            neighbour = cells[other, LAST]
        length = 1 + below(state.random, min(cells[trip, SIZE], _STRING))
        for _ in range(below(state.random, length)):
            node = node if cells[node, OUTER] == NONE else cells[node, OUTER]
        while length and node != NONE:
            inner, length = cells[node, INNER], length - 1
            if not case.anchored[node]:
                lift(state, node)
                pool[0] += 1
                pool[pool[0]] = node
            node = inner
        if cells[trip, SIZE]:
            try_swap(state, trip, math.inf)
    return int(neighbour)

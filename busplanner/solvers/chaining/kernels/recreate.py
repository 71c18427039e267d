"""Putting the waiting nodes back, each where it costs least."""

import math

from busplanner.jit import kernel, subroutine
from busplanner.solvers.chaining.kernels.state import (
    AFTER,
    BEFORE,
    DURATION,
    EMPTY,
    FIRST,
    IN_USE,
    INNER,
    LAST,
    LOAD,
    LOCKED,
    NONE,
    SIZE,
    TOP,
    VEHICLE,
    State,
    undo,
)
from busplanner.solvers.chaining.kernels.swaps import find_time
from busplanner.solvers.chaining.kernels.trips import leg, open_trip, place, spare
from busplanner.solvers.kernels.chance import below, uniform

_BLINK = 0.01


@subroutine
def recreate(state: State) -> None:
    """Seat the pool's nodes, in one of several orders. Those that fit nowhere go on waiting."""
    case, pool, keys, order = state.case, state.pool, state.keys, below(state.random, 8)
    for k in range(1, pool[0] + 1):
        node, key = pool[k], uniform(state.random)
        if order < 2:
            key += case.seated[node]
        elif order < 4:
            key += case.direct[node]
        elif order < 6:
            key = (key + 1) * state.fines[node]
        at = k
        while at > 1 and keys[at - 1] < key:
            pool[at], keys[at] = pool[at - 1], keys[at - 1]
            at -= 1
        pool[at], keys[at] = node, key
    for k in range(1, pool[0] + 1):
        _seat(state, pool[k])


@subroutine
def _seat(state: State, node: int) -> None:
    """On a trip of its school, on a new trip, or on a trip that another vehicle must then take."""
    case, cells, prices = state.case, state.cells, state.prices
    school, dwell, children = case.school[node], case.dwell[node], case.children[node]
    least, best, best_outer = math.inf, NONE, NONE
    least_late, late, late_outer = math.inf, NONE, NONE
    for trip in range(case.starts[school], cells[school, TOP]):
        if not 0 < cells[trip, SIZE] < case.max_stops or cells[trip, LOCKED]:
            continue
        if cells[trip, LOAD] + case.seated[node] > case.seats[cells[trip, VEHICLE]]:
            continue
        before, last, duration = cells[trip, BEFORE], cells[trip, LAST], cells[trip, DURATION]
        outer, inner, clock, aboard, slack = NONE, last, duration, 0, case.deadline[node] + dwell
        while True:
            # `clock` is the time from reaching `inner` to the school.
            ride = clock + leg(case, inner, node)
            added, extra = ride - clock + dwell, 0
            if outer != NONE:
                added += leg(case, node, outer) - leg(case, inner, outer)
            elif before != NONE:
                extra = case.empty[node, case.school[before]] - cells[trip, EMPTY]
            if ride <= case.deadline[node] and (outer == NONE or added <= slack):
                price = prices.time * (added + extra) + prices.ride * (
                    float(children) * (ride - case.direct[node]) + float(aboard) * added
                )
                left = spare(case, before, node if outer == NONE else last, duration + added)
                if left < 0:
                    if -left < least_late:
                        least_late, late, late_outer = -left, trip, outer
                elif price < least and uniform(state.random) > _BLINK:
                    least, best, best_outer = price, trip, outer
            if inner == NONE:
                break
            room = case.deadline[inner] - clock + case.dwell[inner]
            slack = room if outer == NONE else min(slack, room)
            aboard += case.children[inner]
            outer, inner = inner, cells[inner, INNER]
            clock -= case.dwell[outer] + leg(case, inner, outer)
    if least > prices.time * (case.direct[node] + dwell) and _open(state, node, least):
        return
    if best != NONE:
        place(state, node, best, best_outer)
    elif late != NONE:
        mark = state.journal[0]
        place(state, node, late, late_outer)
        if not find_time(state, late):
            undo(state, mark)


@kernel
def _open(state: State, node: int, least: float) -> bool:
    """Make a trip in the gap where it costs least, if that is below `least`."""
    case, cells, school = state.case, state.cells, state.case.school[node]
    duration, count = case.direct[node] + case.dwell[node], len(case.seats)
    best, best_before, first = NONE, NONE, below(state.random, count)
    for k in range(count):
        vehicle = first + k - count * (first + k >= count)
        if not cells[vehicle, IN_USE] or case.seated[node] > case.seats[vehicle]:
            continue
        before, after = NONE, cells[vehicle, FIRST]
        while after != NONE and case.due[case.school[after]] < case.due[school]:
            before, after = after, cells[after, AFTER]
        if spare(case, before, node, duration) < 0:
            continue
        added = duration + (0 if before == NONE else case.empty[node, case.school[before]])
        if after != NONE:
            # A trip's number is that of a node of its school, so `node` stands for the new trip.
            last = cells[after, LAST]
            if case.school[after] == school or spare(case, node, last, cells[after, DURATION]) < 0:
                continue
            added += case.empty[last, school] - cells[after, EMPTY]
        if state.prices.time * added < least:
            least, best, best_before = state.prices.time * added, vehicle, before
    if best != NONE:
        open_trip(state, node, best, best_before)
    return best != NONE

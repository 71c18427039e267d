"""Moving whole trips between vehicles."""

import math

from busplanner.jit import kernel, subroutine
from busplanner.solvers.chaining.kernels.state import (
    AFTER,
    BEFORE,
    EMPTY,
    FIRST,
    IN_USE,
    LAST,
    NONE,
    VEHICLE,
    State,
    put,
)
from busplanner.solvers.chaining.kernels.trips import holds, join, may_follow
from busplanner.solvers.kernels.chance import below, uniform


@subroutine
def try_swap(state: State, trip: int, temperature: float) -> None:
    """Offer a trip to some other vehicle: alone, or with all after it in exchange for a tail."""
    case, cells = state.case, state.cells
    own, other = cells[trip, VEHICLE], below(state.random, len(case.seats))
    if other == own or not cells[other, IN_USE]:
        return
    before, after = cells[trip, BEFORE], cells[trip, AFTER]
    head, tail = NONE, cells[other, FIRST]
    while may_follow(state, head, trip):
        gain = cells[trip, EMPTY] - _empty(state, head, trip) + _empty(state, head, tail)
        if may_follow(state, before, tail) and (
            _pays(state, gain - _empty(state, before, tail), temperature)
            and swap_tails(state, trip, other, head)
        ):
            return
        if may_follow(state, trip, tail) and may_follow(state, before, after):
            gain += _empty(state, trip, after) - _empty(state, before, after)
            if holds(state, other, trip) and _pays(
                state, gain - _empty(state, trip, tail), temperature
            ):
                join(state, own, before, after)
                join(state, other, head, trip)
                join(state, other, trip, tail)
                return
        if tail == NONE:
            return
        head, tail = tail, cells[tail, AFTER]


@subroutine
def find_time(state: State, trip: int) -> bool:
    """Give a trip that is late to a vehicle that is there sooner, in exchange for a tail."""
    cells, count = state.cells, len(state.case.seats)
    own, before, first = cells[trip, VEHICLE], cells[trip, BEFORE], below(state.random, count)
    for k in range(count):
        other = (first + k) % count
        head, tail = NONE, cells[other, FIRST]
        while other != own and cells[other, IN_USE] and may_follow(state, head, trip):
            if may_follow(state, before, tail) and swap_tails(state, trip, other, head):
                return True
            if tail == NONE:
                break
            head, tail = tail, cells[tail, AFTER]
    return False


@subroutine
def swap_tails(state: State, trip: int, other: int, head: int) -> bool:
    """Exchange a trip and all after it with all after `head` on another vehicle, if they fit."""
    cells = state.cells
    own, before = cells[trip, VEHICLE], cells[trip, BEFORE]
    tail = cells[other, FIRST] if head == NONE else cells[head, AFTER]
    if not (_takes(state, other, trip) and _takes(state, own, tail)):
        return False
    for vehicle, last, moved in ((other, head, trip), (own, before, tail)):
        join(state, vehicle, last, moved)
        while moved != NONE:
            put(state, moved, VEHICLE, vehicle)
            moved = cells[moved, AFTER]
    return True


@kernel
def _takes(state: State, vehicle: int, trip: int) -> bool:
    while trip != NONE and holds(state, vehicle, trip):
        trip = state.cells[trip, AFTER]
    return trip == NONE


@kernel
def _empty(state: State, before: int, trip: int) -> int:
    if before == NONE or trip == NONE:
        return 0
    return int(state.case.empty[state.cells[trip, LAST], state.case.school[before]])


@kernel
def _pays(state: State, gain: int, temperature: float) -> bool:
    return gain >= 0 or state.prices.time * gain > temperature * math.log(1 - uniform(state.random))

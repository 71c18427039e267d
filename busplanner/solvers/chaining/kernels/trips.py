"""Putting nodes on trips and trips on vehicles, and taking them off."""

from busplanner.jit import kernel, subroutine
from busplanner.model.units import NO_LINK
from busplanner.solvers.chaining.kernels.state import (
    AFTER,
    BEFORE,
    CHAIRS,
    DURATION,
    EMPTY,
    FIRST,
    INNER,
    LAST,
    LATE,
    LATE_SUM,
    LOAD,
    NONE,
    OUTER,
    PINNED,
    RIDE_UNIT,
    RIDES,
    RIDES_SUM,
    SIZE,
    TIME_SUM,
    TOP,
    TOTAL,
    TRIP,
    VEHICLE,
    WAITING,
    WAITING_SUM,
    Case,
    State,
    add,
    put,
)

_DAYS = 2**40
"""More ticks than any drive that can be of use."""


@kernel
def leg(case: Case, inner: int, outer: int) -> int:
    """The drive between two nodes of a trip. The school is NONE."""
    return int(
        case.direct[outer] if inner == NONE else case.legs[case.row[inner] + case.column[outer]]
    )


@kernel
def spare(case: Case, before: int, last: int, duration: int) -> int:
    """The ticks to spare if a trip with this outermost node follows the trip `before`."""
    if before == NONE:
        return NO_LINK // 2
    came = case.school[before]
    if case.due[came] >= case.due[case.school[last]]:
        return -_DAYS
    return int(case.due[case.school[last]] - case.free[came] - case.empty[last, came] - duration)


@kernel
def may_follow(state: State, before: int, trip: int) -> bool:
    """Whether one vehicle can drive both trips. Either may be NONE."""
    cells = state.cells
    return trip == NONE or spare(state.case, before, cells[trip, LAST], cells[trip, DURATION]) >= 0


@kernel
def holds(state: State, vehicle: int, trip: int) -> bool:
    """Whether a vehicle has the room for a trip, and is the one that it is pinned to."""
    case, cells = state.case, state.cells
    fits = cells[trip, LOAD] <= case.seats[vehicle] and cells[trip, CHAIRS] <= case.chairs[vehicle]
    return bool(fits and (cells[trip, PINNED] == NONE or cells[trip, PINNED] == vehicle))


@subroutine
def join(state: State, vehicle: int, before: int, trip: int) -> None:
    """Let a trip follow another on a vehicle. NONE stands for the start or the end of its day."""
    if before == NONE:
        put(state, vehicle, FIRST, trip)
    else:
        put(state, before, AFTER, trip)
    if trip != NONE:
        put(state, trip, BEFORE, before)
        put(state, trip, VEHICLE, vehicle)
        _approach(state, trip)


@subroutine
def place(state: State, node: int, trip: int, outer: int) -> None:
    """Put a waiting node on a trip, just inside `outer` or, for NONE, outermost."""
    cells = state.cells
    inner = cells[trip, LAST] if outer == NONE else cells[outer, INNER]
    put(state, node, TRIP, trip)
    _tie(state, trip, inner, node)
    _tie(state, trip, node, outer)
    _count(state, node, trip, 1)


@subroutine
def lift(state: State, node: int) -> None:
    """Take a node off its trip, and an empty trip off its vehicle."""
    cells, trip = state.cells, state.cells[node, TRIP]
    _tie(state, trip, cells[node, INNER], cells[node, OUTER])
    put(state, node, TRIP, NONE)
    _count(state, node, trip, -1)
    if not cells[trip, SIZE]:
        join(state, cells[trip, VEHICLE], cells[trip, BEFORE], cells[trip, AFTER])


@subroutine
def open_trip(state: State, node: int, vehicle: int, before: int) -> int:
    """Make a trip of a waiting node, after the trip `before` of a vehicle."""
    cells, school = state.cells, state.case.school[node]
    trip = state.case.starts[school]
    while cells[trip, SIZE]:
        trip += 1
    add(state, school, TOP, max(trip + 1 - cells[school, TOP], 0))
    after = cells[vehicle, FIRST] if before == NONE else cells[before, AFTER]
    put(state, trip, BEFORE, NONE)
    place(state, node, trip, NONE)
    join(state, vehicle, before, trip)
    join(state, vehicle, trip, after)
    return int(trip)


@kernel
def _tie(state: State, trip: int, inner: int, outer: int) -> None:
    if inner != NONE:
        put(state, inner, OUTER, outer)
    if outer == NONE:
        put(state, trip, LAST, inner)
    else:
        put(state, outer, INNER, inner)


@subroutine
def _count(state: State, node: int, trip: int, sign: int) -> None:
    """Count a node in or out, and time its trip anew."""
    case, cells = state.case, state.cells
    add(state, trip, SIZE, sign)
    add(state, trip, LOAD, sign * case.seated[node])
    add(state, case.school[node], WAITING, -sign)
    add(state, WAITING_SUM, TOTAL, -sign)
    duration, rides, aboard, outer = 0, 0, 0, cells[trip, LAST]
    while outer != NONE:
        inner = cells[outer, INNER]
        drive = min(leg(case, inner, outer), _DAYS)
        duration += case.dwell[outer] + drive
        rides += aboard * case.dwell[outer] // RIDE_UNIT
        aboard += case.children[outer]
        rides += aboard * drive // RIDE_UNIT
        outer = inner
    add(state, TIME_SUM, TOTAL, duration - cells[trip, DURATION])
    add(state, RIDES_SUM, TOTAL, rides - cells[trip, RIDES])
    put(state, trip, DURATION, duration)
    put(state, trip, RIDES, rides)
    _approach(state, trip)


@subroutine
def _approach(state: State, trip: int) -> None:
    """Time the empty drive to a trip."""
    case, cells = state.case, state.cells
    before, last, empty, late = cells[trip, BEFORE], cells[trip, LAST], 0, 0
    if before != NONE and last != NONE:
        empty = min(case.empty[last, case.school[before]], _DAYS)
        late = int(not may_follow(state, before, trip))
    add(state, TIME_SUM, TOTAL, empty - cells[trip, EMPTY])
    add(state, LATE_SUM, TOTAL, late - cells[trip, LATE])
    add(state, trip, EMPTY, empty - cells[trip, EMPTY])
    add(state, trip, LATE, late - cells[trip, LATE])

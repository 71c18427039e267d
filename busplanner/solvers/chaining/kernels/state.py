"""A district's plan as linked lists in one array, with a journal that takes any move back.

Time runs towards the schools: forwards in the morning, and backwards in the afternoon. A node is
one visit to a stop. A trip links its nodes from the school outwards, and a vehicle links its trips
in time. A school's trips take the same numbers as its nodes, since it never has more trips.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from busplanner.jit import kernel
from busplanner.model.units import Floats, Ints

NONE = -1

TRIP, INNER, OUTER = range(3)
"""The columns of a node: its trip, or NONE while it waits, and its neighbours there."""

VEHICLE, BEFORE, AFTER, LAST, SIZE, LOAD, DURATION, RIDES, EMPTY, LATE = range(3, 13)
"""The columns of a trip. `LAST` is its outermost node, `RIDES` sums its children's rides, and
`EMPTY` is the drive to it from the school before."""

CHAIRS, PINNED, LOCKED = range(13, 16)
"""What a trip's anchored nodes bring with them."""

FIRST, IN_USE = range(16, 18)
"""The columns of a vehicle."""

TOP, WAITING = range(18, 20)
"""The columns of a school: the end of the numbers that its trips have used, and who waits."""

TOTAL = 20
TIME_SUM, RIDES_SUM, LATE_SUM, WAITING_SUM = range(4)
"""The rows of the column `TOTAL`."""

COLUMNS = 21
RIDE_UNIT = 1000
"""Rides are summed in so many ticks, which keeps a district's sum within 64 bits."""


class Case(NamedTuple):
    """What does not change. A leg is `legs[row[inner] + column[outer]]`.

    A school's nodes run from `starts[s]` to `starts[s + 1]`. Its buses must be there at `due`, and
    are `free` later. `empty[node, s]` is the drive from school s. `anchored` nodes never move.
    """

    school: Ints
    direct: Ints
    children: Ints
    seated: Ints
    dwell: Ints
    deadline: Ints
    anchored: Ints
    row: Ints
    column: Ints
    legs: Ints
    empty: Ints
    near: Ints
    starts: Ints
    due: Ints
    free: Ints
    seats: Ints
    chairs: Ints
    max_stops: int


class Prices(NamedTuple):
    """What a tick of a vehicle's time costs, and a tick of a child's ride."""

    time: float
    ride: float


class State(NamedTuple):
    """`journal[0]` counts the entries in use, and `pool[0]` the nodes that wait for `recreate`."""

    case: Case
    cells: Ints
    journal: Ints
    pool: Ints
    keys: Floats
    fines: Floats
    random: NDArray[np.uint64]
    prices: Prices


@kernel
def put(state: State, row: int, column: int, value: int) -> None:
    """Write a cell, so that `undo` can take it back."""
    at = state.journal[0] + 1
    state.journal[at], state.journal[at + 1] = row * COLUMNS + column, state.cells[row, column]
    state.journal[0] = at + 1
    state.cells[row, column] = value


@kernel
def add(state: State, row: int, column: int, amount: int) -> None:
    """Add to a cell in the same way."""
    if amount:
        put(state, row, column, state.cells[row, column] + amount)


@kernel
def undo(state: State, mark: int) -> None:
    """Take back all that was written since the journal had this length."""
    journal = state.journal
    for at in range(journal[0] - 1, mark, -2):
        state.cells[journal[at] // COLUMNS, journal[at] % COLUMNS] = journal[at + 1]
    journal[0] = mark


@kernel
def cost(state: State) -> float:
    """The plan's cost, without fines."""
    cells, prices = state.cells, state.prices
    return float(
        prices.time * cells[TIME_SUM, TOTAL] + prices.ride * RIDE_UNIT * cells[RIDES_SUM, TOTAL]
    )

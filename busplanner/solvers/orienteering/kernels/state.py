"""The arrays that the search for tours works on."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from busplanner.model.units import Flags, Floats, Ints


class Case(NamedTuple):
    """Node 0 starts every route and the last node ends it. The others are stops, or parts of one.

    A route's `cost` is what is priced and capped; `cost_to` is its transpose. If `timed`, the sum
    of `time` up to each node may not pass its `latest`. `worth` is gained by serving a node, and
    `kin` links the parts of a stop in a ring. `near[v]` lists the stops from v outwards.
    """

    cost: Ints
    cost_to: Ints
    time: Ints
    latest: Ints
    demand: Ints
    worth: Floats
    kin: Ints
    near: Ints
    max_stops: int
    timed: bool
    symmetric: bool
    selects: bool
    in_parts: bool


class Routes(NamedTuple):
    """Row r holds node 0, `size[r]` stops and the last node. An empty route costs nothing."""

    node: Ints
    size: Ints
    cost: Ints
    load: Ints


class Plan(NamedTuple):
    """Routes, and where each node is: `route_of` is -1 for one that is left out.

    Those are also the first `counts[OUT]` of `pool`, between moves. `clock` is the time at each
    place, and `slack` how much later all from there on may be.
    """

    routes: Routes
    seats: Ints
    route_of: Ints
    place_of: Ints
    pool: Ints
    pool_place: Ints
    clock: Ints
    slack: Ints


class Move(NamedTuple):
    """One move in progress: the `loose` nodes that it may place, and the routes it has `touched`.

    `before` undoes it. `dirty` nodes have a new neighbour. `gain[0]` is the worth that it has won.
    """

    loose: Ints
    is_loose: Flags
    touched: Ints
    is_touched: Flags
    dirty: Ints
    is_dirty: Flags
    before: Routes
    counts: Ints
    gain: Floats
    keys: Floats
    random: NDArray[np.uint64]


OUT, LOOSE, TOUCHED, DIRTY = range(4)


class State(NamedTuple):
    """No route may cost more than `cap`, and each tick of cost is worth `price`."""

    case: Case
    plan: Plan
    move: Move
    cap: int
    price: float


def empty_routes(count: int, places: int, end: int) -> Routes:
    """Room for this many routes of this many stops."""
    node = np.zeros((count, places + 2), np.int64)
    node[:, 1] = end
    return Routes(node, *np.zeros((3, count), np.int64))


def empty_state(case: Case, seats: Ints, places: int, random: NDArray[np.uint64]) -> State:
    """With empty routes. `complete` makes it sound."""
    nodes, count = len(case.demand), len(seats)

    def ints(size: int = nodes) -> Ints:
        return np.zeros(size, np.int64)

    def flags(size: int = nodes) -> Flags:
        return np.zeros(size, np.bool_)

    routes, before = (empty_routes(count, places, nodes - 1) for _ in range(2))
    times = np.zeros((2, count, places + 2), np.int64)
    move = Move(
        loose=ints(),
        is_loose=flags(),
        touched=ints(count),
        is_touched=flags(count),
        dirty=ints(),
        is_dirty=flags(),
        before=before,
        counts=ints(4),
        gain=np.zeros(1),
        keys=np.zeros(nodes),
        random=random,
    )
    return State(case, Plan(routes, seats, ints(), ints(), ints(), ints(), *times), move, 0, 0.0)

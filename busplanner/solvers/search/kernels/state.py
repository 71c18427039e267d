"""The arrays that the kernels work on. Times are ticks, seen from the school outwards."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from busplanner.model.units import Flags, Floats, Ints


class Ties(NamedTuple):
    """The side constraints, if `any`. Arrays are by node, but `places` by bus.

    `next_friend` links the stops that stay together in a ring, and `friendly` lists one of each
    ring. The stops that v stays apart from are `foes[first_foe[v]:first_foe[v + 1]]`. At most
    `most_routes[0]` buses may run.
    """

    any: bool
    is_tied: Flags
    wheelchairs: Ints
    extra: Ints
    pinned: Ints
    next_friend: Ints
    friendly: Ints
    first_foe: Ints
    foes: Ints
    places: Ints
    most_routes: Ints


class Case(NamedTuple):
    """What a worker is asked for.

    `allowance` is the regret that each stop may have in the plan being sought, and `fine` the cost
    of leaving all its children standing. `detour_to` is `detour` transposed. `near[kind, v]` lists
    the stops from v outwards by two measures of closeness; v is offered to the routes of its first
    `reach` neighbours, or to all routes if that is 0.
    """

    detour: Ints
    detour_to: Ints
    direct: Ints
    demand: Ints
    allowance: Ints
    fine: Floats
    splittable: Flags
    near: Ints
    reach: int
    max_stops: int
    dwell: int
    dwell_per_child: int
    ties: Ties


class Layout(NamedTuple):
    """Who rides where. Row r is a route; place 0 is the school, and places 1 to size[r] follow."""

    node: NDArray[np.uint32]
    take: Ints
    size: Ints
    seats: Ints
    bus: Ints


class Sums(NamedTuple):
    """What makes an insertion O(1), per route and place, and each route's cost.

    `regret` holds on arriving at a place and `leave` adds its dwell. From a place outwards, `slack`
    is the most regret that may still be added and `beyond` counts the children.
    """

    regret: Ints
    leave: Ints
    slack: Ints
    beyond: Ints
    cost: Floats
    route_of: Ints
    wheelchairs: Ints


class Prices(NamedTuple):
    """A route's cost per tick of its worst regret, total regret and length, and for running.

    `crowding` prices the square of a bus's load over its seats. That keeps a few seats free on
    most buses, so that a stop which needs one finds one nearby.
    """

    worst: float = 0.0
    total: float = 0.0
    length: float = 0.0
    route: float = 0.0
    crowding: float = 0.0


class Move(NamedTuple):
    """The children without a seat, and one ruin and recreate in progress.

    `left[v]` children of v have no seat, and `standing` lists those stops between moves. A move
    lists the stops that it tries to place in `loose`, and the routes that it changes in `touched`;
    `left_before` and `before` undo it. `counts` holds the lengths of the three lists.
    """

    left: Ints
    standing: Ints
    loose: Ints
    is_loose: Flags
    left_before: Ints
    touched: Ints
    is_touched: Flags
    before: Layout
    counts: Ints
    keys: Floats
    wanted: Flags
    random: NDArray[np.uint64]


STANDING, LOOSE, TOUCHED = range(3)


class State(NamedTuple):
    """One worker's case, its current plan and all that goes with it."""

    case: Case
    plan: Layout
    sums: Sums
    move: Move
    prices: Prices


def empty_layout(routes: int, places: int) -> Layout:
    """Room for this many routes of this many stops."""
    grid = (routes, places + 2)
    return Layout(np.zeros(grid, np.uint32), _zeros(grid), *_zeros((3, routes)))


def empty_state(case: Case, routes: int, places: int, random: NDArray[np.uint64]) -> State:
    """A state with empty routes, in which nobody waits yet."""
    nodes, grid = len(case.demand), (routes, places + 2)
    sums = Sums(
        regret=_zeros(grid),
        leave=_zeros(grid),
        slack=_zeros(grid),
        beyond=_zeros(grid),
        cost=np.zeros(routes),
        route_of=_zeros(nodes),
        wheelchairs=_zeros(routes),
    )
    move = Move(
        left=_zeros(nodes),
        standing=_zeros(nodes),
        loose=_zeros(nodes),
        is_loose=np.zeros(nodes, np.bool_),
        left_before=_zeros(nodes),
        touched=_zeros(routes),
        is_touched=np.zeros(routes, np.bool_),
        before=empty_layout(routes, places),
        counts=_zeros(3),
        keys=np.zeros(nodes),
        wanted=np.zeros(routes, np.bool_),
        random=random,
    )
    return State(case, empty_layout(routes, places), sums, move, Prices())


def _zeros(shape: int | tuple[int, ...]) -> Ints:
    return np.zeros(shape, np.int64)

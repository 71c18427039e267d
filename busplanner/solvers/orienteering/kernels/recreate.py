"""Recreate: put loose nodes where they cost least, at first even if a route grows past its cap."""

import math

from busplanner.jit import kernel, subroutine
from busplanner.model.units import NO_LINK
from busplanner.solvers.kernels.chance import below, uniform
from busplanner.solvers.orienteering.kernels.routes import insert
from busplanner.solvers.orienteering.kernels.state import LOOSE, State

BLINK = 0.02
"""How often the best place so far is overlooked."""

SCANNED_UP_TO, NEIGHBOURS = 20, 6
"""On a longer route, a node is tried only beside so many of its neighbours, and at the ends."""


@subroutine
def order_loose(state: State) -> None:
    """Sort at random, by worth, by demand, by worth per child, or by distance from the start."""
    case, _, move, _, _ = state
    rule = below(move.random, 12)
    for k in range(move.counts[LOOSE]):
        v = move.loose[k]
        key = uniform(move.random)
        if rule >= 11:
            key += case.cost[0, v]
        elif rule >= 9:
            key -= case.cost[0, v]
        elif rule >= 7:
            key = -(1 + key) * (
                case.worth[v] / (case.demand[v] + 0.1) if case.selects else case.demand[v]
            )
        elif rule >= 4:
            key = -(1 + key) * case.worth[v] * (1 if case.selects else case.demand[v] + 1)
        at = k
        while at and move.keys[at - 1] > key:
            move.keys[at], move.loose[at] = move.keys[at - 1], move.loose[at - 1]
            at -= 1
        move.keys[at], move.loose[at] = key, v


@subroutine
def place_loose(state: State, price: float, surcharge: float) -> None:
    """Place each loose node that is worth its cost, at this price and more for passing the cap."""
    case, plan, move, _, _ = state
    for k in range(move.counts[LOOSE]):
        v = move.loose[k]
        if plan.route_of[v] < 0:
            place(state, v, case.worth[v] / price if price else math.inf, surcharge)


@subroutine
def place(state: State, v: int, most: float, surcharge: float) -> None:
    """Put v where it costs least, up to `most`. Cost past the cap counts `surcharge` times more."""
    case, plan, move, cap, _ = state
    routes, count = plan.routes, len(plan.seats)
    best_route, best_place, best_added, tried_empty = -1, 0, 0, -1
    r = below(move.random, count)
    for _ in range(count):
        r = r + 1 if r + 1 < count else 0
        size = routes.size[r]
        if routes.load[r] + case.demand[v] > plan.seats[r] or size == case.max_stops:
            continue
        if size == 0:
            if plan.seats[r] <= tried_empty:
                continue
            tried_empty = plan.seats[r]
        at, added = _best_gap(state, r, v)
        over = min(routes.cost[r] + added - cap, added)
        charge = added + surcharge * over if over > 0 else added
        if at and charge <= most and charge < NO_LINK // 2:
            most, best_route, best_place, best_added = charge, r, at, added
    if best_route >= 0:
        insert(state, best_route, best_place, v, best_added)


@kernel
def _best_gap(state: State, r: int, v: int) -> tuple[int, int]:
    """The cheapest place for v on route r that makes nobody late, or 0; and the cost it adds."""
    case, plan, _, _, _ = state
    size, best = plan.routes.size[r], (0, NO_LINK // 2)
    if size <= SCANNED_UP_TO:
        for at in range(1, size + 2):
            best = _better(state, r, v, at, best)
        return best
    best = _better(state, r, v, size + 1, _better(state, r, v, 1, best))
    left = NEIGHBOURS * (1 + 2 * case.timed)
    for u in case.near[v]:
        if plan.route_of[u] == r:
            at = plan.place_of[u]
            best = _better(state, r, v, at + 1, _better(state, r, v, at, best))
            left -= 1
            if left == 0:
                break
    if left == NEIGHBOURS and len(plan.seats) < 5:
        for at in range(2, size + 1):
            best = _better(state, r, v, at, best)
    return best


@kernel
def _better(state: State, r: int, v: int, at: int, best: tuple[int, int]) -> tuple[int, int]:
    case, plan, move, _, _ = state
    u, w, size = plan.routes.node[r, at - 1], plan.routes.node[r, at], plan.routes.size[r]
    added = case.cost_to[v, u] + case.cost[v, w] - (case.cost[u, w] if size else 0)
    if added >= best[1]:
        return best
    if case.timed:
        arrival = plan.clock[r, at - 1] + case.time[u, v]
        if (
            arrival > case.latest[v]
            or arrival + case.time[v, w] - plan.clock[r, at] > plan.slack[r, at]
        ):
            return best
    return best if size and uniform(move.random) < BLINK else (at, added)

"""Mending routes after a recreate: uncrossing them, and cutting them back to their cap."""

import math

from busplanner.jit import kernel, subroutine
from busplanner.solvers.kernels.chance import uniform
from busplanner.solvers.orienteering.kernels.routes import rebuild, remove, soil
from busplanner.solvers.orienteering.kernels.state import DIRTY, LOOSE, TOUCHED, State

NEIGHBOURS = 10

BY_RUN = 0.25
"""How often a route is cut back by one run of stops, which can free it of a whole far cluster."""


@subroutine
def uncross(state: State) -> None:
    """2-opt around the nodes that have new neighbours, where a run costs the same either way."""
    case, plan, move, _, _ = state
    while move.counts[DIRTY]:
        move.counts[DIRTY] -= 1
        v = move.dirty[move.counts[DIRTY]]
        move.is_dirty[v] = False
        if case.symmetric and plan.route_of[v] >= 0 and not _turn_near(state, v, 1):
            _turn_near(state, v, 0)


@kernel
def _turn_near(state: State, v: int, after: int) -> bool:
    """Trade the leg after v, or before it, for one to a neighbour."""
    case, plan, move, _, _ = state
    r, node = plan.route_of[v], plan.routes.node
    at = plan.place_of[v] + after
    old = case.cost[node[r, at - 1], node[r, at]]
    for k in range(1, min(NEIGHBOURS, case.near.shape[1])):
        u = case.near[v, k]
        if case.cost[v, u] >= old:
            break
        if plan.route_of[u] == r:
            other = plan.place_of[u] + after
            first, last = min(at, other), max(at, other) - 1
            a, b, c, d = node[r, first - 1], node[r, first], node[r, last], node[r, last + 1]
            added = case.cost[a, c] + case.cost[b, d] - case.cost[a, b] - case.cost[c, d]
            if added < 0 and first < last:
                for each in (a, b, c, d):
                    soil(move, each)
                _turn(state, r, first, last, added)
                return True
    return False


@kernel
def _turn(state: State, r: int, first: int, last: int, added: int) -> None:
    plan, node = state.plan, state.plan.routes.node
    plan.routes.cost[r] += added
    while first < last:
        u, v = node[r, first], node[r, last]
        node[r, first], node[r, last], plan.place_of[u], plan.place_of[v] = v, u, last, first
        first, last = first + 1, last - 1
    if state.case.timed:
        rebuild(state, r)


@subroutine
def cut_back(state: State, spared: int) -> None:
    """Bring each touched route within the cap, losing little worth and, if may be, not `spared`."""
    _, plan, move, cap, _ = state
    for k in range(move.counts[TOUCHED]):
        r = move.touched[k]
        if plan.routes.cost[r] > cap and uniform(move.random) < BY_RUN:
            _cut_run(state, r, spared)
        while plan.routes.cost[r] > cap:
            remove(state, r, _weakest(state, r, spared), 1)


@kernel
def _weakest(state: State, r: int, spared: int) -> int:
    """The place whose stop is worth least for what its removal saves."""
    case, plan, move, cap, price = state
    node, over = plan.routes.node, plan.routes.cost[r] - cap
    best, least = 1, math.inf
    for at in range(1, plan.routes.size[r] + 1):
        u, v, w = node[r, at - 1], node[r, at], node[r, at + 1]
        saved = case.cost[u, v] + case.cost[v, w] - case.cost[u, w]
        loss, useful = case.worth[v] - price * max(saved - over, 0), max(min(saved, over), 1e-3)
        if loss < least * useful and v != spared and uniform(move.random) > 0.05:
            best, least = at, loss / useful
    return best


@kernel
def _cut_run(state: State, r: int, spared: int) -> None:
    """Remove the run of least worth whose removal is enough."""
    case, plan, _, cap, price = state
    node, size, over = plan.routes.node, plan.routes.size[r], plan.routes.cost[r] - cap
    best, count, least = 0, 0, math.inf
    first, worth, inside = 1, 0.0, case.cost[0, node[r, 1]]
    for last in range(1, size + 1):
        worth += case.worth[node[r, last]]
        inside += case.cost[node[r, last], node[r, last + 1]]
        while first <= last:
            saved = inside - case.cost[node[r, first - 1], node[r, last + 1]]
            if saved < over:
                break
            holds = (
                spared > 0 and plan.route_of[spared] == r and first <= plan.place_of[spared] <= last
            )
            if worth - price * saved < least and not holds:
                best, count, least = first, last - first + 1, worth - price * saved
            worth -= case.worth[node[r, first]]
            inside -= case.cost[node[r, first - 1], node[r, first]]
            first += 1
    if count:
        remove(state, r, best, count)


@subroutine
def drop_halves(state: State) -> None:
    """A stop that is served in part yields nothing, so take its other parts off too."""
    case, plan, move, _, _ = state
    k = 0
    while k < move.counts[LOOSE]:
        v = move.loose[k]
        u = case.kin[v] if plan.route_of[v] < 0 else v
        while u != v:
            if plan.route_of[u] >= 0:
                remove(state, plan.route_of[u], plan.place_of[u], 1)
            u = case.kin[u]
        k += 1

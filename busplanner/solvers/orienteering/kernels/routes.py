"""Putting nodes on routes and taking them off, and undoing a move."""

from busplanner.jit import kernel, subroutine
from busplanner.model.units import NO_LINK
from busplanner.solvers.orienteering.kernels.state import (
    DIRTY,
    LOOSE,
    OUT,
    TOUCHED,
    Move,
    Plan,
    Routes,
    State,
)


@kernel
def loosen(move: Move, v: int) -> None:
    """Have the move try to place v."""
    if not move.is_loose[v]:
        move.is_loose[v] = True
        move.loose[move.counts[LOOSE]] = v
        move.counts[LOOSE] += 1


@kernel
def soil(move: Move, v: int) -> None:
    """Note that v has a new neighbour."""
    if not move.is_dirty[v]:
        move.is_dirty[v] = True
        move.dirty[move.counts[DIRTY]] = v
        move.counts[DIRTY] += 1


@kernel
def touch(plan: Plan, move: Move, r: int) -> None:
    """Remember route r before the move first changes it."""
    if not move.is_touched[r]:
        move.is_touched[r] = True
        move.touched[move.counts[TOUCHED]] = r
        move.counts[TOUCHED] += 1
        copy_route(plan.routes, move.before, r)


@kernel
def copy_route(source: Routes, target: Routes, r: int) -> None:
    """Make route r of `target` what it is in `source`."""
    for place in range(source.size[r] + 2):
        target.node[r, place] = source.node[r, place]
    target.size[r], target.cost[r], target.load[r] = source.size[r], source.cost[r], source.load[r]


@kernel
def drop(state: State, v: int) -> None:
    """Count v as left out. The caller takes it out of its route's row."""
    state.plan.route_of[v] = -1
    state.move.gain[0] -= state.case.worth[v]
    loosen(state.move, v)


@subroutine
def insert(state: State, r: int, place: int, v: int, added: int) -> None:
    """Put v at a place of route r, where it adds so much cost."""
    case, plan, move, _, _ = state
    routes = plan.routes
    touch(plan, move, r)
    routes.size[r] += 1
    for at in range(routes.size[r] + 1, place, -1):
        u = routes.node[r, at - 1]
        routes.node[r, at], plan.place_of[u] = u, at
    routes.node[r, place], plan.place_of[v], plan.route_of[v] = v, place, r
    routes.cost[r] += added
    routes.load[r] += case.demand[v]
    move.gain[0] += case.worth[v]
    soil(move, v)
    if case.timed:
        rebuild(state, r)


@subroutine
def remove(state: State, r: int, first: int, count: int) -> None:
    """Take a run of stops out of route r."""
    case, plan, move, _, _ = state
    routes, node = plan.routes, plan.routes.node
    touch(plan, move, r)
    routes.cost[r] += case.cost[node[r, first - 1], node[r, first + count]]
    routes.cost[r] -= case.cost[node[r, first - 1], node[r, first]]
    for at in range(first, first + count):
        routes.cost[r] -= case.cost[node[r, at], node[r, at + 1]]
        routes.load[r] -= case.demand[node[r, at]]
        drop(state, node[r, at])
    routes.size[r] -= count
    for at in range(first, routes.size[r] + 2):
        u = node[r, at + count]
        node[r, at], plan.place_of[u] = u, at
    soil(move, node[r, first])
    if case.timed or routes.size[r] == 0:
        rebuild(state, r)


@subroutine
def rebuild(state: State, r: int) -> None:
    """Recompute route r from its row, dropping each stop that is late or finds no seat."""
    case, plan, _, _, _ = state
    routes, end = plan.routes, len(case.demand) - 1
    size = previous = cost = clock = load = 0
    for place in range(1, routes.size[r] + 1):
        v = routes.node[r, place]
        arrival = clock + case.time[previous, v]
        late = case.timed and arrival > case.latest[v]
        if late or load + case.demand[v] > plan.seats[r] or case.cost[previous, v] >= NO_LINK:
            drop(state, v)
            continue
        size, cost, clock = size + 1, cost + case.cost[previous, v], arrival
        load, previous = load + case.demand[v], v
        routes.node[r, size], plan.clock[r, size] = v, clock
        plan.route_of[v], plan.place_of[v] = r, size
    while size and case.timed and plan.clock[r, size] + case.time[previous, end] > case.latest[end]:
        drop(state, previous)
        size, load = size - 1, load - case.demand[previous]
        cost -= case.cost[routes.node[r, size], previous]
        previous = routes.node[r, size]
    routes.node[r, size + 1], routes.size[r], routes.load[r] = end, size, load
    routes.cost[r] = cost + case.cost[previous, end] if size else 0
    if case.timed:
        plan.clock[r, size + 1] = plan.clock[r, size] + case.time[previous, end]
        slack = NO_LINK
        for place in range(size + 1, 0, -1):
            slack = min(slack, case.latest[routes.node[r, place]] - plan.clock[r, place])
            plan.slack[r, place] = slack


@subroutine
def settle(state: State, keep: bool) -> None:
    """End a move: keep it, or put everything back."""
    case, plan, move, _, _ = state
    for k in range(move.counts[LOOSE]):
        v = move.loose[k]
        move.is_loose[v] = False
        if keep:
            _pool(plan, move, v)
        else:
            plan.route_of[v] = -1
    for k in range(move.counts[TOUCHED]):
        r = move.touched[k]
        move.is_touched[r] = False
        if not keep:
            copy_route(move.before, plan.routes, r)
            for place in range(1, plan.routes.size[r] + 1):
                v = plan.routes.node[r, place]
                plan.route_of[v], plan.place_of[v] = r, place
            if case.timed:
                rebuild(state, r)
    move.counts[LOOSE], move.counts[TOUCHED], move.gain[0] = 0, 0, 0


@kernel
def _pool(plan: Plan, move: Move, v: int) -> None:
    at = plan.pool_place[v]
    if plan.route_of[v] < 0 and at < 0:
        plan.pool[move.counts[OUT]], plan.pool_place[v] = v, move.counts[OUT]
        move.counts[OUT] += 1
    elif plan.route_of[v] >= 0 and at >= 0:
        move.counts[OUT] -= 1
        last = plan.pool[move.counts[OUT]]
        plan.pool[at], plan.pool_place[last] = last, at
        plan.pool_place[v] = -1

"""Ruin: take runs of stops out around a node, and call on nodes that are left out."""

from busplanner.jit import kernel, subroutine
from busplanner.solvers.kernels.chance import below, uniform
from busplanner.solvers.orienteering.kernels.routes import (
    drop,
    loosen,
    rebuild,
    remove,
    soil,
    touch,
)
from busplanner.solvers.orienteering.kernels.state import LOOSE, OUT, TOUCHED, State

MOST_STRINGS = 4
LONGEST_STRING = 8

# How often a move does each of these:
LONG = 0.02  # lets a string be as long as its route
SPLICE = 0.2  # first swaps runs of stops, within a route or between two
FOCUS = 0.4  # centres on a node that is left out
ELSEWHERE = 0.3  # removes a string at some other place too


@subroutine
def ruin(state: State) -> int:
    """Loosen some nodes. Returns the one on which the move is centred."""
    case, plan, move, _, _ = state
    stops, out = len(case.demand) - 2, move.counts[OUT]
    centre = 1 + below(move.random, stops)
    if out and uniform(move.random) < FOCUS:
        centre = plan.pool[below(move.random, out)]
    near = case.near[centre]
    if uniform(move.random) < SPLICE:
        _splice(state, centre, near[below(move.random, min(len(near), 12))])
    strings, calls = 1 + below(move.random, MOST_STRINGS), 1 + below(move.random, 12)
    for v in near:
        r = plan.route_of[v]
        if r < 0:
            calls -= 1
            if calls >= 0:
                loosen(move, v)
        elif strings and (
            plan.routes.size[r] > 3 * LONGEST_STRING
            or not move.is_touched[r]
            or below(move.random, 8) == 0
        ):
            strings -= 1
            _remove_string(state, v)
        if strings == 0 and (calls <= 0 or out == 0):
            break
    if case.selects and uniform(move.random) < ELSEWHERE:
        _remove_string(state, 1 + below(move.random, stops))
    for _ in range(min(out, 1 + below(move.random, 6))):
        loosen(move, plan.pool[below(move.random, out)])
    for k in range(move.counts[LOOSE] if case.in_parts else 0):
        if plan.route_of[move.loose[k]] < 0:
            _call_kin(state, move.loose[k])
    return centre


@kernel
def _call_kin(state: State, v: int) -> None:
    u = state.case.kin[v]
    while u != v:
        if state.plan.route_of[u] < 0:
            loosen(state.move, u)
        u = state.case.kin[u]


@subroutine
def _remove_string(state: State, v: int) -> None:
    _, plan, move, _, _ = state
    r = plan.route_of[v]
    if r >= 0:
        size, around = plan.routes.size[r], plan.place_of[v]
        longest = size if uniform(move.random) < LONG else min(size, LONGEST_STRING)
        length = 1 + below(move.random, longest)
        lowest, highest = max(1, around - length + 1), min(around, size - length + 1)
        remove(state, r, lowest + below(move.random, highest - lowest + 1), length)


@subroutine
def _splice(state: State, u: int, v: int) -> None:
    """Let v follow u, with the stops behind it or, turned round, those before it."""
    _, plan, move, _, _ = state
    a, b = plan.route_of[u], plan.route_of[v]
    if u == v or a < 0 or b < 0:
        return
    at_u, at_v, size_a, size_b = (
        plan.place_of[u],
        plan.place_of[v],
        plan.routes.size[a],
        plan.routes.size[b],
    )
    touch(plan, move, a)
    touch(plan, move, b)
    turn = uniform(move.random) < 0.4
    if a == b:
        first, second = min(at_u, at_v) + 1, max(at_u, at_v)
        last = second + below(move.random, size_a - second + 1)
        plan.routes.size[a] = first - 1
        _append(state, a, a, second, last, below(move.random, 4) == 0)
        _append(state, a, a, first, second - 1, turn)
        _append(state, a, a, last + 1, size_a, False)
    elif turn:
        plan.routes.size[a], plan.routes.size[b] = at_u, 0
        _append(state, a, b, 1, at_v, True)
        _append(state, b, a, at_u + 1, size_a, True)
        _append(state, b, b, at_v + 1, size_b, False)
    else:
        last_a, last_b = size_a, size_b
        if uniform(move.random) < 0.5:
            last_a = at_u + below(move.random, size_a - at_u + 1)
            last_b = at_v + below(move.random, size_b - at_v + 1)
        plan.routes.size[a], plan.routes.size[b] = at_u, at_v - 1
        _append(state, a, b, at_v, last_b, False)
        _append(state, a, a, last_a + 1, size_a, False)
        _append(state, b, a, at_u + 1, last_a, False)
        _append(state, b, b, last_b + 1, size_b, False)
    for k in range(move.counts[TOUCHED]):
        rebuild(state, move.touched[k])


@subroutine
def _append(state: State, target: int, source: int, first: int, last: int, turned: bool) -> None:
    """Add the stops that `source` had before the move, from one place to another."""
    case, plan, move, _, _ = state
    routes = plan.routes
    for k in range(first, last + 1):
        v = move.before.node[source, first + last - k if turned else k]
        if k in (first, last):
            soil(move, v)
        if routes.size[target] == case.max_stops:
            drop(state, v)
        else:
            routes.size[target] += 1
            routes.node[target, routes.size[target]] = v

"""Ruin: take short runs of stops out of routes that pass near each other.

The string removals are those of Christiaens and Vanden Berghe. Before them, routes may be spliced.
"""

from busplanner.jit import kernel
from busplanner.solvers.kernels.chance import below, uniform
from busplanner.solvers.search.kernels.routes import loosen, place_of, refresh, touch
from busplanner.solvers.search.kernels.sides import joins_friends
from busplanner.solvers.search.kernels.splice import exchange, reorder
from busplanner.solvers.search.kernels.state import STANDING, TOUCHED, Layout, Move, State

MOST_STRINGS = 3
LONGEST_STRING = 8

# How often a move does each of these:
LONG = 0.1  # lets a string be as long as its route
GAP = 0.4  # spares some visits in the middle of a string
FOCUS = 0.3  # centres on a standing stop
SPLICE = 0.4  # splices routes first
FREE_A_BUS = 0.03  # empties a route for a standing stop
TRADE_BUSES = 0.4  # trades unequal buses in a splice
REGROUP = 0.7  # loosens all the stops that stay together with a loose one
THIN = 0.3  # removes a string from a spliced route


@kernel
def ruin(state: State) -> float:
    """Loosen some stops, standing ones among them. Returns the rise in the cost of the routes."""
    case, plan, sums, move, _ = state
    standing = move.counts[STANDING]
    centre = 1 + below(move.random, len(case.demand) - 1)
    if standing and uniform(move.random) < FOCUS:
        centre = move.standing[below(move.random, standing)]
        if uniform(move.random) < FREE_A_BUS:
            _empty_a_light_route(state)
    near = case.near[below(move.random, 2), centre]

    if uniform(move.random) < SPLICE:
        _splice(state, centre, near[below(move.random, min(len(near), 20))])
    strings = 1 + below(move.random, MOST_STRINGS)
    for v in near:
        if move.counts[TOUCHED] >= strings:
            break
        r = sums.route_of[v]
        if move.left[v]:
            loosen(move, v, 0)
        elif not move.is_touched[r]:
            touch(plan, move, r)
            _remove_string(plan, move, r, place_of(plan, r, v))
    if case.splittable[centre] and uniform(move.random) < 0.5:
        _remove_everywhere(plan, move, centre)
    for k in range(standing):
        if _passed_by(state, move.standing[k]):
            loosen(move, move.standing[k], 0)

    rise = 0.0
    for k in range(move.counts[TOUCHED]):
        rise += refresh(state, move.touched[k])
    return rise + regroup(state) if case.ties.any else rise


@kernel
def regroup(state: State) -> float:
    """Loosen stops that stay together if they are parted and, often, if one of them is loose."""
    case, plan, sums, move, _ = state
    rise = 0.0
    for first in case.ties.friendly:
        v, whole, loose = case.ties.next_friend[first], True, move.is_loose[first]
        while v != first:
            whole &= move.left[v] > 0 or joins_friends(state, sums.route_of[v], v)
            loose |= move.is_loose[v]
            v = case.ties.next_friend[v]
        if whole and not (loose and uniform(move.random) < REGROUP):
            continue
        while True:
            if not move.left[v]:
                _remove_everywhere(plan, move, v)
                rise += refresh(state, sums.route_of[v])
            loosen(move, v, 0)
            v = case.ties.next_friend[v]
            if v == first:
                break
    return rise


@kernel
def _empty_a_light_route(state: State) -> None:
    """Free a bus anywhere: a remote stop may need one more than its neighbours can spare."""
    _, plan, sums, move, _ = state
    r = below(move.random, len(plan.size))
    for _ in range(len(plan.size) // 4):
        other = below(move.random, len(plan.size))
        if sums.beyond[other, 1] < sums.beyond[r, 1]:
            r = other
    touch(plan, move, r)
    for place in range(1, plan.size[r] + 1):
        loosen(move, plan.node[r, place], plan.take[r, place])
    plan.size[r] = 0


@kernel
def _passed_by(state: State, v: int) -> bool:
    """Whether a ruined route comes near enough to a standing stop to be worth another try."""
    case, _, sums, move, _ = state
    if case.reach == 0:
        return True
    for k in range(case.reach):
        for kind in range(2):
            if move.is_touched[sums.route_of[case.near[kind, v, k]]]:
                return True
    return False


@kernel
def _splice(state: State, u: int, v: int) -> None:
    """Let v follow u, with a run of stops behind it, and perhaps let their routes trade buses."""
    _, plan, sums, move, _ = state
    if u == v or move.left[u] or move.left[v]:
        return
    a, b = sums.route_of[u], sums.route_of[v]
    at_u, at_v = place_of(plan, a, u), place_of(plan, b, v)
    if not (at_u and at_v):
        return
    touch(plan, move, a)
    touch(plan, move, b)
    if a == b:
        reorder(state, a, min(at_u + 1, at_v), max(at_u, at_v))
    else:
        unequal = plan.seats[a] != plan.seats[b] or state.case.ties.any
        trade = unequal and uniform(move.random) < TRADE_BUSES
        if trade:
            plan.seats[a], plan.seats[b] = plan.seats[b], plan.seats[a]
            plan.bus[a], plan.bus[b] = plan.bus[b], plan.bus[a]
        if not trade or uniform(move.random) < 0.5:
            exchange(state, a, at_u + 1, b, at_v)
    for k in range(move.counts[TOUCHED]):
        r = move.touched[k]
        if uniform(move.random) < THIN:
            _remove_string(plan, move, r, 1 + below(move.random, plan.size[r]))


@kernel
def _remove_string(plan: Layout, move: Move, r: int, around: int) -> None:
    """Remove a run of visits that spans the place `around`, at times sparing some in its middle."""
    size = plan.size[r]
    if size == 0:
        return
    longest = size if uniform(move.random) < LONG else min(size, LONGEST_STRING)
    length = 1 + below(move.random, longest)
    spared = 0
    if 1 < length < size and uniform(move.random) < GAP:
        spared = 1 + below(move.random, size - length)
    span = length + spared
    lowest, highest = max(1, around - span + 1), min(around, size - span + 1)
    first = lowest + below(move.random, highest - lowest + 1)
    gap = first + 1 + below(move.random, length - 1)
    kept = first
    for place in range(first, size + 1):
        if place < first + span and not gap <= place < gap + spared:
            loosen(move, plan.node[r, place], plan.take[r, place])
        else:
            plan.node[r, kept], plan.take[r, kept] = plan.node[r, place], plan.take[r, place]
            kept += 1
    plan.size[r] = kept - 1


@kernel
def _remove_everywhere(plan: Layout, move: Move, v: int) -> None:
    """Remove all visits to a split stop, so that its children can be shared out anew."""
    for r in range(len(plan.size)):
        found = place_of(plan, r, v)
        if found:
            touch(plan, move, r)
            loosen(move, v, plan.take[r, found])
            for place in range(found, plan.size[r]):
                plan.node[r, place] = plan.node[r, place + 1]
                plan.take[r, place] = plan.take[r, place + 1]
            plan.size[r] -= 1

"""Recreate: put the loose stops back one by one, each where it costs least."""

import math

from busplanner.jit import kernel
from busplanner.solvers.kernels.chance import below, uniform
from busplanner.solvers.search.kernels.routes import place_of, refresh, touch
from busplanner.solvers.search.kernels.sides import fits_aboard, joins_friends, may_open
from busplanner.solvers.search.kernels.state import LOOSE, Case, Layout, Move, State

URGENT = 0.7
"""How often the stops that were standing before the move are placed first."""

BY_FINE = 0.4
"""How often the stops with the highest fines go first."""

BLINK = 0.02
"""How often the best place so far is overlooked."""

LOOK_EVERYWHERE = 0.02
"""How often a stop is offered to the routes beyond its reach too."""

SHARE = 0.15
"""How often only some of a splittable stop's children are offered, to spread their dwell."""


@kernel
def recreate(state: State, budget: float) -> bool:
    """Seat or fine every loose stop. Gives up once the cost has risen by more than `budget`."""
    case, plan, _, move, _ = state
    _order_loose(case, move)
    for k in range(move.counts[LOOSE]):
        v = move.loose[k]
        budget += _fine(case, v, move.left_before[v])
    for k in range(move.counts[LOOSE]):
        v = move.loose[k]
        while move.left[v]:
            r, place, take = _cheapest(state, v, budget)
            if r < 0:
                budget -= _fine(case, v, move.left[v])
                break
            touch(plan, move, r)
            _board(plan, r, place, v, take)
            move.left[v] -= take
            budget -= refresh(state, r)
        if budget < 0:
            return False
    return budget >= 0


@kernel
def _fine(case: Case, v: int, children: int) -> float:
    return float(case.fine[v] * children / case.demand[v])


@kernel
def _order_loose(case: Case, move: Move) -> None:
    """Sort at random, by most children, farthest first, nearest first, or by fine."""
    rule = below(move.random, 11)
    urgent_first = uniform(move.random) < URGENT
    by_fine = uniform(move.random) < BY_FINE
    for k in range(move.counts[LOOSE]):
        v = move.loose[k]
        key = uniform(move.random)
        if rule >= 10:
            key += case.direct[v]
        elif rule >= 8:
            key -= case.direct[v]
        elif rule >= 4:
            key -= move.left[v]
        if by_fine:
            key = -case.fine[v] * (1 + uniform(move.random))
        if urgent_first and move.left_before[v]:
            key -= 1e18
        at = k
        while at and move.keys[at - 1] > key:
            move.keys[at], move.loose[at] = move.keys[at - 1], move.loose[at - 1]
            at -= 1
        move.keys[at], move.loose[at] = key, v


@kernel
def _cheapest(state: State, v: int, budget: float) -> tuple[int, int, int]:
    """The route, place and number of children of v's next visit; route -1 if the fine is less.

    Visits are compared by their cost per child, since a route may have the seats or the
    slack for only some of a splittable stop's children.
    """
    case, plan, sums, move, _ = state
    splittable, offered = case.splittable[v], move.left[v]
    if splittable and uniform(move.random) < SHARE:
        offered = 1 + below(move.random, offered)
    _choose_routes(state, v, budget == math.inf or (case.ties.any and case.ties.is_tied[v]))
    best = min(case.fine[v] / case.demand[v], budget / (1 if splittable else offered))
    best_route, best_place, best_take = -1, 0, 0
    routes, ties = len(plan.size), case.ties
    opens, is_tied = not ties.any or may_open(state), ties.any and ties.is_tied[v]
    r = below(move.random, routes)
    for _ in range(routes):
        r = r + 1 if r + 1 < routes else 0
        free = plan.seats[r] - sums.beyond[r, 1]
        if ties.any:
            free += sums.wheelchairs[r] + ties.wheelchairs[v]
            if not (opens or plan.size[r]) or (is_tied and not _admits(state, r, v)):
                continue
        take = min(offered, free)
        if take < (1 if splittable else offered) or (plan.size[r] and not move.wanted[r]):
            continue
        while take:
            place, cost = _offer(state, r, v, take, best * take)
            if place:
                best, best_route, best_place, best_take = cost / take, r, place, take
            take = take // 2 if splittable and case.dwell_per_child and not place else 0
    return best_route, best_place, best_take


@kernel
def _admits(state: State, r: int, v: int) -> bool:
    aboard = fits_aboard(state, r, v, state.plan.size[r], state.sums.wheelchairs[r])
    return aboard and joins_friends(state, r, v)


@kernel
def _offer(state: State, r: int, v: int, take: int, most: float) -> tuple[int, float]:
    """Where on route r these children of v cost least, and that cost; place 0 if over `most`."""
    case, plan, sums, _, prices = state
    fixed = prices.crowding * take * (take + 2 * sums.beyond[r, 1]) / plan.seats[r]
    place, cost = place_of(plan, r, v) if case.splittable[v] else 0, math.inf
    if place:
        cost = _top_up_cost(state, r, place, take)
        place = place if fixed + cost <= most else 0
    elif plan.size[r] < case.max_stops:
        fixed += prices.route * (plan.size[r] == 0)
        place, cost = _best_gap(state, r, v, take, most - fixed)
    return place, fixed + cost


@kernel
def _choose_routes(state: State, v: int, everywhere: bool) -> None:
    case, _, sums, move, _ = state
    everywhere = everywhere or case.reach == 0 or uniform(move.random) < LOOK_EVERYWHERE
    for r in range(len(move.wanted)):
        move.wanted[r] = everywhere
    if not everywhere:
        for k in range(case.reach):
            move.wanted[sums.route_of[case.near[0, v, k]]] = True
            move.wanted[sums.route_of[case.near[1, v, k]]] = True


@kernel
def _best_gap(state: State, r: int, v: int, take: int, best: float) -> tuple[int, float]:
    """The cheapest place for a new visit on route r and its cost; place 0 if all pass `best`."""
    case, plan, sums, move, prices = state
    size, found = plan.size[r], 0
    dwell = case.dwell + case.dwell_per_child * take + (case.ties.extra[v] if case.ties.any else 0)
    for before in range(size + 1):
        u = plan.node[r, before]
        regret = sums.leave[r, before] + case.detour_to[v, u]
        if before < size:
            after = before + 1
            shift = regret + dwell + case.detour[v, plan.node[r, after]] - sums.regret[r, after]
            if shift > sums.slack[r, after]:
                continue
            driven = shift - dwell
        else:
            shift = regret - sums.regret[r, size]
            driven = case.detour_to[v, u] + case.direct[v] - case.direct[u]
        if regret > case.allowance[v]:
            continue
        cost = prices.worst * shift + prices.length * driven
        cost += prices.total * (float(regret) * take + float(shift) * sums.beyond[r, before + 1])
        if cost <= best and (size == 0 or uniform(move.random) >= BLINK):
            best, found = cost, before + 1
    return found, best


@kernel
def _top_up_cost(state: State, r: int, place: int, take: int) -> float:
    """The cost of more children at a visit that route r already makes."""
    case, plan, sums, _, prices = state
    cost = prices.total * sums.regret[r, place] * take
    if place < plan.size[r]:
        shift = case.dwell_per_child * take
        if shift > sums.slack[r, place + 1]:
            return math.inf
        cost += (prices.worst + prices.total * sums.beyond[r, place + 1]) * shift
    return float(cost)


@kernel
def _board(plan: Layout, r: int, place: int, v: int, take: int) -> None:
    if place <= plan.size[r] and plan.node[r, place] == v:
        plan.take[r, place] += take
        return
    plan.size[r] += 1
    for at in range(plan.size[r], place, -1):
        plan.node[r, at], plan.take[r, at] = plan.node[r, at - 1], plan.take[r, at - 1]
    plan.node[r, place], plan.take[r, place] = v, take

"""Keeping routes within their limits and their sums true, and undoing a move."""

from busplanner.jit import kernel
from busplanner.model.units import NO_LINK
from busplanner.solvers.search.kernels.sides import fits_aboard
from busplanner.solvers.search.kernels.state import LOOSE, STANDING, TOUCHED, Layout, Move, State


@kernel
def refresh(state: State, r: int) -> float:
    """Recompute route r, loosening each visit that breaks a limit. Returns its rise in cost."""
    case, plan, sums, move, prices = state
    size = previous = regret = leave = driven = load = chairs = 0
    total = 0.0
    for place in range(1, plan.size[r] + 1):
        v, take = plan.node[r, place], plan.take[r, place]
        arrival = leave + case.detour[previous, v]
        seated = take
        if case.ties.any and case.ties.is_tied[v]:
            fits = fits_aboard(state, r, v, size, chairs)
            seated = take - case.ties.wheelchairs[v] if fits else NO_LINK
        if arrival > case.allowance[v] or load + seated > plan.seats[r] or size == case.max_stops:
            loosen(move, v, take)
            continue
        size += 1
        load += seated
        driven += arrival - leave
        total += float(arrival) * take
        previous, regret, leave = v, arrival, arrival + case.dwell + case.dwell_per_child * take
        if case.ties.any:
            chairs += take - seated
            leave += case.ties.extra[v]
        plan.node[r, size], plan.take[r, size] = v, take
        sums.regret[r, size], sums.leave[r, size] = regret, leave
        sums.route_of[v] = r
    plan.size[r], sums.wheelchairs[r] = size, chairs

    slack, load = NO_LINK, 0
    sums.beyond[r, size + 1] = 0
    for place in range(size, 0, -1):
        slack = min(slack, case.allowance[plan.node[r, place]] - sums.regret[r, place])
        load += plan.take[r, place]
        sums.slack[r, place], sums.beyond[r, place] = slack, load

    cost = prices.worst * regret + prices.total * total + prices.route * (size > 0)
    cost += prices.length * (driven + case.direct[previous])
    cost += prices.crowding * load * load / plan.seats[r]
    rise = cost - sums.cost[r]
    sums.cost[r] = cost
    return float(rise)


@kernel
def loosen(move: Move, v: int, children: int) -> None:
    """Take this many of v's children off their bus, and have the move try to place v."""
    if not move.is_loose[v]:
        move.is_loose[v] = True
        move.left_before[v] = move.left[v]
        move.loose[move.counts[LOOSE]] = v
        move.counts[LOOSE] += 1
    move.left[v] += children


@kernel
def touch(plan: Layout, move: Move, r: int) -> None:
    """Remember route r before the move first changes it."""
    if not move.is_touched[r]:
        move.is_touched[r] = True
        move.touched[move.counts[TOUCHED]] = r
        move.counts[TOUCHED] += 1
        copy_route(plan, move.before, r)


@kernel
def settle(state: State, keep: bool) -> None:
    """End a move: keep it, or put everything back."""
    plan, move = state.plan, state.move
    for k in range(move.counts[TOUCHED]):
        r = move.touched[k]
        move.is_touched[r] = False
        if not keep:
            copy_route(move.before, plan, r)
            refresh(state, r)
    standing = 0
    for k in range(move.counts[STANDING]):
        if not move.is_loose[move.standing[k]]:
            move.standing[standing] = move.standing[k]
            standing += 1
    for k in range(move.counts[LOOSE]):
        v = move.loose[k]
        move.is_loose[v] = False
        if not keep:
            move.left[v] = move.left_before[v]
        if move.left[v]:
            move.standing[standing] = v
            standing += 1
    move.counts[STANDING], move.counts[LOOSE], move.counts[TOUCHED] = standing, 0, 0


@kernel
def copy_route(source: Layout, target: Layout, r: int) -> None:
    """Make route r of `target` what it is in `source`."""
    for place in range(1, source.size[r] + 1):
        target.node[r, place], target.take[r, place] = source.node[r, place], source.take[r, place]
    target.size[r], target.seats[r], target.bus[r] = source.size[r], source.seats[r], source.bus[r]


@kernel
def place_of(plan: Layout, r: int, v: int) -> int:
    """Where route r visits v, or 0."""
    for place in range(1, plan.size[r] + 1):
        if plan.node[r, place] == v:
            return place
    return 0

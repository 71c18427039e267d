"""The entry points of the search for tours: complete a plan, and anneal it."""

import math

from busplanner.jit import kernel
from busplanner.solvers.kernels.chance import uniform
from busplanner.solvers.orienteering.kernels.mend import cut_back, drop_halves, uncross
from busplanner.solvers.orienteering.kernels.recreate import order_loose, place, place_loose
from busplanner.solvers.orienteering.kernels.routes import (
    copy_route,
    loosen,
    rebuild,
    settle,
    touch,
)
from busplanner.solvers.orienteering.kernels.ruin import ruin
from busplanner.solvers.orienteering.kernels.state import OUT, TOUCHED, Routes, State

# How often a move does each of these:
OVERFILL = 0.7  # lets routes grow past their cap for a moment
FORCE = 0.3  # places the node at its centre whatever that costs
FILL = 0.3  # ends by placing whatever fits, worth its cost or not

_HARD = 1e30
"""A surcharge that nothing is worth."""


@kernel
def complete(state: State, first: int) -> None:
    """Fit the routes to a new cap or new contents, and place what fits, beginning with `first`."""
    case, plan, move, _, _ = state
    move.counts[OUT] = 0
    for v in range(len(case.demand)):
        plan.route_of[v] = plan.pool_place[v] = -1
    for r in range(len(plan.seats)):
        touch(plan, move, r)
        rebuild(state, r)
    cut_back(state, 0)
    for v in range(1, len(case.demand) - 1):
        if plan.route_of[v] < 0:
            loosen(move, v)
    for v in case.near[first, : case.near.shape[1] * (first > 0) // 8 + (first > 0)]:
        if plan.route_of[v] < 0:
            place(state, v, math.inf, _HARD)
    order_loose(state)
    _finish(state, 0.0)
    settle(state, True)


@kernel
def _finish(state: State, price: float) -> None:
    place_loose(state, price, _HARD)
    if state.case.in_parts and state.case.selects:
        drop_halves(state)
    uncross(state)
    cut_back(state, 0)


@kernel
def _move(state: State, has_cap: bool) -> float:
    """Ruin and recreate. Returns the gain."""
    case, plan, move, _, price = state
    centre = ruin(state)
    order_loose(state)
    spared = 0
    if has_cap and uniform(move.random) < OVERFILL:
        if plan.route_of[centre] < 0 and uniform(move.random) < FORCE:
            spared = centre
            place(state, centre, math.inf, 0.0)
        place_loose(
            state, price * (0.5 + 1.5 * uniform(move.random)), 2 * uniform(move.random) ** 2
        )
        uncross(state)
    elif plan.route_of[centre] < 0 and uniform(move.random) < FORCE:
        place(state, centre, math.inf, _HARD)
    cut_back(state, spared)
    _finish(state, 0.0 if case.selects and uniform(move.random) < FILL else price)
    gain = move.gain[0]
    for k in range(move.counts[TOUCHED]):
        r = move.touched[k]
        gain -= price * (plan.routes.cost[r] - move.before.cost[r])
    return float(gain)


@kernel
def anneal(
    state: State,
    best: Routes,
    record: float,
    temperature: float,
    growth: float,
    steps: int,
    quota: float,
    halt: bool,
) -> tuple[int, float]:
    """Make up to `steps` moves. Returns how many were made, and the new record.

    Where all must be served, each move makes the nodes that are left out worth `growth` more, and
    the record is the least cost. Otherwise it is the most worth, counted negative, and then the
    least cost. A plan that sets it and meets the `quota` is copied to `best`; with `halt`, the
    first such plan ends the call.
    """
    case, plan, move, cap, price = state
    has_cap, held = cap < 2**56, 0.0
    for v in range(len(case.demand)):
        held += case.worth[v] * (plan.route_of[v] >= 0)
    for step in range(1, steps + 1):
        gain = _move(state, has_cap) if step > 1 else 0.0
        worth = held + move.gain[0]
        keep = gain >= temperature * math.log(1 - uniform(move.random))
        if keep or (case.selects and -worth < record):
            cost = 0.0
            for r in range(len(plan.seats)):
                cost += plan.routes.cost[r]
            value = cost * price * 1e-6 - worth if case.selects else cost
            if value < record and (worth >= quota if case.selects else _serves_all(state)):
                record = value
                for r in range(len(plan.seats)):
                    copy_route(plan.routes, best, r)
                if halt:
                    settle(state, True)
                    return step, record
        held = worth if keep else held
        settle(state, keep)
        for k in range(0 if case.selects else move.counts[OUT]):
            case.worth[plan.pool[k]] += growth
    return steps, record


@kernel
def _serves_all(state: State) -> bool:
    served = 0
    for size in state.plan.routes.size:
        served += size
    return served == len(state.case.demand) - 2

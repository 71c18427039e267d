"""The entry points of the kernels: complete a plan, and anneal it."""

import math

from busplanner.jit import kernel
from busplanner.solvers.kernels.chance import uniform
from busplanner.solvers.search.kernels.recreate import recreate
from busplanner.solvers.search.kernels.routes import copy_route, loosen, refresh, settle
from busplanner.solvers.search.kernels.ruin import ruin
from busplanner.solvers.search.kernels.state import STANDING, Layout, State


@kernel
def complete(state: State) -> None:
    """Fit the routes to new limits, prices or contents, and seat whoever can be seated."""
    case, plan, _, move, _ = state
    for v in range(len(case.demand)):
        move.left[v] = case.demand[v]
    for r in range(len(plan.size)):
        for place in range(1, plan.size[r] + 1):
            move.left[plan.node[r, place]] -= plan.take[r, place]
    move.counts[STANDING] = 0
    for v in range(len(case.demand)):
        if move.left[v]:
            loosen(move, v, 0)
    for r in range(len(plan.size)):
        refresh(state, r)
    recreate(state, math.inf)
    settle(state, True)


@kernel
def anneal(
    state: State,
    best: Layout,
    record: float,
    temperature: float,
    fine_step: float,
    steps: int,
    halt: bool,
) -> tuple[int, float]:
    """Make up to `steps` moves. Returns how many were made, and the new record.

    Each move raises the fine of every standing stop by `fine_step`, so a stop that is hard to
    place comes to push easier ones aside. A plan that seats everyone and costs less than `record`
    is copied to `best`; with `halt`, the first such plan ends the call.
    """
    case, plan, sums, move, _ = state
    kept = True
    for step in range(1, steps + 1):
        if kept and move.counts[STANDING] == 0:
            cost = 0.0
            for r in range(len(plan.size)):
                cost += sums.cost[r]
            if cost < record:
                record = cost
                for r in range(len(plan.size)):
                    copy_route(plan, best, r)
                if halt:
                    return step, record
        allowed = -temperature * math.log(1 - uniform(move.random))
        kept = recreate(state, allowed - ruin(state))
        settle(state, kept)
        for k in range(move.counts[STANDING]):
            case.fine[move.standing[k]] += fine_step
    return steps, record

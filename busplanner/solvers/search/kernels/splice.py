"""Moving whole runs of stops, which insertions of one stop at a time hardly ever bring about.

Each function rewrites touched routes from their copies in `move.before`. The caller refreshes
them, which loosens whatever no longer fits.
"""

from busplanner.jit import kernel
from busplanner.solvers.kernels.chance import below, uniform
from busplanner.solvers.search.kernels.routes import loosen, place_of
from busplanner.solvers.search.kernels.state import State


@kernel
def exchange(state: State, a: int, at_a: int, b: int, at_b: int) -> None:
    """Two routes swap runs that start at these places: their whole ends, or runs of any length."""
    _, plan, _, move, _ = state
    size_a, size_b = plan.size[a], plan.size[b]
    end_a, end_b, turn_a, turn_b = size_a + 1, size_b + 1, False, False
    if uniform(move.random) < 0.6:
        end_a = at_a + below(move.random, end_a - at_a + 1)
        end_b = at_b + 1 + below(move.random, end_b - at_b)
        turn_a, turn_b = uniform(move.random) < 0.25, uniform(move.random) < 0.25
    plan.size[a], plan.size[b] = at_a - 1, at_b - 1
    _append(state, a, b, at_b, end_b, turn_b)
    _append(state, a, a, end_a, size_a + 1, False)
    _append(state, b, a, at_a, end_a, turn_a)
    _append(state, b, b, end_b, size_b + 1, False)


@kernel
def reorder(state: State, r: int, first: int, second: int) -> None:
    """Turn the run from one place to a later one round, or let a run from the later go first."""
    _, plan, _, move, _ = state
    size = plan.size[r]
    turn = uniform(move.random) < 0.4
    end = second + 1 if turn else second + 1 + below(move.random, size - second + 1)
    plan.size[r] = first - 1
    _append(state, r, r, second, end, uniform(move.random) < 0.25)
    _append(state, r, r, first, second, turn)
    _append(state, r, r, end, size + 1, False)


@kernel
def _append(state: State, target: int, source: int, first: int, end: int, turned: bool) -> None:
    """Add the visits that `source` had from the place `first` up to `end`."""
    case, plan, _, move, _ = state
    for k in range(first, end):
        place = first + end - 1 - k if turned else k
        v, take = move.before.node[source, place], move.before.take[source, place]
        full = plan.size[target] + 2 == plan.node.shape[1]
        if full or (case.splittable[v] and place_of(plan, target, v)):
            loosen(move, v, take)
        else:
            plan.size[target] += 1
            plan.node[target, plan.size[target]], plan.take[target, plan.size[target]] = v, take

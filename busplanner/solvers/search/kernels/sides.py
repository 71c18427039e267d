"""Keeping to wheelchair places, pins, and stops that stay together or apart."""

from busplanner.jit import kernel
from busplanner.solvers.search.kernels.state import State


@kernel
def fits_aboard(state: State, r: int, v: int, size: int, wheelchairs: int) -> bool:
    """Whether v may be on route r's bus, beside its first `size` visits and their wheelchairs."""
    case, plan, _, _, _ = state
    ties, bus = case.ties, plan.bus[r]
    if ties.pinned[v] >= 0 and ties.pinned[v] != bus:
        return False
    if wheelchairs + ties.wheelchairs[v] > ties.places[bus]:
        return False
    for k in range(ties.first_foe[v], ties.first_foe[v + 1]):
        for place in range(1, size + 1):
            if plan.node[r, place] == ties.foes[k]:
                return False
    return True


@kernel
def joins_friends(state: State, r: int, v: int) -> bool:
    """Whether every stop that stays with v is on route r, or is standing."""
    case, _, sums, move, _ = state
    friend = case.ties.next_friend[v]
    while friend != v:
        if not move.left[friend] and sums.route_of[friend] != r:
            return False
        friend = case.ties.next_friend[friend]
    return True


@kernel
def may_open(state: State) -> bool:
    """Whether one more bus may run."""
    running = 0
    for size in state.plan.size:
        running += size > 0
    return bool(running < state.case.ties.most_routes[0])

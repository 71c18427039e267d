"""A bound on tours from the LP over legs, tightened by cutting planes."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, pairwise

import numpy as np

from busplanner.model.units import Flags, Floats
from busplanner.solvers.board import Ledger
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.orienteering.relaxation import Relaxation
from busplanner.solvers.run import Run

MOST_STOPS = 1200

_NEAREST, _CUTS_A_ROUND, _ROUNDS = 6, 120, 200
_SLIGHT, _FLOW_UNITS = 0.01, 10_000

Cut = tuple[Flags, Floats, float]


def prove_by_cuts(quest: Quest, ledger: Ledger, run: Run) -> None:
    """Add pairs of stops that would help and cuts that are broken, until there are none."""
    if (
        not 1 < quest.size <= MOST_STOPS
        or ledger.best is None
        or ledger.is_closed()
        or run.is_over()
    ):
        return
    if quest.selects and not quest.quota and quest.objective.sign > 0:
        return
    lp = Relaxation(quest)
    near = np.argsort(lp.legs, axis=1, kind="stable")[:, : _NEAREST + 1].tolist()
    driven = {(u - 1, v - 1) for tour in ledger.best.tours for (u, _), (v, _) in pairwise(tour)}
    lp.add_pairs(driven | {(u, v) for u, row in enumerate(near) for v in row})
    rounds = min(_ROUNDS, 1 + run.iterations // (10 * quest.size)) if run.iterations else _ROUNDS
    for number in range(rounds):
        if ledger.is_closed() or run.is_over() or not lp.solve(run):
            return
        bound, reduced = lp.bound()
        ledger.prove(math.floor(bound * 1024) / Fraction(1024))
        joined, to_ends, served = lp.solution()
        cuts = [
            *islice(_parted(joined, to_ends, served, run), _CUTS_A_ROUND),
            *islice(_overloaded(quest, joined, to_ends, served, number, run), _CUTS_A_ROUND),
        ]
        best = enumerate(reduced.argmin(axis=1).tolist())
        added = lp.add_pairs({(u, v) for u, v in best if reduced[u, v] < -1e-7})
        for cut in cuts:
            lp.add_cut(*cut)
        if not (
            cuts
            or added
            or lp.add_pairs({(u, v) for u, v in np.argwhere(reduced < -1e-7).tolist()})
        ):
            return


def _parted(joined: Floats, to_ends: Floats, served: Floats, run: Run) -> Iterator[Cut]:
    """Sets that hold a served stop, and are not joined twice to the ends."""
    from scipy.sparse import csr_array  # slow to import
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    size = len(served)
    weights = np.zeros((size + 1, size + 1))
    weights[:size, :size], weights[size, :size], weights[:size, size] = joined, to_ends, to_ends
    room = csr_array((weights * _FLOW_UNITS).astype(np.int32))
    seen = np.zeros(size, np.bool_)
    for stop in np.argsort(-served, kind="stable").tolist():
        if served[stop] < _SLIGHT or run.is_over():
            return
        if seen[stop]:
            continue
        flow = maximum_flow(room, stop, size)
        if flow.flow_value < (2 * served[stop] - _SLIGHT) * _FLOW_UNITS:
            inside = np.zeros(size, np.bool_)
            inside[breadth_first_order((room - flow.flow) > 0, stop, return_predecessors=False)] = (
                True
            )
            seen |= inside
            yield inside, np.eye(1, size, stop)[0], 0


def _overloaded(
    quest: Quest, joined: Floats, to_ends: Floats, served: Floats, number: int, run: Run
) -> Iterator[Cut]:
    """Sets, grown along the strongest legs, with more children than their buses seat."""
    seats, demand = max(quest.seats), quest.demand[1:-1]
    if len(quest.seats) == 1 or demand.sum() <= seats:
        return
    degrees, found = joined.sum(axis=1) + to_ends, set()
    for first in np.random.default_rng(number).permutation(quest.size)[:60].tolist():
        inside, pull, stop = np.zeros(quest.size, np.bool_), np.zeros(quest.size), first
        crossing, children, worst, best = 0.0, 0.0, _SLIGHT, None
        while not run.is_over():
            crossing += degrees[stop] - 2 * pull[stop]
            children += demand[stop] * served[stop]
            inside[stop], pull = True, pull + joined[stop]
            buses = children / seats if quest.selects else -(-round(children) // seats)
            if 2 * buses - crossing > worst:
                worst, best = 2 * buses - crossing, inside.copy()
            stop = int(np.where(inside, 0, pull).argmax())
            if inside[stop] or pull[stop] < _SLIGHT:
                break
        if best is not None and best.tobytes() not in found:
            found.add(best.tobytes())
            if quest.selects:
                yield best, best * demand / seats, 0
            else:
                yield best, np.zeros(quest.size), -(-int(demand[best].sum()) // seats)

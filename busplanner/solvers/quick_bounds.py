"""Lower bounds that take a moment at any size.

They rest on the triangle inequality: leaving a stop out of a route makes no ride and no route
longer. So a plan may be taken to visit each stop once, with as few children as splitting allows.
"""

import math
from fractions import Fraction

import numpy as np

from busplanner.cancel import Cancel
from busplanner.errors import listing
from busplanner.model.units import Floats, counted
from busplanner.model.variants import Objective
from busplanner.solvers.board import Board
from busplanner.solvers.instance import Instance
from busplanner.solvers.kernels.assignment import Columns, assign
from busplanner.solvers.run import Run

_PAIRS_LOOKED_AT = 300_000
_SAFELY = 1 - Fraction(1, 10**12)


def prove_quick_bounds(board: Board, run: Run) -> None:
    """Raise the board's bound, or rule out any plan."""
    instance = board.instance
    if instance.objective is Objective.LENGTH:
        board.prove(_farthest_children(instance))
    if run.is_over():
        return
    after = _regret_after(instance)
    _stops_apart(board, run, after)
    if not run.is_over() and not board.is_closed():
        _cheapest_legs(board, run, after)


def _farthest_children(instance: Instance) -> int:
    """The k longest routes cannot carry more than the k largest buses hold, farthest first."""
    order = np.argsort(-instance.direct)
    carried = np.cumsum(instance.demand[order])
    held = np.r_[0, np.cumsum(instance.all_seats)[:-1]]
    return sum(
        instance.direct[order][np.searchsorted(carried, held[held < carried[-1]], "right")].tolist()
    )


def _regret_after(instance: Instance) -> Floats:
    """The least regret at stop v if u is nearer the school on its route; inf if that cannot be."""
    least = instance.least_take[1:]
    dwell = instance.dwell + instance.dwell_per_child * least
    after = instance.detour[1:, 1:] + dwell[:, None]
    barred = (after > instance.allowance[1:]) | (least[:, None] > instance.seats[0] - least)
    result: Floats = np.where(barred | (instance.max_stops < 2), np.inf, after)
    np.fill_diagonal(result, np.inf)
    return result


def _stops_apart(board: Board, run: Run, after: Floats) -> None:
    """Among one stop more than there are buses, two share a bus. Pick stops that do so badly."""
    instance, buses = board.instance, len(board.instance.seats)
    if instance.objective is Objective.RATIO:
        after = after / np.maximum(instance.direct[1:], 1)
    least_worst = instance.objective in (Objective.REGRET, Objective.RATIO)
    starts = max(_PAIRS_LOOKED_AT // (instance.size * (buses + 50)), 1)
    for first in np.argsort(-instance.direct[1:], kind="stable")[:starts].tolist():
        chosen, nearest, least = [first], np.full(instance.size, np.inf), math.inf
        while len(chosen) <= min(buses, instance.size - 1) and not run.is_over():
            nearest = np.minimum(nearest, np.minimum(after[chosen[-1]], after[:, chosen[-1]]))
            nearest[chosen[-1]] = -1
            if not least_worst and nearest.max() < math.inf:
                break
            chosen.append(int(nearest.argmax()))
            least = min(least, float(nearest.max()))
        if len(chosen) > buses and least == math.inf:
            names = listing([instance.stops[k].label for k in sorted(chosen)])
            board.rule_out(
                f"no two of these {len(chosen)} stops can share a bus within the limits, and "
                f"the fleet has {counted(buses, 'bus', 'buses')}: {names}"
            )
            return
        if instance.objective is Objective.BUSES:
            board.prove(len(chosen))
        elif least_worst and len(chosen) > buses:
            board.prove(Fraction(least) * _SAFELY + (instance.objective is Objective.RATIO))


def _cheapest_legs(board: Board, run: Run, after: Floats) -> None:
    """With k routes, all but k stops follow another stop, and those legs cost at least so much."""
    instance = board.instance
    buses = min(len(instance.seats), instance.size)
    if instance.objective is Objective.BUSES:
        room = np.cumsum(np.sort(instance.allowance[1:])[::-1].astype(float)) * (1 + 1e-12)
        low, high = int(board.bound), min(buses, int(board.best.score[0]) if board.best else buses)
        while low < high and not run.is_over():
            middle = (low + high) // 2
            if least_legs(after, np.zeros(instance.size), middle, run) > room[middle - 1]:
                low = middle + 1
                board.prove(low)
            else:
                high = middle
        return
    if instance.objective is Objective.LENGTH:
        drive = np.where(after < np.inf, instance.drive[1:, 1:], np.inf)
        total = least_legs(drive, instance.direct[1:].astype(float), buses, run)
    else:
        total = least_legs(after, np.zeros(instance.size), buses, run)
    if total == math.inf:
        board.rule_out("too few of the stops can share a bus within the limits")
    elif instance.objective is Objective.RATIO:
        farthest = sum(np.sort(instance.direct)[-buses:].tolist())
        board.prove(1 + Fraction(total) * _SAFELY / max(farthest, 1))
    else:
        board.prove(
            Fraction(total) * _SAFELY / (buses if instance.objective is Objective.REGRET else 1)
        )


def least_legs(cost: Floats, first: Floats, routes: int, run: Run) -> float:
    """The least cost of giving each stop one before it, or one of so many starts at `first`.

    If the run ends first, each stop takes its cheapest leg, which costs no more.
    """
    choices = np.hstack([cost.T, np.repeat(first[:, None], routes, axis=1)]).copy("C")
    size, halt = choices.shape[1], Cancel()
    spare = np.zeros((2, size), np.int64)
    columns = Columns(np.full(size, -1, np.int64), np.zeros(size), np.zeros(size), *spare)
    with run.interrupting(halt.set):
        verdict = assign(choices, columns, halt.flag)
    if verdict >= 0:
        taken = np.flatnonzero(columns.row >= 0)
        return float(choices[columns.row[taken], taken].sum()) if verdict else math.inf
    alone = cost.min(axis=0)
    starts = np.argsort(first - alone)[:routes]
    alone[starts] = np.minimum(alone, first)[starts]
    return float(alone.sum())

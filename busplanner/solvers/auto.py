"""`auto`: the search, recombination of its routes, and a rising bound beside them."""

from dataclasses import replace
from functools import partial

from busplanner.solvers.board import Board, beside
from busplanner.solvers.covering.integer import recombine
from busplanner.solvers.covering.prover import prove_by_covering
from busplanner.solvers.exact.exact import close_gap
from busplanner.solvers.exact.subsets import MOST_STOPS
from busplanner.solvers.instance import Instance, Tour
from busplanner.solvers.quick_bounds import prove_quick_bounds
from busplanner.solvers.run import Outcome, Run
from busplanner.solvers.search.search import improve

_COVERING_UP_TO = 300
_EXACT_UP_TO = 30
_HEAD_START_PER_STOP = 0.006
_LONG_RUN = 20
"""A shorter run recombines only once and late, since that work keeps the GIL from the prover."""


def auto(instance: Instance, run: Run) -> Outcome:
    """A good plan at once, then better plans and a proven bound, until the two meet.

    Past 300 stops the covering LP would not converge in time, so the search keeps every core and
    the bound is a quick one.
    """
    board = Board(instance, run)
    if instance.size > _COVERING_UP_TO:
        with beside(board, run, partial(prove_quick_bounds, board)):
            improve(board, run)
        return board.outcome()
    met: dict[Tour, None] = {}
    with beside(board, run, partial(prove_quick_bounds, board)):
        improve(board, run.part(0.7, most=0.6 + instance.size * _HEAD_START_PER_STOP), met)
    prove = partial(_prove, board, list(met))
    first, unfinished = board.best, run.until(board.is_closed)
    if run.iterations or run.threads == 1:
        recombine(board, unfinished.part(0.1), met)
        prove(unfinished.part(0.7))
        if board.best is not first or not (run.iterations or board.is_closed()):
            improve(board, run.part(), phase=1)
        return board.outcome()
    with beside(board, run, prove) as proof:
        for phase, share in enumerate((0.8,) if (run.seconds or 0) < _LONG_RUN else (0.25, 0.6), 1):
            threads = run.threads - (not proof.done())
            improve(board, replace(unfinished.part(share), threads=threads), met, phase)
            recombine(board, unfinished.part(0.2, most=3), met)
        threads = run.threads - (not proof.done() and not board.is_closed())
        improve(board, replace(run.part(), threads=threads), phase=3)
    return board.outcome()


def _prove(board: Board, seeds: list[Tour], run: Run) -> None:
    size = board.instance.size
    prove_by_covering(board, run.part(0.5 if size <= _EXACT_UP_TO else 1), seeds)
    if size <= MOST_STOPS:
        close_gap(board, run)

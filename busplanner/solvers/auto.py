"""`auto`: the search, recombination of its routes, and a rising bound beside them."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from busplanner.solvers.board import Board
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
_SECONDS_PER_STOP = 0.02


def auto(instance: Instance, run: Run) -> Outcome:
    """A good plan at once, then better plans and a proven bound, until the two meet.

    Past 300 stops the covering LP would not converge in time, so the search keeps every core and
    the bound is a quick one.
    """
    board = Board(instance, run)
    if instance.size > _COVERING_UP_TO:
        _beside_search(board, run, run.threads, None, lambda part: prove_quick_bounds(board, part))
        return board.outcome()
    met: dict[Tour, None] = {}
    first = run.part(0.5, most=0.2 + instance.size * _SECONDS_PER_STOP)
    _beside_search(board, first, run.threads, met, lambda part: prove_quick_bounds(board, part))
    searched = board.best
    unfinished = run.until(board.is_closed)
    recombine(board, unfinished.part(0.15, most=3), met)
    if not unfinished.is_over():
        seeds = list(met)

        def prove(part: Run) -> None:
            prove_by_covering(board, part.part(0.5 if instance.size <= _EXACT_UP_TO else 1), seeds)
            if instance.size <= MOST_STOPS:
                close_gap(board, part)

        if run.iterations or run.threads == 1:
            prove(unfinished.part(0.7))
        else:
            _beside_search(board, run.part(0.92), run.threads - 1, met, prove, phase=1)
            recombine(board, unfinished.part(0.5), met)
    if board.best is not searched or not (run.iterations or board.is_closed()):
        improve(board, run.part(), phase=2)
    return board.outcome()


def _beside_search(
    board: Board,
    run: Run,
    threads: int,
    met: dict[Tour, None] | None,
    prove: Callable[[Run], None],
    phase: int = 0,
) -> None:
    """Search on so many threads while one more proves. Counted work is done in turn."""
    searching = replace(run, threads=threads).until(lambda: board.impossible is not None)
    if run.iterations:
        prove(run)
        improve(board, searching, met, phase)
        return
    failed = threading.Event()
    with ThreadPoolExecutor(1, "prover") as pool:
        proof = pool.submit(prove, run.until(lambda: board.is_closed() or failed.is_set()))
        try:
            improve(board, searching, met, phase)
            proof.result()
        finally:
            failed.set()

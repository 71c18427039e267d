"""`column-generation`: the method of the thesis's Section 4.2."""

import math
from dataclasses import replace
from fractions import Fraction

from busplanner.model.units import Ints
from busplanner.model.variants import Objective
from busplanner.solvers.board import Board
from busplanner.solvers.covering.columns import as_plan
from busplanner.solvers.covering.generation import Generator
from busplanner.solvers.covering.integer import recombine
from busplanner.solvers.covering.master import AIMS, Aim
from busplanner.solvers.covering.prover import prove
from busplanner.solvers.instance import Instance, Tour, load
from busplanner.solvers.quick_bounds import prove_quick_bounds
from busplanner.solvers.run import Outcome, Run
from busplanner.solvers.search.search import improve

_START_MOVES_PER_STOP = (100, 1000)
"""The search supplies the first columns, and runs longer only if it has seated too few."""

_CLOSE_ENOUGH = Fraction(1, 100)
_ROUNDS = 10
"""Of pricing, after each route that a dive fixes."""

_SPARE = 0.3
"""Once the LP has this much of a bus to spare, a dive stops pricing and fixes a route."""


def column_generation(instance: Instance, run: Run) -> Outcome:
    """A covering LP whose routes are priced in as needed, then an integer program over them.

    The bound is proven; the plan is made of generated routes, and need not be the best there is.
    For least regret or ratio it searches over the limit, and keeps its columns.

    Unlike the thesis it has directions, seats and dwell inside the pricing, follows local search
    with labelling so that the LP gives a bound, and *dives*: it fixes the LP's favourite route and
    prices again, to get columns that fit together.
    """
    board = Board(instance, run)
    prove_quick_bounds(board, run.part(0.25))
    met: dict[Tour, None] = {}
    for moves in _START_MOVES_PER_STOP:
        if board.best is None:
            improve(board, replace(run.part(0.3), iterations=moves * instance.size, threads=1), met)
    if board.impossible or run.is_over():
        return board.outcome()
    generator = Generator(instance, run, met)
    generator.story.start(board.best.tours if board.best else [])
    prove(board, run.part(0.6), generator, to_the_end=True)
    diving = generator.within_budget(run.part(0.5)).until(board.is_closed)
    if instance.objective in AIMS:
        _dive(board, diving, generator, AIMS[instance.objective], instance.allowance)
    else:
        _dive_at_lower_limits(board, diving, generator)
    recombine(board, run, generator.routes)
    if board.best:
        proven = "No plan does better." if board.is_closed() else ""
        generator.story.result(board.best.tours, proven)
    return replace(board.outcome(), steps=tuple(generator.story.steps))


def _dive_at_lower_limits(board: Board, run: Run, generator: Generator) -> None:
    instance = board.instance
    if board.best is None:
        _dive(board, run, generator, Aim.EXTRA, instance.allowance)
    low, floor = board.bound, int(instance.objective is Objective.RATIO)
    while not run.is_over() and (best := board.best):
        high = best.score[0]
        if high - low <= (high - floor) * _CLOSE_ENOUGH:
            return
        trial = low + Fraction(high - low) * 2 / 3
        if not _dive(board, run, generator, Aim.EXTRA, instance.within(trial, strictly=True)):
            low = trial


def _dive(board: Board, run: Run, generator: Generator, aim: Aim, allowance: Ints) -> bool:
    """Fix one route after another until the LP is whole. Returns whether that made a plan."""
    if run.is_over():
        return False
    generator.pose(aim, allowance)
    fixed: dict[Tour, int] = {}
    enough = -_SPARE if aim is Aim.EXTRA else 0
    while solution := generator.relax(run, enough, _ROUNDS if fixed else 3 * _ROUNDS):
        if solution.extra > 1e-6:
            return False
        tours = [tour for tour, times in fixed.items() for _ in range(times)]
        plan = as_plan(board.instance, tours)
        if sum(map(load, plan)) == board.instance.demand.sum():
            board.offer_tours(plan)
            return True
        column, amount = max(solution.used, key=lambda pair: pair[1] - fixed.get(pair[0].tour, 0))
        fixed[column.tour] = max(math.floor(amount + 1e-6), fixed.get(column.tour, 0) + 1)
        generator.master.force(column, fixed[column.tour])
    return False

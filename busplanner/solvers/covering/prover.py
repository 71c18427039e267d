"""From the covering LP to a bound on each objective."""

import math
from collections.abc import Iterable
from fractions import Fraction

from busplanner.model.units import Ints, counted
from busplanner.model.variants import Objective
from busplanner.solvers.board import Board
from busplanner.solvers.covering.generation import Generator
from busplanner.solvers.covering.master import Aim
from busplanner.solvers.instance import Tour, Value
from busplanner.solvers.run import Run

_FIRST_TRY = Fraction(85, 100)


def prove_by_covering(board: Board, run: Run, seeds: Iterable[Tour] = ()) -> None:
    """Raise the board's bound as far as the LP and the run allow, starting from some routes."""
    if not run.is_over() and not board.is_closed():
        prove(board, run, Generator(board.instance.relaxed, run, seeds))


def prove(board: Board, run: Run, generator: Generator, to_the_end: bool = False) -> None:
    """The same with a given generator. `to_the_end` solves the LP even when the bound is known."""
    run, instance = generator.within_budget(run), board.instance
    if board.best:
        generator.routes.update(dict.fromkeys(board.best.tours))
    elif _refutes(generator, run.until(lambda: board.best is not None), instance.allowance):
        buses = counted(len(instance.problem.settings.fleet.buses), "bus", "buses")
        board.rule_out(f"no routes within the limits carry all the children on {buses}")
        return
    if instance.objective is Objective.BUSES:
        _bound_buses(board, run, generator, to_the_end)
    elif instance.objective is Objective.LENGTH:
        _bound_length(board, run, generator)
    elif board.best:
        _search_the_limit(board, run.until(board.is_closed), generator)


def _refutes(generator: Generator, run: Run, allowance: Ints) -> bool:
    """Whether it is proven that the fleet cannot keep these allowances."""

    def refuted() -> bool:
        return (generator.proven or 0) > 0

    if run.is_over():
        return False
    generator.pose(Aim.EXTRA, allowance)
    generator.tighten(run.until(refuted), lambda _: 0, lambda _: None)
    return refuted()


def _bound_buses(board: Board, run: Run, generator: Generator, to_the_end: bool) -> None:
    instance = board.instance

    def note(bound: Fraction) -> None:
        board.prove(min(math.ceil(bound), len(instance.seats)))

    def needed(value: float) -> float:
        return (value + float(generator.proven or 0)) / 2 if to_the_end else float(board.bound)

    generator.pose(Aim.BUSES, instance.allowance)
    last = generator.tighten(run if to_the_end else run.until(board.is_closed), needed, note)
    if last:
        generator.story.solved(generator.master, last)
    true_routes = last and not any(column.has_cycle for column, _ in last.used)
    if last and true_routes and last.value - (generator.proven or 0) < 1e-5:
        fits = all(
            len(c.tour) <= instance.max_stops and c.load <= instance.seats[0] for c, _ in last.used
        )
        board.lp_value = round(last.value, 9) if fits else None


def _bound_length(board: Board, run: Run, generator: Generator) -> None:
    generator.pose(Aim.LENGTH, board.instance.allowance)
    generator.tighten(
        run.until(board.is_closed), lambda value: (value + board.bound) / 2, board.prove
    )


def _search_the_limit(board: Board, run: Run, generator: Generator) -> None:
    """Halve the range between the bound and the lowest limit that the LP could not refute.

    Refuting "every value is below x" proves the bound x. The first pass leaves the relaxation as
    it is, since what it would learn at hopeless limits only slows it down.
    """
    instance = board.instance
    floor = int(instance.objective is Objective.RATIO)
    first = True
    for learns, precision in ((False, Fraction(1, 100)), (True, Fraction(1, 500))):
        generator.learns = learns
        held: Value | None = None
        stride = precision
        while not run.is_over() and (best := board.best):
            value, low = best.score[0], board.bound
            high, span = min(value if held is None else held, value), value - floor
            trial: Value = Fraction(low + high, 2)
            if learns and held is None:
                trial, stride = low + span * stride * 4, stride * 2
            elif held is None and high - low < span / 5 and first:
                trial = low + Fraction(high - low, 4)
            elif held is None:
                trial = max(trial, floor + span * _FIRST_TRY)
            trial = instance.rounded_up(trial)
            if high - low <= span * precision or trial >= high:
                if held is not None and held <= value:
                    break
                trial = value
            first = False
            if _refutes(generator, run, instance.within(trial, strictly=True)):
                board.prove(trial)
            else:
                held = trial

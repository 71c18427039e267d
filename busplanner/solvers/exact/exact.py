"""`exact`: a plan from the search, bounds from the LP, and a full search of any gap left."""

from collections.abc import Callable

from busplanner.model.units import counted
from busplanner.solvers.board import Board
from busplanner.solvers.covering.prover import prove_by_covering
from busplanner.solvers.exact.circuits import circuits_below
from busplanner.solvers.exact.partition import partition_below
from busplanner.solvers.exact.subsets import MOST_STOPS
from busplanner.solvers.instance import Instance, Tour, Value
from busplanner.solvers.quick_bounds import prove_quick_bounds
from busplanner.solvers.run import Outcome, Run
from busplanner.solvers.search.search import improve

Method = Callable[[Instance, Value | None, Run], tuple[list[Tour] | None, bool]]


def exact(instance: Instance, run: Run) -> Outcome:
    """The optimum of a small case; if stopped, or on too large a case, its best plan and bound.

    The time can grow exponentially with the stops. Total regret, which only breaks ties, is
    lowered by the search and not proven least.
    """
    board = Board(instance, run)
    met: dict[Tour, None] = {}
    prove_quick_bounds(board, run.part(0.25))
    improve(board, run.part(0.25, most=0.2 + instance.size / 60), met)
    searched, unfinished = board.best, run.until(board.is_closed)
    prove_by_covering(board, unfinished.part(0.5), met)
    close_gap(board, unfinished)
    if board.best is not searched or not board.is_closed():
        improve(board, run.part(), phase=1)
    return board.outcome()


def close_gap(board: Board, run: Run) -> None:
    """Ask for a plan that is better than the best, until it is proven that there is none.

    Listing all routes is far quicker, where stops are whole and the routes few enough.
    """
    instance = board.instance
    if instance.size <= MOST_STOPS and not (instance.splittable.any() or instance.sides):
        close_gap_by(partition_below, board, run)
    close_gap_by(circuits_below, board, run)


def close_gap_by(method: Method, board: Board, run: Run) -> None:
    """The same with one method, for as long as it has answers."""
    instance = board.instance
    while not run.is_over() and not board.is_closed():
        best = board.best  # another thread may replace it at any moment
        value = best.score[0] if best else None
        if value is not None and value <= board.bound:
            return
        tours, settled = method(instance, value, run)
        if tours:
            board.offer_tours(tours)
        elif not settled:
            return
        elif value is not None:
            board.prove(value)
        else:
            listed = len(instance.problem.settings.fleet.buses)
            buses = counted(listed, "bus", "buses") if listed else "buses"
            board.rule_out(f"every way to share the stops among {buses} breaks a limit or a rule")

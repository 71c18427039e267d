"""Running CP-SAT under a run's stop rule."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from busplanner.solvers.run import Run

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, CpSolver

_MOVES_PER_WORK_UNIT = 20_000
"""Roughly how many moves of the search take as long as one of CP-SAT's deterministic seconds."""


def new_model() -> "CpModel":
    """An empty model."""
    from ortools.sat.python import cp_model  # slow to import, and the window starts without it

    return cp_model.CpModel()


def solve_model(
    model: "CpModel", run: Run, on_bound: Callable[[float], None] | None = None
) -> tuple["CpSolver", bool, bool]:
    """The solver, whether it holds a solution, and whether it finished its proof."""
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    if run.is_over():
        return solver, False, False
    options = solver.parameters
    options.catch_sigint_signal = False
    options.random_seed = run.seed % 2**31
    options.linearization_level = 2
    options.num_workers = 1
    if run.iterations:
        options.max_deterministic_time = run.iterations / _MOVES_PER_WORK_UNIT
    solver.best_bound_callback = on_bound
    with run.interrupting(solver.stop_search):
        status = solver.solve(model)
    if status == cp_model.MODEL_INVALID:
        return solver, False, False
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return solver, found, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)

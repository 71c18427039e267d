"""The covering LP over the columns at hand, in GLOP.

Each stop's children are covered at least once. For each size of bus, the routes that no smaller
bus holds number at most the buses of that size or more, plus some *extra* buses of the largest
size. So the LP is always feasible, and a plan exists only if it needs no extra bus.
"""

import bisect
from collections.abc import Iterable
from enum import Enum
from typing import Any, NamedTuple

import numpy as np

from busplanner.model.units import Floats
from busplanner.model.variants import Objective
from busplanner.solvers.covering.columns import Column
from busplanner.solvers.instance import Instance, Value
from busplanner.solvers.run import Run

_PRICE_OF_EXTRA = 1000


class Aim(Enum):
    """What the LP makes least."""

    EXTRA = "extra buses, which may be fewer than none"
    BUSES = "routes"
    LENGTH = "total length"


AIMS = {Objective.BUSES: Aim.BUSES, Objective.LENGTH: Aim.LENGTH}
"""The objectives that are sums over routes."""


def aim_below(instance: Instance, below: Value | None) -> tuple[Aim, int]:
    """The aim, and the most that it may be, of a plan whose objective is below this.

    With no value to beat, or where allowances stand for it, the plan must only fit the fleet.
    """
    if below is None or instance.objective not in AIMS:
        return Aim.EXTRA, 0
    aim = AIMS[instance.objective]
    return aim, int(below) - (instance.grid if aim is Aim.LENGTH else 1)


class Solution(NamedTuple):
    """`duals` is per stop, and `charges` per size of bus. `used` lists columns with their amounts.

    Lengths are ticks.
    """

    value: float
    extra: float
    duals: Floats
    charges: list[float]
    used: list[tuple[Column, float]]


class Master:
    """Columns can be added, and forced into the solution. `scale` is the size of a typical cost."""

    def __init__(self, instance: Instance, aim: Aim, columns: Iterable[Column]) -> None:
        from ortools.linear_solver import pywraplp  # slow to import

        self.instance, self.aim = instance, aim
        self.sizes: list[int] = np.unique(instance.all_seats).tolist()
        self.columns: list[Column] = []
        self.scale = max(float(instance.direct.max()), 1) if aim is Aim.LENGTH else 1.0
        self._demand: list[int] = instance.demand.tolist()
        self._lp = lp = pywraplp.Solver.CreateSolver("GLOP")
        lp.SetSolverSpecificParametersAsString("use_preprocessing: false use_scaling: false")
        self._covers = [lp.Constraint(min(need, 1), lp.infinity()) for need in self._demand]
        self._fleet = [
            lp.Constraint(-lp.infinity(), int((instance.all_seats >= size).sum()))
            for size in self.sizes
        ]
        self._extra = lp.NumVar(-lp.infinity() if aim is Aim.EXTRA else 0, lp.infinity(), "")
        lp.Objective().SetCoefficient(self._extra, 1 if aim is Aim.EXTRA else _PRICE_OF_EXTRA)
        for row in self._fleet:
            row.SetCoefficient(self._extra, -1)
        self._amounts: dict[Any, Any] = {}
        for column in columns:
            self.add(column)

    def cost(self, column: Column) -> int:
        """What a column adds to the aim."""
        return column.length if self.aim is Aim.LENGTH else int(self.aim is Aim.BUSES)

    def size_of(self, column: Column) -> int:
        """The place in `sizes` of the smallest bus that holds a column."""
        return min(bisect.bisect_left(self.sizes, column.load), len(self.sizes) - 1)

    def add(self, column: Column) -> bool:
        """Add a column. Returns False if it was there."""
        if column.tour in self._amounts:
            return False
        amount = self._amounts[column.tour] = self._lp.NumVar(0, self._lp.infinity(), "")
        self.columns.append(column)
        self._lp.Objective().SetCoefficient(amount, self.cost(column) / self.scale)
        for node, children in column.takes.items():
            self._covers[node].SetCoefficient(amount, children / self._demand[node])
        for row in self._fleet[: self.size_of(column) + 1]:
            row.SetCoefficient(amount, 1)
        return True

    def force(self, column: Column, times: int) -> None:
        """Use a column at least so many times."""
        self._amounts[column.tour].SetLb(times)

    def solve(self, run: Run) -> Solution | None:
        """The optimum, or None if the run ended first."""
        from ortools.linear_solver.linear_solver_pb2 import MPSolutionResponse

        with run.interrupting(self._lp.InterruptSolve):
            if run.is_over() or self._lp.Solve() != self._lp.OPTIMAL:
                return None
        answer = MPSolutionResponse()
        self._lp.FillSolutionResponseProto(answer)
        duals, amounts = np.array(answer.dual_value) * self.scale, np.array(answer.variable_value)
        nodes = len(self._covers)
        return Solution(
            value=answer.objective_value * self.scale,
            extra=float(amounts[0]),
            duals=duals[:nodes].clip(0),
            charges=np.cumsum((-duals[nodes:]).clip(0)).tolist(),
            used=[
                (self.columns[k], float(amounts[k + 1])) for k in np.flatnonzero(amounts[1:] > 1e-7)
            ],
        )

    def reduced_costs(self, columns: Iterable[Column], solution: Solution) -> list[float]:
        """By how much each column would raise the LP's value; below 0 it lowers it."""
        per_child = (solution.duals / np.maximum(self.instance.demand, 1)).tolist()
        return [
            self.cost(column)
            + solution.charges[self.size_of(column)]
            - sum(per_child[node] * children for node, children in column.tour)
            for column in columns
        ]

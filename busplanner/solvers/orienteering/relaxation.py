"""The LP over single legs, with all buses lumped together and directions forgotten.

Beside a variable for each pair of stops there are, in this order: each stop's leg from node 0, its
leg to the far end, whether it is served, and the number of buses. Times are in mean legs.
"""

from typing import Any, NamedTuple

import numpy as np

from busplanner.model.units import NO_LINK, Flags, Floats
from busplanner.model.variants import Objective
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.run import Run


class _Row(NamedTuple):
    """`least` ≤ the legs that leave `inside` + `per_time` × the legs' time + `others`."""

    inside: Flags
    per_time: float
    others: Floats
    least: float
    is_equal: bool
    handle: Any


class Relaxation:
    """It holds only some pairs of stops, yet `bound` is valid for all: it prices the rest."""

    def __init__(self, quest: Quest) -> None:
        from ortools.linear_solver import pywraplp  # slow to import

        self.quest, size = quest, quest.size
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        self._solver.SetSolverSpecificParametersAsString(
            "use_preprocessing: false use_dual_simplex: true"
        )
        drive = np.minimum(quest.drive, quest.drive.T)[1:-1, 1:-1]
        tips = np.concatenate([quest.drive[0, 1:-1], quest.drive[1:-1, -1]])
        self._unit = max(float(np.mean(drive, where=drive < NO_LINK)), 1.0)
        self.legs = np.where(drive < NO_LINK, drive / self._unit, 0)
        shared = quest.splittable[1:-1]
        most = np.where(shared, len(quest.seats), 1)
        self._most_pairs = np.triu(np.minimum.outer(most, most) * (drive < NO_LINK), 1)
        self._lowest = self._others(
            served=not quest.selects, buses=quest.objective is not Objective.PROFIT
        )
        self._highest = self._others(np.tile(most, 2) * (tips < NO_LINK), 1, len(quest.seats))
        self._variables = [
            self._solver.NumVar(*ends, "") for ends in zip(self._lowest, self._highest, strict=True)
        ]
        self._pairs: dict[tuple[int, int], Any] = {}
        self._rows: list[_Row] = []
        driving = self._others(np.where(tips < NO_LINK, tips / self._unit, 0))
        self._aim(driving)
        for node in range(size):
            self.add_cut(
                np.arange(size) == node, np.eye(1, size, node)[0], 0, is_equal=not shared[node]
            )
        self._limit(driving)

    def _others(self, tips: Any = 0, served: Any = 0, buses: float = 0) -> Floats:
        size = self.quest.size
        return np.concatenate([np.zeros(2 * size) + tips, np.zeros(size) + served, [float(buses)]])

    def _aim(self, driving: Floats) -> None:
        """The score is `scale` times the LP's value, plus `offset`."""
        quest, objective = self.quest, self.quest.objective
        self._per_time, self._costs, self._scale, self._offset = 1.0, driving, self._unit, 0
        if objective is Objective.PROFIT:
            self._per_time = 0
            self._scale = max(float(quest.profit.max()), 1)
            self._offset = -quest.base
            self._costs = self._others(served=-quest.profit[1:-1] / self._scale)
        elif objective is Objective.BUSES:
            self._per_time, self._costs, self._scale = 0, self._others(buses=1), 1
        elif objective is Objective.LONGEST:
            self._costs = driving + self._others(served=quest.dwell[1:-1] / self._unit)
            self._scale /= len(quest.seats)
        elif objective is Objective.EXCESS:
            self._offset = -int(quest.drive[0, -1])
        for variable, cost in zip(self._variables, self._costs, strict=True):
            self._solver.Objective().SetCoefficient(variable, cost)

    def _limit(self, driving: Floats) -> None:
        quest, size, nowhere = self.quest, self.quest.size, np.zeros(self.quest.size, np.bool_)
        for side in ([1, 0], [0, 1]):
            self._add(nowhere, 0, self._others(np.repeat(side, size), buses=-1), 0, is_equal=True)
        if quest.longest < quest.horizon:
            spare = self._others(0, -quest.dwell[1:-1] / self._unit, quest.longest / self._unit)
            self._add(nowhere, -1, spare - driving, 0)
        demand = quest.demand[1:-1] / max(*quest.seats, 1)
        self._add(nowhere, 0, self._others(0, -demand, 1), 0)
        self._add(nowhere, 0, self._others(0, -demand), -sum(quest.seats) / max(*quest.seats, 1))
        self._add(nowhere, 0, self._others(0, -1, quest.max_stops), 0)
        if quest.quota:
            self._add(nowhere, 0, self._others(0, quest.profit[1:-1] / quest.quota), 1)

    def add_cut(self, inside: Flags, shares: Floats, buses: float, is_equal: bool = False) -> None:
        """So many buses, and these shares of one for each served stop, enter a set and leave it."""
        self._add(inside, 0, self._others(np.tile(inside, 2), -2 * shares), 2 * buses, is_equal)

    def _add(
        self, inside: Flags, per_time: float, others: Floats, least: float, is_equal: bool = False
    ) -> None:
        handle = self._solver.Constraint(least, least if is_equal else self._solver.infinity())
        for k in np.flatnonzero(others).tolist():
            handle.SetCoefficient(self._variables[k], others[k])
        if self._pairs:
            variables, (u, v) = list(self._pairs.values()), self._ends
            values = (inside[u] != inside[v]) + per_time * self.legs[u, v]
            for k in np.flatnonzero(values).tolist():
                handle.SetCoefficient(variables[k], float(values[k]))
        self._rows.append(_Row(inside, per_time, others, least, is_equal, handle))

    def add_pairs(self, pairs: set[tuple[int, int]]) -> int:
        """Let these pairs of stops, numbered from 0, be joined. Returns how many are new."""
        insides, per_time = self._table()
        new = {(min(p), max(p)) for p in pairs} - self._pairs.keys()
        new = {pair for pair in new if self._most_pairs[pair]}
        for u, v in sorted(new):
            variable = self._pairs[u, v] = self._solver.NumVar(0, float(self._most_pairs[u, v]), "")
            self._solver.Objective().SetCoefficient(variable, self._per_time * self.legs[u, v])
            values = (insides[:, u] != insides[:, v]) + per_time * self.legs[u, v]
            for k in np.flatnonzero(values).tolist():
                self._rows[k].handle.SetCoefficient(variable, float(values[k]))
        self._ends = np.array(list(self._pairs), np.int64).reshape(-1, 2).T
        return len(new)

    def _table(self) -> tuple[Flags, Floats]:
        return np.array([r.inside for r in self._rows]), np.array(
            [r.per_time for r in self._rows], float
        )

    def solve(self, run: Run) -> bool:
        """Whether the LP was solved to the end."""
        with run.interrupting(self._solver.InterruptSolve):
            return bool(self._solver.Solve() == self._solver.OPTIMAL)

    def solution(self) -> tuple[Floats, Floats, Floats]:
        """How far each pair of stops is joined, each stop to the ends, and each stop served."""
        joined = np.zeros_like(self.legs)
        joined[tuple(self._ends)] = [variable.solution_value() for variable in self._pairs.values()]
        first, last, served = np.reshape(
            [v.solution_value() for v in self._variables[:-1]], (3, -1)
        )
        return joined + joined.T, first + last, served

    def bound(self) -> tuple[float, Floats]:
        """A bound by weak duality, less a margin for rounding; and the pairs' reduced costs."""
        rows, (insides, per_time) = self._rows, self._table()
        duals = np.array([r.handle.dual_value() for r in rows])
        duals = np.where([r.is_equal for r in rows], duals, np.maximum(duals, 0))
        used = np.flatnonzero(duals)
        sets, weights = insides[used].astype(float), duals[used]
        leaving = weights @ sets
        crossing = leaving[:, None] + leaving - 2 * (sets.T * weights) @ sets
        reduced = ((self._per_time - duals @ per_time) * self.legs - crossing) * self._most_pairs
        others = self._costs - sum(duals[k] * rows[k].others for k in used)
        terms = np.concatenate(
            [
                duals * [r.least for r in rows],
                reduced[reduced < 0],
                np.minimum(others * self._lowest, others * self._highest),
            ]
        )
        value = terms.sum() - 1e-8 * (1 + np.abs(terms).sum() + np.abs(duals).sum())
        return float(value * self._scale + self._offset), reduced

"""One thread's search for tours, and the handles by which its kernels are driven."""

import math
from typing import NamedTuple

import numpy as np

from busplanner.model.variants import Objective
from busplanner.solvers.board import Found
from busplanner.solvers.instance import Tour, load
from busplanner.solvers.orienteering.kernels.anneal import anneal, complete
from busplanner.solvers.orienteering.kernels.state import Routes, empty_routes, empty_state
from busplanner.solvers.orienteering.parts import Parts


class Schedule(NamedTuple):
    """The temperature at the start and the end of a cycle, and a cycle's moves per node."""

    hot: float
    cold: float
    moves: int


_COLLECT = Schedule(1.5, 0.1, 70)
_SHORTEN = Schedule(1, 0.02, 2000)
_PRESS = Schedule(0.5, 0.05, 500)
_PRICES = 0.25, 0.6
"""What length is worth where profit is sought, as a share of the profit that a plan holds.

Each cycle draws its own between these."""

_FINE, _GROWTH = 6, 0.03
"""In mean legs: what a node that must be served is worth, and gains in each move without it."""


class Rover:
    """It gains profit, or shortens its routes, or presses.

    To press is to ask for a shorter route or one bus fewer each time that a plan is valid.
    """

    def __init__(self, parts: Parts, seed: np.random.SeedSequence) -> None:
        self.parts, self.quest = parts, parts.quest
        self.best: Found | None = None
        self.latest: Found | None = None
        """The best of the last cycle."""
        self._case = parts.case._replace(worth=parts.case.worth.copy())
        self._chance = np.random.default_rng(seed)
        self._random = seed.generate_state(1, np.uint64).astype(np.uint64)
        self._cap, self._buses = parts.cap, min(len(self.quest.seats), len(parts.node))
        objective, selects = self.quest.objective, self.quest.selects
        self._presses = objective is not Objective.PROFIT and (
            selects or objective is not Objective.LENGTH
        )
        self.schedule = _COLLECT if selects else _PRESS if self._presses else _SHORTEN

    def begin(self, found: Found | None) -> None:
        """Start a cycle from this plan, or from nothing."""
        self._record, self.latest = math.inf, None
        self._price = self._chance.uniform(*_PRICES)
        if found:
            self._take(found)
        self._lay_out(found.tours if found else [])
        if not self.quest.selects:
            self._measure()
            self._walk(len(self.parts.node), 0, 0)
        self._measure()
        self._walk(1, 0, 0)

    def advance(self, steps: int, progress: float) -> None:
        """Make so many moves, this far through a cycle of cooling."""
        hot, cold, _ = self.schedule
        self._walk(steps, self._unit * hot * (cold / hot) ** progress, self._unit * _GROWTH)
        if self.quest.selects:
            self._measure()
        else:
            worth = self._case.worth
            worth += (self._least_worth - worth) * steps / (steps + 400 * len(worth))

    def _lay_out(self, tours: list[Tour]) -> None:
        case, count = self._case, self._buses
        seats = np.array(sorted(self.quest.seats, reverse=True)[:count], np.int64)
        self._state = empty_state(case, seats, case.max_stops, self._random)._replace(
            cap=max(self._cap, 0), price=0.0 if case.selects else 1.0
        )
        self._kept = empty_routes(count, case.max_stops, len(case.demand) - 1)
        routes = self._state.plan.routes
        for r, row in enumerate(self.parts.rows(sorted(tours, key=load, reverse=True)[:count])):
            routes.size[r] = size = min(len(row), case.max_stops)
            routes.node[r, 1 : size + 1] = row[:size]
        complete(self._state, 0 if tours else int(self._chance.integers(1, len(case.demand) - 1)))

    def _measure(self) -> None:
        """Set the unit of temperature, and the price of length, by the plan as it stands."""
        case, plan = self._case, self._state.plan
        routes, served = plan.routes, plan.route_of >= 0
        cost, count = float(routes.cost.sum(dtype=float)), int(served.sum())
        if case.selects:
            worth = float(case.worth[served].sum())
            self._unit = worth / count if count else float(case.worth.max())
            tight = float(routes.cost.max()) / max(self._cap, 1) > 0.7
            price = self._price / (1 if tight else 20) * worth / max(cost, self._cap * tight, 1)
            self._state = self._state._replace(price=price)
            return
        alone = (case.cost[0] + case.cost[:, -1]).astype(float)
        first = (
            case.cost[0, routes.node[:, 1]]
            + case.cost[routes.node[np.arange(len(routes.size)), routes.size], -1]
        )
        between = cost - float(first[routes.size > 0].sum(dtype=float))
        legs = count - np.count_nonzero(routes.size)
        self._unit = between / legs if between > 0 and legs else max(float(alone.mean()) / 20, 1)
        self._least_worth = _FINE * self._unit + alone * (not self._presses)
        case.worth[:] = self._least_worth

    def _walk(self, steps: int, temperature: float, growth: float) -> None:
        quota = self.quest.quota * (1 - 1e-12)
        while steps > 0 and self._cap >= 0:
            record = math.inf if self._presses else self._record
            made, self._record = anneal(
                self._state, self._kept, record, temperature, growth, steps, quota, self._presses
            )
            steps -= made
            if self._record < record and self.quest.holds(tours := self._tours(self._kept)):
                before = self._cap, self._buses
                self._take(Found(self.quest.score(tours), tours))
                if self._buses != before[1] and (
                    self._presses or len(self._kept.size) > self._buses
                ):
                    self._lay_out(tours)
                elif self._cap != before[0]:
                    self._state = self._state._replace(cap=max(self._cap, 0))
                    complete(self._state, 0)
            steps -= self._presses * (10 + len(self.parts.node) // 10)

    def _take(self, found: Found) -> None:
        """Keep the best plan, and ask for a better one. If none can be, the cap is negative."""
        self.best = best = min(filter(None, (self.best, found)))
        self.latest = min(filter(None, (self.latest, found)))
        objective = self.quest.objective
        if objective is Objective.BUSES:
            self._buses = max(len(best.tours) - 1, 1)
            self._cap = self._cap if best.tours[1:] else -1
        elif objective is Objective.LONGEST:
            self._cap = 2 * int(best.score[0]) - 1
        elif self._presses:
            self._cap = 2 * best.score[1] - 1
        elif objective is Objective.LENGTH:
            self._buses = min(self._buses, len(best.tours) * 5 // 4 + 6)

    def _tours(self, routes: Routes) -> list[Tour]:
        rows = (routes.node[r, 1 : routes.size[r] + 1] for r in np.flatnonzero(routes.size))
        return [self.parts.tour(row) for row in rows]

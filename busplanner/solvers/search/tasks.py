"""What a walker is set to do: press a limit down, shorten the routes, or polish a plan.

Temperatures and fines are multiples of `unit`, the cost of a typical leg, so that they suit any
town in any unit of time.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

from busplanner.model.variants import Objective
from busplanner.solvers.board import Found
from busplanner.solvers.instance import Tour
from busplanner.solvers.search.kernels.state import Prices
from busplanner.solvers.search.walker import PROHIBITIVE, Walker

_LONGEST_STRIDE = 6
_QUICK, _PATIENCE = 3, 20
"""Moves per stop within which a plan doubles the next cut of the limit, and after which a cut is
taken back to the smallest. Cuts run from 0.1% to 3.2%."""

_FINES_FADE_IN = 400
"""Moves per stop in which a fine falls most of the way back."""


@dataclass(frozen=True, slots=True)
class Schedule:
    """The temperature at the start and the end of a cycle, the least fine, and its growth."""

    hot: float
    cold: float
    fine: float
    fine_step: float


class Task:
    """A walker that lowers its cost. `best` is the best plan that it has met."""

    schedule: Schedule

    def __init__(self, walker: Walker, unit: float, best: Found | None) -> None:
        self.walker, self.instance, self.unit, self.best = walker, walker.instance, unit, best
        demand = self.instance.demand
        self._least_fines = self.schedule.fine * unit * (1 + demand / demand[1:].mean()) / 2
        if self.instance.objective is Objective.LENGTH:
            self._least_fines += self.instance.direct
        walker.fines[:] = self._least_fines
        self._record = math.inf

    def advance(self, steps: int, progress: float) -> None:
        """Make so many moves, this far through a cycle of cooling."""
        schedule, fines = self.schedule, self.walker.fines
        temperature = self.unit * schedule.hot * (schedule.cold / schedule.hot) ** progress
        self._walk(steps, temperature, self.unit * schedule.fine_step)
        fines += (self._least_fines - fines) * steps / (steps + _FINES_FADE_IN * self.instance.size)

    def restart(self) -> None:
        """Build a new plan from nothing, under the limit in force."""
        self.walker.state.plan.size[:] = 0
        self.walker.fines[:] = self._least_fines
        self.walker.fit(self.walker.state.case.allowance)

    def _walk(self, steps: int, temperature: float, fine_step: float) -> None:
        _, record = self.walker.walk(steps, temperature, fine_step, self._record, halt=False)
        if record < self._record:
            self._record = record
            self._note(self.walker.kept())

    def _note(self, tours: list[Tour]) -> Found:
        found = Found(self.instance.score(tours), tours)
        if self.best is None or found.score < self.best.score:
            self.best = found
        return found


class Press(Task):
    """Each time everyone is seated, tighten the limit on regret or ratio, or take a bus away."""

    schedule = Schedule(hot=2, cold=0.5, fine=4, fine_step=0.03)

    def __init__(self, walker: Walker, unit: float, best: Found | None) -> None:
        super().__init__(walker, unit, best)
        self._floor = int(self.instance.objective is not Objective.REGRET)
        self._stride = self._waited = 0
        per_child = self.instance.size / float(self.instance.demand.sum())
        self._prices = Prices(worst=1.0, crowding=unit * per_child)
        walker.fit(self.instance.allowance, self._prices)
        if best:
            walker.lay_out(best.tours)
            self._tighten(best)

    def follow(self, leader: "Press") -> None:
        """Go on from where another task stands."""
        self.best = leader.best
        self.walker.copy(leader.walker)

    def restart(self) -> None:
        if not self._is_done:
            super().restart()

    @property
    def _is_done(self) -> bool:
        return self.best is not None and self.best.score[0] <= self._floor

    def _walk(self, steps: int, temperature: float, fine_step: float) -> None:
        size = self.instance.size
        while steps > 0 and not self._is_done:
            made, record = self.walker.walk(steps, temperature, fine_step, math.inf, halt=True)
            steps -= made
            self._waited += made
            if record < math.inf:
                change = 1 if self._waited < size * _QUICK else -1
                self._stride = min(max(self._stride + change, 0), _LONGEST_STRIDE)
                self._tighten(self._note(self.walker.kept()))
                steps -= size // 20
            elif self.best and self._stride and self._waited > size * _PATIENCE:
                self._stride = 0
                self._tighten(self.best)

    def _tighten(self, found: Found) -> None:
        """Ask for a better plan than this: for a much better one while they come quickly."""
        value, self._waited = found.score[0], 0
        if self._is_done:
            return
        if self.instance.objective is Objective.BUSES:
            self._stride = 0
            self.walker.lay_out(found.tours, int(value) - 1)
        elif self._stride:
            value -= (value - self._floor) * Fraction(2**self._stride, 2000)
        self.walker.fit(self.instance.within(value, strictly=True), self._prices)


class Shorten(Task):
    """Lower the total length."""

    schedule = Schedule(hot=1, cold=0.02, fine=10, fine_step=0.05)

    def __init__(self, walker: Walker, unit: float, best: Found | None) -> None:
        super().__init__(walker, unit, best)
        if best:
            walker.lay_out(best.tours)
        walker.fit(self.instance.allowance, Prices(length=1.0))


class Polish(Task):
    """Lower total regret while the objective stays what it is."""

    schedule = Schedule(hot=0.3, cold=0.01, fine=10, fine_step=0.1)

    def __init__(self, walker: Walker, best: Found) -> None:
        instance, (value, total) = walker.instance, best.score
        unit, prices = max(total / instance.size, 1.0), Prices(total=1.0)
        if instance.objective is Objective.LENGTH:
            unit = max(float(value) / instance.size, 1.0) / 4
            prices = Prices(length=1.0, total=unit / total / 1000)
        super().__init__(walker, unit, best)
        buses = int(value) if instance.objective is Objective.BUSES else None
        walker.lay_out(best.tours, buses)
        walker.fit(instance.within(value), prices)


def first_plan(walker: Walker) -> tuple[Found | None, float]:
    """Build a plan by cheapest insertion. Returns it if it seats everyone, and the unit of cost."""
    instance, prices = walker.instance, Prices(worst=1.0)
    if instance.objective is Objective.LENGTH:
        prices = Prices(length=1.0)
    elif instance.objective is Objective.BUSES:
        prices = Prices(worst=1.0, route=8.0 * float(instance.direct.max()) + 1)
    walker.fines[:] = PROHIBITIVE
    walker.fit(instance.allowance, prices)
    tours = walker.tours() if walker.seats_all else None
    walker.walk(2 * instance.size, 0.0, 0.0, 0.0, halt=False)
    unit = walker.mean_leg()
    if math.isnan(unit):
        unit = max(float(instance.direct.mean()) / 10, 1.0)
    return Found(instance.score(tours), tours) if tours else None, unit

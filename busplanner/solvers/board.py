"""What the phases and threads of one solve know together: the best plan and the best bound."""

import threading
from typing import NamedTuple

from busplanner.model.variants import Objective
from busplanner.solvers.instance import Instance, Score, Tour, Value
from busplanner.solvers.run import Outcome, Run
from busplanner.solvers.screening import fewest_buses

_REPORT_EVERY = 0.2


class Found(NamedTuple):
    """A plan that seats everyone."""

    score: Score
    tours: list[Tour]


class Board:
    """The plan only gets better and the bound only rises. The first bound is the evident one."""

    def __init__(self, instance: Instance, run: Run) -> None:
        self.instance = instance
        self.best = Found(instance.score(run.start), run.start) if run.start else None
        self._trivial = int(instance.objective is Objective.RATIO)
        self.bound: Value = self._trivial
        if instance.objective is Objective.BUSES:
            self.bound = fewest_buses(instance)
        self.impossible: str | None = None
        self.lp_value: float | None = None
        self._run = run
        self._changing, self._reporting = threading.Lock(), threading.Lock()
        self._reported, self._reported_at = Outcome(None), -_REPORT_EVERY

    def is_closed(self) -> bool:
        """Whether the plan is proven best, or it is proven that there is none."""
        best = self.best
        return self.impossible is not None or (best is not None and best.score[0] <= self.bound)

    def offer(self, found: Found | None) -> None:
        """Keep a plan if it is the best so far."""
        with self._changing:
            if found and (self.best is None or found.score < self.best.score):
                self.best = found

    def offer_tours(self, tours: list[Tour]) -> None:
        """Keep these tours, which make a valid plan, if they are the best so far."""
        self.offer(Found(self.instance.score(tours), tours))
        self.publish()

    def prove(self, bound: Value) -> None:
        """Record that no plan's objective is below this."""
        with self._changing:
            self.bound = max(self.bound, self.instance.rounded_up(bound))
        self.publish()

    def rule_out(self, reason: str) -> None:
        """Record that there is no plan at all."""
        self.impossible = self.impossible or reason

    def publish(self) -> None:
        """Report what is new, unless a report is under way or has just been made."""
        run = self._run
        due = run.elapsed >= self._reported_at + _REPORT_EVERY and not run.is_over()
        if due and self.best and self._reporting.acquire(blocking=False):
            try:
                if (outcome := self.outcome()) != self._reported:
                    run.report(outcome)
                    self._reported, self._reported_at = outcome, run.elapsed
            finally:
                self._reporting.release()

    def outcome(self) -> Outcome:
        """All that is known. A bound that says nothing is left out."""
        best, says_something = self.best, self.bound > self._trivial or self.is_closed()
        return Outcome(
            tours=best.tours if best else None,
            bound=self.bound if says_something else None,
            impossible=self.impossible,
            lp_value=None if self.instance.sides else self.lp_value,
        )

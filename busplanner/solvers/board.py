"""What the phases and threads of one solve know together: the best plan and the best bound."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple, Protocol

from busplanner.model.variants import Objective
from busplanner.solvers.instance import Instance, Score, Tour, Value
from busplanner.solvers.run import Outcome, Run
from busplanner.solvers.screening import fewest_buses

_REPORT_EVERY = 0.2


class Found(NamedTuple):
    """A plan that seats everyone."""

    score: Score
    tours: list[Tour]


class Scored(Protocol):
    """An instance or a quest."""

    def score(self, tours: list[Tour]) -> Score: ...
    def rounded_up(self, bound: Value) -> Value: ...


class Ledger:
    """The plan only gets better and the bound only rises. A `trivial` bound says nothing."""

    def __init__(self, scored: Scored, run: Run, trivial: Value) -> None:
        self.best = Found(scored.score(run.start), run.start) if run.start else None
        self._scored, self._trivial, self.bound = scored, trivial, trivial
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
            if found and (self.best is None or found < self.best):
                self.best = found

    def offer_tours(self, tours: list[Tour]) -> None:
        """Keep these tours, which make a valid plan, if they are the best so far."""
        self.offer(Found(self._scored.score(tours), tours))
        self.publish()

    def prove(self, bound: Value) -> None:
        """Record that no plan's objective is below this."""
        with self._changing:
            self.bound = max(self.bound, self._scored.rounded_up(bound))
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
            lp_value=self.lp_value,
        )


class Board(Ledger):
    """The ledger of a School Bus instance. The first bound is the evident one."""

    def __init__(self, instance: Instance, run: Run) -> None:
        super().__init__(instance, run, int(instance.objective is Objective.RATIO))
        self.instance = instance
        if instance.objective is Objective.BUSES:
            self.bound = fewest_buses(instance)

    def outcome(self) -> Outcome:
        """The LP knows no side constraints, so under those its value is left out."""
        outcome = super().outcome()
        return replace(outcome, lp_value=None) if self.instance.sides else outcome


@contextmanager
def beside(board: Ledger, run: Run, prove: Callable[[Run], None]) -> Iterator[Future[None]]:
    """Prove in a thread of its own, and wait for it on leaving. Counted work is done in turn."""
    failed = threading.Event()
    with ThreadPoolExecutor(1, "prover") as pool:
        proof = pool.submit(prove, run.until(lambda: board.is_closed() or failed.is_set()))
        try:
            if run.iterations:
                proof.result()
            yield proof
            proof.result()
        finally:
            failed.set()

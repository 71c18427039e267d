"""The search from start to end: first plans, cycles of pressing, and a last polish."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from busplanner.model.variants import Objective
from busplanner.solvers.instance import Instance, Value
from busplanner.solvers.run import Outcome, Run
from busplanner.solvers.screening import fewest_buses
from busplanner.solvers.search.case import case_of
from busplanner.solvers.search.tasks import Found, Polish, Press, Task, first_plan
from busplanner.solvers.search.walker import Walker

_CYCLE = 400
"""Moves per stop in one cycle of cooling."""

_POLISH_SHARE = 0.08
_BATCH = 200
_ROUND_MOVES, _ROUND_SECONDS = 2000, 0.02
_REPORT_EVERY = 0.2
_TOGETHER_FROM = 300
"""With this many stops one cycle fills the time, and the threads gain more by following their
leader than by trying different plans."""


def search(instance: Instance, run: Run) -> Outcome:
    """Ruin and recreate under simulated annealing, on `run.threads` threads.

    It has no guarantee. It ends early when a small case is exhausted, and proves only what is
    evident: that no regret is below 0, and that no fewer buses hold the children.
    """
    with ThreadPoolExecutor(run.threads, "search") as pool:
        return _Search(instance, run, pool).solve()


def _floor(instance: Instance) -> Value:
    if instance.objective is Objective.BUSES:
        return fewest_buses(instance)
    return int(instance.objective is Objective.RATIO)


class _Search:
    """The threads work in rounds and meet between them, so that a seed gives one result."""

    def __init__(self, instance: Instance, run: Run, pool: ThreadPoolExecutor) -> None:
        self.instance, self.run, self.pool = instance, run, pool
        self.floor = _floor(instance)
        self.best: Found | None = None
        self.moves = 0
        self._reported: tuple[Found | None, float] = (None, -_REPORT_EVERY)

    def solve(self) -> Outcome:
        instance, case = self.instance, case_of(self.instance)
        seeds = np.random.SeedSequence(self.run.seed).spawn(self.run.threads)
        walkers = [Walker(instance, case, seed) for seed in seeds]
        starts = list(self.pool.map(partial(first_plan, start=self.run.start), walkers))
        tasks = [
            Press(walker, unit, found, self.floor)
            for walker, (found, unit) in zip(walkers, starts, strict=True)
        ]
        self._gather(tasks)
        self._press(tasks)
        self._polish(walkers)
        return self._outcome()

    def _press(self, tasks: list[Press]) -> None:
        """Cycle after cycle. A thread that a whole cycle did not help starts from nothing."""
        size, bests = self.instance.size, [task.best for task in tasks]
        for cycle in range(2 + size * size // 40):
            if self._spent() >= 1 - _POLISH_SHARE * bool(self.best) or self._is_done():
                break
            for task, earlier in zip(tasks, bests, strict=True):
                if cycle and task.best is earlier and size < _TOGETHER_FROM:
                    task.restart()
            bests = [task.best for task in tasks]
            until = 1 - _POLISH_SHARE if self._spent() < 1 - _POLISH_SHARE else 1
            self._cool(tasks, _CYCLE * max(size, 10), until, partial(self._regroup, tasks))

    def _regroup(self, tasks: list[Press]) -> bool:
        """Between rounds of pressing. Returns whether to stop."""
        if self.instance.size >= _TOGETHER_FROM and self.best:
            leader = next((task for task in tasks if task.best is self.best), None)
            for task in tasks:
                if leader and (task.best is None or task.best.score[0] > self.best.score[0]):
                    task.follow(leader)
        return self._is_done()

    def _polish(self, walkers: list[Walker]) -> None:
        for _ in range(2 + self.instance.size // 10):
            if self.best is None or self.best.score[1] == 0 or self._spent() >= 1:
                break
            tasks = [Polish(walker, self.best) for walker in walkers]
            self._cool(tasks, _CYCLE * self.instance.size // 2, 1, lambda: False)

    def _cool(
        self, tasks: Sequence[Task], moves: int, until: float, between: Callable[[], bool]
    ) -> None:
        """One cycle: so many moves, or until this share of the budget is spent."""
        first_move, first_share = self.moves, self._spent()

        def progress(made: int) -> float:
            by_budget = (self._spent(made) - first_share) / max(until - first_share, 1e-9)
            return max((self.moves + made - first_move) / moves, by_budget)

        while progress(0) < 1 and self._spent() < until:
            ends = time.perf_counter() + _ROUND_SECONDS
            rounds = [self.pool.submit(self._round, task, progress, ends) for task in tasks]
            self._report()
            self.moves += max([each.result() for each in rounds])
            self._gather(tasks)
            if between():
                break

    def _round(self, task: Task, progress: Callable[[int], float], ends: float) -> int:
        made, iterations = 0, self.run.iterations
        while (share := progress(made)) < 1 and not self.run.is_over():
            if made >= _ROUND_MOVES if iterations else made and time.perf_counter() >= ends:
                break
            steps = min(_BATCH, iterations - self.moves - made) if iterations else _BATCH
            task.advance(steps, share)
            made += steps
        return made

    def _spent(self, made: int = 0) -> float:
        """The share of the budget used. Where moves are counted, the clock only cuts off."""
        run = self.run
        if run.is_over():
            return 1
        return (
            (self.moves + made) / run.iterations
            if run.iterations
            else run.elapsed / (run.seconds or 1)
        )

    def _is_done(self) -> bool:
        return self.best is not None and self.best.score[0] <= self.floor

    def _gather(self, tasks: Sequence[Task]) -> None:
        plans = filter(None, (self.best, *(task.best for task in tasks)))
        self.best = min(plans, key=lambda found: found.score, default=None)

    def _report(self) -> None:
        last, when = self._reported
        due = self.run.elapsed >= when + _REPORT_EVERY and not self.run.is_over()
        if due and self.best is not last:
            self.run.report(self._outcome())
            self._reported = self.best, self.run.elapsed

    def _outcome(self) -> Outcome:
        proves = self._is_done() or self.instance.objective is Objective.BUSES
        return Outcome(self.best.tours if self.best else None, self.floor if proves else None)

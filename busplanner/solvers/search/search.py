"""The search from start to end: first plans, cycles of improvement, and a last polish."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from busplanner.model.variants import Objective
from busplanner.solvers.board import Board
from busplanner.solvers.instance import Instance, Tour
from busplanner.solvers.run import Outcome, Run
from busplanner.solvers.search.case import case_of
from busplanner.solvers.search.tasks import Polish, Press, Shorten, Task, first_plan
from busplanner.solvers.search.walker import Walker

_CYCLE = 400
"""Moves per stop in one cycle of cooling."""

_POLISH_SHARE = 0.08
_BATCH = 200
_ROUND_MOVES, _ROUND_SECONDS = 2000, 0.02
_MOST_MET = 40_000
_TOGETHER_FROM = 300
"""With this many stops one cycle fills the time, and the threads gain more by following their
leader than by trying different plans."""


def search(instance: Instance, run: Run) -> Outcome:
    """Ruin and recreate under simulated annealing, on `run.threads` threads.

    It has no guarantee. It ends early when a small case is exhausted, and proves only what is
    evident: that no regret is below 0, and that no fewer buses hold the children.
    """
    board = Board(instance, run)
    improve(board, run)
    return board.outcome()


def improve(board: Board, run: Run, met: dict[Tour, None] | None = None, phase: int = 0) -> None:
    """Search on from the board's plan. Routes seen on the way are added to `met`.

    Each `phase` of one solve draws its own random numbers.
    """
    if board.impossible or run.cancel.is_set() or (board.best and run.is_over()):
        return
    with ThreadPoolExecutor(run.threads, "search") as pool:
        _Search(board, run, pool, met).solve(phase)


class _Search:
    """The threads work in rounds and meet between them, so that a seed gives one result."""

    def __init__(
        self, board: Board, run: Run, pool: ThreadPoolExecutor, met: dict[Tour, None] | None
    ) -> None:
        self.board, self.instance, self.run, self.pool = board, board.instance, run, pool
        self.met = met
        self.moves = 0
        self.cycle = _CYCLE * max(self.instance.size, 10)

    def solve(self, phase: int) -> None:
        instance, case, board = self.instance, case_of(self.instance), self.board
        if self.run.cancel.is_set():
            return
        seeds = np.random.SeedSequence([self.run.seed, phase]).spawn(self.run.threads)
        walkers = [Walker(instance, case, seed) for seed in seeds]
        kind = Shorten if instance.objective is Objective.LENGTH else Press
        tasks: list[Task] = []
        start = board.best
        for walker, (found, unit) in zip(walkers, self.pool.map(first_plan, walkers), strict=True):
            best = min(filter(None, (found, start)), default=None)
            tasks.append(kind(walker, unit, best))
            board.offer(best)
        self._improve(tasks)
        self._polish(walkers)

    def _improve(self, tasks: list[Task]) -> None:
        """Cycle after cycle. A thread that a whole cycle did not help starts from nothing."""
        size, bests = self.instance.size, [task.best for task in tasks]
        for cycle in range(2 + size * size // 40):
            if self._spent() >= 1 - _POLISH_SHARE * bool(self.board.best) or self.board.is_closed():
                break
            for task, earlier in zip(tasks, bests, strict=True):
                if cycle and task.best is earlier and size < _TOGETHER_FROM:
                    task.restart()
            bests = [task.best for task in tasks]
            until = 1 - _POLISH_SHARE if self._spent() < 1 - _POLISH_SHARE else 1
            self._cool(tasks, until, partial(self._regroup, tasks))

    def _regroup(self, tasks: list[Task]) -> bool:
        """Between rounds. Returns whether to stop."""
        best = self.board.best
        leader = next((task for task in tasks if task.best is best), None)
        if self.instance.size >= _TOGETHER_FROM and best and isinstance(leader, Press):
            for task in tasks:
                if isinstance(task, Press) and not (
                    task.best and task.best.score[0] <= best.score[0]
                ):
                    task.follow(leader)
        return self.board.is_closed()

    def _polish(self, walkers: list[Walker]) -> None:
        """Cycle after cycle, until two in a row bring nothing."""
        in_vain = 0
        while (best := self.board.best) and best.score[1] and self._spent() < 1 and in_vain < 2:
            self._cool([Polish(walker, best) for walker in walkers], 1, lambda: False)
            in_vain = in_vain + 1 if self.board.best is best else 0

    def _cool(self, tasks: Sequence[Task], until: float, between: Callable[[], bool]) -> None:
        """One cycle, cut short so that it ends when this share of the budget is spent."""
        first_move, first_share = self.moves, self._spent()

        def progress(made: int) -> float:
            by_budget = (self._spent(made) - first_share) / max(until - first_share, 1e-9)
            return max((self.moves + made - first_move) / self.cycle, by_budget)

        while progress(0) < 1 and self._spent() < until:
            ends = time.perf_counter() + _ROUND_SECONDS
            rounds = [self.pool.submit(self._round, task, progress, ends) for task in tasks]
            self.board.publish()
            results = [each.result() for each in rounds]
            self.moves += max(made for made, _ in results)
            for task, (_, seen) in zip(tasks, results, strict=True):
                self.board.offer(task.best)
                self._remember(seen)
            if between():
                break

    def _round(
        self, task: Task, progress: Callable[[int], float], ends: float
    ) -> tuple[int, list[Tour]]:
        made, iterations = 0, self.run.iterations
        seen: list[Tour] = []
        while (share := progress(made)) < 1 and not self.run.is_over():
            if made >= _ROUND_MOVES if iterations else made and time.perf_counter() >= ends:
                break
            steps = min(_BATCH, iterations - self.moves - made) if iterations else _BATCH
            task.advance(steps, share)
            made += steps
            if self.met is not None:
                seen += task.walker.tours()
        return made, seen

    def _remember(self, tours: list[Tour]) -> None:
        if self.met is not None:
            self.met.update(dict.fromkeys(tours))
            if len(self.met) > _MOST_MET:
                for old in list(self.met)[: _MOST_MET // 4]:
                    del self.met[old]

    def _spent(self, made: int = 0) -> float:
        """The share of the budget used. Where moves are counted, the clock only cuts off."""
        run = self.run
        if run.is_over():
            return 1
        if run.iterations:
            return (self.moves + made) / run.iterations
        return run.elapsed / (run.seconds or 1)

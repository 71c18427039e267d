"""What every algorithm is given, and what it hands back."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from busplanner.cancel import Cancel
from busplanner.model.steps import Step
from busplanner.solvers.instance import Tour, Value

_LEAST_TRIES = 1000


@dataclass(frozen=True, slots=True)
class Outcome:
    """The best tours known, if any, and what is proven. `bound` is in the objective's inner units.

    `impossible` is the reason why no plan exists, worded to follow "because". `lp_value` is the
    optimum of the covering LP, where that was solved to the end. `in_order` keeps the tours'
    order for the buses' numbers, so that they match the steps; the buses must be of one size.
    """

    tours: list[Tour] | None
    bound: Value | None = None
    guarantee: float | None = None
    impossible: str | None = None
    lp_value: float | None = None
    in_order: bool = False
    steps: tuple[Step, ...] = ()
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Run:
    """The stop rule, seed and starting plan of one solve. The clock starts when it is made.

    At least one of `seconds` and `iterations` is set. With `iterations`, every phase counts its
    work and the clock only cuts the whole off, so that a seed gives one result. `start` is a valid
    plan, and the outcome is never worse. `report` takes better outcomes, one at a time.
    """

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int = 1
    steps: bool = False
    epsilon: float | None = None
    start: list[Tour] | None = None
    cancel: Cancel = field(default_factory=Cancel)
    report: Callable[[Outcome], None] = lambda outcome: None
    began: float = field(default_factory=time.perf_counter)
    ends_when: Callable[[], bool] = lambda: False

    @property
    def elapsed(self) -> float:
        """Seconds since the start."""
        return time.perf_counter() - self.began

    @property
    def accuracy(self) -> float:
        """ε, for an algorithm that cannot do without one."""
        return self.epsilon or 0.5

    def is_over(self) -> bool:
        """Whether the time is up, the user has asked to stop, or the work is no longer needed."""
        out_of_time = self.seconds is not None and self.elapsed >= self.seconds
        return out_of_time or self.cancel.is_set() or self.ends_when()

    def is_spent(self, tries: int) -> bool:
        """Whether to stop guessing after so many tries, each of which counts as an iteration."""
        return self.is_over() or tries >= max(self.iterations or math.inf, _LEAST_TRIES)

    def part(self, share: float = 1, most: float = float("inf")) -> "Run":
        """A phase that starts now and has this share of the time left, or `most` seconds."""
        seconds = None
        if self.seconds is not None:
            left = max(self.seconds - self.elapsed, 0)
            seconds = left if self.iterations else min(left * share, most)
        return replace(self, seconds=seconds, began=time.perf_counter())

    def until(self, condition: Callable[[], bool]) -> "Run":
        """The same run, but also over once a condition holds."""
        return replace(self, ends_when=lambda: self.ends_when() or condition())

    @contextmanager
    def interrupting(self, interrupt: Callable[[], object]) -> Iterator[None]:
        """Keep calling `interrupt` once the run is over, to end a long call made inside."""
        left = threading.Event()

        def watch() -> None:
            while not left.wait(0.01):
                if self.is_over():
                    interrupt()

        watcher = threading.Thread(target=watch, name="interrupter")
        watcher.start()
        try:
            yield
        finally:
            left.set()
            watcher.join()

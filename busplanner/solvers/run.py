"""What every algorithm is given, and what it hands back."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

from busplanner.cancel import Cancel
from busplanner.solvers.instance import Tour, Value


@dataclass(frozen=True, slots=True)
class Outcome:
    """The best tours known, if any. `bound` is in the objective's inner units, and proven."""

    tours: list[Tour] | None
    bound: Value | None = None
    guarantee: float | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Run:
    """The stop rule, seed and starting plan of one solve. The clock starts when it is made.

    At least one of `seconds` and `iterations` is set. `start` is a valid plan, and the outcome is
    never worse. `report` takes each better outcome, on the thread that called the algorithm.
    """

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int = 1
    start: list[Tour] | None = None
    cancel: Cancel = field(default_factory=Cancel)
    report: Callable[[Outcome], None] = lambda outcome: None
    began: float = field(default_factory=time.perf_counter)

    @property
    def elapsed(self) -> float:
        """Seconds since the start."""
        return time.perf_counter() - self.began

    def is_over(self) -> bool:
        """Whether the time is up or the user has asked to stop."""
        return self.cancel.is_set() or (self.seconds is not None and self.elapsed >= self.seconds)

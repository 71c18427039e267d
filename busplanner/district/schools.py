"""Solving many schools side by side, each on one core."""

import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import TypeVar

from busplanner import planning
from busplanner.district.atlas import Atlas
from busplanner.errors import BusplannerError, CancelledError
from busplanner.model.fleet import Fleet
from busplanner.model.places import School
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.solvers.catalogue import find_algorithm
from busplanner.solvers.run import Run

T = TypeVar("T")

Teller = Callable[[str, float], None]
"""Takes what is being done, and the share of that which is done."""

_FIRST_MOVES = 200
_LEAST_SECONDS = 0.02


@dataclass(frozen=True, slots=True)
class Schools:
    """The schools of a project, and the means to solve them."""

    project: Project
    atlas: Atlas
    schools: Sequence[School]
    effort: planning.Effort
    tell: Teller

    def each(self, run: Run, doing: str, work: Callable[[School], T]) -> list[T]:
        """Do something for every school, the smallest first. An error names its school."""
        done, failed = 0, threading.Event()

        def named(school: School) -> T:
            nonlocal done
            if failed.is_set():
                raise CancelledError("Stopped.")
            try:
                value = work(school)
            except BusplannerError as error:
                failed.set()
                if isinstance(error, CancelledError):
                    raise
                raise type(error)(f"{school.label}: {error}", stops=error.stops) from None
            done += 1
            self.tell(doing, done / len(self.schools))
            return value

        with ThreadPoolExecutor(run.threads, "school") as pool:
            futures = {s.id: pool.submit(named, s) for s in sorted(self.schools, key=self.size)}
        errors = [error for future in futures.values() if (error := future.exception())]
        if errors:
            raise min(errors, key=lambda error: isinstance(error, CancelledError))
        return [futures[school.id].result() for school in self.schools]

    def size(self, school: School) -> int:
        """Its stops."""
        return len(self.atlas.stops_of(self.project, school))

    def solve(
        self,
        school: School,
        run: Run,
        effort: planning.Effort,
        starts: Sequence[Plan] = (),
        fleet: Fleet | None = None,
    ) -> Result:
        """One school, on the project's buses or on these."""
        project = self.project.with_settings(
            school=school.id, fleet=fleet or self.project.settings.fleet
        )
        times = self.atlas.times(project, school, run.cancel)
        return planning.solve(
            project, times, replace(effort, threads=1), starts=starts, cancel=run.cancel
        )

    def quickly(
        self,
        school: School,
        run: Run,
        starts: Sequence[Plan] = (),
        fleet: Fleet | None = None,
        patience: int = 1,
    ) -> Result:
        """A first plan, by a counted number of moves."""
        moves = patience * (_FIRST_MOVES + 5 * self.size(school))
        effort = replace(self.effort, algorithm="search", time_limit=None, iterations=moves)
        return self.solve(school, run, effort, starts, fleet)

    def improve(
        self, run: Run, first: Mapping[str, Result], fleets: Mapping[str, Fleet] | None = None
    ) -> list[Result]:
        """Share the run's time out by size. What a school does not need goes to the later ones."""
        left, lock = sum(map(self.size, self.schools)), threading.Lock()
        goes_on = find_algorithm(self.effort.algorithm).goes_on

        def work(school: School) -> Result:
            nonlocal left
            with lock:
                share = min(min(run.threads, len(self.schools)) * self.size(school) / left, 1)
                left -= self.size(school)
            known, seconds = first.get(school.id), run.part(share).seconds
            if known and (run.is_over() or (seconds is not None and seconds < _LEAST_SECONDS)):
                return known
            effort = replace(self.effort, time_limit=seconds and max(seconds, _LEAST_SECONDS))
            starts = [known.plan] if known and goes_on else []
            try:
                return self.solve(school, run, effort, starts, (fleets or {}).get(school.id))
            except CancelledError:
                if known:
                    return known
                raise

        return self.each(run, "Solving…", work)

"""Run every algorithm that applies, and hold each against the best that is proven."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from busplanner import planning
from busplanner.cancel import Cancel
from busplanner.errors import ImpossibleError, NoPlanError
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.solvers.catalogue import CATALOGUE, why_unfit
from busplanner.travel.times import TravelTimes


@dataclass(frozen=True, slots=True)
class Entry:
    """An algorithm's result, or why it has none."""

    algorithm: str
    result: Result | None = None
    excuse: str = ""


def run_all(
    project: Project, times: TravelTimes, effort: planning.Effort, cancel: Cancel
) -> Iterator[Entry]:
    """Each algorithm for the project's problem starts afresh. They share the effort's time."""
    problem = project.settings.variant.name
    reasons = {
        each.name: why_unfit(each, project) for each in CATALOGUE if problem in each.problems
    }
    running = list(reasons.values()).count(None)
    share = effort.time_limit and effort.time_limit / max(running, 1)
    for name, reason in reasons.items():
        cancel.check()
        if reason:
            yield Entry(name, excuse=reason)
            continue
        try:
            own = replace(effort, algorithm=name, time_limit=share)
            result = planning.solve(project, times, own, cancel=cancel)
        except ImpossibleError:
            raise
        except NoPlanError:
            yield Entry(name, excuse="found no plan")
        else:
            yield Entry(name, replace(result, plan=replace(result.plan, name=name)))

"""Changes that make an impossible problem possible. Each is shown by a plan that was found."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from busplanner.errors import ImpossibleError
from busplanner.model.evaluator import evaluate
from busplanner.model.fleet import MOST_BUSES
from busplanner.model.plan import Plan
from busplanner.model.problem import Problem
from busplanner.model.result import Result
from busplanner.model.rules import Rules
from busplanner.model.tree import direct_times
from busplanner.model.units import counted, format_amount, format_ratio
from busplanner.model.variants import Objective
from busplanner.solvers.instance import Instance
from busplanner.solvers.naming import named_routes
from busplanner.solvers.run import Run
from busplanner.solvers.screening import screen
from busplanner.solvers.search.search import search

_SECONDS_EACH = 0.25


def remedies(problem: Problem, run: Run) -> Iterator[str]:
    """Phrases such as "2 more buses", as many as the run leaves time to find."""
    settings, fleet, timed = problem.settings, problem.settings.fleet, problem.timed

    def attempt(rules: Rules = problem.rules, **changes: Any) -> Result | None:
        if run.is_over():
            return None
        changed = replace(problem, rules=rules, settings=replace(settings, **changes))
        try:
            screen(instance := Instance.of(changed))
        except ImpossibleError:
            return None
        quiet = replace(run.part(0.3, _SECONDS_EACH), start=None, report=lambda outcome: None)
        tours = search(instance, quiet).tours
        plan = Plan(routes=named_routes(instance, tours or []), settings=changed.settings)
        return evaluate(changed, plan) if tours else None

    direct = direct_times(problem.ticks, settings.direction == "am")[1:]
    if settings.variant.objective is Objective.RATIO and not direct.all():
        if attempt(problem="sbp-r"):
            yield "the goal of least regret: with a direct drive of 0, only a ride of 0 has a ratio"
        return
    plenty = min(len(fleet.buses) + sum(stop.children for stop in problem.stops), MOST_BUSES)
    if found := _fewest_added(problem, attempt(problem="sbp", fleet=fleet.resized(plenty))):
        size = f" of {fleet.largest} seats" if fleet.largest else ""
        yield counted(found, "more bus", "more buses") + size
    if settings.max_regret is not None and (plan := attempt(problem="sbp-r", max_regret=None)):
        yield f"a regret limit of {format_amount(plan.worst_regret, timed, math.ceil)}"
    if settings.max_ratio is not None and (plan := attempt(problem="sbp-r-mult", max_ratio=None)):
        yield f"a ratio limit of {format_ratio(plan.worst_ratio, math.ceil)}"
    if settings.max_ride is not None and (plan := attempt(problem="sbp-r", max_ride=None)):
        yield f"a ride limit of {format_amount(plan.longest_ride, timed, math.ceil)}"
    if settings.max_stops is not None and (plan := attempt(problem="sbp-r", max_stops=None)):
        yield f"{max(len(route.stops) for route in plan.routes)} stops per route"
    if problem.rules and attempt(rules=Rules()):
        yield "no pins, and no stops kept together or apart"
    if not settings.split_stops and attempt(problem="sbp", split_stops=True):
        yield "stops that several buses may share"


def _fewest_added(problem: Problem, result: Result | None) -> int:
    """How many of the largest buses the fleet lacks for these routes."""
    if result is None:
        return 0
    seats = [bus.seats or math.inf for bus in problem.settings.fleet.buses]
    loads = sorted((route.children for route in result.routes), reverse=True)
    return max(0, *(k - sum(size >= load for size in seats) for k, load in enumerate(loads, 1)))

"""The main job: from a project and its travel times to an evaluated plan."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from busplanner.cancel import Cancel
from busplanner.errors import CancelledError, InputError, NoPlanError, listing
from busplanner.jit import mark_compiled, usable_cores
from busplanner.model import evaluator
from busplanner.model.checks import check_count
from busplanner.model.fleet import Bus, Fleet
from busplanner.model.places import School, Stop
from busplanner.model.plan import Plan, Route
from busplanner.model.problem import Problem
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.settings import Settings
from busplanner.solvers.catalogue import CATALOGUE, find_algorithm
from busplanner.solvers.instance import Instance, Tour
from busplanner.solvers.run import Outcome, Run
from busplanner.solvers.screening import screen
from busplanner.travel.measure import check_reachable, compile_travel
from busplanner.travel.times import TravelTimes

TIME_LIMIT = 5.0
"""Seconds, where neither a time limit nor a number of iterations is given."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Effort:
    """How to solve, and for how long. `threads` left at None uses every core."""

    algorithm: str = "auto"
    time_limit: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int | None = None

    def __post_init__(self) -> None:
        if self.time_limit is not None and not 0 < self.time_limit < math.inf:
            raise InputError(f"The time limit must be more than 0 seconds, not {self.time_limit}.")
        check_count("The number of iterations", self.iterations, 1, 10**15)
        check_count("The seed", self.seed, 0, 2**64 - 1)
        check_count("The number of threads", self.threads, 1, 256)

    @property
    def seconds(self) -> float | None:
        """The time limit in force."""
        return TIME_LIMIT if self.time_limit is self.iterations is None else self.time_limit


def pose(project: Project, times: TravelTimes, settings: Settings) -> Problem:
    """The problem that these settings pose for the school that `times` were measured for."""
    school = project.school(settings.school)
    return Problem(school, project.stops_of(school), times.ticks, project.timed, settings)


def evaluate(project: Project, times: TravelTimes, plan: Plan) -> Result:
    """A plan's figures under its own settings, on today's stops and network."""
    problem = pose(project, times, plan.settings)
    return evaluator.evaluate(problem, plan, _notes(project, times, problem))


def require_school(project: Project, file_name: str) -> None:
    """Refuse a file that gives nowhere to drive to."""
    if not project.schools:
        raise InputError(f"{file_name} has no school. Add a row for it, with “school” as its kind.")


def latest_plan(project: Project) -> Plan | None:
    """The newest plan for the school and direction that the settings name."""
    settings, school = project.settings, project.school(project.settings.school)
    for plan in reversed(project.plans):
        if plan.settings.direction == settings.direction and plan.settings.school in (
            None,
            school.id,
        ):
            return plan
    return None


def adopt(project: Project, routes: tuple[Route, ...]) -> Plan:
    """A plan of routes that were made elsewhere.

    If they are not named after the fleet's buses, the fullest gets the largest bus, and so on.
    """
    settings, fleet = project.settings, project.settings.fleet
    if not all(fleet.find(route.bus) for route in routes):
        at = {stop.id: stop.children for stop in project.stops}
        loads = {
            route.bus: sum(visit.children or at.get(visit.stop, 0) for visit in route.visits)
            for route in routes
        }
        names = sorted(loads, key=loads.__getitem__, reverse=True)
        seats = sorted((bus.seats for bus in fleet.buses), key=lambda size: -(size or math.inf))
        settings = replace(settings, fleet=Fleet(tuple(map(Bus, names, seats))))
    return Plan(routes=routes, settings=settings)


def prepare(project: Project, times: TravelTimes) -> Instance:
    """The project's problem as arrays, after every check that needs no search."""
    settings = project.settings
    problem = pose(project, times, replace(settings, school=project.school(settings.school).id))
    if settings.variant.needs_bus_count and not settings.fleet.buses:
        raise InputError(
            f"The goal “{settings.variant.goal}” ({settings.variant.name}) needs the number of "
            "buses. List the fleet, or choose the goal of fewest buses."
        )
    if not any(stop.children for stop in problem.stops):
        raise InputError(
            f"No stop of {problem.school.label} has any children, so there is nothing to plan. "
            "Fill in the column “children”."
        )
    check_reachable(project, times, settings.direction)
    instance = Instance.of(problem)
    screen(instance)
    return instance


def solve(
    project: Project,
    times: TravelTimes,
    effort: Effort,
    *,
    start: Plan | None = None,
    cancel: Cancel | None = None,
    on_result: Callable[[Result], None] | None = None,
) -> Result:
    """The best plan found. If `start` keeps today's limits, the result is no worse than it."""
    algorithm = find_algorithm(effort.algorithm, project.settings.variant.name)
    instance = prepare(project, times)
    problem = instance.problem
    notes = _notes(project, times, problem)
    first_tours = _start_tours(instance, start) if start else None
    compile_kernels()

    def result_of(outcome: Outcome) -> Result:
        plan = Plan(
            routes=instance.routes(outcome.tours or [], like=start.routes if start else ()),
            settings=problem.settings,
            algorithm=algorithm.name,
            solve_seconds=run.elapsed,
            bound=None if outcome.bound is None else instance.in_units(outcome.bound),
            guarantee=outcome.guarantee,
            basis=problem.fingerprint,
        )
        result = evaluator.evaluate(problem, plan, notes)
        if result.violations:
            raise RuntimeError(f"{algorithm.name} made a bad plan: {result.violations[0].message}")
        return result

    def report(outcome: Outcome) -> None:
        if on_result and outcome.tours:
            on_result(result_of(outcome))

    run = Run(
        seconds=effort.seconds,
        iterations=effort.iterations,
        seed=effort.seed,
        threads=effort.threads or usable_cores(),
        start=first_tours,
        cancel=cancel or Cancel(),
        report=report,
    )
    outcome = algorithm.function(instance, run)
    if outcome.tours is not None:
        return result_of(outcome)
    if run.cancel.is_set():
        raise CancelledError("Stopped before a plan was found.")
    raise NoPlanError(
        "No plan: none found in this time, though one may exist. "
        "Allow more time, add a bus, loosen a limit, or let several buses share a stop."
    )


@cache
def compile_kernels() -> None:
    """Compile the kernels, or load them from the cache, so that no time limit pays for it."""
    compile_travel()
    ticks = np.array([[0, 3, 4], [3, 0, 2], [4, 2, 0]], np.int64)
    stops = (Stop(id="a"), Stop(id="b"))
    problem = Problem(School(id="s"), stops, ticks, False, Settings(fleet=Fleet.identical(1)))
    for algorithm in CATALOGUE:
        algorithm.function(Instance.of(problem), Run(iterations=10))
    mark_compiled()


def _start_tours(instance: Instance, start: Plan) -> list[Tour] | None:
    """The starting plan's tours, if today's buses can drive them within today's limits."""
    problem = instance.problem
    if start.settings.direction != problem.settings.direction:
        return None
    tours = instance.tours(start.routes)
    if not instance.has_buses_for(tours):
        return None
    plan = Plan(routes=instance.routes(tours), settings=problem.settings)
    result = evaluator.evaluate(problem, plan)
    return None if result.violations or math.isinf(result.objective) else tours


def _notes(project: Project, times: TravelTimes, problem: Problem) -> tuple[str, ...]:
    empty = [stop.label for stop in problem.stops if not stop.children]
    skipped = [f"These stops have no children and need no bus: {listing(empty)}."] if empty else []
    settings = problem.settings
    limits = (settings.max_regret, settings.max_ratio, settings.max_ride, settings.max_stops)
    if not settings.variant.needs_bus_count and limits == (None,) * len(limits):
        skipped.append("No limit on regret or on the ride is set, so rides may be very long.")
    return (*project.notes, *times.notes, *skipped)

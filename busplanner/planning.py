"""The main job: from a project and its travel times to an evaluated plan."""

import math
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from functools import partial

from busplanner.cancel import Cancel
from busplanner.errors import CancelledError, ImpossibleError, InputError, NoPlanError
from busplanner.jit import usable_cores
from busplanner.memory import paused_collections
from busplanner.model import evaluator
from busplanner.model.checks import check_count
from busplanner.model.findings import Finding, as_notes, refuse
from busplanner.model.graph import Graph
from busplanner.model.places import School
from busplanner.model.plan import Call, Plan
from busplanner.model.posing import check_posed, remarks_on
from busplanner.model.problem import Problem
from busplanner.model.project import NAME_A_SCHOOL, Project
from busplanner.model.result import Result
from busplanner.model.settings import Settings
from busplanner.model.tree import MOST_STOPS
from busplanner.review.checks import review
from busplanner.solvers.briefs import SchoolBusBrief, TourBrief
from busplanner.solvers.catalogue import find_algorithm, why_unfit
from busplanner.solvers.locks import Locked
from busplanner.solvers.run import Outcome, Run
from busplanner.travel.times import TravelTimes
from busplanner.warming import warm_up


@dataclass(frozen=True, slots=True, kw_only=True)
class Effort:
    """How to solve, and for how long. `threads` left at None uses every core."""

    algorithm: str = "auto"
    time_limit: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int | None = None
    steps: bool = False
    epsilon: float | None = None

    def __post_init__(self) -> None:
        if self.time_limit is not None and not 0 < self.time_limit < math.inf:
            raise InputError(f"The time limit must be more than 0 seconds, not {self.time_limit}.")
        check_count("The number of iterations", self.iterations, 1, 10**15)
        check_count("The seed", self.seed, 0, 2**64 - 1)
        check_count("The number of threads", self.threads, 1, 256)
        if self.epsilon is not None and not 1e-6 <= self.epsilon < 1:
            raise InputError(f"ε (--epsilon) must lie between 0 and 1, not {self.epsilon}.")


def pose(project: Project, times: TravelTimes, settings: Settings) -> Problem:
    """The problem that these settings pose for the school that `times` were measured for."""
    facts = (project.schools, project.stops, project.pupils, project.left_out, project.rules)
    return times.remembered(settings, facts, lambda: _pose(project, times, settings))


def _pose(project: Project, times: TravelTimes, settings: Settings) -> Problem:
    school = project.school(settings.school)
    stops, pupils = project.stops_of(school), project.pupils_of(school)
    stopless = sum(pupil.stop is None for pupil in pupils)
    stopless += sum(s.children for s in project.left_out if s.school in (None, school.id))
    served = {stop.id for stop in stops if stop.children} if project.rules else set()
    rules = project.rules.in_force(
        settings.direction, served.__contains__, lambda bus: settings.fleet.find(bus) is not None
    )
    times = times.going(settings.direction)
    tree = partial(times.tree_for, settings.direction)
    return Problem(
        school,
        stops,
        times.ticks if settings.variant.tours else times.closed,
        project.timed,
        settings,
        tree,
        pupils,
        stopless,
        rules,
        times.depot_ticks,
        # A bus may turn round at the school, so a tour that passes it may be quicker for that.
        as_given=settings.variant.tours
        and (times.as_given or bool(times.only_for and settings.start)),
        graph=project.network if isinstance(project.network, Graph) else None,
    )


def evaluate(project: Project, times: TravelTimes, plan: Plan, with_depot: bool = False) -> Result:
    """A plan's figures under its own settings, on today's stops, rules and network.

    A bus that serves other schools too need not come from the depot, so those times are left out.
    """
    problem = pose(project, times, plan.settings)
    result = evaluator.evaluate(problem, plan, _notes(project, times, problem))
    is_shared = plan.district and plan.settings.reuse_buses
    return without_depot(result) if is_shared and not with_depot else result


def without_depot(result: Result) -> Result:
    """The result with no drives from the depot and back."""
    return replace(result, routes=tuple(replace(r, depot_times=None) for r in result.routes))


def is_out_of_date(project: Project, times: TravelTimes, plan: Plan) -> bool:
    """Whether the stops, children or travel times have changed since a plan was made."""
    return bool(plan.basis) and pose(project, times, plan.settings).is_new_to(plan)


def stamped(result: Result) -> Result:
    """The result with its plan holding what families are told."""
    calls = tuple(
        Call(route.bus.name, v.stop.id, v.stop.title, v.ride, tuple(pupil.id for pupil in v.pupils))
        for route in (result.routes if result.timed else ())
        for v in route.stops
        if v.children
    )
    return replace(result, plan=replace(result.plan, calls=calls))


def require_school(project: Project, file_name: str) -> None:
    """Refuse a file that gives nowhere to drive to."""
    if not project.schools:
        raise InputError(f"{file_name} has no school. {NAME_A_SCHOOL}")


def plans_of_school(project: Project) -> list[Plan]:
    """The plans for the school that the settings name, the oldest first."""
    school = project.school(project.settings.school)
    return [plan for plan in project.plans if plan.settings.school in (None, school.id)]


def partner_of(project: Project, times: TravelTimes, plan: Plan) -> Plan | None:
    """The school's newest plan for the other direction that is not out of date."""
    way = plan.settings.direction
    opposite = (p for p in plans_of_school(project)[::-1] if p.settings.direction != way)
    return next((p for p in opposite if not is_out_of_date(project, times, p)), None)


def plans_at_hand(project: Project, algorithm: str = "auto") -> list[Plan]:
    """The school's plans in the settings' direction, if this algorithm goes on from such."""
    if not find_algorithm(algorithm).goes_on:
        return []
    direction = project.settings.direction
    return [plan for plan in plans_of_school(project) if plan.settings.direction == direction]


def prepare(project: Project, times: TravelTimes) -> Locked:
    """The project's problem with its locked routes set aside, after the checks on its input."""
    settings = project.settings
    problem = pose(project, times, replace(settings, school=project.school(settings.school).id))
    check_posed(problem)
    found = findings(project, times, problem.school)
    refuse(found, settings.direction)
    if not (problem.wanted or settings.variant.selects):
        raise InputError(
            f"No stop of {problem.school.label} has any children, so there is nothing to plan. "
            + (" ".join(as_notes(found, 20)) or "Fill in the column “children”.")
        )
    return Locked.of(problem)


def pausing_collections(project: Project) -> AbstractContextManager[None]:
    """Pause the garbage collector for a large tree."""
    return paused_collections(len(project.stops) > MOST_STOPS)


def solve(
    project: Project,
    times: TravelTimes,
    effort: Effort,
    *,
    starts: Sequence[Plan] = (),
    cancel: Cancel | None = None,
    on_result: Callable[[Result], None] | None = None,
) -> Result:
    """The best plan found. It is no worse than any of the `starts` that keeps today's limits."""
    algorithm = find_algorithm(effort.algorithm)
    locked = prepare(project, times)
    problem = locked.whole
    notes = _notes(project, times, problem)
    if not (locked.rest.wanted or problem.settings.variant.tours):
        plan = Plan(routes=locked.routes, settings=problem.settings, algorithm=algorithm.name)
        plan = replace(
            plan, bound=locked.objective, basis=problem.fingerprint, proven_under=problem.rules
        )
        return stamped(evaluator.evaluate(problem, plan, notes))
    brief = TourBrief(problem) if problem.settings.variant.tours else SchoolBusBrief(locked)
    if reason := why_unfit(algorithm, project):
        raise InputError(f"{algorithm.name} {reason}. Change that, or choose the algorithm auto.")
    usable = [(tours, plan) for plan in starts[::-1] if (tours := brief.tours(plan))]
    first_tours, start = min(usable, key=lambda pair: brief.score(pair[0]), default=(None, None))
    start = start or next(reversed(starts), None)
    warm_up(algorithm, problem.settings)
    sign = problem.settings.variant.objective.sign
    proven = [sign * plan.bound for plan in starts if plan.bound and problem.keeps_proof_of(plan)]

    def result_of(outcome: Outcome) -> Result:
        bound = brief.bound(outcome.bound)
        bounds = proven if bound is None else [*proven, sign * bound]
        plan = Plan(
            routes=brief.routes(outcome, start.routes if start else ()),
            settings=problem.settings,
            algorithm=algorithm.name,
            solve_seconds=run.elapsed,
            bound=sign * max(bounds) if bounds else None,
            guarantee=outcome.guarantee,
            lp_value=None if locked.routes else outcome.lp_value,
            proven_under=problem.rules,
            basis=problem.fingerprint,
        )
        result = evaluator.evaluate(problem, plan, (*notes, *outcome.notes))
        if bounds and max(bounds) > sign * result.objective:
            raise RuntimeError(f"{algorithm.name} put its bound beyond its own plan")
        if result.violations:
            raise RuntimeError(f"{algorithm.name} made a bad plan: {result.violations[0].message}")
        return replace(result, steps=outcome.steps)

    def report(outcome: Outcome) -> None:
        if on_result and outcome.tours:
            on_result(result_of(outcome))

    run = Run(
        seconds=effort.time_limit or (None if effort.iterations else algorithm.seconds),
        iterations=effort.iterations,
        seed=effort.seed,
        threads=effort.threads or usable_cores(),
        steps=effort.steps,
        epsilon=effort.epsilon,
        start=first_tours,
        cancel=cancel or Cancel(),
        report=report,
    )
    outcome = brief.solve(algorithm, run)
    if outcome.tours is not None:
        return stamped(result_of(outcome))
    if outcome.impossible:
        helps = ", or with ".join(brief.remedies(run))
        advice = (
            f"There is a plan with {helps}." if helps else "Add a bus, or loosen a limit or a rule."
        )
        raise ImpossibleError(f"Impossible, because {outcome.impossible}. {advice}")
    if run.cancel.is_set():
        raise CancelledError("Stopped before a plan was found.")
    raise NoPlanError(
        "No plan: none found in this time, though one may exist. "
        "Allow more time, add a bus, loosen a limit, or let several buses share a stop."
    )


def findings(project: Project, times: TravelTimes, school: School) -> tuple[Finding, ...]:
    """What the checks find about a school."""
    facts = (project.schools, project.stops, project.pupils, project.left_out, project.walking)
    return times.remembered("findings", facts, lambda: review(project, school, times))


def _notes(project: Project, times: TravelTimes, problem: Problem) -> tuple[str, ...]:
    found = as_notes(findings(project, times, problem.school))
    return (
        *project.notes,
        *times.going(problem.settings.direction).notes,
        *found,
        *remarks_on(problem),
    )

"""One plan for all schools: each solved by itself, and then their trips given to vehicles."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from busplanner import planning, warming
from busplanner.cancel import Cancel
from busplanner.district.atlas import Atlas
from busplanner.district.judging import (
    check_goal,
    district_result,
    evaluate_district,
    schools_to_serve,
    vehicle_bound,
)
from busplanner.district.schools import Schools, Teller
from busplanner.district.sharing import share_fleet
from busplanner.errors import ImpossibleError, NoPlanError
from busplanner.jit import usable_cores
from busplanner.model.places import School
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.route import Route
from busplanner.model.variants import Objective
from busplanner.solvers.catalogue import find_algorithm
from busplanner.solvers.chaining.case import Part
from busplanner.solvers.chaining.search import chain_trips
from busplanner.solvers.compiling import compile_chaining
from busplanner.solvers.run import Run

_SCHOOLS_SHARE = 0.15
"""Of the time, where buses are reused. The rest goes to reshaping the trips."""

_SECONDS_PER_SCHOOL, _MOST_SECONDS = 1, 60


def usual_seconds(project: Project, algorithm: str = "auto") -> float:
    """The time limit where none is given."""
    usual = find_algorithm(algorithm).seconds or 0
    return max(usual, min(_SECONDS_PER_SCHOOL * len(project.schools), _MOST_SECONDS))


def solve_district(
    project: Project,
    atlas: Atlas,
    effort: planning.Effort,
    *,
    starts: Sequence[Plan] = (),
    cancel: Cancel | None = None,
    tell: Teller = lambda doing, share: None,
) -> Result:
    """The best plan found. It is no worse than the best of the `starts` that is valid today.

    The clock starts once the travel times are known.
    """
    settings, cancel = replace(project.settings, school=None), cancel or Cancel()
    check_goal(project, settings)
    if settings.reuse_buses and settings.variant.objective is not Objective.BUSES:
        settings = replace(settings, problem="sbp")
    project = replace(project, settings=settings)
    schools = Schools(project, atlas, schools_to_serve(project, atlas), effort, tell)
    run = Run(threads=effort.threads or usable_cores(), seed=effort.seed, cancel=cancel)
    warming.warm_up(find_algorithm(effort.algorithm), settings)

    def measure(school: School) -> None:
        planning.prepare(
            project.with_settings(school=school.id), atlas.times(project, school, cancel)
        )
        if settings.reuse_buses:
            atlas.empty_drives(project, school, cancel)

    schools.each(replace(run, threads=1), "Working out travel times…", measure)
    if settings.reuse_buses:
        compile_chaining()
    start = _best_start(schools, starts, cancel)
    seconds = effort.time_limit or (
        None if effort.iterations else usual_seconds(project, effort.algorithm)
    )
    run = replace(run, seconds=seconds, iterations=effort.iterations, began=time.perf_counter())
    finish = _finisher(schools, run)
    if settings.fleet.buses and not settings.reuse_buses:
        fleets, first = share_fleet(schools, run.part(0.5))
        found = finish([_unproven(part.plan) for part in schools.improve(run, first, fleets)])
    elif settings.reuse_buses:
        found = finish(_chained(schools, run, start))
    else:
        found = finish(
            _renumbered(project, schools.improve(run, _first_plans(schools, run, starts)))
        )
    if start and (start.objective, start.total_regret) < (found.objective, found.total_regret):
        return finish([_unproven(part.plan) for part in start.parts])
    return found


def _first_plans(schools: Schools, run: Run, starts: Sequence[Plan]) -> dict[str, Result]:
    """A plan for every school before any is improved, so that Stop has something to keep."""
    earlier = [*(part for plan in starts for part in plan.parts), *schools.project.plans]

    def first(school: School) -> Result | None:
        own = [plan for plan in earlier if plan.settings.school == school.id]
        try:
            return schools.quickly(school, run, own)
        except NoPlanError as error:
            if isinstance(error, ImpossibleError):
                raise
            return None

    return {
        each.school.id: each for each in schools.each(run, "Making first plans…", first) if each
    }


def _chained(schools: Schools, run: Run, start: Result | None) -> list[Plan]:
    project, atlas, fleet = schools.project, schools.atlas, schools.project.settings.fleet
    first = _first_plans(schools, run, [start.plan] if start else [])
    results = schools.improve(run.part(_SCHOOLS_SHARE), first)
    bound = vehicle_bound(project, atlas, results, Cancel()) or 0
    if fleet.buses and bound > len(fleet.buses):
        raise ImpossibleError(
            f"Impossible, because schools whose bells are too close for one bus need {bound:,} "
            f"buses between them, and the fleet has {len(fleet.buses):,}. Add buses, "
            "or move a bell."
        )
    rank = {school.id: k for k, school in enumerate(project.schools)}
    rows = [rank[school.id] for school in schools.schools]
    routes = {part.school.id: part.plan.routes for part in (start.parts if start else results)}
    parts = [
        Part(
            planning.pose(project, atlas.times(project, each.school), each.plan.settings),
            routes[each.school.id],
            atlas.empty_drives(project, each.school)[rows],
        )
        for each in results
    ]

    def tell(vehicles: int) -> None:
        schools.tell(f"Solving… {vehicles:,} buses so far", -1)

    if (chained := chain_trips(parts, run.part(), bound, start is not None, tell)) is None:
        run.cancel.check()
        raise NoPlanError(
            f"No plan: none found in this time for {len(fleet.buses):,} buses, though one may "
            "exist. Allow more time, add a bus, loosen a limit, or move a bell."
        )
    return [replace(each.plan, routes=own) for each, own in zip(results, chained, strict=True)]


def _renumbered(project: Project, results: Sequence[Result]) -> list[Plan]:
    """No two schools' buses share a name. Those that a rule names keep it."""
    names, plans = project.settings.fleet.free_names(project.rules.buses), []
    for plan in (result.plan for result in results):
        own = plan.proven_under.buses
        routes = (Route(r.bus if r.bus in own else next(names), r.visits) for r in plan.routes)
        plans.append(replace(plan, routes=plan.settings.fleet.in_order(routes)))
    return plans


def _unproven(plan: Plan) -> Plan:
    return replace(plan, bound=None, name="", parent=None, district="")


def _finisher(schools: Schools, run: Run) -> Callable[[Sequence[Plan]], Result]:
    project, atlas = schools.project, schools.atlas

    def finish(plans: Sequence[Plan]) -> Result:
        parts, seconds = [], run.elapsed
        for plan in plans:
            school = project.school(plan.settings.school)
            times = atlas.times(project, school)
            settings = replace(project.settings, school=school.id)
            plan = replace(
                plan,
                settings=settings,
                basis=planning.pose(project, times, settings).fingerprint,
                algorithm=schools.effort.algorithm,
                solve_seconds=seconds,
                guarantee=None,
            )
            parts.append(planning.stamped(planning.evaluate(project, times, plan, with_depot=True)))
        result = district_result(project, atlas, parts, "", Cancel())
        if any(each.kind == "fleet" for each in result.violations):
            raise ImpossibleError(
                f"Impossible, because of the pins and locks. {result.violations[0].message}"
            )
        if result.violations:
            raise RuntimeError(f"a district's plan is bad: {result.violations[0].message}")
        return result

    return finish


def _best_start(schools: Schools, starts: Sequence[Plan], cancel: Cancel) -> Result | None:
    """The best of the last few that keeps today's limits on today's buses."""
    project, valid = schools.project, []
    wanted = {school.id for school in schools.schools}
    for plan in [p for p in starts if p.settings.direction == project.settings.direction][-2:]:
        today = Plan(routes=plan.routes, settings=project.settings)
        result = evaluate_district(project, schools.atlas, today, cancel)
        is_whole = all(v.children for route in result.routes for v in route.stops)
        if (
            not result.violations
            and is_whole
            and {part.school.id for part in result.parts} == wanted
        ):
            valid.append(result)
    return min(valid, key=lambda each: (each.objective, each.total_regret), default=None)

"""Making plans."""

from dataclasses import replace

from busplanner import contest, planning
from busplanner.adjusting.repair import starts_for
from busplanner.curve import bus_curve, fleet_sizes
from busplanner.district.judging import district_paths
from busplanner.district.plans import district_plans, with_district
from busplanner.district.solving import solve_district
from busplanner.errors import InputError, NoPlanError
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.planning import Effort
from busplanner.solvers.compiling import compile_chaining
from busplanner.travel.measure import driven_paths
from busplanner.travel.times import TravelTimes
from busplanner_ui.document import Contents, Shown
from busplanner_ui.jobs.kernels import load_group, load_solver, load_tours
from busplanner_ui.jobs.measuring import ATLAS, ready
from busplanner_ui.worker import Job

SOLVING = "Solving…"


def solve(
    job: Job,
    project: Project,
    times: TravelTimes | None,
    effort: Effort,
    start: Plan | None = None,
    name: str = "",
    shown: Plan | None = None,
) -> Contents:
    """The project with one more plan. Better plans and bounds are offered as they are found."""
    known = ready(job, project, times)

    def offer(result: Result) -> None:
        job.offered.emit(Shown(result, driven_paths(known, result), passing=True))

    load_tours(job, project, effort)
    job.say(SOLVING)
    starts = [start] if start else starts_for(project, known, effort.algorithm, shown)
    result = planning.solve(
        project, known, effort, starts=starts, cancel=job.cancel, on_result=offer
    )
    project = project.with_plan(replace(result.plan, name=name))
    result = replace(result, plan=project.plans[-1])
    return Contents(project, known, Shown(result, driven_paths(known, result)))


def solve_all(job: Job, project: Project, effort: Effort) -> Contents:
    """The project with one more plan for all its schools."""
    load_solver(job)
    if project.settings.reuse_buses:
        load_group(job, "chaining", compile_chaining)
    starts = district_plans(project)
    result = solve_district(project, ATLAS, effort, starts=starts, cancel=job.cancel, tell=job.say)
    project, result = with_district(project, result)
    return Contents(project, None, Shown(result, district_paths(project, ATLAS, result)))


def try_fleets(job: Job, contents: Contents, effort: Effort) -> Contents:
    """Offer a plan for each size of fleet around the present one. They share the effort's time."""
    project, shown = contents.project, contents.shown
    buses = len(project.settings.fleet.buses) or (len(shown.result.routes) if shown else 0)
    if not buses:
        raise InputError("Solve once first, so that there is a number of buses to start from.")
    times, sizes, found = ready(job, project, contents.times), fleet_sizes(buses), False
    each = Effort(algorithm="search", time_limit=max((effort.time_limit or 0) / len(sizes), 0.1))
    job.say(SOLVING)
    for result in bus_curve(project, times, sizes, each, job.cancel):
        job.offered.emit(result)
        found = True
    job.cancel.check()
    if not found:
        raise NoPlanError(f"No plan was found with {sizes[0]} to {sizes[-1]} buses.")
    return replace(contents, times=times)


def run_all(job: Job, contents: Contents, effort: Effort) -> Contents:
    """Offer each algorithm's entry."""
    times = ready(job, contents.project, contents.times)
    load_tours(job, contents.project, replace(effort, algorithm="greedy-cover"))
    job.say(SOLVING)
    for entry in contest.run_all(contents.project, times, effort, job.cancel):
        job.offered.emit(entry)
    return replace(contents, times=times)

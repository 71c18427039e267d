"""The figures, the violations and the proven bound of a plan for all schools."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from busplanner import planning
from busplanner.cancel import Cancel
from busplanner.district.atlas import Atlas
from busplanner.district.plans import by_school, joined
from busplanner.errors import InputError
from busplanner.model.duties import combined, school_times
from busplanner.model.places import School, Stop
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.settings import Settings
from busplanner.model.units import Floats
from busplanner.model.variants import Objective
from busplanner.solvers.chaining.chains import fewest_vehicles
from busplanner.travel.measure import driven_paths

_NO_TIME_TO_UNLOAD = (
    "A bus is taken to need no time at a school. Set a margin to the bell, or a time at school "
    "(--margin, --turnaround)."
)


def schools_to_serve(project: Project, atlas: Atlas) -> list[School]:
    """Those that have a child at some stop."""
    found = [s for s in project.schools if any(p.children for p in atlas.stops_of(project, s))]
    if not found:
        raise InputError("No stop has any children, so there is nothing to plan.")
    return found


def check_goal(project: Project, settings: Settings) -> None:
    """Refuse what cannot be asked of several schools at once."""
    if settings.variant.tours:
        raise InputError(f"{settings.variant.name} plans for one school. Choose one (--school).")
    if settings.reuse_buses and not project.timed:
        raise InputError("Buses can be reused only where there are times of day.")


def evaluate_district(
    project: Project, atlas: Atlas, plan: Plan, cancel: Cancel | None = None
) -> Result:
    """A plan without parts is shared out by its stops. A school that it lacks has no routes."""
    settings, cancel = plan.settings, cancel or Cancel()
    check_goal(project, settings)
    project = replace(project, settings=settings)
    given = {part.settings.school: part for part in plan.parts}
    routes = {} if given else by_school(project, plan.routes)
    wanted = (
        {school.id for school in schools_to_serve(project, atlas)} | routes.keys() | given.keys()
    )
    results = []
    for school in (school for school in project.schools if school.id in wanted):
        cancel.check()
        part = given.get(school.id) or Plan(
            routes=tuple(routes.get(school.id, ())), settings=replace(settings, school=school.id)
        )
        times = atlas.times(project, school, cancel)
        results.append(planning.evaluate(project, times, part, with_depot=True))
    return district_result(project, atlas, results, plan.name, cancel)


def district_result(
    project: Project, atlas: Atlas, parts: Sequence[Result], name: str, cancel: Cancel
) -> Result:
    """The same from each school's result."""
    plan = joined([p.plan for p in parts], name)
    rank = {s.id: k for k, s in enumerate(project.schools)}
    settings = plan.settings
    project = replace(project, settings=settings)

    def empty_drive(other: School, school: School, stop: Stop) -> int:
        row = 1 + [each.id for each in atlas.stops_of(project, school)].index(stop.id)
        return int(atlas.empty_drives(project, school, cancel)[rank[other.id], row])

    result = combined(plan, parts, empty_drive)
    bounds, notes = [part.bound for part in parts if part.bound is not None], list(result.notes)
    bound: float | None = None
    if settings.reuse_buses:
        bound = vehicle_bound(project, atlas, parts, cancel)
        waits = (school_times(part.school, settings) for part in parts)
        notes += [_NO_TIME_TO_UNLOAD] * any(due == free for due, free in waits)
        parts = [planning.without_depot(part) for part in parts]
    elif bounds and settings.variant.objective in (Objective.REGRET, Objective.RATIO):
        bound = max(bounds)
    elif bounds:
        bound = round(math.fsum(bounds), 6)
    if bound is not None and bound <= result.objective <= bound + 1e-7:
        bound = result.objective
    return replace(result, bound=bound, notes=tuple(notes), parts=tuple(parts))


def vehicle_bound(
    project: Project, atlas: Atlas, parts: Sequence[Result], cancel: Cancel
) -> int | None:
    """From each school's proven fewest trips, and its shortest trip after each other school."""
    settings, rank = project.settings, {s.id: k for k, s in enumerate(project.schools)}
    counts = [p.plan.settings.variant.objective is Objective.BUSES and p.bound for p in parts]
    if not any(counts):
        return None
    due, free = np.array([school_times(part.school, settings) for part in parts]).T
    rows, reaches = [rank[part.school.id] for part in parts], np.zeros((len(parts),) * 2, np.bool_)
    for k, part in enumerate(parts):
        problem = planning.pose(project, atlas.times(project, part.school), part.plan.settings)
        served = [problem.index[stop.id] for stop in problem.wanted]
        trips = np.array([problem.leg(0, row) for row in served], np.int64) + problem.dwell_ticks[0]
        empty = atlas.empty_drives(project, part.school, cancel)[np.ix_(rows, served)]
        reaches[:, k] = (free[:, None] + empty + trips <= due[k]).any(axis=1)
    np.fill_diagonal(reaches, False)
    return fewest_vehicles([int(count or 0) for count in counts], reaches)


def district_paths(project: Project, atlas: Atlas, result: Result) -> tuple[Floats, ...]:
    """For each route, the points that its bus passes."""
    paths = (driven_paths(atlas.times(project, part.school), part) for part in result.parts)
    return tuple(path for each in paths for path in each)

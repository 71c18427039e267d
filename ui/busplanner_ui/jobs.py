"""The slow work behind the window's commands. It runs in a worker and touches no widget."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from busplanner import contest, planning
from busplanner.curve import bus_curve, fleet_sizes
from busplanner.drawing.layout import laid_out
from busplanner.errors import InputError, NoPlanError
from busplanner.formats.networks import read_network
from busplanner.formats.project_file import is_project
from busplanner.inputs import EXAMPLE, open_input
from busplanner.jit import is_compiled
from busplanner.model.graph import Graph
from busplanner.model.network import Matrix, Network, RoadMap, StraightLines
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.planning import Effort
from busplanner.travel.measure import check_reachable, driven_paths, measure
from busplanner.travel.snapping import covers
from busplanner.travel.times import TravelTimes
from busplanner_ui.document import Contents, Shown
from busplanner_ui.worker import Job, lasting_objects

T = TypeVar("T")

SOLVING = "Solving…"

_SMALL_FILE = 100_000


def open_source(job: Job, source: str, network: Path | None, previous: Project | None) -> Contents:
    """Open a project, an example or a stop list.

    A new stop list keeps the settings of the `previous` project, and its network if that fits.
    """
    if source.startswith(EXAMPLE):
        project, is_stop_list = open_input(source), False
    else:
        project = _read(job, Path(source), open_input, source)
        is_stop_list = not is_project(Path(source))
    planning.require_school(project, Path(source).name)
    if is_stop_list and previous and not isinstance(project.network, Graph):
        project = _inherit(project, previous)
    if len(project.schools) > 1 and project.settings.school is None:
        project = project.with_settings(school=project.schools[0].id)
    if network:
        return open_network(job, project, network)
    project = laid_out(project) if isinstance(project.network, Graph) else project
    return measured(job, project, strict=is_stop_list and not isinstance(project.network, Graph))


def open_network(job: Job, project: Project, path: Path) -> Contents:
    """The project on another map or matrix."""
    network = _read(job, path, read_network, path)
    return measured(job, laid_out(with_network(project, network)), strict=True)


def with_network(project: Project, network: Network) -> Project:
    """The project on a network. Limits in seconds mean nothing in abstract units, and are reset."""
    changed = replace(project, network=network)
    if changed.timed == project.timed:
        return changed
    return changed.with_settings(max_regret=None, max_ride=None, dwell=None, dwell_per_child=None)


def measured(job: Job, project: Project, strict: bool = False) -> Contents:
    """The project with its times and newest plan. With `strict`, every stop must be reachable."""
    school = project.school(project.settings.school)
    places = (school, *project.stops_of(school))
    if isinstance(project.network, StraightLines) and not all(p.position for p in places):
        return Contents(project)
    _compile(job)
    doing = "Working out travel times…"
    job.say(doing)
    times = measure(project, school, job.cancel, lambda share: job.say(doing, share))
    if strict:
        check_reachable(project, times, project.settings.direction)
    plans = planning.plans_at_hand(project) or planning.plans_of_school(project)
    return Contents(project, times, Shown.of(project, times, plans[-1]) if plans else None)


def solve(
    job: Job,
    project: Project,
    times: TravelTimes | None,
    effort: Effort,
    start: Plan | None = None,
    name: str = "",
) -> Contents:
    """The project with one more plan. Better plans and bounds are offered as they are found."""
    known = ready(job, project, times)

    def offer(result: Result) -> None:
        job.offered.emit(Shown(result, driven_paths(known, result), passing=True))

    job.say(SOLVING)
    starts = [start] if start else planning.plans_at_hand(project, effort.algorithm)
    result = planning.solve(
        project, known, effort, starts=starts, cancel=job.cancel, on_result=offer
    )
    project = project.with_plan(replace(result.plan, name=name))
    result = replace(result, plan=project.plans[-1])
    return Contents(project, known, Shown(result, driven_paths(known, result)))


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
    job.say(SOLVING)
    for entry in contest.run_all(contents.project, times, effort, job.cancel):
        job.offered.emit(entry)
    return replace(contents, times=times)


def ready(job: Job, project: Project, times: TravelTimes | None) -> TravelTimes:
    """The project's times, measured now if they are not at hand, with the solver loaded."""
    times = times or measured(job, replace(project, plans=())).times
    if times is None:
        raise InputError("There are no travel times yet. Open a matrix under Roads.")
    _compile(job)
    return times


def _read(job: Job, path: Path, reader: Callable[..., T], argument: object) -> T:
    job.say(f"Reading {path.name}…")
    if not path.is_file() or path.stat().st_size < _SMALL_FILE:
        return reader(argument)
    return job.in_child_process(reader, argument)


def _compile(job: Job) -> None:
    if planning.load_libraries.cache_info().currsize:
        return
    if not is_compiled():
        job.say("Preparing the solver (first start only)…")
        job.in_child_process(planning.compile_kernels)
    with lasting_objects():
        planning.compile_kernels()
        planning.load_libraries()


def _inherit(project: Project, previous: Project) -> Project:
    network = previous.network
    if isinstance(network, RoadMap):
        fits = project.geographic and all(place.position for place in project.places)
        fits = fits and covers(network, project.schools[0])
    else:
        ids = {place.id for place in project.places}
        fits = isinstance(network, Matrix) and ids == {place.id for place in previous.places}
    if fits:
        project = replace(project, network=network)
    if project.timed != previous.timed:
        return project.with_settings(fleet=previous.settings.fleet)
    return replace(project, settings=replace(previous.settings, school=None))

"""The slow work behind the window's commands. It runs in a worker and touches no widget."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from busplanner import contest, inputs, planning
from busplanner.adjusting.repair import starts_for
from busplanner.curve import bus_curve, fleet_sizes
from busplanner.drawing.layout import laid_out
from busplanner.errors import InputError, NoPlanError
from busplanner.formats.kinds import Kind
from busplanner.jit import is_compiled
from busplanner.model.findings import refuse
from busplanner.model.graph import Graph
from busplanner.model.network import Matrix, RoadMap, StraightLines
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.planning import Effort
from busplanner.review.checks import survey
from busplanner.solvers.briefs import compile_tours
from busplanner.solvers.catalogue import find_algorithm
from busplanner.travel.measure import driven_paths
from busplanner.travel.snapping import covers
from busplanner.travel.times import TravelTimes
from busplanner_ui.document import Contents, Shown
from busplanner_ui.worker import Job, lasting_objects

T = TypeVar("T")

SOLVING = "Solving…"

_SMALL_FILE = 100_000


def open_file(job: Job, source: str, network: Path | None, previous: Project | None) -> Contents:
    """Open a project, an example, or a file that needs no choices."""
    path, is_example = Path(source), source.startswith(inputs.EXAMPLE)
    project, _ = (
        inputs.open_input(source) if is_example else read(job, path, inputs.open_input, source)
    )
    saved = inputs.kind_of_input(source) is Kind.PROJECT
    return begin(job, project, path.name, network, None if saved else previous)


def begin(
    job: Job,
    project: Project,
    name: str,
    network: Path | None,
    previous: Project | None,
    order: Sequence[str] = (),
) -> Contents:
    """Make ready a project that was just read.

    It keeps the settings of the `previous` project, and its network if that fits.
    """
    planning.require_school(project, name)
    if previous and not (isinstance(project.network, Graph) or project.settings.problem):
        project = _inherit(project, previous)
    if network:
        return open_network(job, project, network, order)
    return settle(
        job,
        laid_out(project)
        if isinstance(project.network, Graph) or (project.settings.problem and not project.timed)
        else project,
    )


def open_network(job: Job, project: Project, path: Path, order: Sequence[str] = ()) -> Contents:
    """The project on another map or matrix."""
    network = read(job, path, inputs.read_network, path)
    return on_network(job, laid_out(inputs.with_network(project, network, order)))


def on_network(job: Job, project: Project) -> Contents:
    """A new network means new walks, unless plans rest on the old ones."""
    return settle(job, project, afresh=not project.plans)


def settle(job: Job, project: Project, afresh: bool = False, plan: Plan | None = None) -> Contents:
    """The project with its addresses found, its pupils at stops, and its times measured."""
    if len(project.schools) > 1 and project.settings.school is None:
        project = project.with_settings(school=project.schools[0].id)
    if project.pupils:
        load_solver(job)
        job.say("Giving pupils their stops…")
    return measured(job, inputs.settled(project, afresh, job.cancel), plan)


def measured(job: Job, project: Project, plan: Plan | None = None) -> Contents:
    """The project with its times, this plan or else its newest, and what the checks find."""
    school = project.school(project.settings.school)
    load_solver(job)
    doing = "Working out travel times…"
    job.say(doing)
    times, findings = survey(project, school, job.cancel, lambda share: job.say(doing, share))
    plans = planning.plans_at_hand(project) or planning.plans_of_school(project)
    plans += (each for each in project.plans if each is plan)
    shown = Shown.of(project, times, plans[-1]) if plans and times else None
    return Contents(project, times, shown, findings)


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


def ready(job: Job, project: Project, times: TravelTimes | None) -> TravelTimes:
    """The project's times, measured now if they are not at hand, with the solver loaded."""
    if times is None:
        found = measured(job, replace(project, plans=()))
        if (times := found.times) is None:
            refuse(found.findings or (), project.settings.direction)
    load_solver(job)
    assert times
    return times


def read(job: Job, path: Path, reader: Callable[..., T], argument: object) -> T:
    """Call a file's reader, in a process of its own if the file is large."""
    job.say(f"Reading {path.name}…")
    if not path.is_file() or path.stat().st_size < _SMALL_FILE:
        return reader(argument)
    return job.in_child_process(reader, argument)


def load_solver(job: Job) -> None:
    """Load the kernels and the libraries, compiling at the very first start."""
    if planning.load_libraries.cache_info().currsize:
        return
    if not is_compiled():
        job.say("Preparing the solver (first start only)…")
        job.in_child_process(planning.compile_kernels)
    with lasting_objects():
        planning.compile_kernels()
        planning.load_libraries()


def load_tours(job: Job, project: Project, effort: Effort) -> None:
    """The same for the kernels of tours, if this solve needs them."""
    needed = planning.uses_tours(find_algorithm(effort.algorithm), project.settings)
    if needed and not compile_tours.cache_info().currsize:
        if not is_compiled("tours"):
            job.say("Preparing the solver for this goal (once only)…")
            job.in_child_process(compile_tours)
        with lasting_objects():
            compile_tours()


def _inherit(project: Project, previous: Project) -> Project:
    network = previous.network
    if isinstance(network, RoadMap):
        fits = covers(network, project)
    else:
        ids = {place.id for place in project.places}
        fits = isinstance(network, Matrix) and ids == {place.id for place in previous.places}
    if fits and isinstance(project.network, StraightLines):
        project = replace(project, network=network)
    if project.timed != previous.timed:
        return project.with_settings(fleet=previous.settings.fleet)
    return replace(project, settings=replace(previous.settings, school=None, start=None, end=None))

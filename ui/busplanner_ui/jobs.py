"""The slow work behind the window's commands. It runs in a worker and touches no widget."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import _lru_cache_wrapper
from pathlib import Path
from typing import TypeVar

from busplanner import contest, inputs, planning
from busplanner.adjusting.repair import starts_for
from busplanner.curve import bus_curve, fleet_sizes
from busplanner.district.atlas import Atlas
from busplanner.district.judging import district_paths, evaluate_district
from busplanner.district.plans import district_plans, with_district
from busplanner.district.solving import solve_district
from busplanner.drawing.layout import laid_out
from busplanner.errors import InputError, NoPlanError
from busplanner.formats.choices import GUESS
from busplanner.formats.kinds import Kind
from busplanner.jit import is_compiled
from busplanner.model.findings import refuse
from busplanner.model.graph import Graph
from busplanner.model.network import Matrix, RoadMap, StraightLines
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.planning import Effort
from busplanner.review.checks import review_all, survey
from busplanner.solvers.briefs import compile_tours
from busplanner.solvers.catalogue import find_algorithm
from busplanner.solvers.chaining.search import compile_chaining
from busplanner.travel.measure import driven_paths, measure
from busplanner.travel.snapping import covers
from busplanner.travel.times import TravelTimes
from busplanner_ui.document import Contents, Shown
from busplanner_ui.worker import Job, lasting_objects

T = TypeVar("T")

SOLVING, MEASURING = "Solving…", "Working out travel times…"

ATLAS = Atlas()
"""The travel times of a district's schools, so that turning from one to another is quick."""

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
    job.say(doing := f"Reading {path.name}…")
    if _is_small(path):
        network = inputs.read_network(path)
    else:
        places = inputs.places_to_cover(project)
        network = job.in_child_process(inputs.read_network, path, GUESS, places, doing=doing)
    return on_network(job, laid_out(inputs.with_network(project, network, order)))


def on_network(job: Job, project: Project) -> Contents:
    """A new network means new walks, unless plans rest on the old ones."""
    return settle(job, project, afresh=not project.plans)


def settle(job: Job, project: Project, afresh: bool = False, plan: Plan | None = None) -> Contents:
    """The project with its addresses found, its pupils at stops, and its times measured."""
    if project.pupils:
        load_solver(job)
        job.say("Giving pupils their stops…")
    return measured(job, inputs.settled(project, afresh, job.cancel), plan)


def measured(job: Job, project: Project, plan: Plan | None = None) -> Contents:
    """The project with its times, this plan or else its newest, and what the checks find."""
    load_solver(job)
    job.say(MEASURING)
    if project.is_district:
        return _measured_district(job, project, plan)
    school = project.school(project.settings.school)
    times, findings = survey(
        project,
        school,
        job.cancel,
        lambda share: job.say(MEASURING, share),
        ATLAS.times if project.schools[1:] else measure,
    )
    own = planning.plans_of_school(project)
    for way in {each.settings.direction for each in own}:
        if times:
            times.going(way)  # Here, and not when the window lists the plans.
    plans = planning.plans_at_hand(project) or [*own]
    plans += (
        each
        for each in own
        if plan and (each is plan or (plan.parts and each.district == plan.name))
    )
    shown = Shown.of(project, times, plans[-1]) if plans and times else None
    return Contents(project, times, shown, findings)


def _measured_district(job: Job, project: Project, plan: Plan | None) -> Contents:
    """A district's times are measured only for a plan, since they take long."""
    plans, findings = district_plans(project), tuple(review_all(project))
    plans += [each for each in plans if each.settings.direction == project.settings.direction]
    plans += [each for each in plans if plan and each.name in (plan.name, plan.district)]
    if not plans or any(finding.blocks for finding in findings):
        return Contents(project, findings=findings)
    result = evaluate_district(project, ATLAS, plans[-1], job.cancel)
    return Contents(project, None, Shown(result, district_paths(project, ATLAS, result)), findings)


def solve_all(job: Job, project: Project, effort: Effort) -> Contents:
    """The project with one more plan for all its schools."""
    load_solver(job)
    if project.settings.reuse_buses:
        _load_group(job, "chaining", compile_chaining)
    starts = district_plans(project)
    result = solve_district(project, ATLAS, effort, starts=starts, cancel=job.cancel, tell=job.say)
    project, result = with_district(project, result)
    return Contents(project, None, Shown(result, district_paths(project, ATLAS, result)))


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
    if project.is_district:
        raise InputError("This works on one school. Choose one under Stops.")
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
    return reader(argument) if _is_small(path) else job.in_child_process(reader, argument)


def _is_small(path: Path) -> bool:
    return not path.is_file() or path.stat().st_size < _SMALL_FILE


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
    if planning.uses_tours(find_algorithm(effort.algorithm), project.settings):
        _load_group(job, "tours", compile_tours)


def _load_group(job: Job, group: str, compile_: "_lru_cache_wrapper[None]") -> None:
    if not compile_.cache_info().currsize:
        if not is_compiled(group):
            job.say("Preparing the solver for this goal (once only)…")
            job.in_child_process(compile_)
        with lasting_objects():
            compile_()


def _inherit(project: Project, previous: Project) -> Project:
    network = previous.network
    if isinstance(network, RoadMap):
        fits = covers(network, project)
    else:
        ids = {place.id for place in project.places}
        fits = isinstance(network, Matrix) and ids == {place.id for place in previous.places}
    if fits and isinstance(project.network, StraightLines):
        project = replace(project, network=network, driving=previous.driving)
    if project.timed != previous.timed:
        return project.with_settings(fleet=previous.settings.fleet)
    return replace(project, settings=replace(previous.settings, school=None, start=None, end=None))

"""What each command does. Results go to standard output, and messages to standard error."""

import signal
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from busplanner import api, loading, planning, warming
from busplanner.adjusting.edits import Version
from busplanner.adjusting.repair import starts_for
from busplanner.calibration import calibrated
from busplanner.cancel import Cancel
from busplanner.errors import InputError
from busplanner.formats.lists.stop_list import UNCOUNTED
from busplanner.formats.plan_file import Routes
from busplanner.formats.tables.columns import require
from busplanner.inputs import EXAMPLE
from busplanner.jit import is_compiled
from busplanner.model.findings import refuse
from busplanner.model.project import Project
from busplanner.model.units import format_amount, parse_amount
from busplanner.model.variants import VARIANTS
from busplanner.pupils.changes import describe
from busplanner.reports.detours import detours
from busplanner.review import fixes
from busplanner.review.checks import survey
from busplanner.solvers.catalogue import find_algorithm
from busplanner.travel.measure import driven_paths
from busplanner.travel.times import TravelTimes
from busplanner_ui import qt_start
from busplanner_ui.cli.district import check_all, solve_all, tell_lateness
from busplanner_ui.cli.driving import pairs, with_roadworks
from busplanner_ui.cli.handing_over import hand_over, style_of
from busplanner_ui.cli.output import blaming, check_targets, tell
from busplanner_ui.cli.overrides import with_options
from busplanner_ui.cli.plans import changed, plan_file, plan_named, with_routes, with_rules
from busplanner_ui.cli.reading import request_of

VIOLATIONS = 1


def window(options: Namespace) -> int:
    """Open the window."""
    if options.input and not options.input.startswith(EXAMPLE) and not Path(options.input).exists():
        raise InputError(
            f"“{options.input}” is neither a file nor a command. See busplanner --help."
        )
    if not qt_start.has_display():
        raise InputError(
            "There is no display, so the window cannot open. To plan without one, try:\n"
            "  busplanner solve example:lakeside --export lakeside.pdf"
        )
    qt_start.check_libraries(window=True)
    from busplanner_ui.application import run_window

    return run_window(options.input, options.network)


def solve(options: Namespace) -> int:
    """Make a plan."""
    effort = planning.Effort(
        algorithm=options.algorithm,
        time_limit=options.time_limit,
        iterations=options.iterations,
        seed=options.seed,
        threads=options.threads,
        steps=options.steps,
        epsilon=options.epsilon,
    )
    project, routes, given = _load(options), plan_file(options), None
    if project.is_district:
        with _interruptible() as cancel:
            solve_all(project, options, routes, effort, cancel)
        return 0
    project = with_roadworks(project, options)
    if routes:
        project, given = with_routes(project, routes, options.plan)
    elif options.plan:
        given = plan_named(project, options.plan)
    project, times = _checked(with_rules(project, options, given), options)
    if routes and given:
        project = Version.adding(project, times, given).project
        given = project.plans[-1]
    algorithm = find_algorithm(effort.algorithm)
    if warming.uses_tours(algorithm, project.settings) and not is_compiled("tours"):
        tell(
            "Preparing the solver for tours. This happens once, and is not part of the time limit."
        )
    if effort.epsilon and not algorithm.takes_epsilon:
        tell(f"Note: {algorithm.name} takes no notice of --epsilon.")
    with _interruptible() as cancel, planning.pausing_collections(project):
        starts = starts_for(project, times, effort.algorithm, given)
        result = planning.solve(project, times, effort, starts=starts, cancel=cancel)
    if options.steps and not result.steps:
        tell(f"Note: {effort.algorithm} has no steps. The thesis's algorithms do (--algorithm).")
    project = project.with_plan(result.plan)
    options.against = options.against or (given and given.name)
    hand_over(options, Version(project, times, replace(result, plan=project.plans[-1])))
    return 0


def check(options: Namespace) -> int:
    """Evaluate a plan that was made elsewhere, or one of the project's."""
    project, routes = _with_plan_file(options)
    if project.is_district:
        return VIOLATIONS if check_all(project, options, routes).violations else 0
    version = _on_todays_roads(_version(project, options, routes), options)
    hand_over(options, version, compares=True)
    return VIOLATIONS if version.result.violations else 0


def adjust(options: Namespace) -> int:
    """Change a plan by hand, or only export it."""
    project, routes = _with_plan_file(options)
    if project.is_district:
        check_all(project, options, routes)
        return 0
    before = _on_todays_roads(_version(project, options, routes), options)
    version = changed(before, options)
    same_way = version.plan.settings.direction == before.plan.settings.direction
    changes = version is not before
    hand_over(options, version, changes, before.plan if changes and same_way else None)
    if changes or version.result.out_of_date:
        tell_lateness(version.project, version.plan)
    return 0


def _with_plan_file(options: Namespace) -> tuple[Project, Routes | None]:
    """A result's file says which question it answers, unless the options do."""
    routes = plan_file(options)
    if routes and options.problem is None and routes.problem in VARIANTS:
        options.problem = routes.problem
    if routes and options.reuse_buses is None and options.school is None:
        options.reuse_buses = routes.reuse_buses
    return _load(options), routes


def _on_todays_roads(version: Version, options: Namespace) -> Version:
    """The plan after the options' roadworks and driven times, with a word on what changes."""
    if (project := with_roadworks(version.project, options)) is not version.project:
        before, version = version, Version.of(*_checked(project, options), version.plan)
        old, new = ((v.result, driven_paths(v.times, v.result)) for v in (before, version))
        tell("\n".join(detours(old, new)))
    if options.driven:
        with blaming("driven"):
            took = {bus: parse_amount(time, True) for bus, time in pairs(options.driven)}
            found = calibrated(version, took)
        tell(found.summary)
        for fit in found.fits:
            planned, driven = (format_amount(time, True) for time in (fit.planned, fit.took))
            tell(f"Bus {fit.bus}: planned {planned}, took {driven}; now it is {fit.remainder}.")
        version = Version.of(*_checked(found.project, options), version.plan)
    return version


def _version(project: Project, options: Namespace, routes: Routes | None) -> Version:
    """The plan that the options name. A project's own plan is judged by its own settings."""
    if routes:
        project, plan = with_routes(project, routes, options.plan)
        return Version.adding(*_checked(with_rules(project, options, plan), options), plan)
    plan = plan_named(project, options.plan)
    own = replace(project, settings=replace(plan.settings, school=project.settings.school))
    settings = replace(with_options(own, options).settings, school=plan.settings.school)
    if settings != plan.settings:
        project = project.with_plan_replaced(plan, plan := replace(plan, settings=settings))
    return Version.of(*_checked(with_rules(project, options, plan), options), plan)


def algorithms(_: Namespace) -> int:
    """List the catalogue."""
    for entry in api.algorithms():
        print(f"{entry.name}\n  {entry.summary}\n  solves:    {', '.join(entry.problems)}")
        print(f"  needs:     {entry.needs}\n  guarantee: {entry.guarantee}")
        print(f"  thesis:    {entry.thesis}")
    return 0


def _load(options: Namespace) -> Project:
    check_targets(options)
    style_of(options)
    project, readings, changes = loading.load(request_of(options))
    planning.require_school(project, Path(options.input).name)
    for reading in readings[:1]:
        if (
            "kind" in reading.table.header.cells
            and not reading.table.sheet.roles
            and any(n.endswith(UNCOUNTED) for n in project.notes)
        ):
            advice = "Add it, or give every stop the same number (--children N)."
            require(reading.table, reading.columns, ["children"], advice)
    for line in describe(changes) if changes else ():
        tell(line)
    return with_options(project, options)


def _checked(project: Project, options: Namespace) -> tuple[Project, TravelTimes]:
    """The project with its times, once nothing that the checks find is in the way."""
    if not is_compiled():
        tell("Preparing the solver. This happens once, and is not part of the time limit.")
    school, direction = project.school(project.settings.school), project.settings.direction
    times, findings = survey(project, school)
    if options.leave_out_unreachable and (ids := fixes.blocking_stops(findings, direction)):
        project = fixes.left_out(project, ids)
        times, findings = survey(project, school)
    refuse(findings, direction)
    assert times
    return project, times


@contextmanager
def _interruptible() -> Iterator[Cancel]:
    """While inside, Ctrl+C ends the solve and keeps its best plan."""
    cancel = Cancel()
    if threading.current_thread() is not threading.main_thread():
        yield cancel
        return
    previous = signal.signal(signal.SIGINT, lambda *_: cancel.set())
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, previous)

"""What each command does. Results go to standard output, and messages to standard error."""

import signal
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from busplanner import api, loading, planning
from busplanner.cancel import Cancel
from busplanner.drawing.layout import laid_out
from busplanner.errors import InputError
from busplanner.formats.lists.stop_list import UNCOUNTED
from busplanner.formats.plan_file import read_routes
from busplanner.formats.result_json import result_data
from busplanner.formats.tables.columns import require
from busplanner.inputs import EXAMPLE
from busplanner.jit import is_compiled
from busplanner.model.findings import refuse
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.variants import VARIANTS
from busplanner.pupils.roster import describe
from busplanner.reports.summary import headline, key_figures, pupils_summary
from busplanner.reports.tables import as_text, bus_table
from busplanner.review import fixes
from busplanner.review.checks import survey
from busplanner.travel.measure import driven_paths, measure
from busplanner.travel.times import TravelTimes
from busplanner_ui import qt_start
from busplanner_ui.cli.output import check_targets, tell, write_json
from busplanner_ui.cli.overrides import with_options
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
    )
    project, times = _checked(_load(options), options)
    with _interruptible() as cancel, planning.pausing_collections(project):
        starts = planning.plans_at_hand(project, effort.algorithm)
        result = planning.solve(project, times, effort, starts=starts, cancel=cancel)
    if options.steps and not result.steps:
        tell(f"Note: {effort.algorithm} has no steps. The thesis's algorithms do (--algorithm).")
    _hand_over(options, project, times, result)
    return 0


def check(options: Namespace) -> int:
    """Evaluate a plan that was made elsewhere."""
    routes, problem, notes = read_routes(options.plan, request_of(options).choices_for("plan"))
    if options.problem is None and problem in VARIANTS:
        options.problem = problem
    project = _load(options)
    called = {visit.stop for route in routes for visit in route.visits}
    project = fixes.taken_back(project, called & {stop.id for stop in project.spare})
    project, times = _checked(replace(project, notes=(*project.notes, *notes)), options)
    result = planning.evaluate(project, times, planning.adopt(project, routes))
    _hand_over(options, project, times, result)
    return VIOLATIONS if result.violations else 0


def algorithms(_: Namespace) -> int:
    """List the catalogue."""
    for entry in api.algorithms():
        print(f"{entry.name}\n  {entry.summary}\n  solves:    {', '.join(entry.problems)}")
        print(f"  needs:     {entry.needs}\n  guarantee: {entry.guarantee}")
        print(f"  thesis:    {entry.thesis}")
    return 0


def _load(options: Namespace) -> Project:
    check_targets(options)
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


def _hand_over(options: Namespace, project: Project, times: TravelTimes, result: Result) -> None:
    if pupils := project.pupils_of(result.school):
        tell(f"{pupils_summary(pupils)}.")
    for note in result.notes:
        tell(f"Note: {note}")
    for violation in result.violations:
        tell(f"Violation: {violation.message}")
    project = project.with_plan(result.plan)
    if options.save:
        api.save(project, options.save)
        tell(f"Saved {options.save}")
    if options.export:
        from busplanner_ui.printing.export import export

        qt_start.start_for_drawing()
        drawn = laid_out(project)
        paths = driven_paths(times if drawn is project else measure(drawn, result.school), result)
        for path in options.export:
            export(path, drawn, result, paths, options.paper)
            tell(f"Wrote {path}")
    if options.json:
        write_json(options.json, result_data(result))
    if options.json == "-":
        tell(headline(result))
    else:
        figures = ". ".join(f"{name}: {value}" for name, value in key_figures(result))
        print(f"{headline(result)}\n{figures}.\n\n{as_text(bus_table(result))}")

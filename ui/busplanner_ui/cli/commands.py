"""What each command does. Results go to standard output, and messages to standard error."""

import json
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from busplanner import api, planning
from busplanner.cancel import Cancel
from busplanner.drawing.layout import laid_out
from busplanner.errors import InputError
from busplanner.formats.files import check_writable, write_bytes
from busplanner.formats.plan_file import read_routes
from busplanner.formats.project_file import ENDING
from busplanner.formats.result_json import places_data, result_data
from busplanner.inputs import EXAMPLE
from busplanner.jit import is_compiled
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.units import counted
from busplanner.model.variants import VARIANTS
from busplanner.reports.summary import headline, key_figures, network_summary
from busplanner.reports.tables import as_text, bus_table
from busplanner.travel.measure import check_reachable, driven_paths, measure
from busplanner.travel.times import TravelTimes
from busplanner_ui import qt_start
from busplanner_ui.cli.overrides import with_options

VIOLATIONS = 1


def tell(message: str) -> None:
    """Say something to the user."""
    print(message, file=sys.stderr)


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
    project, times = _load(options)
    with _interruptible() as cancel, planning.pausing_collections(project):
        starts = planning.plans_at_hand(project, effort.algorithm)
        result = planning.solve(project, times, effort, starts=starts, cancel=cancel)
    if options.steps and not result.steps:
        tell(f"Note: {effort.algorithm} has no steps. The thesis's algorithms do (--algorithm).")
    _hand_over(options, project, times, result)
    return 0


def check(options: Namespace) -> int:
    """Evaluate a plan that was made elsewhere."""
    routes, problem = read_routes(options.plan, options.encoding)
    if options.problem is None and problem in VARIANTS:
        options.problem = problem
    project, times = _load(options)
    check_reachable(project, times, project.settings.direction)
    result = planning.evaluate(project, times, planning.adopt(project, routes))
    _hand_over(options, project, times, result)
    return VIOLATIONS if result.violations else 0


def inspect(options: Namespace) -> int:
    """Show what was read."""
    _check_targets(options)
    project = api.load(options.input, network=options.network, encoding=options.encoding)
    warnings = list(project.notes)
    if not project.schools:
        warnings.append("There is no school. Planning needs a row whose kind is “school”.")
    for school in project.schools if options.network else ():
        try:
            times = measure(project, school)
            warnings += times.notes
            check_reachable(project, times, project.settings.direction)
        except InputError as error:
            warnings.append(str(error))
    if options.json:
        _write_json(options.json, places_data(project, warnings))
    if options.json != "-":
        children = counted(sum(stop.children for stop in project.stops), "child", "children")
        print(
            f"{counted(len(project.schools), 'school')}, {counted(len(project.stops), 'stop')},",
            f"{children}, {counted(len(project.plans), 'plan')}. {network_summary(project)}.",
        )
        for warning in warnings:
            tell(f"Note: {warning}")
    return 0


def algorithms(_: Namespace) -> int:
    """List the catalogue."""
    for entry in api.algorithms():
        print(f"{entry.name}\n  {entry.summary}\n  solves:    {', '.join(entry.problems)}")
        print(f"  needs:     {entry.needs}\n  guarantee: {entry.guarantee}")
        print(f"  thesis:    {entry.thesis}")
    return 0


def _load(options: Namespace) -> tuple[Project, TravelTimes]:
    _check_targets(options)
    project = api.load(options.input, network=options.network, encoding=options.encoding)
    planning.require_school(project, Path(options.input).name)
    project = with_options(project, options)
    if not is_compiled():
        tell("Preparing the solver. This happens once, and is not part of the time limit.")
    return project, measure(project, project.school(project.settings.school))


def _check_targets(options: Namespace) -> None:
    """Find out before the work, not after it, that its results cannot be written."""
    exports, save = getattr(options, "export", []), getattr(options, "save", None)
    if save and save.suffix.lower() != ENDING:
        raise InputError(f"--save: a project's name ends in {ENDING}, and {save.name} does not.")
    if exports:
        qt_start.check_libraries(window=False)
        from busplanner_ui.printing.export import check_ending

        for path in exports:
            check_ending(path)
    targets = [*exports, *([Path(options.json)] if options.json not in (None, "-") else [])]
    sources = [Path(options.input), options.network]
    for target in targets:
        if any(source and source.resolve() == target.resolve() for source in sources):
            raise InputError(
                f"{target} is an input, and would be overwritten. Choose another name."
            )
    for target in filter(None, (*targets, save)):
        check_writable(target)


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
        _write_json(options.json, result_data(result))
    if options.json == "-":
        tell(headline(result))
    else:
        figures = ". ".join(f"{name}: {value}" for name, value in key_figures(result))
        print(f"{headline(result)}\n{figures}.\n\n{as_text(bus_table(result))}")


def _write_json(target: str, data: dict[str, Any]) -> None:
    text = json.dumps(data, indent=1, allow_nan=False)
    if target == "-":
        print(text)
    else:
        write_bytes(Path(target), f"{text}\n".encode())

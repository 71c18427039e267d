"""The commands' work where all of a project's schools are planned at once."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from busplanner import planning, publishing
from busplanner.cancel import Cancel
from busplanner.district.atlas import Atlas
from busplanner.district.judging import district_paths, evaluate_district, schools_to_serve
from busplanner.district.plans import district_plans, joined, with_district
from busplanner.district.solving import solve_district
from busplanner.errors import InputError, listing
from busplanner.formats.plan_file import Routes
from busplanner.jit import is_compiled
from busplanner.model.findings import refuse
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.reports.detours import detours
from busplanner.review import fixes
from busplanner.review.checks import survey
from busplanner_ui.cli.driving import with_roadworks
from busplanner_ui.cli.handing_over import deliver, style_of
from busplanner_ui.cli.output import tell
from busplanner_ui.cli.overrides import with_options
from busplanner_ui.cli.plans import CHANGES, with_rules


def solve_all(
    project: Project,
    options: Namespace,
    routes: Routes | None,
    effort: planning.Effort,
    cancel: Cancel,
) -> None:
    """Make a plan."""
    given = [_plan(project, options, routes)] if options.plan else []
    atlas = Atlas()
    project = _checked(with_roadworks(project, options), atlas, options)
    if project.settings.reuse_buses and not is_compiled("chaining"):
        tell("Preparing to reuse buses. This happens once, and is not part of the time limit.")
    starts = [*district_plans(project), *given]
    result = solve_district(project, atlas, effort, starts=starts, cancel=cancel)
    project, result = with_district(project, result, options.name or "")
    _hand_over(project, atlas, result, options)


def check_all(project: Project, options: Namespace, routes: Routes | None) -> Result:
    """Evaluate a plan, and export it."""
    plan, atlas = _plan(project, options, routes), Atlas()
    if not routes:
        settings = with_options(replace(project, settings=plan.settings), options).settings
        own = [replace(p, settings=replace(settings, school=p.settings.school)) for p in plan.parts]
        plan = joined(own, plan.name)
    worked = with_roadworks(project, options)
    before = None
    if worked is not project:
        old = evaluate_district(project, atlas, plan)
        before = old, district_paths(project, atlas, old)
    project = _checked(worked, atlas, options)
    result = evaluate_district(project, atlas, plan)
    for line in detours(before, (result, district_paths(project, atlas, result))) if before else ():
        tell(line)
    if routes:
        project, result = with_district(project, result, options.name or plan.name)
    elif options.name:
        project = project.with_plan_renamed(plan, options.name)
    _hand_over(project, atlas, result, options)
    return result


def tell_lateness(project: Project, plan: Plan) -> None:
    """Say what a change at one school does to the buses that go on to others."""
    if plan.district and plan.settings.reuse_buses:
        whole = next(each for each in district_plans(project) if each.name == plan.district)
        for violation in evaluate_district(project, Atlas(), whole).violations:
            if violation.kind == "late":
                tell(f"Violation in {plan.district}: {violation.message}")


def _plan(project: Project, options: Namespace, routes: Routes | None) -> Plan:
    if routes:
        return Plan(routes=routes.routes, settings=project.settings, name=Path(options.plan).stem)
    plans = district_plans(project)
    same_way = [plan for plan in plans if plan.settings.direction == project.settings.direction]
    named = [plan for plan in plans if plan.name.casefold() == (options.plan or "").casefold()]
    if found := named if options.plan else same_way or plans:
        return found[-1]
    known = f"Choose from {listing([p.name for p in plans])}," if plans else "Solve first,"
    raise InputError(
        f"There is no such plan for all schools. {known} or name one school (--school)."
    )


def _checked(project: Project, atlas: Atlas, options: Namespace) -> Project:
    for name in (*CHANGES, "lock", "driven", "against"):
        if getattr(options, name, None):
            raise InputError(f"--{name.replace('_', '-')} works on one school. Name it (--school).")
    project, direction = with_rules(project, options, None), project.settings.direction
    found = [
        finding
        for school in schools_to_serve(project, atlas)
        for finding in survey(project, school, measure=atlas.times).findings
    ]
    if options.leave_out_unreachable and (ids := fixes.blocking_stops(found, direction)):
        return fixes.left_out(project, ids)
    refuse(found, direction)
    return project


def _hand_over(project: Project, atlas: Atlas, result: Result, options: Namespace) -> None:
    style = style_of(options)
    deliver(
        options, project, result, lambda: publishing.district_handout(project, atlas, result, style)
    )

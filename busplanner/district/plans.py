"""A district's plan is a plan for each school. A project holds those, under the district's name."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.route import Route
from busplanner.planning import plans_of_school


def joined(parts: Sequence[Plan], name: str = "") -> Plan:
    """One plan of the schools' plans."""
    first = parts[0]
    return Plan(
        routes=tuple(route for part in parts for route in part.routes),
        settings=replace(first.settings, school=None),
        name=name,
        algorithm=first.algorithm,
        solve_seconds=first.solve_seconds,
        parts=tuple(parts),
    )


def district_plans(project: Project) -> list[Plan]:
    """The project's plans for all schools, the oldest first, each with its newest hand edits."""
    parts: dict[str, dict[str | None, Plan]] = {}
    known = {school.id for school in project.schools}
    for plan in project.plans:
        if plan.district and plan.settings.school in known:
            parts.setdefault(plan.district, {})[plan.settings.school] = plan
    return [joined([*own.values()], name) for name, own in parts.items()]


def plans_in_view(project: Project) -> list[Plan]:
    """The plans for the school that the settings name, or else for all, the oldest first."""
    return district_plans(project) if project.is_district else plans_of_school(project)


def without_district(project: Project, name: str) -> Project:
    """The project without a district's plan."""
    return replace(project, plans=tuple(plan for plan in project.plans if plan.district != name))


def by_school(project: Project, routes: Iterable[Route]) -> dict[str, list[Route]]:
    """Each route under the school of its first known stop, and cut where the school changes."""
    school_of = {stop.id: stop.school for stop in project.stops}
    found: dict[str, list[Route]] = {}
    for route in routes:
        school = next(filter(None, map(school_of.get, route.stops)), project.schools[0].id)
        runs: dict[str, list[int]] = {}
        for k, stop in enumerate(route.stops):
            runs.setdefault(school := school_of.get(stop) or school, []).append(k)
        for school, run in runs.items():
            visits = tuple(route.visits[k] for k in run)
            found.setdefault(school, []).append(Route(route.bus, visits))
    return found


def with_district(project: Project, result: Result, name: str = "") -> tuple[Project, Result]:
    """The project with a district's plan, and the result under the names that it got there."""
    project = project.with_plan(replace(result.plan, name=name))
    plans = project.plans[-len(result.parts) :]
    parts = tuple(replace(part, plan=plan) for part, plan in zip(result.parts, plans, strict=True))
    return project, replace(result, plan=joined(plans, plans[0].district), parts=parts)

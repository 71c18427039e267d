"""A bus is out: plans without it, from the one that changes least to the fairest."""

from collections.abc import Iterator
from dataclasses import replace

from busplanner import planning
from busplanner.adjusting.edits import Version, locked_buses
from busplanner.adjusting.repair import as_start, trimmed
from busplanner.cancel import Cancel
from busplanner.errors import InputError, NoPlanError
from busplanner.model.fleet import Fleet
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.route import Route
from busplanner.model.rules import Lock, Rules
from busplanner.reports.changes import changes

_TOLERATED = 1.25
"""How much worse than the fairest of them a plan may be, to be put first for its few changes."""


def without_bus(
    version: Version, bus: str, seconds: float = 2, cancel: Cancel | None = None
) -> list[Version]:
    """Each is fairer than all that change fewer children. The one to recommend comes first.

    The bus's stops go to the few nearest routes with room, or to ever more of them, while all
    other stops keep their buses; last, everything may move. If no plan keeps the limits, the
    limits are lifted, and the plans show what they break.
    """
    plan, problem = version.plan, version.problem
    if bus not in (route.bus for route in plan.routes):
        raise InputError(f"Bus “{bus}” has no route in {plan.name or 'this plan'}.")
    if plan.settings.variant.tours:
        raise InputError("For this goal, take the bus out of the fleet and solve again.")
    fleet = plan.settings.fleet
    buses = fleet.buses or tuple(fleet.standard(route.bus) for route in plan.routes)
    if len(buses) < 2:
        raise NoPlanError(f"Bus {bus} is the only bus. Add another under Buses.")
    settings = replace(plan.settings, fleet=Fleet(tuple(b for b in buses if b.name != bus)))
    settings = replace(settings, problem=plan.settings.variant.name)
    fair = "sbp-r-mult" if settings.variant.name.endswith("-mult") else "sbp-r"
    strict = replace(version.project, settings=replace(settings, problem=fair), plans=())
    lenient = strict.with_settings(
        max_regret=None, max_ratio=None, max_ride=None, max_stops=None, split_stops=True
    )
    routes = trimmed(problem, plan.routes)
    levels = list(_levels(version, routes, bus, len(buses) > len(routes)))
    effort = planning.Effort(algorithm="search", time_limit=seconds / len(levels))
    found, failure = [], NoPlanError("No plan was found without this bus.")
    for project in (strict, lenient):
        for rules in levels:
            try:
                solved = _solve(replace(project, rules=rules), version, effort, cancel)
            except NoPlanError as error:
                failure = error
                continue
            shared = replace(settings, split_stops=project.settings.split_stops)
            new = Plan(routes=solved, settings=shared, name=f"Without bus {bus}", parent=plan.name)
            found.append(
                Version.adding(replace(version.project, settings=shared), version.times, new)
            )
        if found:
            return _ranked(version, found)
    raise failure


def _solve(
    project: Project, version: Version, effort: planning.Effort, cancel: Cancel | None
) -> tuple[Route, ...]:
    start = as_start(project, version.times, version.plan)
    return planning.solve(project, version.times, effort, starts=[start], cancel=cancel).plan.routes


def _levels(
    version: Version, routes: tuple[Route, ...], out: str, has_idle: bool
) -> Iterator[Rules]:
    """Rules that lock all routes but the receiving ones, and pin those routes' own stops."""
    problem, rules = version.problem, version.problem.rules
    orphans = [problem.index[stop] for route in routes if route.bus == out for stop in route.stops]
    figures = {route.bus.name: route for route in version.result.routes}
    need = figures[out].children

    def room(route: Route) -> int:
        own = figures[route.bus]
        return own.bus.seats - own.children if own.bus.seats else 2 * need

    def distance(route: Route) -> int:
        rows, ticks = [problem.index[stop] for stop in route.stops], problem.ticks
        return sum(min(int(ticks[a, b]) + int(ticks[b, a]) for b in rows) for a in orphans)

    others = [route for route in routes if route.bus != out]
    open_ = sorted(
        (r for r in others if r.bus not in locked_buses(problem) and room(r) > 0), key=distance
    )
    least = next((k for k in range(len(open_)) if sum(map(room, open_[:k])) >= need), len(open_))
    for count in sorted(
        {
            min(k, len(open_))
            for k in (least * (not has_idle), least, least + 2, 2 * least + 4, len(open_))
        }
    ):
        whole = ((v.stop, r.bus) for r in open_[:count] for v in r.visits if v.children is None)
        locks = (Lock(problem.settings.direction, r) for r in others if r not in open_[:count])
        yield replace(
            rules, locks=tuple(locks), pins=tuple({**dict(whole), **dict(rules.pins)}.items())
        )
    yield rules


def _ranked(before: Version, found: list[Version]) -> list[Version]:
    told = planning.stamped(before.result).plan

    def upset(version: Version) -> tuple[int, float]:
        children = (c.children * (3 if c.by_bus else 1) for c in changes(told, version.result))
        return sum(children), version.result.worst_regret

    kept: list[Version] = []
    for version in sorted(found, key=upset):
        if not kept or version.result.worst_regret < kept[-1].result.worst_regret:
            kept.append(version)
    gentle = kept[-2] if len(kept) > 1 and kept[-1] is found[-1] else kept[-1]
    first = next(
        v for v in kept if v.result.worst_regret <= _TOLERATED * gentle.result.worst_regret
    )
    return [first, *(version for version in kept if version is not first)]

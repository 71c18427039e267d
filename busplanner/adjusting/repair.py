"""Fitting an earlier plan to today's stops, children and rules, with as few changes as may be."""

from collections import defaultdict
from dataclasses import replace

from busplanner import planning
from busplanner.adjusting.edits import Routes, Version, inserted, locked_buses
from busplanner.adjusting.placing import placings
from busplanner.model.evaluator import evaluate
from busplanner.model.plan import Plan
from busplanner.model.problem import Problem
from busplanner.model.project import Project
from busplanner.model.route import Route, Visit
from busplanner.travel.times import TravelTimes

_MOST_PLACED = 60
"""With more stops to place, a plan is no better a start than the search's own."""


def trimmed(problem: Problem, routes: Routes) -> Routes:
    """Without stops that are gone or empty, and with each other stop's children shared out."""
    visits: dict[str, list[tuple[int, Visit]]] = defaultdict(list)
    for number, route in enumerate(routes):
        for visit in route.visits:
            if visit.stop in problem.index:
                visits[visit.stop].append((number, visit))
    wanted = {stop.id for stop in problem.wanted}
    shares: dict[tuple[int, str], int | None] = {}
    for stop, found in visits.items():
        left = total = problem.stop(stop).children
        for k, (number, visit) in enumerate(found, 1):
            whole = k == len(found) or not problem.may_split(problem.stop(stop))
            if (take := left if whole else min(left, visit.children or left)) or (
                k == 1 and stop in wanted
            ):
                shares[number, stop] = None if take == total else take
            left -= take
    kept = (
        Route(
            route.bus,
            tuple(Visit(s, shares[k, s]) for s in dict.fromkeys(route.stops) if (k, s) in shares),
        )
        for k, route in enumerate(routes)
    )
    return tuple(route for route in kept if route.visits)


def unplaced(problem: Problem, routes: Routes) -> list[str]:
    """The stops that need a bus and have none, the largest first."""
    served = {stop for route in routes for stop in route.stops}
    waiting = (
        s for s in problem.wanted if s.id not in served and not problem.settings.variant.selects
    )
    return [stop.id for stop in sorted(waiting, key=lambda s: (-s.wheelchairs, -s.children))]


def completed(problem: Problem, routes: Routes) -> Routes:
    """With each stop that has no bus put in its best place, one after another."""
    for stop in unplaced(problem, routes):
        for best in placings(problem, routes, Visit(stop))[:1]:
            routes = inserted(problem, routes, Visit(stop), best.bus, best.position)
    return routes


def up_to_date(version: Version) -> Version:
    """The plan without what is gone, and with what is new. No other stop moves."""
    problem = version.problem
    return version.revised(completed(problem, trimmed(problem, version.plan.routes)))


def as_start(project: Project, times: TravelTimes, plan: Plan) -> Plan:
    """A plan made to fit the project's settings, by placing anew the stops that break a rule."""
    problem = planning.pose(project, times, project.settings)
    locked = [lock.route for lock in problem.rules.locks]
    held, fleet = {stop for route in locked for stop in route.stops}, project.settings.fleet
    free = (r for r in plan.routes if r.bus not in locked_buses(problem) and fleet.find(r.bus))
    routes = trimmed(problem, (*locked, *(_without(route, held) for route in free)))
    result = evaluate(problem, Plan(routes=routes, settings=project.settings))
    at_fault = {violation.stop for violation in result.violations} - held
    routes = tuple(_without(route, at_fault) for route in routes)
    if len(unplaced(problem, routes)) > _MOST_PLACED:
        return plan
    return replace(plan, routes=completed(problem, routes))


def starts_for(
    project: Project, times: TravelTimes, algorithm: str, shown: Plan | None
) -> list[Plan]:
    """The earlier plans to go on from, and last the one on show, or the newest, made to fit."""
    plans = planning.plans_at_hand(project, algorithm)
    latest = [plan for plan in plans if plan is shown] or plans[-1:]
    mends = project.timed and not project.settings.variant.tours
    return [*plans, *(as_start(project, times, plan) for plan in latest if mends)]


def _without(route: Route, stops: set[str] | set[str | None]) -> Route:
    return Route(route.bus, tuple(visit for visit in route.visits if visit.stop not in stops))

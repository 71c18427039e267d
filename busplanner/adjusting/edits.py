"""Hand edits of a plan's routes, and how an edited plan takes its place in the project."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from busplanner import planning
from busplanner.errors import InputError
from busplanner.model.places import Direction
from busplanner.model.plan import Plan
from busplanner.model.problem import Problem
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.route import Route, Visit
from busplanner.travel.times import TravelTimes

Routes = tuple[Route, ...]


class Version(NamedTuple):
    """A project, its school's travel times, and the result of the plan at hand."""

    project: Project
    times: TravelTimes
    result: Result

    @property
    def plan(self) -> Plan:
        """The plan at hand."""
        return self.result.plan

    @property
    def problem(self) -> Problem:
        """What the plan has to answer today."""
        return planning.pose(self.project, self.times, self.plan.settings)

    @classmethod
    def of(cls, project: Project, times: TravelTimes, plan: Plan) -> "Version":
        """With a plan of the project, evaluated."""
        return cls(project, times, planning.evaluate(project, times, plan))

    @classmethod
    def adding(cls, project: Project, times: TravelTimes, plan: Plan) -> "Version":
        """With one more plan, which rests on today's inputs."""
        result = _current(project, times, plan)
        project = project.with_plan(result.plan)
        return cls(project, times, replace(result, plan=project.plans[-1]))

    def revised(self, routes: Iterable[Route]) -> "Version":
        """With these routes. The first edit of a plan is made on a copy, to compare with."""
        old = self.plan
        routes = old.settings.fleet.in_order(route for route in routes if route.visits)
        new = replace(old, routes=routes, guarantee=None, lp_value=None, bound=self.result.bound)
        if old.parent is None:
            copy = replace(new, name=f"{old.name or 'Plan'}, adjusted", parent=old.name)
            return Version.adding(self.project, self.times, copy)
        result = _current(self.project, self.times, new)
        return Version(self.project.with_plan_replaced(old, result.plan), self.times, result)

    def branched(self) -> "Version":
        """With a copy of the plan to go on adjusting, so that this state stays to compare with."""
        name = self.plan.name.partition(", adjusted")[0]
        copy = replace(self.plan, name=f"{name}, adjusted", parent=self.plan.name)
        return Version.adding(self.project, self.times, replace(copy, bound=self.result.bound))


def _current(project: Project, times: TravelTimes, plan: Plan) -> Result:
    basis = planning.pose(project, times, plan.settings).fingerprint
    return planning.stamped(planning.evaluate(project, times, replace(plan, basis=basis)))


def locked_buses(problem: Problem) -> set[str]:
    """The buses whose routes may not be changed."""
    return {lock.route.bus for lock in problem.rules.locks}


def lifted(problem: Problem, routes: Routes, stop: str, bus: str | None) -> tuple[Routes, Visit]:
    """The routes without a stop's visit on this bus, or on all; and the visit that waits."""
    if stop not in problem.index:
        raise InputError(f"This school has no stop “{stop}”.")
    rest = []
    for route in routes:
        if stop in route.stops and bus in (None, route.bus):
            _refuse_locked(problem, route.bus)
            route = Route(route.bus, tuple(visit for visit in route.visits if visit.stop != stop))
        rest.append(route)
    children = problem.stop(stop).children
    taken = sum(v.children or children for route in rest for v in route.visits if v.stop == stop)
    return tuple(rest), Visit(stop, children - taken if 0 < taken < children else None)


def inserted(problem: Problem, routes: Routes, visit: Visit, bus: str, position: int) -> Routes:
    """With a visit at this place in a bus's driving order. A second visit joins its first."""
    _refuse_locked(problem, bus)
    if problem.settings.fleet.find(bus) is None:
        raise InputError(f"There is no bus “{bus}” in this plan's fleet.")
    visits = next((list(route.visits) for route in routes if route.bus == bus), [])
    if twin := next((old for old in visits if old.stop == visit.stop), None):
        children = (twin.children or 0) + (visit.children or 0)
        whole = children >= problem.stop(visit.stop).children or not (
            twin.children and visit.children
        )
        visits[visits.index(twin)] = Visit(visit.stop, None if whole else children)
    else:
        visits.insert(position, visit)
    return (*(route for route in routes if route.bus != bus), Route(bus, tuple(visits)))


def _refuse_locked(problem: Problem, bus: str) -> None:
    if bus in locked_buses(problem):
        raise InputError(f"The route of bus {bus} is locked. Unlock it first.")


def afternoon_of(version: Version) -> Version:
    """A plan for the other direction, in which each bus drives its route backwards."""
    plan = version.plan
    if plan.settings.variant.tours and (
        plan.settings.variant.rooted or plan.settings.end not in (None, plan.settings.start)
    ):
        raise InputError("Only routes to the school, or round trips, can be driven backwards.")
    direction: Direction = "pm" if plan.settings.direction == "am" else "am"
    project = version.project.with_settings(direction=direction)
    backwards = Plan(
        routes=tuple(Route(route.bus, route.visits[::-1]) for route in plan.routes),
        settings=replace(plan.settings, direction=direction),
        name=f"{plan.name} backwards",
    )
    return Version.adding(project, version.times, backwards)

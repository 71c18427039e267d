"""Solving around locked routes: the rest is a smaller problem of the same kind."""

import math
from collections import Counter
from dataclasses import dataclass, replace

from busplanner.errors import ImpossibleError
from busplanner.model.evaluator import evaluate
from busplanner.model.plan import Plan
from busplanner.model.problem import Problem
from busplanner.model.route import Route
from busplanner.model.units import from_ticks, to_ticks
from busplanner.model.variants import Objective


@dataclass(frozen=True, slots=True)
class Locked:
    """The locked `routes` of the `whole` problem with their `objective`, and the `rest`."""

    whole: Problem
    routes: tuple[Route, ...]
    objective: float
    rest: Problem

    @classmethod
    def of(cls, problem: Problem) -> "Locked":
        """Raises `ImpossibleError` if a locked route breaks a limit or a rule."""
        routes = tuple(lock.route for lock in problem.rules.locks)
        if not routes:
            return cls(problem, (), 0, problem)
        result = evaluate(problem, Plan(routes=routes, settings=problem.settings))
        for violation in result.violations:
            if violation.kind != "unserved":
                raise _unlock(violation.message, violation.stop)
        if math.isinf(result.objective):
            raise _unlock("It gives a ride to children who live at the school.", None)
        taken = Counter[str]()
        for visit in (visit for route in result.routes for visit in route.stops):
            taken[visit.stop.id] += visit.children
        return cls(problem, routes, result.objective, _rest(problem, routes, taken))

    def joined(self, routes: tuple[Route, ...]) -> tuple[Route, ...]:
        """The rest's routes with the locked ones, in the order of the fleet."""
        if not self.routes:
            return routes
        stops, shared = self.rest.stops, {stop for route in self.routes for stop in route.stops}
        left = {stop.id: stop.children for stop in stops if stop.id in shared}
        whole = [
            Route(
                r.bus, tuple(replace(v, children=v.children or left.get(v.stop)) for v in r.visits)
            )
            for r in routes
        ]
        return self.whole.settings.fleet.in_order((*self.routes, *whole))

    def without(self, routes: tuple[Route, ...]) -> tuple[Route, ...]:
        """What a whole plan has beside the locked routes."""
        buses = {route.bus for route in self.routes}
        return tuple(route for route in routes if route.bus not in buses)

    def bound(self, of_rest: float | None) -> float | None:
        """No plan with the locked routes does better than this."""
        objective = self.whole.settings.variant.objective
        if not self.routes:
            return of_rest
        if objective in (Objective.REGRET, Objective.RATIO):
            return max(self.objective, of_rest or 0)
        if objective is Objective.BUSES:
            return self.objective + (of_rest or 0)
        return from_ticks(to_ticks(self.objective) + to_ticks(of_rest or 0))


def _rest(problem: Problem, routes: tuple[Route, ...], taken: Counter[str]) -> Problem:
    rules, fleet, buses = problem.rules, problem.settings.fleet, {route.bus for route in routes}
    stops = tuple(
        replace(stop, children=stop.children - taken[stop.id], wheelchairs=0)
        if stop.id in taken
        else stop
        for stop in problem.stops
    )
    left = {stop.id: stop for stop in stops if stop.children}
    for stop in left.values():
        if stop.id in taken and not problem.may_split(problem.stop(stop.id)):
            raise _unlock(f"It takes only some of the children at {stop.label}.", stop.id)
    for id_, bus in rules.pins:
        if bus in buses and id_ in left:
            raise _unlock(f"{left[id_].label} is pinned to bus {bus}.", id_)
    for pair in rules.together:
        if len(free := [id_ for id_ in pair if id_ in left]) == 1:
            raise _unlock(f"{left[free[0]].label} must ride with one of its stops.", free[0])
    if fleet.buses:
        fleet = replace(fleet, buses=tuple(bus for bus in fleet.buses if bus.name not in buses))
        if left and not fleet.buses:
            raise _unlock("Every bus is locked, and some children have none.", next(iter(left)))
    return replace(
        problem,
        stops=stops,
        settings=replace(problem.settings, fleet=fleet, problem=problem.settings.variant.name),
        rules=replace(rules, locks=()).in_force(
            problem.settings.direction, left.__contains__, bool
        ),
        reserved=frozenset(buses),
        split_above=problem.split_above or problem.largest_bus,
    )


def _unlock(message: str, stop: str | None) -> ImpossibleError:
    return ImpossibleError(
        f"Impossible, because of a locked route. {message} Unlock it, or change it first.",
        stops=[stop] if stop else [],
    )

"""The best places for one stop in a plan, with every other route left as it is."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from busplanner.adjusting.edits import Routes, Version, inserted, lifted, locked_buses
from busplanner.errors import InputError
from busplanner.model.evaluator import drive
from busplanner.model.problem import Problem
from busplanner.model.result import Violation
from busplanner.model.route import Route, Visit
from busplanner.model.variants import Objective
from busplanner.model.violations import Calls, tie_violations, trip_violations

_ALL_TRIED_UP_TO = 200
_TRIED = 3
"""In a larger plan, how many positions of each route are driven in full: the shortest detours."""


class Placing(NamedTuple):
    """The better of two placings is the lesser: by rules broken, the goal, then total regret."""

    broken: int
    objective: float
    added_regret: int
    bus: str
    position: int


class _Figures(NamedTuple):
    broken: int
    value: float
    total_regret: int


def placings(
    problem: Problem, routes: Routes, visit: Visit, buses: Collection[str] | None = None
) -> list[Placing]:
    """For each bus that is not locked, or each of `buses`, its best position; the best first."""
    fleet, objective = problem.settings.fleet, problem.settings.variant.objective
    running = [route for route in routes if route.visits]
    used = {route.bus for route in running}
    idle = [bus for bus in fleet.buses if bus.name not in used]
    names = list({(bus.seats, bus.wheelchairs): bus.name for bus in idle[::-1]}.values())
    names = [bus for bus in (buses or names or [next(fleet.free_names(used))]) if fleet.find(bus)]
    names = [] if problem.settings.variant.one_bus and running and not buses else names
    options = [*running, *(Route(name, ()) for name in names if name not in used)]
    options = [route for route in options if not buses or route.bus in buses]
    before = [_figures(problem, route) for route in options]
    worst = max((each.value for each in before), default=0)
    calls: Calls = defaultdict(list)
    for route in running if problem.rules else ():
        for stop in route.stops:
            calls[stop].append((route.bus, 1))
    tries = _TRIED if len(problem.stops) > _ALL_TRIED_UP_TO and not buses else None
    found, locked = [], locked_buses(problem)
    for route, old in zip(options, before, strict=True):
        if route.bus in locked:
            continue
        untied = sum(1 for _ in tie_violations(problem, calls | {visit.stop: [(route.bus, 1)]}))
        choices = []
        for position in _by_detour(problem, route, visit.stop)[:tries]:
            new = _figures(problem, inserted(problem, (route,), visit, route.bus, position)[0])
            least_worst = objective in (Objective.REGRET, Objective.RATIO, Objective.LONGEST)
            value = max(worst, new.value) if least_worst else new.value - old.value
            added = new.total_regret - old.total_regret
            choices.append(
                Placing(new.broken - old.broken + untied, value, added, route.bus, position)
            )
        found.append(min(choices))
    return sorted(found)


def moved(
    version: Version,
    stop: str,
    to_bus: str,
    position: int | None = None,
    from_bus: str | None = None,
) -> Version:
    """With a stop at this position of a bus's driving order or, for None, where it fits best."""
    problem = version.problem
    routes, visit = lifted(problem, version.plan.routes, stop, from_bus)
    if position is None:
        best = placings(problem, routes, visit, [to_bus])
        position = best[0].position if best else 0
    return version.revised(inserted(problem, routes, visit, to_bus, position))


def best_places(
    version: Version, stop: str, from_bus: str | None = None, count: int = 5
) -> Iterator[Version]:
    """The plan with a stop in each of its best few places, on different buses."""
    problem = version.problem
    routes, visit = lifted(problem, version.plan.routes, stop, from_bus)
    if not (found := placings(problem, routes, visit)):
        raise InputError("Every route is locked. Unlock one first.")
    for placing in found[:count]:
        yield version.revised(inserted(problem, routes, visit, placing.bus, placing.position))


def _figures(problem: Problem, route: Route) -> _Figures:
    faults: list[Violation] = []
    trip = drive(problem, route, faults)
    regrets = [ride.ride - ride.direct for ride in trip.rides if ride.children]
    value = {
        Objective.REGRET: max(regrets, default=0),
        Objective.RATIO: max((ride.ratio for ride in trip.rides if ride.children), default=1),
        Objective.BUSES: int(bool(route.visits)),
        Objective.LONGEST: trip.duration,
    }.get(problem.settings.variant.objective, trip.length)
    faults += trip_violations(problem, trip)
    overfull = any(fault.kind in ("seats", "wheelchairs") for fault in faults)
    total = sum(ride.children * (ride.ride - ride.direct) for ride in trip.rides)
    return _Figures(
        len(faults) + overfull * sum(ride.children for ride in trip.rides), value, total
    )


def _by_detour(problem: Problem, route: Route, stop: str) -> list[int]:
    """The positions of a route, from the one at which a stop adds the least regret."""
    morning, new, leg = problem.settings.direction == "am", problem.index[stop], problem.leg
    near, far = problem.ends
    rows = [problem.index.get(id_, 0) for id_ in route.stops]
    outwards = [near, *(rows[::-1] if morning else rows)]
    detours = [leg(a, new) + leg(new, b) - leg(a, b) for a, b in pairwise(outwards)]
    last = outwards[-1]
    onward = leg(near, last) - leg(near, new) if far is None else leg(new, far) - leg(last, far)
    detours.append(leg(last, new) + onward)
    return [len(rows) - k if morning else k for k in np.argsort(detours, kind="stable").tolist()]

"""The one evaluator: every figure and violation of a plan, from the definitions.

It drives each route leg by leg in Python's exact integers, and shares no arithmetic with the
solvers, so that it can catch their mistakes.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple
from weakref import WeakKeyDictionary

from busplanner.model.places import Stop
from busplanner.model.plan import Plan
from busplanner.model.problem import Problem
from busplanner.model.result import Result, RouteResult, StopResult, Violation
from busplanner.model.route import Route
from busplanner.model.units import (
    NO_LINK,
    from_ticks,
    to_ticks,
)
from busplanner.model.variants import Objective
from busplanner.model.violations import Calls, Ride, Trip, plan_violations, trip_violations


class _Driven(NamedTuple):
    trip: Trip
    figures: RouteResult
    violations: list[Violation]


_last_driven: WeakKeyDictionary[Problem, dict[Route, _Driven]] = WeakKeyDictionary()
"""The routes of each problem's latest plan, most of which the next edit leaves as they are."""


def evaluate(problem: Problem, plan: Plan, notes: tuple[str, ...] = ()) -> Result:
    """Figures and violations of any plan, sound or not."""
    school_time, known = _school_time(problem), _last_driven.get(problem, {})
    running = [route for route in plan.routes if route.visits] or _direct_drive(problem)
    driven = [
        (route, known.get(route) or _driven(problem, route, school_time)) for route in running
    ]
    _last_driven[problem] = dict(driven)
    trips = [each.trip for _, each in driven]
    violations = [violation for _, each in driven for violation in each.violations]
    calls: Calls = defaultdict(list)
    for trip in trips:
        for ride in trip.rides:
            calls[ride.stop.id].append((trip.bus.name, ride.children))
    profit, unserved = _harvest(problem, trips, calls)
    violations += plan_violations(problem, trips, calls, profit)

    routes = tuple(_with_pupils(problem, [each.figures for _, each in driven], calls))
    total_length = from_ticks(sum(trip.length for trip in trips))
    objective = {
        Objective.REGRET: max((route.worst_regret for route in routes), default=0),
        Objective.RATIO: max((route.worst_ratio for route in routes), default=1),
        Objective.BUSES: len(routes),
        Objective.LENGTH: total_length,
        Objective.PROFIT: from_ticks(profit),
        Objective.EXCESS: from_ticks(sum(trip.length - _between_ends(problem) for trip in trips)),
        Objective.LONGEST: max((route.duration for route in routes), default=0),
    }[problem.settings.variant.objective]
    proven = problem.keeps_proof_of(plan)
    places = (problem.school, *problem.stops)
    ends = [None if row is None else places[row] for row in problem.ends]
    start, end = ends[::-1] if problem.settings.direction == "am" else ends
    return Result(
        plan=plan,
        school=problem.school,
        timed=problem.timed,
        routes=routes,
        school_time=from_ticks(school_time) if problem.timed else None,
        objective=objective,
        total_regret=from_ticks(
            sum(ride.children * (ride.ride - ride.direct) for trip in trips for ride in trip.rides)
        ),
        total_length=total_length,
        bound=plan.bound if proven else None,
        guarantee=plan.guarantee if proven and not problem.rules else None,
        lp_value=plan.lp_value if proven else None,
        unserved=unserved,
        violations=tuple(violations),
        notes=(*notes, *_split_notes(problem, calls)),
        stopless=problem.stopless,
        out_of_date=problem.is_new_to(plan),
        profit=from_ticks(profit),
        start=start,
        end=end,
    )


def _direct_drive(problem: Problem) -> list[Route]:
    """With no stop, an orienteering route still joins its ends; a team's only if it can."""
    variant, route = problem.settings.variant, Route(problem.first_bus.name, ())
    if not variant.selects:
        return []
    return [route] * (variant.one_bus or not _driven(problem, route, 0).violations)


def _between_ends(problem: Problem) -> int:
    near, far = problem.ends
    return 0 if far is None else problem.leg(near, far)


def _harvest(problem: Problem, trips: list[Trip], calls: Calls) -> tuple[int, tuple[Stop, ...]]:
    """The profit of the ends and of the stops that are served in full, and the other stops."""
    served = {
        id_
        for id_, visits in calls.items()
        if sum(children for _, children in visits) >= problem.stop(id_).children
    }
    profit = 0
    if trips and problem.settings.variant.selects:
        rows = {problem.index[id_] for id_ in served}.union(problem.ends)
        profit = sum(problem.profits[row] for row in rows if row is not None)
    return profit, tuple(stop for stop in problem.wanted if stop.id not in served)


def drive(problem: Problem, route: Route, violations: list[Violation]) -> Trip:
    """Walk the route away from the school: a ride holds every leg and dwell nearer to it."""
    morning, leg, (near, far) = problem.settings.direction == "am", problem.leg, problem.ends
    rides: list[Ride] = []
    inner, clock, length = near, 0, 0
    for visit in reversed(route.visits) if morning else route.visits:
        row = problem.index.get(visit.stop)
        if row is None:
            message = f"Bus {route.bus} calls at “{visit.stop}”, which is no stop of this school."
            violations.append(Violation("unknown-stop", message, route.bus, visit.stop))
            continue
        stop = problem.places[row]
        driven, direct = leg(inner, row), leg(near, row)
        if max(driven, direct) >= NO_LINK:
            message = f"No road takes bus {route.bus} through {stop.label} in this order."
            violations.append(Violation("no-road", message, route.bus, stop.id))
            continue
        children = stop.children if visit.children is None else visit.children
        length += driven
        clock += driven
        # A benchmark's rounded legs may add up to less than its direct one.
        rides.append(Ride(stop, children, clock, min(direct, clock)))
        clock += _dwell(problem, rides[-1])
        inner = row
    bus = problem.buses.get(route.bus) or problem.settings.fleet.standard(route.bus)
    last = 0 if far is None else leg(inner, far)
    if last >= NO_LINK:
        violations.append(
            Violation("no-road", f"No road joins the ends of bus {bus.name}.", bus.name)
        )
        last = 0
    return Trip(bus, rides[::-1] if morning else rides, length + last, clock + last)


def _dwell(problem: Problem, ride: Ride) -> int:
    per_stop, per_child = problem.dwell_ticks
    if ride.stop.service and problem.settings.variant.tours:
        per_stop += to_ticks(ride.stop.service)
    return per_stop + per_child * ride.children + problem.wheelchair_ticks * ride.wheelchairs


def _depot_times(problem: Problem, trip: Trip, school_time: int) -> tuple[float, float] | None:
    """The empty drives come before and after all rides, so they add no regret."""
    if not (problem.depot_ticks and problem.timed and trip.rides) or problem.ends[1] is not None:
        return None
    morning, (out, back) = problem.settings.direction == "am", problem.depot_ticks
    near, far = problem.ends[0], trip.rides[0 if morning else -1]
    row, busy = problem.index[far.stop.id], far.ride + _dwell(problem, far)
    before, after = (
        (int(out[row]), int(back[near])) if morning else (int(out[near]), int(back[row]))
    )
    if max(before, after) >= NO_LINK:
        return None
    leaves = school_time - before - busy * morning
    returns = school_time + after + busy * (not morning)
    return from_ticks(leaves), from_ticks(returns)


def _school_time(problem: Problem) -> int:
    bell = problem.school.bell(problem.settings.direction)
    sign = -1 if problem.settings.direction == "am" else 1
    return to_ticks(bell.time) + sign * to_ticks(bell.margin)


def _driven(problem: Problem, route: Route, school_time: int) -> _Driven:
    violations: list[Violation] = []
    trip = drive(problem, route, violations)
    violations += trip_violations(problem, trip)
    return _Driven(trip, _figures(problem, trip, school_time), violations)


def _with_pupils(
    problem: Problem, routes: list[RouteResult], calls: Calls
) -> Iterator[RouteResult]:
    """The pupils of a split stop board its buses in turn."""
    waiting = {s: iter(p) for s, p in problem.pupils_at.items() if s and len(calls.get(s, ())) > 1}
    for route in routes:
        if waiting and any(visit.stop.id in waiting for visit in route.stops):
            stops = (
                replace(v, pupils=tuple(islice(waiting.get(v.stop.id, v.pupils), v.children)))
                for v in route.stops
            )
            route = replace(route, stops=tuple(stops))
        yield route


def _figures(problem: Problem, trip: Trip, school_time: int) -> RouteResult:
    sign = -1 if problem.settings.direction == "am" else 1
    stops = tuple(
        StopResult(
            stop=ride.stop,
            children=ride.children,
            ride=from_ticks(ride.ride),
            direct=from_ticks(ride.direct),
            regret=from_ticks(ride.ride - ride.direct),
            ratio=ride.ratio,
            time=from_ticks(school_time + sign * ride.ride) if problem.timed else None,
            pupils=tuple(problem.pupils_at.get(ride.stop.id, ())[: ride.children]),
            wheelchairs=ride.wheelchairs,
        )
        for ride in trip.rides
    )
    return RouteResult(
        bus=trip.bus,
        stops=stops,
        length=from_ticks(trip.length),
        depot_times=_depot_times(problem, trip, school_time),
        duration=from_ticks(trip.duration),
    )


def _split_notes(problem: Problem, calls: Calls) -> Iterator[str]:
    for stop in problem.stops if len(calls) < sum(map(len, calls.values())) else ():
        visits = calls.get(stop.id, [])
        if len(visits) > 1 and problem.may_split(stop):
            shares = ", ".join(f"{children} on bus {bus}" for bus, children in visits)
            chosen = problem.settings.split_stops or problem.settings.variant.selects
            why = "" if chosen else ", as no bus holds them all"
            yield f"The {stop.children} children at {stop.label} are split{why}: {shares}."

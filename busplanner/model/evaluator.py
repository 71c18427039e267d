"""The one evaluator: every figure and violation of a plan, from the definitions.

It drives each route leg by leg in Python's exact integers, and shares no arithmetic with the
solvers, so that it can catch their mistakes.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from busplanner.model.fleet import Bus
from busplanner.model.places import Stop
from busplanner.model.plan import Plan, Route
from busplanner.model.problem import Problem
from busplanner.model.pupils import Pupil
from busplanner.model.result import Result, RouteResult, StopResult, Violation
from busplanner.model.units import (
    NO_LINK,
    counted,
    format_amount,
    format_exact,
    format_ratio,
    from_ticks,
    to_ticks,
)
from busplanner.model.variants import Objective


class _Ride(NamedTuple):
    stop: Stop
    children: int
    ride: int
    direct: int


class _Trip(NamedTuple):
    bus: Bus
    rides: list[_Ride]
    length: int


def evaluate(problem: Problem, plan: Plan, notes: tuple[str, ...] = ()) -> Result:
    """Figures and violations of any plan, sound or not."""
    violations: list[Violation] = []
    trips = [_drive(problem, route, violations) for route in plan.routes if route.visits]
    for trip in trips:
        violations += _trip_violations(problem, trip)
    calls: dict[str, list[tuple[str, int]]] = defaultdict(list)
    for trip in trips:
        for ride in trip.rides:
            calls[ride.stop.id].append((trip.bus.name, ride.children))
    violations += _fleet_violations(problem, trips)
    violations += _cover_violations(problem, calls)

    school_time = _school_time(problem)
    waiting = {stop: iter(pupils) for stop, pupils in problem.pupils_at.items()}
    routes = tuple(_figures(problem, trip, school_time, waiting) for trip in trips)
    total_length = from_ticks(sum(trip.length for trip in trips))
    objective = {
        Objective.REGRET: max((route.worst_regret for route in routes), default=0),
        Objective.RATIO: max((route.worst_ratio for route in routes), default=1),
        Objective.BUSES: len(routes),
        Objective.LENGTH: total_length,
    }[problem.settings.variant.objective]
    proven = bool(plan.basis) and plan.basis == problem.fingerprint
    left_behind = {violation.stop for violation in violations if violation.kind == "unserved"}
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
        guarantee=plan.guarantee if proven else None,
        lp_value=plan.lp_value if proven else None,
        unserved=tuple(stop for stop in problem.stops if stop.id in left_behind),
        violations=tuple(violations),
        notes=(*notes, *_split_notes(problem, calls)),
        stopless=problem.stopless,
    )


def _drive(problem: Problem, route: Route, violations: list[Violation]) -> _Trip:
    """Walk the route away from the school: a ride holds every leg and dwell nearer to it."""
    morning = problem.settings.direction == "am"
    per_stop, per_child = problem.dwell_ticks

    def leg(inner: int, outer: int) -> int:
        return int(problem.ticks[outer, inner] if morning else problem.ticks[inner, outer])

    rides: list[_Ride] = []
    inner = clock = length = 0
    for visit in reversed(route.visits) if morning else route.visits:
        row = problem.index.get(visit.stop)
        if row is None:
            message = f"Bus {route.bus} calls at “{visit.stop}”, which is no stop of this school."
            violations.append(Violation("unknown-stop", message, route.bus, visit.stop))
            continue
        stop = problem.stops[row - 1]
        driven, direct = leg(inner, row), leg(0, row)
        if max(driven, direct) >= NO_LINK:
            message = f"No road takes bus {route.bus} through {stop.label} in this order."
            violations.append(Violation("no-road", message, route.bus, stop.id))
            continue
        children = stop.children if visit.children is None else visit.children
        length += driven
        clock += driven
        rides.append(_Ride(stop, children, clock, direct))
        clock += per_stop + per_child * children
        inner = row
    bus = problem.buses.get(route.bus) or Bus(route.bus, problem.settings.fleet.seats)
    return _Trip(bus, rides[::-1] if morning else rides, length)


def _school_time(problem: Problem) -> int:
    bell = problem.school.bell(problem.settings.direction)
    sign = -1 if problem.settings.direction == "am" else 1
    return to_ticks(bell.time) + sign * to_ticks(bell.margin)


def _ratio(ride: _Ride) -> float:
    if ride.direct:
        return ride.ride / ride.direct
    return math.inf if ride.ride else 1.0


def _figures(
    problem: Problem, trip: _Trip, school_time: int, waiting: dict[str | None, Iterator[Pupil]]
) -> RouteResult:
    """The pupils of a split stop board its buses in turn."""
    sign = -1 if problem.settings.direction == "am" else 1
    stops = tuple(
        StopResult(
            stop=ride.stop,
            children=ride.children,
            ride=from_ticks(ride.ride),
            direct=from_ticks(ride.direct),
            regret=from_ticks(ride.ride - ride.direct),
            ratio=_ratio(ride),
            time=from_ticks(school_time + sign * ride.ride) if problem.timed else None,
            pupils=tuple(islice(waiting.get(ride.stop.id, ()), ride.children)),
        )
        for ride in trip.rides
    )
    return RouteResult(bus=trip.bus, stops=stops, length=from_ticks(trip.length))


def _trip_violations(problem: Problem, trip: _Trip) -> Iterator[Violation]:
    name, seats, most = trip.bus.name, trip.bus.seats, problem.settings.max_stops
    load = sum(ride.children for ride in trip.rides)
    if seats is not None and load > seats:
        yield Violation("seats", f"Bus {name} carries {load} children on {seats} seats.", name)
    if most is not None and len(trip.rides) > most:
        message = f"Bus {name} calls at {len(trip.rides)} stops; the limit is {most}."
        yield Violation("stops", message, name)
    for ride in trip.rides:
        if ride.children:
            for kind, breach in _broken_limits(problem, ride):
                message = f"{ride.stop.label} on bus {name} has {breach}."
                yield Violation(kind, message, name, ride.stop.id)


def _broken_limits(problem: Problem, ride: _Ride) -> Iterator[tuple[str, str]]:
    settings, stop, regret = problem.settings, ride.stop, ride.ride - ride.direct
    for kind, value, whose, limit in (
        ("regret", regret, "the", settings.max_regret),
        ("regret", regret, "its own", stop.max_regret),
        ("ride", ride.ride, "the", None if stop.exempt else settings.max_ride),
        ("ride", ride.ride, "its own", stop.deadline),
    ):
        if limit is not None and value > to_ticks(limit):
            amount = format_amount(from_ticks(value), problem.timed, math.ceil)
            yield (
                kind,
                f"a {kind} of {amount}; {whose} limit is {format_exact(limit, problem.timed)}",
            )
    ratio = settings.max_ratio
    if ratio is not None and ride.ride > Fraction(str(ratio)) * ride.direct:
        yield "ratio", f"a ratio of {format_ratio(_ratio(ride), math.ceil)}; the limit is {ratio:g}"


def _fleet_violations(problem: Problem, trips: list[_Trip]) -> Iterator[Violation]:
    for name, uses in Counter(trip.bus.name for trip in trips).items():
        if problem.buses and name not in problem.buses:
            yield Violation("fleet", f"Bus {name} is not in the fleet.", name)
        elif uses > 1:
            yield Violation("fleet", f"Bus {name} drives {uses} routes at once.", name)


def _cover_violations(
    problem: Problem, calls: dict[str, list[tuple[str, int]]]
) -> Iterator[Violation]:
    for stop in problem.stops:
        visits = calls.get(stop.id, [])
        carried = sum(children for _, children in visits)
        if carried < stop.children:
            missing = counted(stop.children - carried, "child", "children")
            yield Violation("unserved", f"No bus takes {missing} at {stop.label}.", stop=stop.id)
        elif carried > stop.children:
            message = f"{stop.label} has {stop.children} children, but the plan counts {carried}."
            yield Violation("overserved", message, stop=stop.id)
        elif sum(children > 0 for _, children in visits) > 1 and not problem.may_split(stop):
            message = f"{stop.label} is served {len(visits)} times, but may not be split."
            yield Violation("split", message, stop=stop.id)


def _split_notes(problem: Problem, calls: dict[str, list[tuple[str, int]]]) -> Iterator[str]:
    for stop in problem.stops:
        visits = calls.get(stop.id, [])
        if len(visits) > 1 and problem.may_split(stop):
            shares = ", ".join(f"{children} on bus {bus}" for bus, children in visits)
            why = "" if problem.settings.split_stops else ", as no bus holds them all"
            yield f"The {stop.children} children at {stop.label} are split{why}: {shares}."

"""The rules that a driven plan breaks: the second half of the evaluator."""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from busplanner.model.fleet import Bus
from busplanner.model.places import Stop
from busplanner.model.problem import Problem
from busplanner.model.result import Violation
from busplanner.model.units import (
    counted,
    format_amount,
    format_exact,
    format_ratio,
    from_ticks,
    to_ticks,
)

Calls = dict[str, list[tuple[str, int]]]
"""For each stop's id, the buses that call there and the children that each takes."""


class Ride(NamedTuple):
    """One visit, in ticks."""

    stop: Stop
    children: int
    ride: int
    direct: int

    @property
    def wheelchairs(self) -> int:
        """A stop with wheelchairs is never split, so they all board here."""
        return min(self.stop.wheelchairs, self.children)

    @property
    def ratio(self) -> float:
        """Ride over direct."""
        if self.direct:
            return self.ride / self.direct
        return math.inf if self.ride else 1.0


class Trip(NamedTuple):
    """One route as it is driven."""

    bus: Bus
    rides: list[Ride]
    length: int
    duration: int


def plan_violations(
    problem: Problem, trips: list[Trip], calls: Calls, profit: int
) -> Iterator[Violation]:
    """What the routes break between them."""
    quota = problem.settings.quota
    if quota and problem.settings.variant.takes("quota") and profit < to_ticks(quota):
        amounts = (format_exact(amount, False) for amount in (from_ticks(profit), quota))
        yield Violation("quota", "The profit is {}; the quota is {}.".format(*amounts))
    yield from _fleet_violations(problem, trips)
    yield from _cover_violations(problem, calls)
    yield from _stray_violations(problem, calls)
    yield from _lock_violations(problem, trips)
    yield from tie_violations(problem, calls)


def trip_violations(problem: Problem, trip: Trip) -> Iterator[Violation]:
    """What one route breaks by itself."""
    name, seats, most = trip.bus.name, trip.bus.seats, problem.settings.max_stops
    chairs = sum(ride.wheelchairs for ride in trip.rides)
    load = sum(ride.children for ride in trip.rides) - chairs
    if problem.end_load and (name == problem.first_bus.name or problem.settings.variant.one_bus):
        load += problem.end_load
    if chairs > (places := trip.bus.wheelchair_places(chairs)):
        message = (
            f"Bus {name} carries {counted(chairs, 'wheelchair')} on {counted(places, 'place')}."
        )
        yield Violation("wheelchairs", message, name)
    if seats is not None and load > seats:
        yield Violation("seats", f"Bus {name} carries {load} children on {seats} seats.", name)
    if most is not None and len(trip.rides) > most:
        message = f"Bus {name} calls at {len(trip.rides)} stops; the limit is {most}."
        yield Violation("stops", message, name)
    rides, tours = trip.rides, problem.settings.variant.tours
    if tours:
        limit, (near, far) = problem.settings.max_length, problem.ends
        if limit is not None and trip.duration > to_ticks(limit):
            took = format_amount(from_ticks(trip.duration), problem.timed, math.ceil)
            message = f"Bus {name} takes {took}; the limit is {format_exact(limit, problem.timed)}."
            yield Violation("length", message, name)
        if far and far != near:
            rides = [*rides, Ride(problem.places[far], 0, trip.duration, problem.leg(near, far))]
    for ride in rides:
        if ride.children or tours:
            for kind, breach in _broken_limits(problem, ride):
                message = f"{ride.stop.label} on bus {name} has {breach}."
                yield Violation(kind, message, name, ride.stop.id)


def _broken_limits(problem: Problem, ride: Ride) -> Iterator[tuple[str, str]]:
    settings, stop, regret = problem.settings, ride.stop, ride.ride - ride.direct
    has_deadline = stop.deadline is not None and settings.variant.takes("deadline")
    for kind, value, whose, limit in (
        ("regret", regret, "the", settings.max_regret),
        ("regret", regret, "its own", stop.max_regret),
        ("ride", ride.ride, "the", None if stop.exempt else settings.max_ride),
        ("ride", ride.ride, "its own", stop.deadline if has_deadline else None),
    ):
        if limit is not None and value > to_ticks(limit):
            amount = format_amount(from_ticks(value), problem.timed, math.ceil)
            yield (
                kind,
                f"a {kind} of {amount}; {whose} limit is {format_exact(limit, problem.timed)}",
            )
    ratio = settings.max_ratio
    if ratio is not None and ride.ride > Fraction(str(ratio)) * ride.direct:
        yield "ratio", f"a ratio of {format_ratio(ride.ratio, math.ceil)}; the limit is {ratio:g}"


def _fleet_violations(problem: Problem, trips: list[Trip]) -> Iterator[Violation]:
    if len(trips) > 1 and problem.settings.variant.one_bus:
        yield Violation("fleet", f"The plan has {len(trips)} routes, and this goal allows one.")
    for name, uses in Counter(trip.bus.name for trip in trips).items():
        if problem.buses and name not in problem.buses:
            yield Violation("fleet", f"Bus {name} is not in the fleet.", name)
        elif uses > 1:
            yield Violation("fleet", f"Bus {name} drives {uses} routes at once.", name)


def _cover_violations(problem: Problem, calls: Calls) -> Iterator[Violation]:
    selects = problem.settings.variant.selects
    for stop in problem.wanted:
        visits = calls.get(stop.id, [])
        carried = sum(children for _, children in visits)
        if selects and not visits:
            continue
        if carried < stop.children or not visits:
            missing = counted(stop.children - carried, "child", "children")
            what = f"takes {missing}" if stop.children else "calls"
            yield Violation("unserved", f"No bus {what} at {stop.label}.", stop=stop.id)
        elif carried > stop.children:
            message = f"{stop.label} has {stop.children} children, but the plan counts {carried}."
            yield Violation("overserved", message, stop=stop.id)
        elif sum(children > 0 for _, children in visits) > 1 and not problem.may_split(stop):
            message = f"{stop.label} is served {len(visits)} times, but may not be split."
            yield Violation("split", message, stop=stop.id)


def _stray_violations(problem: Problem, calls: Calls) -> Iterator[Violation]:
    """Children who are counted at a stop that has none, or at an end of the route."""
    for id_ in sorted(calls.keys() - {stop.id for stop in problem.wanted}):
        if carried := sum(children for _, children in calls[id_]):
            message = (
                f"{problem.stop(id_).label} has no child to take, but the plan counts {carried}."
            )
            yield Violation("overserved", message, stop=id_)


def _lock_violations(problem: Problem, trips: list[Trip]) -> Iterator[Violation]:
    for _, route in problem.rules.locks:
        wanted = [(v.stop, v.children or problem.stop(v.stop).children) for v in route.visits]
        driven = [
            (r.stop.id, r.children) for t in trips if t.bus.name == route.bus for r in t.rides
        ]
        if [visit for visit in driven if visit[1]] != wanted:
            yield Violation("lock", f"Bus {route.bus} does not drive its locked route.", route.bus)


def tie_violations(problem: Problem, calls: Calls) -> Iterator[Violation]:
    """The pins, and the pairs of stops, that are not kept."""
    rules = problem.rules

    def buses(stop: str) -> set[str]:
        return {bus for bus, _ in calls.get(stop, ())}

    for stop, pinned in rules.pins:
        for bus in sorted(buses(stop) - {pinned}):
            message = f"{problem.stop(stop).label} is on bus {bus}, but is pinned to bus {pinned}."
            yield Violation("pin", message, bus, stop)
    for kind, pairs in (("together", rules.together), ("apart", rules.apart)):
        for one, other in pairs:
            if buses(one) and buses(other) and (kind == "apart") == bool(buses(one) & buses(other)):
                names = f"{problem.stop(one).label} and {problem.stop(other).label}"
                message = f"{names} must {'' if kind == 'together' else 'not '}share a bus."
                yield Violation(kind, message, min(buses(other)), other)

"""Giving a plan's tours their buses."""

import math
from collections import Counter
from itertools import islice

from busplanner.model.route import Route
from busplanner.solvers.instance import Instance, Tour, load
from busplanner.solvers.sides import Sides


def named_routes(
    instance: Instance, tours: list[Tour], like: tuple[Route, ...] = (), in_order: bool = False
) -> tuple[Route, ...]:
    """Give each tour, fullest first, a free bus that holds it.

    That is the bus which has most of its stops in the routes `like`, or else the smallest.
    `in_order` numbers buses of one size as the tours come.
    """
    fleet, tours = instance.problem.settings.fleet, list(filter(None, tours))
    if instance.sides:
        return _matched(instance, instance.sides, tours, like)
    names = islice(fleet.free_names(instance.problem.reserved), len(tours))
    buses = fleet.buses or [fleet.standard(name) for name in names]
    seats = {bus.name: bus.seats or math.inf for bus in buses}
    free: dict[float, list[str]] = {size: [] for size in sorted(set(seats.values()))}
    for bus in reversed(buses):
        free[seats[bus.name]].append(bus.name)
    earlier = {v.stop: route.bus for route in like if route.bus in seats for v in route.visits}
    routes: dict[str, Route] = {}
    for tour in tours if in_order else sorted(tours, key=lambda tour: (-load(tour), tour)):
        visits = instance.visits(tour)
        shared = Counter(earlier[visit.stop] for visit in visits if visit.stop in earlier)
        children = load(tour)
        known = (n for n, _ in shared.most_common() if n not in routes and seats[n] >= children)
        name = next(known, None)
        while name is None or name in routes:
            name = next(names for size, names in free.items() if names and size >= children).pop()
        routes[name] = Route(name, visits)
    return tuple(routes[bus.name] for bus in buses if bus.name in routes)


def _matched(
    instance: Instance, sides: Sides, tours: list[Tour], like: tuple[Route, ...]
) -> tuple[Route, ...]:
    place = {bus.name: k for k, bus in enumerate(sides.buses)}
    earlier = {stop: place[r.bus] for r in like if r.bus in place for stop in r.stops}
    wishes = {k: earlier[s.id] for k, s in enumerate(instance.stops, 1) if s.id in earlier}
    buses = sides.assign(tours := sorted(tours), wishes)
    assert buses is not None
    routes = (
        Route(sides.buses[k].name, instance.visits(t)) for k, t in zip(buses, tours, strict=True)
    )
    return instance.problem.settings.fleet.in_order(routes)

"""The best plan of a tiny project, by trying everything. It uses none of the product's sums."""

import itertools
import math
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from busplanner import Bus
from busplanner.model.units import NO_LINK, TICKS


class Figures(NamedTuple):
    """Of one route. `rides` holds (ride, direct) for each visit, in driving order."""

    rides: list
    regret: Fraction
    ratio: Fraction
    length: Fraction
    total: Fraction
    allowed: bool


class Enumeration:
    def __init__(self, project):
        self.project, self.settings = project, project.settings
        self.stops = project.stops
        self.times = [
            [math.inf if t == NO_LINK else Fraction(t, TICKS) for t in row]
            for row in project.network.ticks.tolist()
        ]
        for via, a, b in itertools.product(range(len(self.times)), repeat=3):
            self.times[a][b] = min(self.times[a][b], self.times[a][via] + self.times[via][b])
        self.routes_for = cache(self._routes_for)

    def figures(self, visits):
        """Of a route given as (stop number from 1, children) in driving order."""
        settings, morning = self.settings, self.settings.direction == "am"
        path = [v for v, _ in visits] + [0] if morning else [0] + [v for v, _ in visits]
        legs = [self.times[a][b] for a, b in itertools.pairwise(path)]
        dwell = [
            exact(settings.dwell)
            + exact(settings.dwell_per_child) * n
            + exact(settings.dwell_per_wheelchair or 0) * self.stops[v - 1].wheelchairs
            for v, n in visits
        ]
        rides = [
            (sum(legs[k:]) + sum(dwell[k + 1 :]), self.times[v][0])
            if morning
            else (sum(legs[: k + 1]) + sum(dwell[:k]), self.times[0][v])
            for k, (v, _) in enumerate(visits)
        ]
        pairs = list(zip(visits, rides, strict=True))
        return Figures(
            rides,
            max(ride - direct for ride, direct in rides),
            max(ride / direct if direct else math.inf if ride else 1 for ride, direct in rides),
            sum(legs),
            sum(n * (ride - direct) for (_, n), (ride, direct) in pairs),
            len(visits) <= (settings.max_stops or math.inf)
            and all(self._keeps_limits(self.stops[v - 1], *ride) for (v, _), ride in pairs),
        )

    def _keeps_limits(self, stop, ride, direct):
        settings = self.settings
        return (
            ride - direct <= min(exact(settings.max_regret), exact(stop.max_regret))
            and ride <= min(exact(None if stop.exempt else settings.max_ride), exact(stop.deadline))
            and (settings.max_ratio is None or ride <= exact(settings.max_ratio) * direct)
        )

    def _routes_for(self, takes):
        visits = [(v, n) for v, n in enumerate(takes, 1) if n]
        return [f for f in map(self.figures, itertools.permutations(visits)) if f.allowed]

    def optimum(self):
        """(objective, least total regret at that objective), or None if there is no plan."""
        problem = self.settings.variant.name
        if not problem.startswith("sbp-r"):
            cost = (lambda f: f.length) if "sum" in problem else (lambda f: 1)
            best = self._least(lambda f: (cost(f), f.total), lambda a, b: a + b)
            return None if best[0] == math.inf else best
        worst = (lambda f: f.ratio) if problem.endswith("mult") else (lambda f: f.regret)
        value, _ = self._least(lambda f: (worst(f), 0), max)
        if value == math.inf:
            return None
        return value, self._least(lambda f: (0 if worst(f) <= value else math.inf, f.total), max)[1]

    def _least(self, cost, combine):
        fleet = self.settings.fleet
        seats = [bus.seats or math.inf for bus in fleet.buses]
        largest = max(seats or [fleet.seats or math.inf])
        may_split = [self.settings.split_stops or s.children > largest for s in self.stops]
        cheapest = cache(lambda takes: min(map(cost, self.routes_for(takes)), default=None))

        @cache
        def best(left, bus):
            if not any(left):
                return 0, 0
            if seats and bus == len(seats):
                return math.inf, 0
            options = [best(left, bus + 1)] if seats else [(math.inf, 0)]
            choices = [
                range(n + 1) if may else {0, n} for n, may in zip(left, may_split, strict=True)
            ]
            for takes in itertools.product(*choices):
                if 0 < sum(takes) <= (seats[bus] if seats else largest) and cheapest(takes):
                    rest = tuple(n - taken for n, taken in zip(left, takes, strict=True))
                    first, later = cheapest(takes), best(rest, bus + bool(seats))
                    options.append((combine(first[0], later[0]), first[1] + later[1]))
            return min(options)

        return best(tuple(stop.children for stop in self.stops), 0)


class RuledEnumeration(Enumeration):
    """Under rules and wheelchair places, for stops that are not split: every stop on every bus."""

    def optimum(self):
        """The best objective, or None."""
        fleet, problem = self.settings.fleet, self.settings.variant.name
        buses = fleet.buses or [fleet.standard(str(k + 1)) for k in range(len(self.stops) + 1)]
        served = [stop for stop in self.stops if stop.children]
        figure = "ratio" if problem == "sbp-r-mult" else "length" if "sum" in problem else "regret"
        cost = cache(lambda bus, stops: self._cost(bus, stops, figure))
        best = math.inf
        for choice in itertools.product(buses, repeat=len(served)):
            on = {stop.id: bus.name for stop, bus in zip(served, choice, strict=True)}
            if self._keeps_rules(on):
                costs = [
                    cost(bus, tuple(id_ for id_ in on if on[id_] == bus.name)) for bus in {*choice}
                ]
                if None not in costs:
                    combine = (
                        max if problem.startswith("sbp-r") else sum if "sum" in problem else len
                    )
                    best = min(best, combine(costs))
        return None if best == math.inf else best

    def _keeps_rules(self, on):
        rules = self.project.rules
        return (
            all(on.get(stop, bus) == bus for stop, bus in rules.pins)
            and all(on[a] == on[b] for a, b in rules.together if a in on and b in on)
            and all(on[a] != on[b] for a, b in rules.apart if a in on and b in on)
            and all(
                {stop for stop in on if on[stop] == route.bus} == {*route.stops}
                for _, route in rules.locks
            )
        )

    def _cost(self, bus, ids, figure):
        stops = {stop.id: (v, stop) for v, stop in enumerate(self.stops, 1) if stop.id in ids}
        chairs = sum(stop.wheelchairs for _, stop in stops.values())
        seated = sum(stop.children for _, stop in stops.values()) - chairs
        if seated > (bus.seats or seated) or (
            chairs > bus.wheelchairs and bus != Bus(bus.name, None)
        ):
            return None
        locked = [route.stops for _, route in self.project.rules.locks if route.bus == bus.name]
        routes = (
            self.figures([(stops[id_][0], stops[id_][1].children) for id_ in order])
            for order in locked or itertools.permutations(ids)
        )
        return min((getattr(route, figure) for route in routes if route.allowed), default=None)


def exact(value):
    return math.inf if value is None else Fraction(str(value))

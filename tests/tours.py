"""Small invented cases of orienteering and round trips, and their optimum by trying everything."""

import itertools
import math
import random
from dataclasses import replace
from fractions import Fraction
from functools import cache

from busplanner import Fleet, Point, Project, School, Stop
from busplanner.model.graph import Edge, Graph
from busplanner.model.tree import as_matrix
from busplanner.model.units import NO_LINK, TICKS
from busplanner.model.variants import VARIANTS
from busplanner.travel.measure import measure
from tests.cases import on_matrix
from tests.enumeration import exact

TOURS = [name for name, variant in VARIANTS.items() if variant.tours]


def network(chance, kind, size):
    """A school and stops on a `matrix`, a `rough` one, a `tree`, a `graph` or a `plane`."""
    ids = ["school", *(chr(ord("A") + k) for k in range(size))]
    spots = [Point(chance.randint(0, 12), chance.randint(0, 12)) for _ in ids]
    if kind in ("matrix", "rough"):
        times = [[round(math.dist(a, b) * chance.uniform(0.6, 1.5)) for b in spots] for a in spots]
        project = on_matrix(times, timed=False)
        return replace(project, network=replace(project.network, as_given=kind == "rough"))
    stops = tuple(Stop(id=id_, position=spot) for id_, spot in zip(ids[1:], spots[1:], strict=True))
    project = Project(
        schools=(School(id="school", position=spots[0]),), stops=stops, geographic=False
    )
    if kind == "plane":
        return project
    nodes = [*ids, "j1", "j2"]
    chance.shuffle(nodes)
    pairs = [(node, chance.choice(nodes[:k])) for k, node in enumerate(nodes) if k]
    pairs += [chance.sample(nodes, 2) for _ in range(chance.randint(1, 5) * (kind == "graph"))]
    edges = tuple(Edge(a, b, chance.choice([0, 1, 2, 2.5, 3, 5, 8])) for a, b in pairs)
    return replace(project, network=Graph("drawn", edges))


def random_tours(seed, problem, kind=None, plain=False, most=6):
    """A `plain` case has only what the thesis's problem has: no dwell, and no further limits."""
    chance, variant = random.Random(f"{problem} {seed} {kind}"), VARIANTS[problem]

    def maybe(value, often=0.15):
        return value if chance.random() < often and not plain else None

    split = problem == "sdctop" or (problem == "dvrp-plus" and chance.random() < 0.5)
    kind = kind or chance.choice(["matrix", "rough", "tree", "graph", "plane"][split * 2 :])
    project = network(chance, kind, chance.randint(2, 4 if split else most))
    stops = [
        replace(
            stop,
            children=chance.randint(0 if variant.selects else 1, 4),
            profit=chance.choice([1, 2, 3, 5, 8, 2.5, 13]),
            deadline=chance.choice([None, *range(0, 30, 2)]) if problem == "opd" else None,
            service=maybe(chance.randint(1, 3)) or 0,
        )
        for stop in project.stops
    ]
    ids, seats = [stop.id for stop in stops], chance.randint(4, 8)
    fleet = Fleet.identical(None if problem in ("dvrp", "dvrp-plus") else chance.randint(1, 3))
    if problem in ("cop", "ctop", "sdctop", "dvrp-plus") or maybe(True, 0.3):
        fleet = Fleet.identical(len(fleet.buses) or None, seats)
        fleet = maybe(Fleet.of([seats, 4, 5]), 0.3) or fleet
    limited = variant.needs == "max_length" or problem == "dvrp-plus"
    project = replace(
        project,
        stops=tuple(stops),
        schools=(replace(project.school(), profit=chance.choice([0, 0, 4])),),
    )
    return project.with_settings(
        problem=problem,
        fleet=fleet,
        max_length=chance.randint(10, 30) + 12 * (not variant.selects) if limited else maybe(35),
        quota=chance.randint(0, 4 * len(stops)) if variant.needs == "quota" else None,
        max_ratio=chance.choice([1, 1.1, 1.5, 2, 4]) if problem == "op-r" else maybe(3, 0.05),
        max_regret=maybe(12, 0.05),
        max_ride=maybe(20, 0.05),
        max_stops=maybe(2),
        start=chance.choice(ids) if chance.random() < 0.2 and variant.selects else None,
        end=chance.choice([*ids, "school"]) if chance.random() < 0.4 else None,
        dwell=maybe(1) or 0,
        dwell_per_child=maybe(0.5) or 0,
        split_stops=split,
        direction=chance.choice(["am", "pm"]),
    )


class TourEnumeration:
    """It takes the product's distances, and none of its sums."""

    def __init__(self, project):
        self.settings, self.variant = project.settings, project.settings.variant
        ticks = as_matrix(measure(project, project.school()).ticks).tolist()
        self.times = [
            [math.inf if t >= NO_LINK else Fraction(t, TICKS) for t in row] for row in ticks
        ]
        self.places = [
            Stop(id="school", children=0, profit=project.school().profit),
            *project.stops,
        ]
        ids = [place.id for place in self.places]
        self.start = ids.index(self.settings.start or "school")
        self.end = ids.index(self.settings.end) if self.settings.end else None
        if self.end is None and not self.variant.rooted:
            self.end = self.start
        self.ends = {self.start, self.end} - {None}
        self.stops = [
            v for v, p in enumerate(self.places) if v not in self.ends and (p.children or p.profit)
        ]
        self.best_route = cache(self._best_route)

    def figures(self, visits):
        """(length, duration) of (stop, children) in driving order, or None if it breaks a limit."""
        settings, times = self.settings, self.times
        path = [self.start, *(v for v, _ in visits), *[self.end] * (self.end is not None)]
        legs = [times[a][b] for a, b in itertools.pairwise(path)]
        dwell = [
            exact(settings.dwell or 0)
            + exact(settings.dwell_per_child or 0) * n
            + exact(self.places[v].service)
            for v, n in visits
        ]
        duration = sum(legs) + sum(dwell)
        if settings.direction == "am":
            rides = [
                (v, sum(legs[k + 1 :]) + sum(dwell[k + 1 :]), times[v][self.end])
                for k, (v, _) in enumerate(visits)
            ]
        else:
            rides = [
                (v, sum(legs[: k + 1]) + sum(dwell[:k]), times[self.start][v])
                for k, (v, _) in enumerate(visits)
            ]
        far = self.start if settings.direction == "am" else self.end
        if far and self.start != self.end:
            rides.append((far, duration, times[self.start][self.end]))
        sound = duration <= exact(settings.max_length) and len(visits) <= (settings.max_stops or 99)
        return (
            (sum(legs), duration) if sound and all(self._in_time(*ride) for ride in rides) else None
        )

    def _in_time(self, v, ride, direct):
        settings = self.settings
        return (
            ride <= min(exact(self.places[v].deadline), exact(settings.max_ride))
            and ride - direct <= exact(settings.max_regret)
            and (settings.max_ratio is None or ride <= exact(settings.max_ratio) * direct)
        )

    def _best_route(self, visits):
        return min(filter(None, map(self.figures, itertools.permutations(visits))), default=None)

    def plans(self):
        """Each way to serve stops in full, with the least of the goal's cost for it."""
        fleet, name = self.settings.fleet, self.variant.name
        seats = (
            sorted((bus.seats or 99 for bus in fleet.buses), reverse=True)
            or [fleet.seats or 99] * 16
        )
        seats = seats[:1] if self.variant.one_bus else seats
        seats[0] -= sum(self.places[v].children for v in self.ends) * self.variant.selects
        wanted = tuple(max(self.places[v].children, 1) for v in self.stops)
        states = {(0,) * len(wanted): 0} if seats[0] >= 0 else {}
        for free in seats:
            for taken, cost in list(states.items()):
                choices = (
                    range(n - t + 1) if self.settings.split_stops else {0, n - t}
                    for n, t in zip(wanted, taken, strict=True)
                )
                for takes in itertools.product(*choices):
                    visits = tuple(
                        (v, min(n, self.places[v].children))
                        for v, n in zip(self.stops, takes, strict=True)
                        if n
                    )
                    if (
                        visits
                        and sum(n for _, n in visits) <= free
                        and (route := self.best_route(visits))
                    ):
                        new = {
                            "dvrp": cost + 1,
                            "dvrp-plus": cost + 1,
                            "dvrp-d": max(cost, route[1]),
                        }.get(name, cost + route[0])
                        after = tuple(map(sum, zip(taken, takes, strict=True)))
                        states[after] = min(states.get(after, math.inf), new)
        for taken, cost in states.items():
            if all(t in (0, n) for t, n in zip(taken, wanted, strict=True)):
                yield [v for v, t in zip(self.stops, taken, strict=True) if t], cost

    def optimum(self):
        """None if there is no plan."""
        plans, direct = list(self.plans()), self.figures(())
        if not self.variant.selects:
            return next((cost for stops, cost in plans if stops == self.stops), None)
        gains = [
            (
                sum(exact(self.places[v].profit) for v in {*stops, *self.ends}),
                cost if stops else direct[0],
            )
            for stops, cost in plans
            if stops or direct
        ]
        if self.variant.needs != "quota":
            return max(
                (profit for profit, _ in gains),
                default=None if self.variant.one_bus or not plans else 0,
            )
        least = min((cost for profit, cost in gains if profit >= self.settings.quota), default=None)
        return least and least - self.times[self.start][self.end] * (self.variant.name == "mep")

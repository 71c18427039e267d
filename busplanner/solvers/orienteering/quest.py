"""A problem of tours as arrays, seen from the end from which rides are counted.

Node 0 is that end, and the last node the other: where a route may end anywhere, every drive to it
takes 0. Between them are the stops that a bus could serve. A *tour* lists (node, children) pairs.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise

import numpy as np

from busplanner.model.fleet import MOST_BUSES, Bus
from busplanner.model.problem import Problem
from busplanner.model.route import Route, Visit
from busplanner.model.tree import as_matrix
from busplanner.model.units import NO_LINK, Flags, Ints, from_ticks, to_ticks
from busplanner.model.variants import Objective
from busplanner.solvers.instance import UNLIMITED, Score, Tour, Value, allowances, load

_CHECKED_UP_TO = 400


@dataclass(frozen=True, eq=False)
class Quest:
    """Times and profits are ticks. `rows` holds each node's row in the problem.

    A bus must reach a node by `latest`, and then stays for its `service` and `per_child` for each
    child. `seats` is what each of the `buses` has free. `base` is the profit of the two ends, and
    `quota` what the stops must add to it.
    """

    problem: Problem
    rows: Ints
    objective: Objective
    selects: bool
    drive: Ints
    latest: Ints
    service: Ints
    per_child: int
    demand: Ints
    profit: Ints
    splittable: Flags
    buses: tuple[Bus, ...]
    seats: tuple[int, ...]
    max_stops: int
    base: int = 0
    quota: int = 0

    @classmethod
    def of(cls, problem: Problem) -> "Quest":
        """With every stop that is wanted, even one that no bus can serve."""
        settings, (near, far), stops = problem.settings, problem.ends, problem.wanted
        variant, inner = settings.variant, [problem.index[stop.id] for stop in stops]
        rows = np.array([near, *inner, near if far is None else far])
        ticks = as_matrix(problem.ticks)
        drive = (ticks.T if settings.direction == "am" else ticks)[np.ix_(rows, rows)].copy("C")
        if far is None:
            drive[:, -1] = 0
        limit = (
            to_ticks(settings.max_length)
            if variant.tours and settings.max_length is not None
            else UNLIMITED
        )

        def latest(node: int) -> int:
            direct = int(drive[0, node])
            return min(direct + min(allowances(problem, problem.places[rows[node]], direct)), limit)

        services = [problem.dwell_ticks[0] + to_ticks(s.service * variant.tours) for s in stops]
        children = sum(stop.children for stop in stops)
        buses = _buses(problem)
        loads = [problem.end_load, *[0] * len(buses)]
        base = sum(problem.profits[row] for row in {rows[0], rows[-1]}) * variant.selects
        quota = to_ticks(settings.quota or 0) * variant.takes("quota")
        return cls(
            problem=problem,
            rows=rows,
            objective=variant.objective,
            selects=variant.selects,
            drive=drive,
            latest=np.array(
                [
                    0,
                    *map(latest, range(1, len(rows) - 1)),
                    latest(-1) if far and far != near else limit,
                ]
            ),
            service=np.array([0, *services, 0]),
            per_child=problem.dwell_ticks[1],
            demand=np.array([0, *(stop.children for stop in stops), 0]),
            profit=np.array([0, *(problem.profits[row] for row in inner), 0]),
            splittable=np.array(
                [False, *(problem.may_split(s) and s.children > 1 for s in stops), False]
            ),
            buses=buses,
            seats=tuple(
                min((b.seats or children + n) - n, children)
                for b, n in zip(buses, loads, strict=False)
            ),
            max_stops=settings.max_stops or len(stops),
            base=base,
            quota=max(quota - base, 0),
        )

    def among(self, nodes: Sequence[int], end: int = -1) -> "Quest":
        """With only these stops, numbered anew, and this node for the far end."""
        kept = np.array([0, *nodes, end])
        arrays = {name: getattr(self, name)[kept] for name in ("service", "demand", "profit")}
        for values in arrays.values():
            values[-1] = 0
        return replace(
            self,
            rows=self.rows[kept],
            drive=self.drive[np.ix_(kept, kept)],
            latest=self.latest[kept],
            splittable=self.splittable[kept],
            **arrays,
        )

    @property
    def size(self) -> int:
        """The number of stops."""
        return len(self.rows) - 2

    @property
    def stops(self) -> range:
        """Their nodes."""
        return range(1, self.size + 1)

    @property
    def limit(self) -> int:
        """The longest that a route may take."""
        return int(self.latest[-1])

    @cached_property
    def horizon(self) -> int:
        """No route that takes only real roads is longer."""
        legs = np.max(self.drive, axis=1, where=self.drive < NO_LINK, initial=0)
        return sum(legs.tolist()) + sum(self.dwell.tolist())

    @cached_property
    def longest(self) -> int:
        """The limit, or what the deadlines and the network leave of it."""
        last = np.minimum(self.latest, UNLIMITED) + self.dwell + self.drive[:, -1]
        return min(self.limit, self.horizon, int(last[:-1].max()))

    @cached_property
    def dwell(self) -> Ints:
        """How long a bus stays that takes all of a node's children."""
        return self.service + self.per_child * self.demand

    @cached_property
    def outward(self) -> Ints:
        """The least drive from node 0 to each node."""
        return _quickest(self.drive) if self.problem.as_given else self.drive[0]

    @cached_property
    def onward(self) -> Ints:
        """The least drive from each node to the far end."""
        if self.problem.as_given:
            return _quickest(self.drive.T[::-1, ::-1])[::-1]
        return self.drive[:, -1]

    @cached_property
    def is_metric(self) -> bool:
        """Whether it is known that leaving a stop out never makes a route longer."""
        drive = self.drive
        if not self.problem.as_given:
            return True
        ways = ((drive[:-1, 1:] <= drive[:-1, [via]] + drive[via, 1:]).all() for via in self.stops)
        return self.size <= _CHECKED_UP_TO and all(ways)

    @cached_property
    def has_deadlines(self) -> bool:
        """Whether some stop must be reached sooner than the limit on the whole route implies."""
        return bool(
            (self.latest < np.minimum(self.limit - self.onward, UNLIMITED // 2))[1:-1].any()
        )

    @cached_property
    def least_dwell(self) -> Ints:
        """Of any one visit."""
        return np.where(self.splittable, self.service + self.per_child, self.dwell)

    def servable(self) -> list[int]:
        """The stops that are not too far or too large for every bus."""
        near = (self.outward <= self.latest) & (
            self.outward + self.least_dwell + self.onward <= self.limit
        )
        fits = self.demand <= np.where(self.splittable, sum(self.seats), max(self.seats))
        return [node for node in self.stops if near[node] and fits[node]]

    @cached_property
    def grid(self) -> int:
        """Every value of the objective is a multiple of this."""
        if self.objective is Objective.BUSES:
            return 1
        if self.objective is Objective.PROFIT:
            return math.gcd(int(np.gcd.reduce(self.profit)), self.base) or 1
        return self.time_grid

    @cached_property
    def time_grid(self) -> int:
        """Every time is a multiple of this many ticks."""
        times = np.gcd.reduce(self.drive, axis=None, where=self.drive < NO_LINK, initial=0)
        return math.gcd(int(times), int(np.gcd.reduce(self.service)), self.per_child) or 1

    def rounded_up(self, bound: Value) -> Value:
        """The least value that a score can take at or above a bound."""
        return -(-bound // self.grid) * self.grid

    def whole(self, nodes: Sequence[int]) -> Tour:
        """The tour that takes all the children of these nodes."""
        return tuple((node, int(self.demand[node])) for node in nodes)

    def alone(self, nodes: Sequence[int]) -> list[Tour]:
        """The plan in which one bus serves these nodes."""
        return [self.whole(nodes)] if nodes else []

    def profit_of(self, nodes: Sequence[int]) -> int:
        """Of these different nodes."""
        return sum(int(self.profit[node]) for node in nodes)

    def length(self, tour: Tour) -> int:
        """A tour's driving time."""
        nodes = [0, *(node for node, _ in tour), -1]
        return sum(self.drive[nodes[:-1], nodes[1:]].tolist())

    def duration(self, tour: Tour) -> int:
        """With its dwell."""
        return self.length(tour) + sum(int(self.service[v]) + self.per_child * n for v, n in tour)

    def is_on_time(self, tour: Tour) -> bool:
        """Whether a tour reaches every stop and its end in time, and has not too many stops."""
        clock = 0
        for (u, children), (v, _) in pairwise(((0, 0), *tour, (-1, 0))):
            clock += int(self.service[u]) + self.per_child * children + int(self.drive[u, v])
            if clock > self.latest[v]:
                return False
        return len(tour) <= self.max_stops

    def collected(self, tours: list[Tour]) -> int:
        """The profit of the stops on these tours."""
        return self.profit_of([*{node for tour in tours for node, _ in tour}])

    def score(self, tours: list[Tour]) -> Score:
        """The objective, with profit counted negative, and then the driving."""
        runs_direct = not tours and self.is_on_time(())
        length = sum(map(self.length, [()] if runs_direct else tours))
        if self.objective is Objective.PROFIT:
            return -self.collected(tours) - self.base * bool(tours or runs_direct), length
        if self.objective is Objective.BUSES:
            return len(tours), length
        if self.objective is Objective.LONGEST:
            return max(map(self.duration, tours)), length
        return length - int(self.drive[0, -1]) * (self.objective is Objective.EXCESS), length

    def holds(self, tours: list[Tour]) -> bool:
        """Whether these tours make a valid plan."""
        taken = np.zeros(len(self.rows), np.int64)
        for node, children in (visit for tour in tours for visit in tour):
            taken[node] += children or 1
        whole = taken == np.maximum(self.demand, 1)
        loads, seats = sorted(map(load, tours), reverse=True), sorted(self.seats, reverse=True)
        alone = [()] * (self.problem.settings.variant.one_bus and not tours)
        return bool(
            (whole | (taken == 0) & self.selects)[1:-1].all()
            and all(map(self.is_on_time, tours or alone))
            and len(loads) <= len(seats)
            and all(map(int.__le__, loads, seats))
            and self.collected(tours) >= self.quota
        )

    def in_units(self, value: Value) -> float:
        """An objective or bound as the user reads it."""
        if self.objective is Objective.BUSES:
            return float(value)
        return from_ticks(int(value) * self.objective.sign)

    def routes(self, tours: list[Tour], in_order: bool = False) -> tuple[Route, ...]:
        """The fullest tour gets the most seats. `in_order` numbers like buses as the tours come."""
        step = -1 if self.problem.settings.direction == "am" else 1
        buses = sorted(range(len(self.buses)), key=lambda k: -self.seats[k])
        if not (in_order and len({*self.seats}) == 1):
            tours = sorted(tours, key=lambda tour: (-load(tour), tour))
        return self.problem.settings.fleet.in_order(
            Route(self.buses[k].name, tuple(self._visits(tour[::step])))
            for k, tour in zip(buses, tours, strict=False)
        )

    def _visits(self, tour: Tour) -> Iterator[Visit]:
        for node, children in tour:
            yield Visit(self.id_of(node), None if children == self.demand[node] else children)

    def id_of(self, node: int) -> str:
        """A node's id."""
        return self.problem.places[int(self.rows[node])].id

    def tours(self, routes: Sequence[Route]) -> list[Tour]:
        """The tours of some routes, without the stops that are not in this quest."""
        nodes = {self.id_of(node): node for node in self.stops}
        step = -1 if self.problem.settings.direction == "am" else 1
        visits = (
            [(nodes[v.stop], v.children) for v in r.visits if v.stop in nodes] for r in routes
        )
        tours = ({v: n or int(self.demand[v]) for v, n in each[::step]} for each in visits)
        return [tuple(tour.items()) for tour in tours if tour]


def _buses(problem: Problem) -> tuple[Bus, ...]:
    """The largest first, and no more than could serve each stop, or each shared child, alone."""
    fleet = problem.settings.fleet
    if problem.settings.variant.one_bus:
        return (problem.first_bus,)
    visits = sum(max(s.children * problem.may_split(s), 1) for s in problem.wanted)
    buses = sorted(fleet.buses, key=lambda bus: -(bus.seats or math.inf))
    return tuple(
        islice(buses or map(fleet.standard, fleet.free_names()), min(visits + 1, MOST_BUSES))
    )


def _quickest(drive: Ints) -> Ints:
    """Dijkstra's algorithm from node 0. No way leads on from the last node."""
    best: Ints = drive[0].copy()
    done = np.zeros(len(drive), np.bool_)
    done[[0, -1]] = True
    for _ in range(len(drive) - 2):
        node = int(np.where(done, 2 * NO_LINK, best).argmin())
        done[node] = True
        np.minimum(best, best[node] + drive[node], out=best)
    return best

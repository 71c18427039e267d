"""A problem as arrays, seen from the school outwards, so that morning and afternoon are alike.

Node 0 is the school and the other nodes are the stops that have children. A *tour* lists
(node, children) pairs from the school outwards: the driving order in the afternoon, and its
reverse in the morning. Along a tour regret starts at 0 and each leg u, v adds
`detour[u, v] + dwell at u`, which is never negative (Proposition 3.1.3).
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from busplanner.model.fleet import MOST_BUSES
from busplanner.model.places import Stop
from busplanner.model.problem import Problem
from busplanner.model.route import Route, Visit
from busplanner.model.tree import as_matrix, direct_times
from busplanner.model.units import NO_LINK, Flags, Ints, from_ticks, to_ticks
from busplanner.model.variants import Objective
from busplanner.solvers.sides import Sides

Tour = tuple[tuple[int, int], ...]
Value = int | Fraction
"""An objective, exactly: ticks, a count of buses, or a ratio."""

Score = tuple[Value, int]
"""The objective, then total regret. Smaller is better."""

UNLIMITED = NO_LINK // 2
"""An allowance that every real route keeps, and a route over a missing link breaks."""


@dataclass(frozen=True, eq=False)
class Instance:
    """All times are ticks. `allowance` is the most regret that a node's limits leave it.

    `seats` lists the buses that a plan could need, largest first. `sides` holds any side
    constraints. Without them the other fields describe a relaxation, with wheelchair places counted
    as seats, so every bound that is proven from those fields holds.
    """

    problem: Problem
    stops: tuple[Stop, ...]
    objective: Objective
    direct: Ints
    demand: Ints
    allowance: Ints
    splittable: Flags
    seats: Ints
    max_stops: int
    dwell: int
    dwell_per_child: int
    sides: Sides | None = None

    @classmethod
    def of(cls, problem: Problem) -> "Instance":
        """Arrays for a problem in which the school can be reached from every stop."""
        settings = problem.settings
        stops = tuple(stop for stop in problem.stops if stop.children)
        rows = [0, *(problem.index[stop.id] for stop in stops)]
        direct = direct_times(problem.ticks, settings.direction == "am")[rows]
        demand = np.array([0, *(stop.children for stop in stops)], np.int64)
        splittable = np.array([False, *map(problem.may_split, stops)])
        allowance = [
            min(allowances(problem, stop, int(time)))
            for stop, time in zip(stops, direct[1:], strict=True)
        ]
        return cls(
            problem=problem,
            stops=stops,
            objective=settings.variant.objective,
            direct=direct,
            demand=demand,
            allowance=np.array([UNLIMITED, *allowance], np.int64),
            splittable=splittable,
            seats=_useful_seats(problem, demand),
            max_stops=min(settings.max_stops or len(stops), len(stops)),
            dwell=problem.dwell_ticks[0],
            dwell_per_child=problem.dwell_ticks[1],
            sides=Sides.of(
                problem, stops, min(int(np.where(splittable, demand, 1)[1:].sum()), MOST_BUSES)
            ),
        )

    @property
    def size(self) -> int:
        """The number of stops."""
        return len(self.stops)

    @cached_property
    def relaxed(self) -> "Instance":
        """The instance without its side constraints."""
        return replace(self, sides=None) if self.sides else self

    @cached_property
    def extra(self) -> list[int]:
        """Each node's dwell for wheelchairs."""
        return self.sides.extra.tolist() if self.sides else [0] * (self.size + 1)

    @cached_property
    def drive(self) -> Ints:
        """The outward legs. A large tree does without them."""
        rows = [0, *(self.problem.index[stop.id] for stop in self.stops)]
        ticks = as_matrix(self.problem.ticks)
        outward = ticks.T if self.problem.settings.direction == "am" else ticks
        return np.ascontiguousarray(outward[np.ix_(rows, rows)])

    @cached_property
    def detour(self) -> Ints:
        """The regret that each leg adds, without dwell."""
        added = self.drive + self.direct[:, None] - self.direct
        return np.where(self.drive >= NO_LINK, NO_LINK, added)

    @cached_property
    def least_take(self) -> Ints:
        """The fewest children that a visit to each node takes."""
        return np.where(self.splittable, 1, self.demand)

    @cached_property
    def all_seats(self) -> Ints:
        """`seats`, and the further buses that a shortest plan with split stops might use."""
        if self.objective is not Objective.LENGTH or not self.splittable.any():
            return self.seats
        most = int(np.where(self.splittable, self.demand, 1)[1:].sum())
        return _largest_buses(self.problem, self.demand, most)

    @cached_property
    def grid(self) -> int:
        """Every regret and every length is a multiple of this many ticks."""
        times = np.gcd.reduce(self.drive, axis=None, where=self.drive < NO_LINK, initial=0)
        return math.gcd(int(times), self.dwell, self.dwell_per_child, *self.extra) or 1

    def rounded_up(self, bound: Value) -> Value:
        """The least value that the objective can take at or above a bound."""
        if self.objective is Objective.RATIO:
            return bound
        step = 1 if self.objective is Objective.BUSES else self.grid
        return math.ceil(Fraction(bound) / step) * step

    def regrets(self, tour: Tour) -> Iterator[int]:
        """The regret at each visit of a tour."""
        regret = previous = dwell = 0
        for node, children in tour:
            regret += dwell + int(self.detour[previous, node])
            yield regret
            previous, dwell = node, self.dwell + self.dwell_per_child * children + self.extra[node]

    def length(self, tour: Tour) -> int:
        """A tour's driving time."""
        nodes = [node for node, _ in tour]
        return sum(self.drive[[0, *nodes[:-1]], nodes].tolist())

    def score(self, tours: list[Tour]) -> Score:
        """How good these tours are."""
        visits = [
            (node, children, regret)
            for tour in tours
            for (node, children), regret in zip(tour, self.regrets(tour), strict=True)
        ]
        total = sum(children * regret for _, children, regret in visits)
        if self.objective is Objective.BUSES:
            return len(tours), total
        if self.objective is Objective.LENGTH:
            return sum(map(self.length, tours)), total
        if self.objective is Objective.REGRET:
            return max(regret for _, _, regret in visits), total
        direct = self.direct.tolist()
        return 1 + max(Fraction(regret, direct[node] or 1) for node, _, regret in visits), total

    def within(self, value: Value, strictly: bool = False) -> Ints:
        """The allowances of plans whose worst regret or ratio is at most `value`, or below it."""
        if self.objective is Objective.REGRET:
            return np.minimum(self.allowance, math.ceil(value) - 1 if strictly else int(value))
        if self.objective is Objective.RATIO:
            over, under = (Fraction(value) - 1).as_integer_ratio()
            most = [
                min((over * time - strictly) // under, UNLIMITED) if time else 0
                for time in self.direct.tolist()
            ]
            return np.minimum(self.allowance, most)
        return self.allowance

    def in_units(self, objective: Value) -> float:
        """An objective or bound as the user reads it."""
        in_ticks = self.objective in (Objective.REGRET, Objective.LENGTH)
        return from_ticks(int(objective)) if in_ticks else float(objective)

    def has_buses_for(self, tours: list[Tour]) -> bool:
        """Whether each tour can have a bus of its own that holds it."""
        if self.sides:
            return self.sides.assign(tours) is not None
        loads = sorted(map(load, tours), reverse=True)
        return len(loads) <= len(self.seats) and bool((loads <= self.seats[: len(loads)]).all())

    def visits(self, tour: Tour) -> tuple[Visit, ...]:
        """A visit to a whole stop names no number, so that it follows the stop's children."""
        step = -1 if self.problem.settings.direction == "am" else 1
        stops = ((self.stops[node - 1], n) for node, n in tour[::step])
        return tuple(Visit(stop.id, None if n == stop.children else n) for stop, n in stops)

    def tours(self, routes: tuple[Route, ...]) -> list[Tour]:
        """The tours of a valid plan's routes."""
        nodes = {stop.id: node for node, stop in enumerate(self.stops, 1)}
        step = -1 if self.problem.settings.direction == "am" else 1
        tours = []
        for route in routes:
            boarding: dict[int, int] = {}
            for visit in route.visits[::step]:
                if visit.stop in nodes and visit.children != 0:
                    node = nodes[visit.stop]
                    children = visit.children or int(self.demand[node])
                    boarding[node] = boarding.get(node, 0) + children
            tours.append(tuple(boarding.items()))
        return list(filter(None, tours))


def load(tour: Tour) -> int:
    """The children on a tour."""
    return sum(children for _, children in tour)


def allowances(problem: Problem, stop: Stop, direct: int) -> Iterator[int]:
    """The regret that each limit leaves a stop."""
    settings = problem.settings
    yield UNLIMITED
    for regret in (settings.max_regret, stop.max_regret):
        if regret is not None:
            yield to_ticks(regret)
    deadline = stop.deadline if settings.variant.takes("deadline") else None
    for ride in (None if stop.exempt else settings.max_ride, deadline):
        if ride is not None:
            yield to_ticks(ride) - direct
    if settings.max_ratio is not None:
        yield math.floor((Fraction(str(settings.max_ratio)) - 1) * direct)
    if settings.variant.objective is Objective.RATIO and direct == 0:
        yield 0


def _useful_seats(problem: Problem, demand: Ints) -> Ints:
    """The fleet, cut off where even its smallest bus could serve each stop by itself."""
    smallest = int(_largest_buses(problem, demand, MOST_BUSES)[-1])
    return _largest_buses(problem, demand, int((-(-demand // smallest)).sum()))


def _largest_buses(problem: Problem, demand: Ints, count: int) -> Ints:
    fleet, children = problem.settings.fleet, int(demand.sum())
    chairs = sum(stop.wheelchairs for stop in problem.stops)
    buses = fleet.buses or (fleet.standard(""),) * count
    sizes = [bus.seats and bus.seats + min(bus.wheelchairs, chairs) for bus in buses]
    seats = sorted((min(size or children, children) for size in sizes), reverse=True)
    return np.array(seats[:count], np.int64)

"""Fewer vehicles by reshaping the trips, and then shorter rides on as many."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from busplanner.model.fleet import Fleet
from busplanner.model.route import Route
from busplanner.model.units import Ints
from busplanner.solvers.chaining.case import Part, Visits
from busplanner.solvers.chaining.kernels.state import Prices
from busplanner.solvers.chaining.roster import Roster
from busplanner.solvers.chaining.start import first_duties
from busplanner.solvers.run import Run

Routes = list[tuple[Route, ...]]

_ROUND = 1500
_POLISH_SHARE = 0.1
_HEAT, _FINE, _FINE_STEP = 3, 10, 0.3
"""In units of what a stop adds to a trip on average."""

_FADE = 0.02
"""The share by which a fine falls back in a round."""

_PATIENCE = 2000
"""Moves per node after which another vehicle is tried."""


def chain_trips(
    parts: Sequence[Part],
    run: Run,
    bound: int = 0,
    keep_buses: bool = False,
    on_better: Callable[[int], None] = lambda vehicles: None,
) -> Routes | None:
    """Each school's routes, named after their vehicles; None if the listed fleet did not suffice.

    The trips are chained by a largest matching. Then one vehicle after another is taken away, and
    its children are seated by ruin and recreate across all schools. There is no guarantee. With
    `keep_buses`, the routes' names are a chaining to go on from.
    """
    visits, fleet = Visits.of(parts), parts[0].problem.settings.fleet
    given = [route.bus for part in parts for route in part.routes] if keep_buses else []
    duties = first_duties(visits, fleet, given)
    buses, seeds = list(duties), np.random.SeedSequence(run.seed).spawn(run.threads + 1)
    rosters = [Roster(visits.on(buses), buses, seed) for seed in seeds[1:]]
    for vehicle, trips in enumerate(duties.values()):
        rosters[0].give(vehicle, trips)
    with ThreadPoolExecutor(run.threads, "chaining") as pool:
        search = _Search(rosters, run, pool, np.random.default_rng(seeds[0]))
        if (best := search.press(bound, on_better)) is None:
            return None
        rosters[0].cells[:] = search.polish(best)
    used, pinned = rosters[0].used.tolist(), {t.pinned for t in visits.trips if t.pinned}
    numbers = Fleet().free_names(pinned)
    routes: list[list[Route]] = [[] for _ in parts]
    for vehicle in used:
        name = buses[vehicle].name
        name = name if fleet.buses or name in pinned or keep_buses else next(numbers)
        for nodes in rosters[0].trips(vehicle):
            school = int(visits.case.school[nodes[0]])
            routes[school].append(Route(name, visits.instances[school].visits(visits.tour(nodes))))
    return [fleet.in_order(each) for each in routes]


class _Search:
    """The threads work in rounds and meet between them, so that a seed gives one result."""

    def __init__(
        self, rosters: list[Roster], run: Run, pool: ThreadPoolExecutor, chance: np.random.Generator
    ) -> None:
        self.rosters, self.run, self.pool, self.chance = rosters, run, pool, chance
        case = self.case = rosters[0].case
        self.size, self.moves = len(case.school), 0
        near = case.near[:, 1:4]
        legs = case.legs[(case.row[:, None] + case.column[near])[near >= 0]]
        self.unit = max(float(np.median(legs) if len(legs) else 0) + float(case.dwell.mean()), 1.0)

    def press(self, bound: int, on_better: Callable[[int], None]) -> Ints | None:
        """The plan with the fewest vehicles that seats everyone."""
        rosters, best, waited = self.rosters, None, 0
        least = _FINE * self.unit * (1 + self.case.seated / max(self.case.seated.mean(), 1)) / 2
        least += self.case.direct
        for roster in rosters:
            roster.cells[:], roster.fines[:] = rosters[0].cells, least
        while True:
            if done := [roster for roster in rosters if not roster.waiting]:
                best, waited = min(done, key=lambda each: len(each.used)).cells.copy(), 0
                on_better(vehicles := min(len(roster.used) for roster in done))
                if vehicles <= bound or not self._retire(best):
                    return best
            if self._spent() >= 1 - _POLISH_SHARE * (best is not None):
                return best
            if waited > 20_000 + 300 * self.size**2:
                return best
            self._round(_HEAT * self.unit, _FINE_STEP * self.unit, True)
            waited += _ROUND
            for roster in rosters:
                roster.fines += (least - roster.fines) * _FADE
            if best is not None and waited % (_PATIENCE * self.size) < _ROUND:
                self._retire(best, keep_leader=True)

    def _retire(self, best: Ints, keep_leader: bool = False) -> bool:
        leader = min(self.rosters, key=lambda roster: roster.waiting)
        retired = False
        for roster in self.rosters:
            if not (keep_leader and roster is leader and self.rosters[1:]):
                roster.cells[:] = best
                retired |= roster.retire_one(self.chance)
        return retired

    def polish(self, best: Ints) -> Ints:
        """Lower the children's rides, and a little the driving, on the vehicles in use."""
        for roster in self.rosters:
            roster.cells[:], roster.fines[:] = best, 1e30
            roster.park_the_rest()
            roster.price(Prices(time=0.2, ride=1 / float(self.case.children.mean())))
        least, first, began = self.rosters[0].cost, self.moves, self._spent()
        while (
            share := max(
                (self.moves - first) / (1000 * self.size),
                (self._spent() - began) / max(1 - began, 1e-9),
            )
        ) < 1 and self._spent() < 1:
            self._round(self.unit * 0.5 * 0.02**share, 0.0, False)
            leader = min(self.rosters, key=lambda roster: roster.cost)
            if leader.cost < least:
                least, best = leader.cost, leader.cells.copy()
        return best

    def _round(self, temperature: float, fine_step: float, halt: bool) -> None:
        steps = min(_ROUND, (self.run.iterations or 10**18) - self.moves)
        list(
            self.pool.map(lambda each: each.walk(steps, temperature, fine_step, halt), self.rosters)
        )
        self.moves += steps

    def _spent(self) -> float:
        run = self.run
        if run.is_over():
            return 1
        return self.moves / run.iterations if run.iterations else run.elapsed / (run.seconds or 1)

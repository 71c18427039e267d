"""Sharing a listed fleet out among the schools, where each bus drives one trip."""

import math
import random
from collections.abc import Sequence
from contextlib import suppress

from busplanner.district.schools import Schools
from busplanner.errors import ImpossibleError, NoPlanError
from busplanner.model.fleet import Bus, Fleet
from busplanner.model.places import School
from busplanner.model.result import Result
from busplanner.model.units import counted
from busplanner.model.variants import Objective
from busplanner.solvers.run import Run

_REMEDY = "Add buses, or let a bus serve several schools (--reuse-buses)."
_PATIENCE, _TRIES = 10, 50_000


def share_fleet(schools: Schools, run: Run) -> tuple[dict[str, Fleet], dict[str, Result]]:
    """Each school's buses, and a first plan on them. There is no guarantee.

    Rules and wheelchairs come first, then seats, then the schools that still have no plan. Where
    the goal is fair rides, each bus that is left goes to the school whose rides are worst. For
    least driving, each school in turn takes as many as help it.
    """
    sharing, variant = _Sharing(schools, run), schools.project.settings.variant
    sharing.keep_rules()
    sharing.seat_everyone()
    sharing.find_first_plans()
    if variant.needs_bus_count:
        sharing.help_the_worst()
    elif variant.objective is Objective.LENGTH:
        sharing.shorten()
    return {school.id: sharing.fleet_of(school) for school in schools.schools}, sharing.results


class _Sharing:
    """The buses that each school has so far, and the free ones, largest first."""

    def __init__(self, schools: Schools, run: Run) -> None:
        project = self._project = schools.project
        self._solver, self._schools, self._run = schools, schools.schools, run
        self._fleet = project.settings.fleet
        self._stops = {s.id: schools.atlas.stops_of(project, s) for s in self._schools}
        self._own = {school.id: list[Bus]() for school in self._schools}
        self._free = sorted(
            self._fleet.buses, key=lambda b: (-(b.seats or math.inf), b.wheelchairs)
        )
        self.results: dict[str, Result] = {}
        _check_seats(self._fleet, list(map(self._standing, self._schools)))

    def fleet_of(self, school: School, more: Sequence[Bus] = ()) -> Fleet:
        """Its own buses and these, in the order of the list."""
        return Fleet(tuple(b for b in self._fleet.buses if b in self._own[school.id] or b in more))

    def keep_rules(self) -> None:
        """Give each school the buses that its rules name, and its wheelchair places."""
        rules, way = self._project.rules, self._project.settings.direction
        for school in self._schools:
            ids = {stop.id for stop in self._stops[school.id] if stop.children}
            names = sorted(rules.in_force(way, ids.__contains__, lambda _: True).buses)
            for bus in filter(None, map(self._fleet.find, names)):
                if bus not in self._free:
                    raise ImpossibleError(
                        f"Impossible, because rules give bus {bus.name} to two schools. Lift one, "
                        "or let a bus serve several schools (--reuse-buses)."
                    )
                self._give(school, [bus])
            chairs = sum(stop.wheelchairs for stop in self._stops[school.id])
            while sum(bus.wheelchair_places(chairs) for bus in self._own[school.id]) < chairs:
                self._give(school, [bus for bus in self._free if bus.wheelchair_places(chairs)])

    def seat_everyone(self) -> None:
        """Give each school as many seats as it has children."""
        shares = _seats_for(list(map(self._standing, self._schools)), self._free, self._run.seed)
        for school, buses in zip(self._schools, shares, strict=True):
            for bus in buses:
                self._give(school, [bus])

    def find_first_plans(self) -> None:
        """Give each school more buses until it has a plan."""
        for school in self._schools:
            while school.id not in self.results:
                with suppress(NoPlanError):
                    if self._own[school.id]:
                        self._solve(school, self.fleet_of(school), _PATIENCE)
                        continue
                self._give(school, self._free)

    def help_the_worst(self) -> None:
        """Give each free bus to the school whose rides are worst."""
        while self._free and not self._run.is_over():
            school = max(self._schools, key=lambda each: self.results[each.id].objective)
            if not self.results[school.id].worst_regret:
                return
            self._give(school, self._free)
            self._solve(school, self.fleet_of(school), 3)

    def shorten(self) -> None:
        """Let each school in turn take the free buses that shorten its driving."""
        for school in self._schools:
            self._solve(school, wider := self.fleet_of(school, self._free), _PATIENCE)
            own = self._own[school.id] = [route.bus for route in self.results[school.id].routes]
            self._free = [bus for bus in wider.buses if bus not in own]

    def _give(self, school: School, buses: list[Bus]) -> None:
        """The first of these."""
        if not buses:
            raise NoPlanError(f"No plan: no bus was left for {school.label}. {_REMEDY}")
        self._own[school.id].append(buses[0])
        self._free.remove(buses[0])

    def _standing(self, school: School) -> float:
        seats = sum(bus.seats or math.inf for bus in self._own[school.id])
        return sum(stop.children - stop.wheelchairs for stop in self._stops[school.id]) - seats

    def _solve(self, school: School, fleet: Fleet, patience: int) -> None:
        starts = [self.results[school.id].plan] if school.id in self.results else []
        self.results[school.id] = self._solver.quickly(school, self._run, starts, fleet, patience)


def _seats_for(needs: list[float], free: list[Bus], seed: int) -> list[list[Bus]]:
    """The largest bus to the largest need, again and again; failing that, in other orders."""
    chance, buses = random.Random(seed), list(free)
    for _ in range(max(_TRIES // (len(free) + 1), 1)):
        left, shares = list(needs), [list[Bus]() for _ in needs]
        for bus in buses:
            if left[school := left.index(max(left))] > 0:
                left[school] -= bus.seats or math.inf
                shares[school].append(bus)
        if max(left) <= 0:
            return shares
        chance.shuffle(buses)
    raise NoPlanError(f"No plan: no way was found to give every school enough seats. {_REMEDY}")


def _check_seats(fleet: Fleet, children: list[float]) -> None:
    largest = fleet.largest
    needed = sum(max(math.ceil(count / largest), 1) if largest else 1 for count in children)
    short = sum(children) - sum(bus.seats or math.inf for bus in fleet.buses)
    if short > 0:
        raise ImpossibleError(
            f"Impossible, because the fleet is {counted(int(short), 'seat')} short. {_REMEDY}"
        )
    if needed > len(fleet.buses):
        raise ImpossibleError(
            f"Impossible, because the schools need at least {needed:,} buses between them, and the "
            f"fleet has {len(fleet.buses):,}. {_REMEDY}"
        )

"""Sharing a listed fleet out among the schools, where each bus drives one trip."""

import math
import random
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
    project, own = schools.project, {school.id: list[Bus]() for school in schools.schools}
    fleet = project.settings.fleet
    stops = {s.id: schools.atlas.stops_of(project, s) for s in schools.schools}
    free = sorted(fleet.buses, key=lambda bus: (-(bus.seats or math.inf), bus.wheelchairs))

    def give(school: School, buses: list[Bus]) -> None:
        if not buses:
            raise NoPlanError(f"No plan: no bus was left for {school.label}. {_REMEDY}")
        own[school.id].append(buses[0])
        free.remove(buses[0])

    def standing(school: School) -> float:
        seats = sum(bus.seats or math.inf for bus in own[school.id])
        return sum(stop.children - stop.wheelchairs for stop in stops[school.id]) - seats

    _check_seats(fleet, [standing(school) for school in schools.schools])
    for school in schools.schools:
        ids = {stop.id for stop in stops[school.id] if stop.children}
        rules = project.rules.in_force(project.settings.direction, ids.__contains__, lambda _: True)
        for name in sorted(rules.buses):
            if (bus := fleet.find(name)) and bus not in free:
                raise ImpossibleError(
                    f"Impossible, because rules give bus {name} to two schools. Lift one, or let a "
                    "bus serve several schools (--reuse-buses)."
                )
            if bus:
                give(school, [bus for bus in free if bus.name == name])
        chairs = sum(stop.wheelchairs for stop in stops[school.id])
        while sum(bus.wheelchair_places(chairs) for bus in own[school.id]) < chairs:
            give(school, [bus for bus in free if bus.wheelchair_places(chairs)])
    needs = [standing(school) for school in schools.schools]
    for school, buses in zip(schools.schools, _seats_for(needs, free, run.seed), strict=True):
        for bus in buses:
            give(school, [bus])

    def fleet_of(school: School) -> Fleet:
        return Fleet(tuple(bus for bus in fleet.buses if bus in own[school.id]))

    results: dict[str, Result] = {}
    for school in schools.schools:
        while school.id not in results:
            with suppress(NoPlanError):
                if own[school.id]:
                    results[school.id] = schools.quickly(
                        school, run, (), fleet_of(school), _PATIENCE
                    )
                    continue
            give(school, free)
    while free and project.settings.variant.needs_bus_count and not run.is_over():
        school = max(schools.schools, key=lambda each: results[each.id].objective)
        if not results[school.id].worst_regret:
            break
        give(school, free)
        results[school.id] = schools.quickly(
            school, run, [results[school.id].plan], fleet_of(school), 3
        )
    for school in schools.schools if project.settings.variant.objective is Objective.LENGTH else ():
        wider = Fleet(tuple(bus for bus in fleet.buses if bus in (*own[school.id], *free)))
        results[school.id] = schools.quickly(
            school, run, [results[school.id].plan], wider, _PATIENCE
        )
        own[school.id] = [route.bus for route in results[school.id].routes]
        free[:] = [bus for bus in wider.buses if bus not in own[school.id]]
    return {school.id: fleet_of(school) for school in schools.schools}, results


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

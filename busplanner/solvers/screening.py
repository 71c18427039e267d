"""Reasons, seen without any search, why no plan can exist, and the fewest buses one needs."""

import math

import numpy as np

from busplanner.errors import ImpossibleError, listing
from busplanner.model.units import counted, format_amount, from_ticks
from busplanner.solvers.instance import Instance


def screen(instance: Instance) -> None:
    """Raise `ImpossibleError`, with the reason and a change that helps, if one is evident."""
    _check_direct_drives(instance)
    fleet = instance.problem.settings.fleet
    if large := [
        s
        for s in instance.stops
        if s.children > instance.seats[0] and s.id in instance.problem.tied
    ]:
        raise ImpossibleError(
            f"Impossible, because no bus holds all the children at {large[0].label}, and a "
            "stop with a rule is not split. Lift the rule.",
            stops=[large[0].id],
        )
    if not fleet.buses or not instance.size:
        return
    buses = counted(len(fleet.buses), "bus", "buses")
    children = sum(stop.children - stop.wheelchairs for stop in instance.stops)
    if fleet.largest is not None:
        seats = sum(bus.seats or 0 for bus in fleet.buses)
        if (short := children - seats) > 0:
            more = counted(math.ceil(short / fleet.largest), "bus", "buses")
            raise ImpossibleError(
                f"Impossible, because the fleet is {counted(short, 'seat')} short: {children:,} "
                f"children, and {seats:,} seats on {buses}. Add {more} of {fleet.largest} seats."
            )
    if (needed := _buses_for_stops(instance)) > len(fleet.buses):
        raise ImpossibleError(
            f"Impossible, because {counted(instance.size, 'stop')} at {instance.max_stops} a route "
            f"take at least {needed} buses, and the fleet has {len(fleet.buses)}. "
            "Add buses, or allow more stops per route."
        )
    if not _whole_stops_fit(instance, len(instance.seats)):
        raise ImpossibleError(
            f"Impossible, because the children of whole stops cannot be packed into {buses}, "
            "although the seats add up. Let several buses share a stop, or add a bus."
        )


def fewest_buses(instance: Instance) -> int:
    """A lower bound on the number of buses, from seats and stops per route alone."""
    by_seats = int(np.searchsorted(np.cumsum(instance.seats), instance.demand.sum())) + 1
    buses = max(by_seats, _buses_for_stops(instance))
    while buses < len(instance.seats) and not _whole_stops_fit(instance, buses):
        buses += 1
    return buses


def _buses_for_stops(instance: Instance) -> int:
    visits = -(-instance.demand[1:] // instance.seats[0])
    return math.ceil(int(visits.sum()) / instance.max_stops)


def _whole_stops_fit(instance: Instance, buses: int) -> bool:
    """A necessary test: a bus holds at most seats // q whole stops of q or more children."""
    whole = np.sort(instance.demand[1:][~instance.splittable[1:]])
    sizes = np.unique(whole)
    at_least = len(whole) - np.searchsorted(whole, sizes)
    return bool((at_least <= (instance.seats[:buses, None] // sizes).sum(axis=0)).all())


def _check_direct_drives(instance: Instance) -> None:
    nodes = np.flatnonzero(instance.allowance < 0).tolist()
    if not nodes:
        return
    timed = instance.problem.timed
    lines = []
    for node in nodes:
        direct = int(instance.direct[node])
        drive = format_amount(from_ticks(direct), timed, math.ceil)
        limit = format_amount(from_ticks(direct + int(instance.allowance[node])), timed, math.floor)
        lines.append(f"{instance.stops[node - 1].label}: {drive} direct, limit {limit}")
    raise ImpossibleError(
        "Impossible, because even the direct drive is longer than the ride limit for:\n  "
        + listing(lines, 200, "\n  ")
        + "\nRaise the limit, or exempt these stops from it.",
        stops=[instance.stops[node - 1].id for node in nodes],
    )

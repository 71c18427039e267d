"""The side constraints of an instance: wheelchairs, pins, and stops kept together or apart."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from busplanner.errors import ImpossibleError, listing
from busplanner.model.fleet import Bus
from busplanner.model.places import Stop
from busplanner.model.problem import Problem
from busplanner.model.units import Ints, counted

Visits = Sequence[tuple[int, int]]

_BARRED = 1e9


@dataclass(frozen=True, eq=False)
class Sides:
    """Arrays by node, and by the place of a bus in `buses`.

    A node's `group` is the least of the nodes that must share its bus, and `pinned` is that bus or
    -1. `extra` is the dwell of its wheelchairs, in ticks.
    """

    buses: tuple[Bus, ...]
    seats: Ints
    places: Ints
    wheelchairs: Ints
    extra: Ints
    pinned: Ints
    group: Ints
    apart: tuple[tuple[int, int], ...]

    @classmethod
    def of(cls, problem: Problem, stops: Sequence[Stop], most_buses: int) -> "Sides | None":
        """None if there are no side constraints. Raises `ImpossibleError` if they plainly clash."""
        rules, fleet = problem.rules, problem.settings.fleet
        if not (rules.pins or rules.together or rules.apart or any(s.wheelchairs for s in stops)):
            return None
        node = {stop.id: k for k, stop in enumerate(stops, 1)}
        named = list(dict.fromkeys(bus for _, bus in rules.pins))
        spare = itertools.islice(fleet.free_names({*named, *problem.reserved}), most_buses)
        buses = fleet.buses or tuple(fleet.standard(name) for name in (*named, *spare))
        group = np.arange(len(stops) + 1)
        for one, other in rules.together:
            low, high = sorted(group[[node[one], node[other]]])
            group[group == high] = low
        pinned, place = np.full(len(group), -1), {bus.name: k for k, bus in enumerate(buses)}
        for stop, bus in rules.pins:
            if pinned[node[stop]] not in (-1, place[bus]):
                members = [
                    stops[k - 1] for k in np.flatnonzero(group == group[node[stop]]).tolist()
                ]
                raise _clash("stops that stay together are pinned to different buses", members)
            pinned[group == group[node[stop]]] = place[bus]
        chairs = np.array([0, *(stop.wheelchairs for stop in stops)], np.int64)
        children = sum(stop.children for stop in stops)
        sides = cls(
            buses=buses,
            seats=np.array([min(bus.seats or children, children) for bus in buses], np.int64),
            places=np.array([bus.wheelchair_places(children) for bus in buses], np.int64),
            wheelchairs=chairs,
            extra=chairs * problem.wheelchair_ticks,
            pinned=pinned,
            group=group,
            apart=tuple((node[one], node[other]) for one, other in rules.apart),
        )
        sides._screen(stops)
        return sides

    def assign(
        self, tours: Sequence[Visits], wishes: Mapping[int, int] | None = None
    ) -> list[int] | None:
        """A bus for each tour, if the tours keep every side constraint and can all have one.

        `wishes` gives a node the bus that it had before. Otherwise small buses are preferred.
        """
        from scipy.optimize import linear_sum_assignment  # slow to import

        tour_of = {node: k for k, tour in enumerate(tours) for node, _ in tour}
        if len(tours) > len(self.buses) or any(
            tour_of.get(a, -1) == tour_of.get(b) for a, b in self.apart
        ):
            return None
        if any(
            tour_of.get(int(self.group[node]), k) != k
            for node, k in tour_of.items()
            if self.group[node] != node
        ):
            return None
        size = (self.seats + self.places) / (
            2 * (self.seats + self.places).max() * (len(tours) + 1)
        )
        cost = np.tile(size + np.arange(len(size)) * 1e-9, (len(tours), 1))
        for k, tour in enumerate(tours):
            nodes = [node for node, _ in tour]
            cost[k, ~self._holding(nodes, sum(children for _, children in tour))] = _BARRED
            for node in nodes if wishes else ():
                if wishes and node in wishes:
                    cost[k, wishes[node]] -= 1
        rows, columns = linear_sum_assignment(cost)
        return [int(bus) for bus in columns] if (cost[rows, columns] < _BARRED / 2).all() else None

    def _holding(self, nodes: Sequence[int], children: int) -> np.ndarray:
        """Which buses could take these nodes."""
        chairs = self.wheelchairs[nodes].sum()
        fits: np.ndarray = (self.seats >= children - chairs) & (self.places >= chairs)
        for bus in set(self.pinned[nodes].tolist()) - {-1}:
            fits &= np.arange(len(fits)) == bus
        return fits

    def _screen(self, stops: Sequence[Stop]) -> None:
        if (short := int(self.wheelchairs.sum() - self.places.sum())) > 0:
            raise ImpossibleError(
                f"Impossible, because the fleet is {counted(short, 'wheelchair place')} short. "
                + (
                    "Add a bus that has some."
                    if self.places.any()
                    else "Enter those of your buses."
                ),
                stops=[stop.id for stop in stops if stop.wheelchairs],
            )
        for a, b in self.apart:
            if self.group[a] == self.group[b] or self.pinned[a] == self.pinned[b] >= 0:
                why = "stops that stay apart must also share a bus"
                raise _clash(why, [stops[a - 1], stops[b - 1]])
        bound = np.where(self.pinned >= 0, -1 - self.pinned, self.group)
        tied = (self.wheelchairs > 0) | (self.pinned >= 0) | (self.group != np.arange(len(bound)))
        for key in np.unique(bound[tied]):
            nodes = np.flatnonzero(bound == key).tolist()
            members = [stops[node - 1] for node in nodes]
            if not self._holding(nodes, sum(stop.children for stop in members)).any():
                bus = f"bus {self.buses[-1 - key].name} lacks" if key < 0 else "no one bus has"
                raise _clash(
                    f"{bus} the seats and wheelchair places for all the children at", members
                )


def _clash(why: str, stops: Sequence[Stop]) -> ImpossibleError:
    return ImpossibleError(
        f"Impossible, because {why}: {listing([stop.label for stop in stops])}. Lift a rule, or "
        "give children in wheelchairs a stop of their own.",
        stops=[stop.id for stop in stops],
    )

"""Routes as columns, and making a plan of columns that overlap."""

from typing import NamedTuple

import numpy as np

from busplanner.solvers.instance import Instance, Tour, load


class Column(NamedTuple):
    """A tour. `takes` holds the children that it takes from each node, repeats included."""

    tour: Tour
    takes: dict[int, int]
    load: int
    length: int

    @classmethod
    def of(cls, instance: Instance, tour: Tour) -> "Column":
        """The column of a tour."""
        takes = dict(tour)
        if len(takes) < len(tour):
            takes = dict.fromkeys(takes, 0)
            for node, children in tour:
                takes[node] += children
        return cls(tour, takes, load(tour), instance.length(tour))

    @property
    def has_cycle(self) -> bool:
        """Whether it calls at some stop twice, as only the relaxation's routes do."""
        return len(self.takes) < len(self.tour)


def fitted(instance: Instance, tour: Tour, allowance: list[int]) -> Tour:
    """A true route: the tour without its repeats and the visits that break a limit."""
    kept: dict[int, int] = {}
    previous = leave = 0
    free, detour = int(instance.seats[0]), instance.detour.item
    for node, children in tour:
        regret = leave + detour(previous, node)
        children = (
            min(children, free) if children > free and instance.splittable[node] else children
        )
        fits = regret <= allowance[node] and 0 < children <= free and len(kept) < instance.max_stops
        if fits and node not in kept:
            kept[node] = children
            previous, free = node, free - children
            leave = regret + instance.dwell + instance.dwell_per_child * children
    return tuple(kept.items())


def singletons(instance: Instance) -> list[Tour]:
    """For each stop and size of bus, a tour to that stop alone."""
    return list(
        dict.fromkeys(
            ((node, min(children, size)),)
            for size in np.unique(instance.seats).tolist()
            for node, children in enumerate(instance.demand.tolist())
            if node and (children <= size or instance.splittable[node])
        )
    )


def as_plan(instance: Instance, tours: list[Tour]) -> list[Tour]:
    """Tours that carry everyone at least once, with the surplus left out. No ride gets longer."""
    left = instance.demand.tolist()
    plan = []
    for tour in tours:
        visits = []
        for node, children in tour:
            if taken := min(children, left[node]):
                visits.append((node, taken))
                left[node] -= taken
        plan.append(tuple(visits))
    return list(filter(None, plan))

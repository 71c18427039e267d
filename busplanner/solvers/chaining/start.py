"""A first vehicle for each trip."""

import itertools
from collections.abc import Iterator, Sequence

from busplanner.errors import NoPlanError
from busplanner.model.fleet import MOST_SEATS, Bus, Fleet
from busplanner.solvers.chaining.case import Trip, Visits
from busplanner.solvers.chaining.chains import fewest_chains, may_follow

_Duties = dict[Bus, list[int]]
"""Each bus's trips in turn, by their numbers."""


def first_duties(visits: Visits, fleet: Fleet, given: Sequence[str] = ()) -> dict[Bus, list[Trip]]:
    """Each bus's trips in turn. A listed fleet may leave some out, but none that is anchored.

    `given` names a bus for each trip, and holds if no chaining needs fewer.
    """
    trips = visits.trips
    pinned = sorted({trip.pinned for trip in trips if trip.pinned is not None} | set(given))
    names = itertools.chain(pinned, itertools.islice(fleet.free_names(pinned), len(trips)))
    buses = fleet.buses or map(fleet.standard, names)
    dealer = _Dealer(visits, sorted(buses, key=lambda bus: -(bus.seats or MOST_SEATS + 1)))
    best = min([*dealer.as_given(given), *map(dealer.deal, dealer.chainings())], key=dealer.faults)
    if dealer.faults(best)[0]:
        raise NoPlanError(
            "No plan: no bus was found in time for a trip with a rule or a wheelchair. "
            "Add a bus, or lift a pin or a lock."
        )
    return {bus: [trips[k] for k in duty] for bus, duty in best.items() if duty or fleet.buses}


class _Dealer:
    """Deals chains of trips out to buses, which come largest first."""

    def __init__(self, visits: Visits, buses: list[Bus]) -> None:
        case, trips = visits.case, visits.trips
        self._trips, self._buses, self._follows = trips, buses, may_follow(case, trips)
        self._due = [case.due[case.school[trip.nodes[0]]] for trip in trips]
        self._loads = [int(case.seated[list(trip.nodes)].sum()) for trip in trips]
        self._anchored = [bool(case.anchored[list(trip.nodes)].any()) for trip in trips]

    def as_given(self, names: Sequence[str]) -> Iterator[_Duties]:
        """The duties that these names make, if every bus can drive its own."""
        if names:
            by_time = sorted(range(len(self._trips)), key=self._due.__getitem__)
            duties = {bus: [k for k in by_time if names[k] == bus.name] for bus in self._buses}
            if all(itertools.starmap(self._takes, duties.items())):
                yield duties

    def chainings(self) -> Iterator[list[list[int]]]:
        """The fewest chains with the pinned trips apart, and then with all anchored ones apart."""
        free = [k for k, trip in enumerate(self._trips) if trip.pinned is None]
        found = fewest_chains(self._follows[free][:, free]) if free else []
        chains = [[free[k] for k in chain] for chain in found]
        yield [*chains, *([k] for k, trip in enumerate(self._trips) if trip.pinned)]
        if any(self._anchored):
            loose = ([k for k in chain if not self._anchored[k]] for chain in chains)
            yield [*filter(None, loose), *([k] for k, held in enumerate(self._anchored) if held)]

    def deal(self, chains: list[list[int]]) -> _Duties:
        """The most demanding chain first. One that fits no bus is dealt trip by trip."""
        duties: _Duties = {bus: [] for bus in self._buses}
        for chain in sorted(chains, key=self._demands, reverse=True):
            if not self._give(duties, chain):
                for k in chain:
                    self._give(duties, [k])
        return duties

    def faults(self, duties: _Duties) -> tuple[int, int, int]:
        """The anchored trips that have no bus, all that have none, and the buses in use."""
        left = set(range(len(self._trips))).difference(*duties.values())
        return sum(self._anchored[k] for k in left), len(left), sum(map(bool, duties.values()))

    def _give(self, duties: _Duties, chain: list[int]) -> bool:
        buses = self._buses if chain[1:] else sorted(self._buses, key=lambda bus: not duties[bus])
        for bus in buses:
            if self._takes(bus, duty := sorted([*duties[bus], *chain], key=self._due.__getitem__)):
                duties[bus] = duty
                return True
        return False

    def _takes(self, bus: Bus, duty: list[int]) -> bool:
        trips, loads = self._trips, self._loads
        return all(self._follows[a, b] for a, b in itertools.pairwise(duty)) and all(
            loads[k] <= (bus.seats or loads[k])
            and trips[k].chairs <= bus.wheelchair_places(trips[k].chairs)
            and trips[k].pinned in (None, bus.name)
            for k in duty
        )

    def _demands(self, chain: list[int]) -> tuple[bool, int, bool, int, int]:
        return (
            any(self._trips[k].pinned for k in chain),
            max(self._trips[k].chairs for k in chain),
            any(self._anchored[k] for k in chain),
            len(chain),
            max(self._loads[k] for k in chain),
        )

"""A first vehicle for each trip."""

import itertools
from collections.abc import Sequence

from busplanner.errors import NoPlanError
from busplanner.model.fleet import MOST_SEATS, Bus, Fleet
from busplanner.solvers.chaining.case import Trip, Visits
from busplanner.solvers.chaining.chains import fewest_chains, may_follow


def first_duties(visits: Visits, fleet: Fleet, given: Sequence[str] = ()) -> dict[Bus, list[Trip]]:
    """Each bus's trips in turn. A listed fleet may leave some out, but none that is anchored.

    `given` names a bus for each trip, and holds if no chaining needs fewer.
    """
    case, trips = visits.case, visits.trips
    follows, due = may_follow(case, trips), [case.due[case.school[t.nodes[0]]] for t in trips]
    loads = [int(case.seated[list(trip.nodes)].sum()) for trip in trips]
    anchored = [bool(case.anchored[list(trip.nodes)].any()) for trip in trips]
    pinned = sorted({trip.pinned for trip in trips if trip.pinned is not None} | set(given))
    names = itertools.chain(pinned, itertools.islice(fleet.free_names(pinned), len(trips)))
    buses = sorted(
        fleet.buses or map(fleet.standard, names), key=lambda b: -(b.seats or MOST_SEATS + 1)
    )

    def takes(bus: Bus, duty: list[int]) -> bool:
        return all(follows[a, b] for a, b in itertools.pairwise(duty)) and all(
            loads[k] <= (bus.seats or loads[k])
            and trips[k].chairs <= bus.wheelchair_places(trips[k].chairs)
            and trips[k].pinned in (None, bus.name)
            for k in duty
        )

    def hand_out(chains: list[list[int]]) -> dict[Bus, list[int]]:
        duties: dict[Bus, list[int]] = {bus: [] for bus in buses}

        def give(chain: list[int]) -> bool:
            order = buses if len(chain) > 1 else sorted(buses, key=lambda bus: not duties[bus])
            for bus in order:
                if takes(bus, duty := sorted([*duties[bus], *chain], key=due.__getitem__)):
                    duties[bus] = duty
                    return True
            return False

        def need(chain: list[int]) -> tuple[bool, int, bool, int, int]:
            fixed, chairs = any(trips[k].pinned for k in chain), max(trips[k].chairs for k in chain)
            return (
                fixed,
                chairs,
                any(anchored[k] for k in chain),
                len(chain),
                max(loads[k] for k in chain),
            )

        for chain in sorted(chains, key=need, reverse=True):
            for k in [] if give(chain) else chain:
                give([k])
        return duties

    free = [k for k, trip in enumerate(trips) if trip.pinned is None]
    chains = (
        [[free[k] for k in chain] for chain in fewest_chains(follows[free][:, free])]
        if free
        else []
    )
    choices = [hand_out([*chains, *([k] for k in range(len(trips)) if trips[k].pinned)])]
    if any(anchored):
        loose = [[k for k in chain if not anchored[k]] for chain in chains]
        choices.append(
            hand_out([*filter(None, loose), *([k] for k, a in enumerate(anchored) if a)])
        )
    if given:
        by_time = sorted(range(len(trips)), key=due.__getitem__)
        kept = {bus: [k for k in by_time if given[k] == bus.name] for bus in buses}
        choices = [kept] * all(itertools.starmap(takes, kept.items())) + choices

    def faults(duties: dict[Bus, list[int]]) -> tuple[int, int, int]:
        left = set(range(len(trips))).difference(*duties.values())
        return sum(anchored[k] for k in left), len(left), sum(map(bool, duties.values()))

    best = min(choices, key=faults)
    if faults(best)[0]:
        raise NoPlanError(
            "No plan: no bus was found in time for a trip with a rule or a wheelchair. "
            "Add a bus, or lift a pin or a lock."
        )
    return {bus: [trips[k] for k in duty] for bus, duty in best.items() if duty or fleet.buses}

"""One thread's vehicles with their trips, and the handles by which the kernels are driven."""

from collections.abc import Iterator, Sequence

import numpy as np

from busplanner.model.fleet import Bus
from busplanner.model.units import Ints
from busplanner.solvers.chaining.case import Trip
from busplanner.solvers.chaining.kernels import state as cell
from busplanner.solvers.chaining.kernels.anneal import POOL, anneal
from busplanner.solvers.chaining.kernels.state import NONE, Case, Prices, State, cost
from busplanner.solvers.chaining.kernels.trips import lift, open_trip, place

_JOURNAL, _JOURNAL_PER_SCHOOL = 400 * POOL, 8 * POOL
"""Room for all that one move can write: a node may move every trip of two vehicles."""


class Roster:
    """A plan in which every trip is on time, though some nodes may wait, at a fine."""

    def __init__(self, case: Case, buses: Sequence[Bus], seed: np.random.SeedSequence) -> None:
        self.case, self._vehicles = case, {bus.name: k for k, bus in enumerate(buses)}
        nodes, schools = len(case.school), len(case.due)
        cells = self.cells = np.zeros((max(nodes, len(buses), 4), cell.COLUMNS), np.int64)
        cells[:, [cell.TRIP, cell.LAST, cell.BEFORE, cell.PINNED, cell.FIRST]] = NONE
        cells[: len(buses), cell.IN_USE] = 1
        cells[:schools, cell.TOP], cells[:schools, cell.WAITING] = (
            case.starts[:-1],
            np.diff(case.starts),
        )
        cells[cell.WAITING_SUM, cell.TOTAL] = nodes
        self.fines, random = np.zeros(nodes), seed.generate_state(1, np.uint64).astype(np.uint64)
        journal = np.zeros(_JOURNAL + _JOURNAL_PER_SCHOOL * schools, np.int64)
        pool = np.zeros(2 * POOL, np.int64)
        self._state = State(
            case, cells, journal, pool, np.zeros(POOL), self.fines, random, Prices(1.0, 0.0)
        )

    @property
    def waiting(self) -> int:
        """How many nodes have no trip."""
        return int(self.cells[cell.WAITING_SUM, cell.TOTAL])

    @property
    def cost(self) -> float:
        """At today's prices."""
        return cost(self._state)

    @property
    def used(self) -> Ints:
        """The vehicles that have a trip."""
        return np.flatnonzero(self.cells[: len(self.case.seats), cell.FIRST] != NONE)

    def price(self, prices: Prices) -> None:
        """Go on at these prices."""
        self._state = self._state._replace(prices=prices)

    def give(self, vehicle: int, trips: Sequence[Trip]) -> None:
        """Put trips on a free vehicle, in this order."""
        number = NONE
        for trip in trips:
            number = open_trip(self._state, trip.nodes[0], vehicle, number)
            for node in trip.nodes[1:]:
                place(self._state, node, number, NONE)
                self._state.journal[0] = 0
            pinned = NONE if trip.pinned is None else self._vehicles[trip.pinned]
            self.cells[number, cell.CHAIRS : cell.LOCKED + 1] = trip.chairs, pinned, trip.locked

    def trips(self, vehicle: int) -> Iterator[list[int]]:
        """A vehicle's trips in turn, each as its nodes from the school outwards."""
        trip = self.cells[vehicle, cell.FIRST]
        while trip != NONE:
            nodes = [int(self.cells[trip, cell.LAST])]
            while (inner := int(self.cells[nodes[-1], cell.INNER])) != NONE:
                nodes.append(inner)
            yield nodes[::-1]
            trip = self.cells[trip, cell.AFTER]

    def park_the_rest(self) -> None:
        """Let only the vehicles that have a trip take more."""
        self.cells[:, cell.IN_USE] = self.cells[:, cell.FIRST] != NONE

    def retire_one(self, chance: np.random.Generator) -> bool:
        """Take a vehicle away that has little to do and no anchored node, if there is one."""
        self.park_the_rest()
        case, cells, count = self.case, self.cells, len(self.case.seats)
        vehicles = cells[cells[: len(case.school), cell.TRIP], cell.VEHICLE]
        work = np.bincount(vehicles, case.children, count) * chance.uniform(1, 1.5, count)
        work[(work == 0) | (np.bincount(vehicles, case.anchored, count) > 0)] = np.inf
        vehicle = int(work.argmin())
        if work[vehicle] == np.inf or len(self.used) < 2:
            return False
        for node in np.flatnonzero(vehicles == vehicle).tolist():
            lift(self._state, node)
            self._state.journal[0] = 0
        cells[vehicle, cell.IN_USE] = 0
        return True

    def walk(self, steps: int, temperature: float, fine_step: float, halt: bool) -> int:
        """Run `anneal`."""
        return anneal(self._state, steps, temperature, fine_step, halt)

"""One thread's plan, and the handles by which the kernels are driven."""

import math

import numpy as np

from busplanner.model.units import Floats, Ints
from busplanner.solvers.instance import Instance, Tour, load
from busplanner.solvers.search.kernels.anneal import anneal, complete
from busplanner.solvers.search.kernels.state import (
    STANDING,
    Case,
    Layout,
    Prices,
    empty_layout,
    empty_state,
)

PROHIBITIVE = 1e30


class Walker:
    """A plan that keeps every limit, though some children may be left standing at a fine."""

    def __init__(self, instance: Instance, case: Case, seed: np.random.SeedSequence) -> None:
        self.instance = instance
        ties = case.ties._replace(most_routes=case.ties.most_routes.copy())
        self._case = case._replace(
            allowance=case.allowance.copy(), fine=case.fine.copy(), ties=ties
        )
        self._random = seed.generate_state(1, np.uint64).astype(np.uint64)
        self.lay_out([])

    @property
    def fines(self) -> Floats:
        """What it costs to leave each stop standing. Call `fit` after a change."""
        return self._case.fine

    @property
    def seats_all(self) -> bool:
        """Whether nobody is left standing."""
        return not self.state.move.counts[STANDING]

    def lay_out(self, tours: list[Tour], buses: int | None = None) -> None:
        """Put the fullest of these tours on so many of the largest buses. Call `fit` next.

        Under side constraints any of the buses may be needed, so only their number is limited.
        """
        instance, sides = self.instance, self.instance.sides
        seats = sides.seats if sides else instance.seats[:buses]
        places = min(instance.max_stops, int(instance.seats[0]))
        self.state = empty_state(self._case, len(seats), places, self._random)
        self._kept = empty_layout(len(seats), places)
        plan, tours = self.state.plan, sorted(tours, key=load, reverse=True)
        plan.seats[:], plan.bus[:] = seats, np.arange(len(seats))
        rows = list(range(len(seats)))
        if sides:
            self._case.ties.most_routes[0] = len(seats) if buses is None else buses
            tours.sort(key=lambda tour: all(sides.pinned[node] < 0 for node, _ in tour))
            rows = sides.assign(tours) or []
        for r, tour in zip(rows, tours[:buses], strict=False):
            plan.size[r] = len(tour)
            plan.node[r, 1 : len(tour) + 1], plan.take[r, 1 : len(tour) + 1] = zip(
                *tour, strict=True
            )

    def copy(self, other: "Walker") -> None:
        """Go on from where another walker stands."""
        if len(self.state.plan.size) != len(other.state.plan.size):
            self.lay_out([], len(other.state.plan.size))
        for mine, theirs in zip(self.state.plan, other.state.plan, strict=True):
            np.copyto(np.asarray(mine), np.asarray(theirs))
        self.fines[:] = other.fines
        self._case.ties.most_routes[:] = other.state.case.ties.most_routes
        self.fit(other.state.case.allowance, other.state.prices)

    def fit(self, allowance: Ints, prices: Prices | None = None) -> None:
        """Take off the visits that pass these allowances, and seat whoever can be seated."""
        self._case.allowance[:] = allowance
        if prices is not None:
            self.state = self.state._replace(prices=prices)
        complete(self.state)

    def walk(
        self, steps: int, temperature: float, fine_step: float, record: float, halt: bool
    ) -> tuple[int, float]:
        """Run `anneal`. If the record falls, `kept` holds the plan that did it."""
        return anneal(self.state, self._kept, record, temperature, fine_step, steps, halt)

    def kept(self) -> list[Tour]:
        """The plan that last set a record."""
        return _tours(self._kept)

    def tours(self) -> list[Tour]:
        """The current plan."""
        return _tours(self.state.plan)

    def mean_leg(self) -> float:
        """What a leg between two stops adds to the cost on average, or NaN if nothing."""
        if self.state.prices.length:
            tours = self.tours()
            legs = sum(map(self.instance.length, tours)) - sum(
                int(self.instance.direct[tour[0][0]]) for tour in tours
            )
            return legs / sum(len(tour) - 1 for tour in tours) if legs > 0 else math.nan
        size = self.state.plan.size
        regret = self.state.sums.regret[np.arange(len(size)), size].astype(float).sum()
        return float(regret / np.maximum(size - 1, 0).sum()) if regret > 0 else math.nan


def _tours(layout: Layout) -> list[Tour]:
    longest = int(layout.size.max()) + 1
    rows = layout.node[:, 1:longest].tolist(), layout.take[:, 1:longest].tolist()
    return [
        tuple(zip(nodes[:size], takes[:size], strict=True))
        for nodes, takes, size in zip(*rows, layout.size.tolist(), strict=True)
        if size
    ]

"""Pricing by local search: capacitated orienteering, with the duals as profits.

It is the search's own engine on one bus. A stop left standing forgoes its profit as a fine.
"""

from collections.abc import Iterable

import numpy as np

from busplanner.model.units import Floats, Ints
from busplanner.solvers.instance import Instance, Tour, load
from busplanner.solvers.search.case import case_of
from busplanner.solvers.search.kernels.state import Prices
from busplanner.solvers.search.walker import Walker

_MOVES = 60


class LocalSearch:
    """It finds only true routes, and proves nothing."""

    def __init__(self, instance: Instance, seed: int) -> None:
        self._instance = instance
        self._walker = Walker(instance, case_of(instance), np.random.SeedSequence(seed))

    def price(
        self, starts: Iterable[Tour], profit: Floats, allowance: Ints, tolled: bool
    ) -> list[Tour]:
        """A tour near each start, for the smallest bus that holds it. `profit` is per stop."""
        walker, seats = self._walker, self._instance.seats
        typical = float(profit[1:].mean())
        thrift = typical / 100 / (float(self._instance.direct.mean()) + 1)
        walker.fines[:] = profit
        found = []
        for start in filter(None, starts):
            walker.lay_out([start], 1)
            walker.state.plan.seats[0] = seats[seats >= load(start)][-1]
            walker.fit(allowance, Prices(worst=thrift, length=float(tolled)))
            walker.walk(_MOVES, typical / 30, 0.0, -np.inf, halt=False)
            found += walker.tours()
        return found

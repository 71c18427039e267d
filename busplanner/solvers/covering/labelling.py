"""Pricing by labelling: the profit that no route can pass, and routes that come near it."""

from typing import NamedTuple

import numpy as np

from busplanner.cancel import Cancel
from busplanner.model.units import Ints
from busplanner.solvers.covering.kernels import labels as kernel
from busplanner.solvers.covering.kernels.labels import NODE, PARENT, PROFIT, TAKE
from busplanner.solvers.covering.neighbourhoods import Neighbourhoods
from busplanner.solvers.instance import UNLIMITED, Instance, Tour
from busplanner.solvers.run import Run

ALL_BITS = 2 * kernel.HALF_BITS

MOST_LABELS = 6_000_000
_MOST_FRESH = 400_000
_MOST_CELLS = 24_000_000
"""Together these keep one labelling under 800 MB."""

_MOST_SEATS = 400
"""Loads are counted child by child up to here. Past it the seats are relaxed: still a bound."""

_BUCKETS, _FEW_BUCKETS = 64, 16
_SOME_BUCKETS = 32
_ROUTES = 40


class Priced(NamedTuple):
    """Profitable tours, and for each bus of `all_seats` the greatest profit that was reached."""

    tours: list[Tour]
    profits: Ints
    labels: int


class Labelling:
    """With all bits, the profits are proven upper bounds for every route within the limits."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.neighbourhoods = Neighbourhoods(instance)
        seats, least = instance.all_seats, np.sort(instance.least_take[1:])
        self._weighs_children = bool(seats[-1] < instance.demand.sum() and seats[0] <= _MOST_SEATS)
        self._room = seats if self._weighs_children else np.full_like(seats, instance.max_stops)
        fitting = int(np.searchsorted(np.cumsum(least), seats[0], "right"))
        counts_visits = self._weighs_children and instance.max_stops < fitting
        self._depth = instance.max_stops + 1 if counts_visits else 1
        self._detour_to = np.ascontiguousarray(instance.detour.T)
        self._drive_to = np.ascontiguousarray(instance.drive.T)
        self._free = np.zeros_like(self._drive_to)
        self._rows = np.empty((MOST_LABELS, 7), np.int64)
        self._fresh = np.empty((_MOST_FRESH, 7), np.int64)
        self._entries = np.empty((_MOST_CELLS, 2), np.int64)

    def price(
        self, gain: Ints, allowance: Ints, bits: int, run: Run, tolled: bool = False
    ) -> Priced | None:
        """Label with this gain per child, less the driving if `tolled`.

        Dominance looks at so many `bits` of a label's memory. Returns None if the run ended or
        the labels did not fit.
        """
        instance, room = self.instance, int(self._room[0])
        table = self._table(allowance, bits)
        if table is None:
            return None
        graph = kernel.Graph(
            detour_to=self._detour_to,
            toll_to=self._drive_to if tolled else self._free,
            gain=gain,
            allowance=allowance,
            least_take=instance.least_take,
            demand=instance.demand,
            weighs_children=self._weighs_children,
            max_stops=instance.max_stops if table.depth > 1 else room,
            dwell=instance.dwell,
            dwell_per_child=instance.dwell_per_child,
        )
        span = np.zeros((room + 1, len(gain), 3), np.int64)
        best = np.full((room + 1, len(gain)), -1, np.int64)
        labels = kernel.Labels(
            self._rows, span, best, self._fresh, np.zeros(2 * table.buckets + 1, np.int64)
        )
        halt = Cancel()
        with run.interrupting(halt.set):
            count = kernel.label(graph, self.neighbourhoods.memory(), table, labels, halt.flag)
        if count < 0:
            return None
        profit = np.where(best < 0, kernel.NOTHING, self._rows[best.clip(0), PROFIT])
        chosen: dict[int, None] = {}
        sizes = np.unique(self._room).tolist()
        each = max(_ROUTES // len(sizes), 8)
        for size in sizes:
            loads = profit[: size + 1].argmax(axis=0)
            ends = np.argsort(-profit[loads, np.arange(len(gain))], kind="stable")[:each]
            chosen.update(dict.fromkeys(best[loads[ends], ends].tolist()))
        by_load = np.maximum.accumulate(profit.max(axis=1).clip(0))
        return Priced([self._tour(row) for row in chosen if row > 0], by_load[self._room], count)

    def _table(self, allowance: Ints, bits: int) -> kernel.Table | None:
        memories = 1 << np.minimum([len(known) for known in self.neighbourhoods.sets], bits)
        rows = int(memories.sum()) * self._depth
        buckets = min(
            _BUCKETS if bits == ALL_BITS else _SOME_BUCKETS if bits else _FEW_BUCKETS,
            _MOST_CELLS // rows,
        )
        if buckets < _FEW_BUCKETS:
            return None
        latest = int(allowance[1:].max())
        if latest >= UNLIMITED:
            limited = allowance[1:][allowance[1:] < UNLIMITED]
            latest = int(limited.max(initial=4 * int(self.instance.direct.max())))
        latest += self.instance.dwell + self.instance.dwell_per_child * int(
            self.instance.demand.max()
        )
        first_row = np.cumsum(memories) - memories
        entries = self._entries[: rows * buckets]
        return kernel.Table(
            entries,
            first_row,
            memories - 1,
            self._depth,
            buckets,
            latest // buckets + 1,
            bits < ALL_BITS,
        )

    def _tour(self, row: int) -> Tour:
        visits = []
        while row:
            label = self._rows[row].tolist()
            visits.append((label[NODE], label[TAKE]))
            row = label[PARENT]
        return tuple(visits[::-1])

"""The tables of the dynamic programs, holding only the entries that no other beats.

The thesis's table has the shortest length for each profit and load. Most of its entries repeat a
neighbour's, so a table here lists, for each load, the lengths at which the profit rises.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from busplanner.errors import InputError, NoPlanError
from busplanner.model.units import Ints
from busplanner.solvers.instance import UNLIMITED
from busplanner.solvers.orienteering.kernels.fronts import fold
from busplanner.solvers.run import Run

_MOST_ROWS, _MOST_IN_ALL, _WORK_AT_ONCE = 2_000_000, 60_000_000, 10_000_000
_ORIGIN, _NONE = np.zeros((1, 2), np.int64), np.zeros((0, 2), np.int64)


class Entry(NamedTuple):
    """One way to do part of the job."""

    length: int
    profit: int
    load: int = 0


@dataclass(frozen=True, slots=True, eq=False)
class Table:
    """Rows of (length, profit) by load. An entry comes from one of its `parts`, or `both`."""

    rows: dict[int, Ints]
    parts: tuple["Table", ...] = ()
    both: bool = False
    choice: Any = None

    @classmethod
    def of(cls, entry: Entry, choice: object = None) -> "Table":
        """One entry, which stands for a choice."""
        return cls({entry.load: np.array([entry[:2]], np.int64)}, choice=choice)

    def entries(self) -> Iterator[Entry]:
        """All of them."""
        return (Entry(a, b, load) for load, rows in self.rows.items() for a, b in rows.tolist())

    def best(self, quota: int | None) -> Entry | None:
        """The most profitable entry or, given a quota, the shortest that meets it."""
        if quota is None:
            return min(self.entries(), key=lambda entry: (-entry.profit, entry), default=None)
        return min((entry for entry in self.entries() if entry.profit >= quota), default=None)

    def choices(self, entry: Entry) -> list[Any]:
        """What an entry is made of."""
        found, stack = [], [(self, entry)]
        while stack:
            table, entry = stack.pop()
            if table.both:
                stack += zip(
                    table.parts, _halves(table.parts[0], table.parts[1], entry), strict=True
                )
            elif table.parts:
                stack.append((next(p for p in table.parts if _halves(p, NOTHING, entry)), entry))
            elif table.choice is not None:
                found.append(table.choice)
        return found


NOTHING = Table.of(Entry(0, 0))


def _halves(one: Table, other: Table, whole: Entry) -> tuple[Entry, ...]:
    for load, rows in one.rows.items():
        if (others := other.rows.get(whole.load - load)) is not None:
            rests = whole[:2] - rows
            at = np.minimum(np.searchsorted(others[:, 0], rests[:, 0]), len(others) - 1)
            for k in np.flatnonzero((others[at] == rests).all(axis=1))[:1]:
                (a, b), (c, d) = rows[k].tolist(), rests[k].tolist()
                return Entry(a, b, load), Entry(c, d, whole.load - load)
    return ()


class Tabulator:
    """Combines tables within the limits of one problem, and within the time and the memory."""

    def __init__(self, run: Run, longest: int, seats: int = 0, quota: int | None = None) -> None:
        self._run, self.longest, self._seats = run, longest, seats
        self._quota = UNLIMITED if quota is None else quota
        self._held = 0

    def both(self, one: Table, other: Table, longest: int | None = None) -> Table:
        """Each entry of one together with each of the other."""
        rows: dict[int, Ints] = {}
        for a, first in one.rows.items():
            for b, second in other.rows.items():
                if a + b <= self._seats:
                    rows[a + b] = self._fold(rows.get(a + b, _NONE), first, second, longest)
        return Table(self._unbeaten(rows), (one, other), both=True)

    def either(self, one: Table, other: Table) -> Table:
        """The entries of one, and those of the other."""
        rows = dict(one.rows)
        for load, more in other.rows.items():
            rows[load] = self._fold(rows.get(load, _NONE), more, _ORIGIN)
        return Table(self._unbeaten(rows), (one, other))

    def _fold(self, known: Ints, one: Ints, other: Ints, longest: int | None = None) -> Ints:
        one, other = (one, other) if len(one) >= len(other) else (other, one)
        result, spare = np.empty(
            (2, min(len(known) + len(one) * len(other), _MOST_ROWS), 2), np.int64
        )
        result[: len(known)], count, done = known, len(known), 0
        limit = self.longest if longest is None else longest
        while done < len(other):
            self._run.cancel.check()
            if self._run.is_over():
                raise NoPlanError(
                    f"No plan: none found in this time, as the tables are large. {_ADVICE}"
                )
            part = other[done : done + 1 + _WORK_AT_ONCE // (2 * count + 2 * len(one))]
            count = fold(result, count, spare, one, part, limit, self._quota)
            done = done + len(part)
            if count < 0 or self._held > _MOST_IN_ALL:
                raise InputError(f"The tables of the dynamic program outgrow the memory. {_ADVICE}")
        return result[:count].copy()

    def _unbeaten(self, rows: dict[int, Ints]) -> dict[int, Ints]:
        """Without the entries that one with fewer children matches."""
        kept, lighter = {}, _NONE
        for load in sorted(rows):
            own = rows[load]
            if len(lighter):
                at = np.searchsorted(lighter[:, 0], own[:, 0], "right") - 1
                own = own[(at < 0) | (lighter[at, 1] < own[:, 1])]
            if len(own):
                kept[load], self._held = own, self._held + len(own)
                lighter = self._fold(lighter, own, _ORIGIN) if len(rows) > 1 else lighter
        return kept


_ADVICE = "Allow an error (--epsilon), or choose the algorithm auto."

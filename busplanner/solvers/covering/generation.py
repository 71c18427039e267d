"""Column generation: solve the LP, price, add columns, and note what the duals prove."""

import math
import random
from collections.abc import Callable, Iterable
from fractions import Fraction

from busplanner.model.units import Floats, Ints
from busplanner.solvers.covering.certificate import gains_of, implied
from busplanner.solvers.covering.columns import Column, fitted, singletons
from busplanner.solvers.covering.labelling import ALL_BITS, Labelling
from busplanner.solvers.covering.local_search import LocalSearch
from busplanner.solvers.covering.master import Aim, Master, Solution
from busplanner.solvers.covering.story import Story
from busplanner.solvers.instance import Instance, Tour
from busplanner.solvers.run import Run

_SMOOTHING = (0.8, 0.4, 0.0)
"""Pricing looks at duals this far from the LP's towards the best so far, which damps their swings.
If that finds no column, it moves nearer."""

_SOME_BITS = 4
_MOST_COLUMNS, _COLUMNS_KEPT = 1200, 500
_STARTS, _ENOUGH_FROM_LOCAL = 24, 3
_LABELS_PER_MOVE, _MOVES_PER_ROUND = 200, 100
"""Where a run counts moves, the work here is converted at these rough rates."""


class Generator:
    """It keeps its columns from one limit to the next.

    `routes` collects the true routes among them, and `proven` is the best bound on the current aim.
    With `learns`, cycles in the LP's solution are forbidden as they turn up, which makes the bound
    stronger and the labelling slower.
    """

    def __init__(self, instance: Instance, run: Run, seeds: Iterable[Tour] = ()) -> None:
        self.instance = instance
        self.routes: dict[Tour, None] = dict.fromkeys(seeds)
        self.master = Master(instance, Aim.EXTRA, ())
        self.proven: Fraction | None = None
        self.learns = True
        self.story = Story(instance, run.steps)
        self._work, self._chance = 0, random.Random(run.seed)
        self._labelling, self._local = Labelling(instance), LocalSearch(instance, run.seed)
        self._allowance, self._limits = instance.allowance, instance.allowance.tolist()
        self._centre: Floats | None = None
        self._centre_value = -math.inf
        self._optimism = 0.0

    def within_budget(self, run: Run) -> Run:
        """The run, ending also when as much work is done as its moves allow."""
        most = self._work + (run.iterations or math.inf)
        return run.until(lambda: self._work >= most)

    def pose(self, aim: Aim, allowance: Ints) -> None:
        """Start on an LP, with the columns so far cut down to fit these allowances."""
        if aim is not self.master.aim:
            self._centre = None
        self._allowance, self._limits = allowance, allowance.tolist()
        self.proven, self._centre_value, self._optimism = None, -math.inf, 0.0
        columns = [self._true(tour) for tour in list(self.routes)[-_COLUMNS_KEPT:]]
        for column in self.master.columns[-_MOST_COLUMNS:]:
            regrets = zip(column.tour, self.instance.regrets(column.tour), strict=True)
            fits = all(regret <= self._limits[node] for (node, _), regret in regrets)
            columns.append(column if fits else self._true(column.tour))
        self._rebuild(aim, columns)

    def tighten(
        self, run: Run, needed: Callable[[float], float], on_bound: Callable[[Fraction], None]
    ) -> Solution | None:
        """Raise `proven` until the LP has no more to give. Returns its last solution.

        Given the LP's value, `needed` says what a bound must pass to be of use. Returns None if the
        run ended first, or the labels fit in no way.
        """
        while (solution := self._solve(run)) is not None:
            need, before = needed(solution.value), self.proven
            added = solution.value > need + self._tolerance and self._price(solution, run, need)
            if self.proven is not None and self.proven != before:
                on_bound(self.proven)
            if added is None:
                break
            if added:
                self._thin_out(solution, added)
            elif not (self.learns and self._forbid_cycles(solution)):
                return solution
        return None

    def relax(self, run: Run, enough: float, rounds: int) -> Solution | None:
        """Add true routes by heuristics alone, for so many rounds or down to `enough`."""
        self._centre = None
        while (solution := self._solve(run)) is not None:
            rounds -= 1
            done = rounds < 0 or solution.value <= enough + self._tolerance
            if done or not self._price(solution, run, None):
                return solution
        return None

    @property
    def _tolerance(self) -> float:
        return 1e-7 * self.master.scale

    def _solve(self, run: Run) -> Solution | None:
        self._work += _MOVES_PER_ROUND
        return self.master.solve(run)

    def _true(self, tour: Tour) -> Column:
        return Column.of(self.instance, fitted(self.instance, tour, self._limits))

    def _rebuild(self, aim: Aim, columns: list[Column]) -> None:
        alone = [Column.of(self.instance, tour) for tour in singletons(self.instance)]
        self.master = Master(self.instance, aim, [*alone, *(c for c in columns if c.tour)])

    def _thin_out(self, solution: Solution, newest: int) -> None:
        master = self.master
        if len(master.columns) > _MOST_COLUMNS + 3 * self.instance.size:
            costs = master.reduced_costs(master.columns, solution)
            ranked = sorted(range(len(costs)), key=costs.__getitem__)
            kept = [master.columns[k] for k in ranked[: _COLUMNS_KEPT + newest]]
            self._rebuild(master.aim, [*kept, *(column for column, _ in solution.used)])

    def _forbid_cycles(self, solution: Solution) -> bool:
        """Strengthen the relaxation where the LP makes use of it. Returns whether it could."""
        known, changed = self._labelling.neighbourhoods, False
        for column, _ in sorted(solution.used, key=lambda pair: -pair[1]):
            if column.has_cycle:
                changed |= not known.allows(column.tour) or known.forbid_cycle(column.tour)
        if changed:
            columns = [
                self._true(column.tour)
                if column.has_cycle and not known.allows(column.tour)
                else column
                for column in self.master.columns
            ]
            self._rebuild(self.master.aim, columns)
        return changed

    def _price(self, solution: Solution, run: Run, need: float | None) -> int | None:
        """Try ever dearer pricing. Returns how many columns improve the LP; None if it failed.

        With no `need`, only true routes are added and nothing is proven.
        """
        known = len(self.master.columns)
        added = self._add_columns(solution, run, need)
        if added:
            self.story.round(self.master, solution, self.master.columns[known:])
        return added

    def _add_columns(self, solution: Solution, run: Run, need: float | None) -> int | None:
        used = self._chance.sample(solution.used, min(_STARTS, len(solution.used)))
        starts = (self._true(column.tour).tour for column, _ in used if not run.is_over())
        profit, tolled = self._smoothed(solution, _SMOOTHING[0]), self.master.aim is Aim.LENGTH
        tours = self._local.price(starts, profit, self._allowance, tolled)
        added = self._adopt(tours, solution, only_true=True)
        if added >= _ENOUGH_FROM_LOCAL:
            return added
        for weight in _SMOOTHING if self._centre is not None else _SMOOTHING[-1:]:
            duals = self._smoothed(solution, weight)
            more = self._label(duals, solution, run, need, last_resort=not weight and not added)
            if more is None or added + more:
                return None if more is None else added + more
        return 0

    def _smoothed(self, solution: Solution, weight: float) -> Floats:
        centre = solution.duals if self._centre is None else self._centre
        return weight * centre + (1 - weight) * solution.duals

    def _label(
        self, duals: Floats, solution: Solution, run: Run, need: float | None, last_resort: bool
    ) -> int | None:
        """Label exactly if a heuristic's figures would pass `need`, or as a last resort."""
        aim, added, guess = self.master.aim, 0, math.inf
        gain, tolled = gains_of(self.instance, aim, duals), aim is Aim.LENGTH
        for bits in (0,) if need is None else (0, _SOME_BITS, ALL_BITS):
            promising = need is None or guess - self._optimism > need
            if not promising and (added or not last_resort):
                break
            while not (priced := self._labelling.price(gain, self._allowance, bits, run, tolled)):
                if run.is_over() or not self._labelling.neighbourhoods.shrink():
                    return None
            self._work += priced.labels // _LABELS_PER_MOVE
            added += self._adopt(priced.tours, solution, only_true=need is None)
            value = implied(self.instance, aim, gain, priced.profits)
            if bits == ALL_BITS:
                self._optimism = (guess - float(value)) / 2
                self.proven = value if self.proven is None else max(self.proven, value)
            guess = float(value)
        if (
            guess > self._centre_value
            or self._centre_value > solution.value
            or self._centre is None
        ):
            self._centre, self._centre_value = duals, guess
        return added

    def _adopt(self, tours: list[Tour], solution: Solution, only_true: bool) -> int:
        """Add the tours that improve the LP. Returns how many did."""
        columns = [self._true(t) if only_true else Column.of(self.instance, t) for t in tours]
        costs = self.master.reduced_costs(columns, solution)
        good = [c for c, cost in zip(columns, costs, strict=True) if cost < -10 * self._tolerance]
        self.routes.update((fitted(self.instance, c.tour, self._limits), None) for c in good)
        return sum(map(self.master.add, good))

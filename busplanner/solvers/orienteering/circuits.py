"""Tours in CP-SAT: circuits through one node that stands for both ends."""

import math
from collections import Counter
from itertools import pairwise, permutations
from typing import Any

from busplanner.model.variants import Objective
from busplanner.solvers.board import Ledger
from busplanner.solvers.instance import Tour
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.run import Run
from busplanner.solvers.sat import new_model, solve_model

_MOST_ARCS = 45_000


def close_gap(quest: Quest, ledger: Ledger, run: Run) -> None:
    """Ask for a better plan than the ledger's, until it is proven that there is none."""
    groups = _groups(quest, ledger)
    if ledger.is_closed() or run.is_over() or len(groups) * quest.size**2 > _MOST_ARCS:
        return
    model, best = new_model(), ledger.best
    fleets = []
    for seats, count in groups:
        if run.is_over():
            return
        fleets.append(_Buses(model, quest, seats, count))
    aim, offset = _aim(model, quest, fleets), _offset(quest)
    if best:
        model.add(aim <= (best.score[0] - offset) // quest.grid - 1)
    model.minimize(aim)

    def prove(bound: float) -> None:
        if best and math.isfinite(bound):
            ledger.prove(min(best.score[0], math.floor(bound) * quest.grid + offset))

    solver, found, finished = solve_model(model, run, prove)
    if found:
        ledger.offer_tours([tour for each in fleets for tour in each.tours(solver)])
    if finished and found:
        ledger.prove(solver.value(aim) * quest.grid + offset)
    elif finished and best:
        ledger.prove(best.score[0])
    elif finished:
        ledger.rule_out("no routes keep all the limits at once")


def _groups(quest: Quest, ledger: Ledger) -> list[tuple[int, int]]:
    """Seats and a number of buses. Like buses share their variables, unless they share stops."""
    seats = sorted(quest.seats, reverse=True)
    if ledger.best and quest.objective is Objective.BUSES:
        seats = seats[: max(len(ledger.best.tours) - 1, 1)]
    return [(n, 1) for n in seats] if quest.splittable.any() else list(Counter(seats).items())


def _offset(quest: Quest) -> int:
    if quest.objective is Objective.PROFIT:
        return -quest.base
    return -int(quest.drive[0, -1]) * (quest.objective is Objective.EXCESS)


def _aim(model: Any, quest: Quest, fleets: list["_Buses"]) -> Any:
    """Joins the groups of buses, and returns the objective in steps of the grid."""
    served = {
        v: model.new_bool_var("") if quest.selects else model.new_constant(1) for v in quest.stops
    }
    for v, is_served in served.items():
        if quest.splittable[v]:
            model.add(sum(each.take[v] for each in fleets) == int(quest.demand[v]) * is_served)
        else:
            model.add(sum(each.visits[v] for each in fleets) == is_served)
    for one, other in pairwise(fleets):
        if one.seats == other.seats:
            model.add(sum(one.take.values()) >= sum(other.take.values()))
    running = sum(each.running for each in fleets)
    model.add(running >= 1)
    step = math.gcd(*quest.profit.tolist(), quest.base) or 1
    profit = sum(int(quest.profit[v]) // step * is_served for v, is_served in served.items())
    model.add(profit >= -(-quest.quota // step))
    if quest.objective is Objective.LONGEST:
        longest = model.new_int_var(0, max(each.horizon for each in fleets), "")
        for each in fleets:
            each.end_by(longest)
        return longest
    aims = {Objective.PROFIT: -profit, Objective.BUSES: running}
    return aims.get(quest.objective, sum(each.length for each in fleets))


class _Buses:
    """Up to `count` buses of one size. Times are in steps of the quest's grid."""

    def __init__(self, model: Any, quest: Quest, seats: int, count: int) -> None:
        self._model, self._quest, self.seats, self._count = model, quest, seats, count
        grid, stops = quest.time_grid, quest.stops
        self.horizon = quest.longest // grid
        self.visits = {v: model.new_bool_var("") for v in stops}
        self.take = {v: self._taken(v) for v in stops}
        self._dwell = {
            v: int(quest.service[v]) // grid * self.visits[v]
            + quest.per_child // grid * self.take[v]
            for v in stops
        }
        self._drive = (quest.drive[:-1, [-1, *stops]] // grid).tolist()
        self._arcs = {
            arc: model.new_bool_var("") for arc in permutations([0, *stops], 2) if self._may(*arc)
        }
        self.running = sum(self._arcs.get((0, v), 0) for v in stops)
        self.length = sum(self._drive[u][v] * used for (u, v), used in self._arcs.items())
        self._duration = self.length + sum(self._dwell.values())
        self._clock: dict[int, Any] = {}
        self._join()
        self._limit()

    def _taken(self, v: int) -> Any:
        demand, visits = int(self._quest.demand[v]), self.visits[v]
        if not self._quest.splittable[v]:
            return demand * visits
        take = self._model.new_int_var(0, demand, "")
        self._model.add(take >= visits)
        self._model.add(take <= demand * visits)
        return take

    def _may(self, u: int, v: int) -> bool:
        quest, w = self._quest, v or -1
        arrival = quest.outward[u] + quest.least_dwell[u] + quest.drive[u, w]
        whole = sum(quest.demand[k] * (not quest.splittable[k]) for k in (u, v))
        in_time = (
            arrival <= quest.latest[w]
            and arrival + quest.least_dwell[w] + quest.onward[w] <= quest.longest
        )
        return bool(in_time and whole <= self.seats)

    def _join(self) -> None:
        """A spare node gives the circuits something to hold when no bus of this group runs."""
        model, spare = self._model, self._quest.size + 1
        arcs = [(*arc, used) for arc, used in self._arcs.items()]
        arcs += [(v, v, ~visits) for v, visits in self.visits.items()]
        model.add(self.running <= self._count)
        if self._count == 1:
            model.add_circuit([*arcs, (0, 0, idle := model.new_bool_var(""))])
            for visits in self.visits.values():
                model.add_implication(idle, ~visits)
        else:
            always = model.new_constant(1)
            model.add_multiple_circuit([*arcs, (0, spare, always), (spare, 0, always)])

    def _limit(self) -> None:
        model, quest = self._model, self._quest
        model.add(self._duration <= self.horizon * self.running)
        model.add(sum(self.take.values()) <= self.seats * self.running)
        model.add(sum(self.visits.values()) <= quest.max_stops * self.running)
        if quest.has_deadlines or (self._count > 1 and quest.limit <= quest.longest):
            self._keep_time()
        if self._count > 1 and quest.demand.sum() > self.seats:
            self._count_up(quest.demand.tolist(), self.seats)
        if self._count > 1 and quest.max_stops < quest.size:
            self._count_up([1] * len(quest.rows), quest.max_stops)

    def _count_up(self, amounts: list[int], most: int) -> None:
        model = self._model
        total = {v: model.new_int_var(min(amounts[v], most), most, "") for v in self.visits}
        for (u, v), used in self._arcs.items():
            if u and v:
                model.add(total[v] >= total[u] + amounts[v]).only_enforce_if(used)

    def _keep_time(self) -> None:
        model, quest, grid = self._model, self._quest, self._quest.time_grid
        for v in quest.stops:
            latest = min(int(quest.latest[v]) // grid, self.horizon)
            self._clock[v] = model.new_int_var(
                min(int(quest.outward[v]) // grid, latest), latest, ""
            )
        for (u, v), used in self._arcs.items():
            arrival = self._drive[u][v] + (self._clock[u] + self._dwell[u] if u else 0)
            model.add(self._clock.get(v, self.horizon) >= arrival).only_enforce_if(used)

    def end_by(self, longest: Any) -> None:
        """No route takes longer than this."""
        self._model.add(self._duration <= self._count * longest)
        if self._count > 1:
            if not self._clock:
                self._keep_time()
            for u in (u for u, v in self._arcs if v == 0):
                back = self._clock[u] + self._dwell[u] + self._drive[u][0]
                self._model.add(back <= longest).only_enforce_if(self._arcs[u, 0])

    def tours(self, solver: Any) -> list[Tour]:
        """In a solution."""
        used = [arc for arc, literal in self._arcs.items() if solver.value(literal)]
        tours, after = [], dict(used)
        for node in (v for u, v in used if u == 0):
            tour = []
            while node:
                tour.append((node, solver.value(self.take[node])))
                node = after[node]
            tours.append(tuple(tour))
        return tours

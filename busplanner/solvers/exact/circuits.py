"""The whole problem in CP-SAT: a circuit for each bus, closed by a free leg back to school."""

from typing import TYPE_CHECKING, Any

import numpy as np

from busplanner.model.units import NO_LINK
from busplanner.model.variants import Objective
from busplanner.solvers.instance import UNLIMITED, Instance, Tour, Value
from busplanner.solvers.run import Run
from busplanner.solvers.sat import new_model, solve_model
from busplanner.solvers.sides import Sides

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpSolver

_MOST_LEGS = 40_000


def circuits_below(
    instance: Instance, below: Value | None, run: Run
) -> tuple[list[Tour] | None, bool]:
    """A plan with an objective below this, and whether the question was settled."""
    if len(_buses(instance, below)) * instance.size**2 > _MOST_LEGS:
        return None, False
    circuits = _Circuits(instance, below, run)
    solver, found, finished = solve_model(circuits.model, run)
    return circuits.tours(solver) if found else None, finished


def _buses(instance: Instance, below: Value | None) -> list[int]:
    """The seats of the buses that a plan with an objective below this may use."""
    if instance.sides:
        return [int(seats) for seats in instance.sides.seats + instance.sides.places]
    seats: list[int] = instance.all_seats.tolist()
    if below is not None and instance.objective is Objective.BUSES:
        return seats[: int(below) - 1]
    if below is not None and instance.objective is Objective.LENGTH:
        visits = np.where(instance.splittable, instance.demand, 1)[1:]
        shortest = np.cumsum(np.sort(np.repeat(instance.direct[1:], visits)))
        return seats[: int(np.searchsorted(shortest, int(below)))]
    return seats


class _Circuits:
    """The plans whose objective is below a value. Times are counted in steps of the grid.

    If the run ends while it is being built, the model is incomplete and must not be solved.
    """

    def __init__(self, instance: Instance, below: Value | None, run: Run) -> None:
        self.instance, self.model = instance, new_model()
        grid, self._nodes = instance.grid, range(1, instance.size + 1)
        self._detour: list[list[int]] = (instance.detour // grid).tolist()
        self._dwell, self._per_child = instance.dwell // grid, instance.dwell_per_child // grid
        self._demand, self._least = instance.demand.tolist(), instance.least_take.tolist()
        self._extra = [extra // grid for extra in instance.extra]
        longest_leg = int(instance.detour[instance.detour < NO_LINK].max()) + instance.dwell
        ever = longest_leg * instance.size + instance.dwell_per_child * sum(self._demand)
        ever += sum(instance.extra)
        allowance = instance.allowance if below is None else instance.within(below, strictly=True)
        self._allowance: list[int] = (np.minimum(allowance, min(ever, UNLIMITED)) // grid).tolist()
        self._legs: list[dict[tuple[int, int], Any]] = []
        self._takes: list[dict[int, Any]] = []
        self._shared_regret = {
            v: self.model.new_int_var(0, self._allowance[v], "") for v in self._nodes
        }
        buses = _buses(instance, below)
        visits = [self._add_bus(seats) for seats in buses if not run.is_over()]
        if run.is_over():
            return
        for v in self._nodes:
            self.model.add(sum(takes[v] for takes in self._takes) == self._demand[v])
        kinds: list[object] = list(buses)
        if sides := instance.sides:
            self._keep_sides(sides, visits, below)
            pinned = {*sides.pinned.tolist()}
            sizes = enumerate(zip(sides.seats.tolist(), sides.places.tolist(), strict=True))
            kinds = [k if k in pinned else size for k, size in sizes]
        self._order_equal_buses(kinds, visits)
        if instance.objective is Objective.LENGTH:
            drive = (instance.drive // grid).tolist()
            length = sum(
                drive[u][v] * leg for legs in self._legs for (u, v), leg in legs.items() if v
            )
            self.model.minimize(length)
            if below is not None:
                self.model.add(length <= int(below) // grid - 1)

    def tours(self, solver: "CpSolver") -> list[Tour]:
        """The plan in a solution."""
        tours = []
        for legs, takes in zip(self._legs, self._takes, strict=True):
            after = {u: v for (u, v), leg in legs.items() if solver.value(leg)}
            tour, node = [], after.get(0, 0)
            while node:
                tour.append((node, solver.value(takes[node])))
                node = after[node]
            tours.append(tuple(tour))
        return list(filter(None, tours))

    def _keep_sides(self, sides: Sides, visits: list[dict[int, Any]], below: Value | None) -> None:
        model, group, pinned = self.model, sides.group.tolist(), sides.pinned.tolist()
        for bus, (calls, takes) in enumerate(zip(visits, self._takes, strict=True)):
            chairs = sum(int(sides.wheelchairs[v]) * call for v, call in calls.items())
            model.add(chairs <= int(sides.places[bus]))
            model.add(sum(takes.values()) - chairs <= int(sides.seats[bus]))
            for v, call in calls.items():
                model.add(call == (int(pinned[v] == bus) if pinned[v] >= 0 else calls[group[v]]))
            for u, v in sides.apart:
                model.add_at_most_one(calls[u], calls[v])
        if below is not None and self.instance.objective is Objective.BUSES:
            model.add(sum(legs[0, v] for legs in self._legs for v in self._nodes) < int(below))

    def _add_bus(self, seats: int) -> dict[int, Any]:
        model, nodes = self.model, self._nodes
        visits = {v: model.new_bool_var("") for v in nodes}
        takes = {v: self._take(v, visit) for v, visit in visits.items()}
        pairs = [(u, v) for u in nodes for v in nodes if self._may_follow(u, v, seats)]
        pairs += [pair for v in nodes for pair in ((0, v), (v, 0))]
        legs = {pair: model.new_bool_var("") for pair in pairs}
        idle = model.new_bool_var("")
        loops = [(0, 0, idle), *((v, v, ~visit) for v, visit in visits.items())]
        model.add_circuit([*((u, v, leg) for (u, v), leg in legs.items()), *loops])
        for visit in visits.values():
            model.add_implication(idle, ~visit)
        model.add(sum(takes.values()) <= seats)
        model.add(sum(visits.values()) <= self.instance.max_stops)
        self._limit_regret(legs, visits, takes)
        self._legs.append(legs)
        self._takes.append(takes)
        return visits

    def _may_follow(self, u: int, v: int, seats: int) -> bool:
        regret = self._dwell + self._per_child * self._least[u] + self._detour[u][v]
        return u != v and regret <= self._allowance[v] and self._least[u] + self._least[v] <= seats

    def _take(self, v: int, visit: Any) -> Any:
        if not self.instance.splittable[v]:
            return self._demand[v] * visit
        take = self.model.new_int_var(0, self._demand[v], "")
        self.model.add(take >= visit)
        self.model.add(take <= self._demand[v] * visit)
        return take

    def _limit_regret(
        self, legs: dict[tuple[int, int], Any], visits: dict[int, Any], takes: dict[int, Any]
    ) -> None:
        """The legs add up to the last stop's regret. If allowances differ, each is checked."""
        model, splittable, allowance = self.model, self.instance.splittable, self._allowance
        inner = {(u, v): leg for (u, v), leg in legs.items() if u and v}
        total = sum(
            (self._dwell + self._extra[u] + self._per_child * self._least[u] + self._detour[u][v])
            * leg
            for (u, v), leg in inner.items()
        )
        for u in (u for u in self._nodes if splittable[u] and self._per_child):
            others = model.new_int_var(0, self._demand[u], "")
            model.add(others >= takes[u] - visits[u] - self._demand[u] * legs[u, 0])
            total += self._per_child * others
        model.add(total <= sum(allowance[v] * legs[v, 0] for v in self._nodes))
        if len(set(allowance[1:])) > 1:
            regret = {
                v: model.new_int_var(0, allowance[v], "")
                if splittable[v]
                else self._shared_regret[v]
                for v in self._nodes
            }
            for (u, v), leg in inner.items():
                dwell = (
                    self._dwell
                    + self._extra[u]
                    + self._per_child * (takes[u] if splittable[u] else self._demand[u])
                )
                model.add(regret[v] >= regret[u] + dwell + self._detour[u][v]).only_enforce_if(leg)

    def _order_equal_buses(self, buses: list[object], visits: list[dict[int, Any]]) -> None:
        """Of two equal buses, the earlier serves the hardest stop that either serves."""
        order = _hardest_first(self.instance)
        for k in range(1, len(buses)):
            if buses[k] == buses[k - 1]:
                for place, v in enumerate(order):
                    earlier = [visits[k - 1][u] for u in order[: place + 1]]
                    self.model.add_bool_or([~visits[k][v], *earlier])


def _hardest_first(instance: Instance) -> list[int]:
    """The farthest stop, then each time the one that goes worst with those before it."""
    apart = np.minimum(instance.detour, instance.detour.T)
    order, nearest = [int(instance.direct[1:].argmax()) + 1], np.full(instance.size + 1, NO_LINK)
    while len(order) < instance.size:
        nearest = np.minimum(nearest, apart[order[-1]])
        nearest[[0, *order]] = -1
        order.append(int(nearest.argmax()))
    return order

"""The schools' trips and times as the kernels take them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from busplanner.model.duties import school_times
from busplanner.model.fleet import MOST_SEATS, Bus
from busplanner.model.problem import Problem
from busplanner.model.route import Route
from busplanner.model.units import Ints
from busplanner.solvers.chaining.kernels.state import NONE, Case
from busplanner.solvers.instance import Instance, Tour

_NEAR = 40


class Part(NamedTuple):
    """A school, valid routes for it, and the ticks from each school to each row of its problem."""

    problem: Problem
    routes: tuple[Route, ...]
    empty: Ints


class Trip(NamedTuple):
    """Nodes from the school outwards, and what those that are anchored ask of a vehicle."""

    nodes: tuple[int, ...]
    chairs: int = 0
    pinned: str | None = None
    locked: bool = False


@dataclass(frozen=True, eq=False)
class Visits:
    """The nodes of a district. `visits` gives each as a node of its school's instance."""

    case: Case
    instances: list[Instance]
    visits: list[tuple[int, int]]
    trips: list[Trip]

    @classmethod
    def of(cls, parts: Sequence[Part]) -> "Visits":
        """A stop with a rule or a wheelchair is anchored to its trip, which keeps the rule."""
        instances = [Instance.of(part.problem) for part in parts]
        visits, trips = list[tuple[int, int]](), list[Trip]()
        columns: dict[str, list[Ints]] = {}
        legs = 0
        for school, (part, instance) in enumerate(zip(parts, instances, strict=True)):
            problem, first, held = part.problem, len(visits), list[bool]()
            pins, locks = dict(problem.rules.pins), {lock.route.bus for lock in problem.rules.locks}
            for route, tour in zip(part.routes, instance.tours(part.routes), strict=True):
                stops, locked = [instance.stops[node - 1] for node, _ in tour], route.bus in locks
                pinned = route.bus if locked or not pins.keys().isdisjoint(route.stops) else None
                nodes = tuple(range(len(visits), len(visits) + len(tour)))
                trips.append(Trip(nodes, sum(s.wheelchairs for s in stops), pinned, locked))
                held += (bool(locked or s.wheelchairs or s.id in problem.tied) for s in stops)
                visits += tour
            own, children = np.array(visits[first:], np.int64).T
            stops = [instance.stops[node - 1] for node in own]
            chairs = np.array([stop.wheelchairs for stop in stops], np.int64)
            drive = instance.drive[np.ix_(own, own)]
            near = np.argsort(np.minimum(drive, drive.T), axis=1, kind="stable")[:, :_NEAR] + first
            values = {
                "school": np.full(len(own), school),
                "direct": instance.direct[own],
                "children": children,
                "seated": children - chairs,
                "dwell": instance.dwell
                + instance.dwell_per_child * children
                + problem.wheelchair_ticks * chairs,
                "deadline": (instance.direct + instance.allowance)[own],
                "anchored": np.array(held),
                "row": legs + len(own) * np.arange(len(own)),
                "column": np.arange(len(own)),
                "legs": drive.ravel(),
                "empty": part.empty[:, [problem.index[stop.id] for stop in stops]].T,
                "near": np.pad(near, ((0, 0), (0, _NEAR - near.shape[1])), constant_values=NONE),
            }
            for name, value in values.items():
                columns.setdefault(name, []).append(value)
            legs += drive.size
        arrays = {n: np.ascontiguousarray(np.concatenate(v), np.int64) for n, v in columns.items()}
        due, free = np.array([school_times(p.problem.school, p.problem.settings) for p in parts]).T
        case = Case(
            **arrays,
            starts=np.searchsorted(arrays["school"], np.arange(len(parts) + 1)),
            due=due.copy(),
            free=free.copy(),
            seats=np.empty(0, np.int64),
            chairs=np.empty(0, np.int64),
            max_stops=parts[0].problem.settings.max_stops or len(visits),
        )
        return cls(case, instances, visits, trips)

    def on(self, buses: Sequence[Bus]) -> Case:
        """The case with these vehicles."""
        return self.case._replace(
            seats=np.array([bus.seats or MOST_SEATS**2 for bus in buses], np.int64),
            chairs=np.array([bus.wheelchair_places(MOST_SEATS) for bus in buses], np.int64),
        )

    def tour(self, nodes: Sequence[int]) -> Tour:
        """Two visits to one stop become one, at the outer's place, which delays nobody."""
        boarding: dict[int, int] = {}
        for node, children in (self.visits[k] for k in nodes):
            boarding[node] = boarding.pop(node, 0) + children
        return tuple(boarding.items())

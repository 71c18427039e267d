"""PyVRP and OR-Tools on the least-regret problem, each on one thread.

Both see a leg's length as the regret it adds, so a route's length is its worst regret.
"""

import time
import warnings

import numpy as np

from busplanner.model.units import TICKS
from busplanner.travel.measure import measure

NO_LIMIT = 1_000_000


class PeerCase:
    def __init__(self, project):
        seconds = measure(project, project.school()).ticks // TICKS
        home = seconds[:, 0]
        self.legs = seconds - home[:, None] + home
        self.legs[0] = self.legs[:, 0] = 0
        self.children = [0, *(stop.children for stop in project.stops)]
        self.seats = [bus.seats for bus in project.settings.fleet.buses]

    def worst(self, routes):
        return max(int(self.legs[route[:-1], route[1:]].sum()) for route in routes if route)


def pyvrp_regret(case, seconds, seed=1):
    """PyVRP takes a limit on length: halve the range for half the time, then edge downwards."""
    deadline = time.perf_counter() + seconds
    plan = _pyvrp_within(case, NO_LIMIT, seconds / 10, None, seed)
    if plan is None:
        return None
    too_low = 0
    while True:
        left, best = deadline - time.perf_counter(), case.worst([r for r, _ in plan])
        if left <= 0.05 or best == 0:
            return best
        too_low, halving = min(too_low, best), left > seconds / 2
        limit = (too_low + best - 1) // 2 if halving else int(0.995 * (best - 1))
        better = _pyvrp_within(case, limit, min(left, seconds / (10 if halving else 4)), plan, seed)
        if better is None and halving:
            too_low = min(limit + 1, best - 1)
        plan = better or plan


def _pyvrp_within(case, limit, seconds, start, seed):
    import pyvrp
    from pyvrp import stop

    model = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in case.children],
        clients=[pyvrp.Client(k, delivery=[n]) for k, n in enumerate(case.children) if k],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[
            pyvrp.VehicleType(case.seats.count(size), [size], max_distance=limit)
            for size in sorted(set(case.seats))
        ],
        distance_matrices=[case.legs],
        duration_matrices=[np.zeros_like(case.legs)],
    )
    if start:
        routes = [pyvrp.Route(model, [v - 1 for v in route], kind) for route, kind in start]
        start = pyvrp.Solution(model, routes)
    until = stop.MultipleCriteria([stop.FirstFeasible(), stop.MaxRuntime(seconds)])
    with warnings.catch_warnings(action="ignore"):
        found = pyvrp.solve(model, until, seed=seed, collect_stats=False, initial_solution=start)
    if not found.is_feasible():
        return None
    return [
        ([call.idx + 1 for call in route if call.is_client()], route.vehicle_type())
        for route in found.best.routes()
    ]


def ortools_regret(case, seconds):
    """The routing library's guided local search, with a cost on the longest route."""
    from ortools.constraint_solver import pywrapcp
    from ortools.constraint_solver.routing_enums_pb2 import (
        FirstSolutionStrategy,
        LocalSearchMetaheuristic,
    )

    buses = len(case.seats)
    manager = pywrapcp.RoutingIndexManager(len(case.children), buses, 0)
    routing = pywrapcp.RoutingModel(manager)
    legs = routing.RegisterTransitMatrix(case.legs.tolist())
    boarding = routing.RegisterUnaryTransitVector(case.children)
    routing.SetArcCostEvaluatorOfAllVehicles(legs)
    routing.AddDimension(legs, 0, NO_LIMIT, True, "regret")
    routing.AddDimensionWithVehicleCapacity(boarding, 0, case.seats, True, "load")
    regret = routing.GetDimensionOrDie("regret")
    regret.SetGlobalSpanCostCoefficient(100)
    how = pywrapcp.DefaultRoutingSearchParameters()
    how.first_solution_strategy = FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    how.local_search_metaheuristic = LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    how.time_limit.FromMilliseconds(round(1000 * seconds))
    plan = routing.SolveWithParameters(how)
    return plan and max(plan.Min(regret.CumulVar(routing.End(bus))) for bus in range(buses))

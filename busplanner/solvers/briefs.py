"""Between a problem and an algorithm: what it is given, and how its tours become routes."""

import importlib
import math
from functools import cache
from typing import Any

import numpy as np

from busplanner.jit import mark_compiled
from busplanner.model.evaluator import evaluate
from busplanner.model.fleet import Fleet
from busplanner.model.places import School, Stop
from busplanner.model.plan import Plan
from busplanner.model.problem import Problem
from busplanner.model.route import Route
from busplanner.model.settings import Settings
from busplanner.solvers.algorithm import Algorithm
from busplanner.solvers.approximations.routine import best_path
from busplanner.solvers.covering.labelling import Labelling
from busplanner.solvers.exact.partition import compile_partition
from busplanner.solvers.instance import Instance, Score, Tour, Value
from busplanner.solvers.locks import Locked
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.orienteering.screening import screened
from busplanner.solvers.orienteering.solvers import search_tours
from busplanner.solvers.programs.tables import NOTHING, Tabulator
from busplanner.solvers.quick_bounds import least_legs
from busplanner.solvers.remedies import remedies
from busplanner.solvers.run import Outcome, Run
from busplanner.solvers.screening import screen
from busplanner.solvers.search.search import search


class SchoolBusBrief:
    """A problem without its locked routes. Raises `ImpossibleError` if that is evident."""

    def __init__(self, locked: Locked) -> None:
        self._locked, self._instance = locked, Instance.of(locked.rest)
        screen(self._instance)
        if self._instance.sides:
            importlib.import_module("scipy.optimize")

    def tours(self, start: Plan) -> list[Tour] | None:
        """A plan's tours, if today's buses can drive them within today's limits."""
        instance, problem = self._instance, self._instance.problem
        if start.settings.direction != problem.settings.direction:
            return None
        tours = instance.tours(self._locked.without(start.routes))
        if not instance.has_buses_for(tours):
            return None
        result = evaluate(problem, Plan(routes=instance.routes(tours), settings=problem.settings))
        return None if result.violations or math.isinf(result.objective) else tours

    def score(self, tours: list[Tour]) -> Score:
        """Less is better."""
        return self._instance.score(tours)

    def solve(self, algorithm: Algorithm, run: Run) -> Outcome:
        """Run it."""
        assert algorithm.function
        return algorithm.function(self._instance, run)

    def routes(self, outcome: Outcome, like: tuple[Route, ...]) -> tuple[Route, ...]:
        """On the buses that the routes `like` had, where they can be."""
        return self._locked.joined(
            self._instance.routes(outcome.tours or [], like, outcome.in_order)
        )

    def bound(self, value: Value | None) -> float | None:
        """As the user reads it."""
        return self._locked.bound(None if value is None else self._instance.in_units(value))

    def remedies(self, run: Run) -> list[str]:
        """Changes for which a plan has been found."""
        return list(remedies(self._locked.rest, run))


class TourBrief:
    """The same for orienteering and round trips."""

    def __init__(self, problem: Problem) -> None:
        self._quest = screened(problem)

    def tours(self, start: Plan) -> list[Tour] | None:
        """A plan's tours, if they are valid today."""
        tours = self._quest.tours(start.routes)
        return tours if self._quest.holds(tours) else None

    def score(self, tours: list[Tour]) -> Score:
        """Less is better."""
        return self._quest.score(tours)

    def solve(self, algorithm: Algorithm, run: Run) -> Outcome:
        """Run it."""
        assert algorithm.on_tours
        return algorithm.on_tours(self._quest, run)

    def routes(self, outcome: Outcome, like: tuple[Route, ...]) -> tuple[Route, ...]:
        """On the largest buses."""
        return self._quest.routes(outcome.tours or [], outcome.in_order)

    def bound(self, value: Value | None) -> float | None:
        """As the user reads it."""
        return None if value is None else self._quest.in_units(value)

    def remedies(self, run: Run) -> list[str]:
        """None are tried."""
        return []


def tiny_problem(**settings: Any) -> Problem:
    """Two stops and one bus, on which kernels are compiled."""
    ticks = np.array([[0, 3, 4], [3, 0, 2], [4, 2, 0]], np.int64)
    stops = (Stop(id="a"), Stop(id="b"))
    return Problem(
        School(id="s"), stops, ticks, False, Settings(**{"fleet": Fleet.identical(1), **settings})
    )


def compile_school_bus() -> None:
    """Compile the kernels of the School Bus solvers, or load them from the cache."""
    instance = Instance.of(tiny_problem())
    search(instance, Run(iterations=10))
    Labelling(instance).price(instance.demand, instance.allowance, 0, Run(iterations=1))
    compile_partition()
    least_legs(np.ones((1, 1)), np.ones(1), 1, Run())


@cache
def compile_tours() -> None:
    """The same for tours, which most users never need."""
    quest = Quest.of(tiny_problem(problem="op", max_length=1))
    search_tours(quest, Run(iterations=10))
    best_path(quest, quest.stops, Run(iterations=1), 1)
    Tabulator(Run(), 1).both(NOTHING, NOTHING)
    mark_compiled("tours")

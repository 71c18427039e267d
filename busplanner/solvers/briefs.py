"""Between a problem and an algorithm: what it is given, and how its tours become routes."""

import importlib
import math

from busplanner.model.evaluator import evaluate
from busplanner.model.plan import Plan
from busplanner.model.problem import Problem
from busplanner.model.route import Route
from busplanner.solvers.algorithm import Algorithm
from busplanner.solvers.instance import Instance, Score, Tour, Value
from busplanner.solvers.locks import Locked
from busplanner.solvers.naming import named_routes
from busplanner.solvers.orienteering.screening import screened
from busplanner.solvers.remedies import remedies
from busplanner.solvers.run import Outcome, Run
from busplanner.solvers.screening import screen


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
        result = evaluate(
            problem, Plan(routes=named_routes(instance, tours), settings=problem.settings)
        )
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
            named_routes(self._instance, outcome.tours or [], like, outcome.in_order)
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

"""Compiling each group of kernels, or loading it from the cache, by running it on a tiny case."""

from functools import cache
from typing import Any

import numpy as np

from busplanner.jit import mark_compiled
from busplanner.model.fleet import Fleet
from busplanner.model.places import School, Stop
from busplanner.model.problem import Problem
from busplanner.model.route import Route, Visit
from busplanner.model.settings import Settings
from busplanner.solvers.approximations.routine import best_path
from busplanner.solvers.chaining.case import Part
from busplanner.solvers.chaining.search import chain_trips
from busplanner.solvers.covering.labelling import Labelling
from busplanner.solvers.exact.partition import compile_partition
from busplanner.solvers.instance import Instance
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.orienteering.solvers import search_tours
from busplanner.solvers.programs.tables import NOTHING, Tabulator
from busplanner.solvers.quick_bounds import least_legs
from busplanner.solvers.run import Run
from busplanner.solvers.search.search import search


def _tiny_problem(**settings: Any) -> Problem:
    """Two stops and one bus, on which kernels are compiled."""
    ticks = np.array([[0, 3, 4], [3, 0, 2], [4, 2, 0]], np.int64)
    stops = (Stop(id="a"), Stop(id="b"))
    return Problem(
        School(id="s"), stops, ticks, False, Settings(**{"fleet": Fleet.identical(1), **settings})
    )


def compile_school_bus() -> None:
    """Compile the kernels of the School Bus solvers, or load them from the cache."""
    instance = Instance.of(_tiny_problem())
    search(instance, Run(iterations=10))
    Labelling(instance).price(instance.demand, instance.allowance, 0, Run(iterations=1))
    compile_partition()
    least_legs(np.ones((1, 1)), np.ones(1), 1, Run())


@cache
def compile_tours() -> None:
    """The same for tours, which most users never need."""
    quest = Quest.of(_tiny_problem(problem="op", max_length=1))
    search_tours(quest, Run(iterations=10))
    best_path(quest, quest.stops, Run(iterations=1), 1)
    Tabulator(Run(), 1).both(NOTHING, NOTHING)
    mark_compiled("tours")


@cache
def compile_chaining() -> None:
    """The same for vehicles that serve several schools."""
    routes = (Route("1", (Visit("a"),)), Route("2", (Visit("b"),)))
    part = Part(_tiny_problem(problem="sbp", fleet=Fleet()), routes, np.zeros((1, 3), np.int64))
    chain_trips([part], Run(iterations=10))
    mark_compiled("chaining")

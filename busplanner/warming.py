"""Compiling and importing what a solve needs, outside its time limit."""

import importlib
from functools import cache

from busplanner.jit import mark_compiled
from busplanner.model.settings import Settings
from busplanner.solvers.algorithm import Algorithm
from busplanner.solvers.compiling import compile_school_bus, compile_tours
from busplanner.travel.measure import compile_travel


@cache
def compile_kernels() -> None:
    """Compile the kernels, or load them from the cache, so that no time limit pays for it."""
    compile_travel()
    compile_school_bus()
    mark_compiled()


@cache
def load_libraries() -> None:
    """Import what the proofs use, which takes most of a second, outside any time limit."""
    for name in ("ortools.linear_solver.pywraplp", "ortools.sat.python.cp_model"):
        importlib.import_module(name)


def uses_tours(algorithm: Algorithm, settings: Settings) -> bool:
    """Whether a solve needs the kernels for tours, which are compiled apart."""
    return settings.variant.tours or algorithm.rests_on_tours


def warm_up(algorithm: Algorithm, settings: Settings) -> None:
    """Load what a solve needs, before its clock starts."""
    if uses_tours(algorithm, settings):
        compile_tours()
        importlib.import_module("scipy.sparse.csgraph")
    elif algorithm.seconds:
        compile_kernels()
    if algorithm.uses_ortools:
        load_libraries()

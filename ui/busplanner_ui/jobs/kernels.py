"""Loading the solver, and compiling it in a child process the first time."""

import multiprocessing
import os
from collections.abc import Callable

from busplanner import warming
from busplanner.jit import is_compiled
from busplanner.model.project import Project
from busplanner.planning import Effort
from busplanner.solvers.catalogue import find_algorithm
from busplanner.solvers.compiling import compile_chaining, compile_tours
from busplanner_ui.worker import Job, lasting_objects

_loaded: set[str] = set()


def load_solver(job: Job) -> None:
    """Load the kernels and the libraries, compiling at the very first start."""
    if warming.load_libraries.cache_info().currsize:
        return
    if not is_compiled():
        job.say("Preparing the solver (first start only, up to a minute)…")
        job.in_child_process(warming.compile_kernels)
    with lasting_objects():
        warming.compile_kernels()
        warming.load_libraries()
    if not (is_compiled("tours") and is_compiled("chaining")):
        multiprocessing.get_context("spawn").Process(target=_compile_the_rest, daemon=True).start()


def _compile_the_rest() -> None:
    """In the background and at low priority, so that they are ready when they are first needed."""
    if hasattr(os, "nice"):
        os.nice(15)
    compile_tours()
    compile_chaining()


def load_tours(job: Job, project: Project, effort: Effort) -> None:
    """The same for the kernels of tours, if this solve needs them."""
    if warming.uses_tours(find_algorithm(effort.algorithm), project.settings):
        load_group(job, "tours", compile_tours)


def load_group(job: Job, group: str, compile_: Callable[[], None]) -> None:
    """The same for any group of kernels that is compiled apart."""
    if group not in _loaded:
        if not is_compiled(group):
            job.say("Preparing the solver for this goal (once only, up to a minute)…")
            job.in_child_process(compile_)
        with lasting_objects():
            compile_()
        _loaded.add(group)

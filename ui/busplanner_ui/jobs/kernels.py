"""Loading the solver, and compiling it in a child process the first time."""

from collections.abc import Callable

from busplanner import warming
from busplanner.jit import is_compiled
from busplanner.model.project import Project
from busplanner.planning import Effort
from busplanner.solvers.briefs import compile_tours
from busplanner.solvers.catalogue import find_algorithm
from busplanner_ui.worker import Job, lasting_objects

_loaded: set[str] = set()


def load_solver(job: Job) -> None:
    """Load the kernels and the libraries, compiling at the very first start."""
    if warming.load_libraries.cache_info().currsize:
        return
    if not is_compiled():
        job.say("Preparing the solver (first start only)…")
        job.in_child_process(warming.compile_kernels)
    with lasting_objects():
        warming.compile_kernels()
        warming.load_libraries()


def load_tours(job: Job, project: Project, effort: Effort) -> None:
    """The same for the kernels of tours, if this solve needs them."""
    if warming.uses_tours(find_algorithm(effort.algorithm), project.settings):
        load_group(job, "tours", compile_tours)


def load_group(job: Job, group: str, compile_: Callable[[], None]) -> None:
    """The same for any group of kernels that is compiled apart."""
    if group not in _loaded:
        if not is_compiled(group):
            job.say("Preparing the solver for this goal (once only)…")
            job.in_child_process(compile_)
        with lasting_objects():
            compile_()
        _loaded.add(group)

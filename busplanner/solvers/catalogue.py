"""Every algorithm, once. The picker, the command line and the tests all read these entries."""

from collections.abc import Callable
from dataclasses import dataclass, field

from busplanner.errors import InputError
from busplanner.model.variants import VARIANTS
from busplanner.solvers.instance import Instance
from busplanner.solvers.run import Outcome, Run
from busplanner.solvers.search.search import search


@dataclass(frozen=True, slots=True, kw_only=True)
class Algorithm:
    """What an algorithm solves, what it needs, what it promises, and where the thesis has it."""

    name: str
    summary: str
    problems: tuple[str, ...]
    needs: str
    guarantee: str
    thesis: str
    function: Callable[[Instance, Run], Outcome] = field(repr=False)


_SCHOOL_BUS = tuple(VARIANTS)

CATALOGUE = (
    Algorithm(
        name="auto",
        summary="Chooses for you. It runs the search.",
        problems=_SCHOOL_BUS,
        needs="any network",
        guarantee="none",
        thesis="not in the thesis",
        function=search,
    ),
    Algorithm(
        name="search",
        summary="Ruin and recreate on all cores: a very good plan within a second.",
        problems=_SCHOOL_BUS,
        needs="any network",
        guarantee="none",
        thesis="not in the thesis; it rests on Proposition 3.1.3",
        function=search,
    ),
)


def find_algorithm(name: str, problem: str) -> Algorithm:
    """The algorithm of this name, if it solves the problem."""
    fitting = {entry.name: entry for entry in CATALOGUE if problem in entry.problems}
    if name not in fitting:
        known = any(entry.name == name for entry in CATALOGUE)
        cause = f"{name} does not solve {problem}" if known else f"There is no algorithm “{name}”"
        raise InputError(f"{cause}. Choose from {', '.join(fitting)}.")
    return fitting[name]

"""Every algorithm, once. The picker, the command line and the tests all read these entries."""

from collections.abc import Callable
from dataclasses import dataclass, field

from busplanner.errors import InputError
from busplanner.model.variants import VARIANTS
from busplanner.solvers.auto import auto
from busplanner.solvers.covering.column_generation import column_generation
from busplanner.solvers.exact.exact import exact
from busplanner.solvers.instance import Instance
from busplanner.solvers.run import Outcome, Run
from busplanner.solvers.search.search import search


@dataclass(frozen=True, slots=True, kw_only=True)
class Algorithm:
    """What an algorithm solves, what it needs, what it promises, and where the thesis has it.

    `seconds` is its time limit where none is given. With `goes_on` it starts from a
    project's earlier plans; an algorithm that is shown for its own sake does not.
    """

    name: str
    summary: str
    problems: tuple[str, ...]
    needs: str
    guarantee: str
    thesis: str
    seconds: float
    goes_on: bool = True
    function: Callable[[Instance, Run], Outcome] = field(repr=False)


_SCHOOL_BUS = tuple(VARIANTS)

CATALOGUE = (
    Algorithm(
        name="auto",
        summary="A good plan at once, then better ones and a proof of how good they are.",
        problems=_SCHOOL_BUS,
        needs="any network",
        guarantee="a proven bound beside the plan",
        thesis="Section 4.2, for the bound",
        seconds=10,
        function=auto,
    ),
    Algorithm(
        name="search",
        summary="Ruin and recreate on all cores: a very good plan within a second.",
        problems=_SCHOOL_BUS,
        needs="any network",
        guarantee="none",
        thesis="not in the thesis; it rests on Proposition 3.1.3",
        seconds=5,
        function=search,
    ),
    Algorithm(
        name="column-generation",
        summary="A covering LP over routes that are generated as needed, then an integer program.",
        problems=_SCHOOL_BUS,
        needs="any network; suits up to about 200 stops",
        guarantee="a proven bound beside the plan",
        thesis="Section 4.2",
        seconds=60,
        goes_on=False,
        function=column_generation,
    ),
    Algorithm(
        name="exact",
        summary="Proves the optimum of a small case. If stopped, it gives its best plan and bound.",
        problems=_SCHOOL_BUS,
        needs="any network; suits up to about 30 stops",
        guarantee="optimal on a small case; otherwise a proven bound",
        thesis="not in the thesis",
        seconds=60,
        function=exact,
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

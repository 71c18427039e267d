"""What the catalogue says of an algorithm."""

from collections.abc import Callable
from dataclasses import dataclass, field

from busplanner.model.project import Project
from busplanner.solvers.instance import Instance
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.run import Outcome, Run


@dataclass(frozen=True, slots=True, kw_only=True)
class Algorithm:
    """What an algorithm solves, what it needs, what it promises, and where the thesis has it.

    `seconds` is its time limit where none is given; one without runs to its end, which comes
    soon. With `goes_on` it starts from a project's earlier plans; an algorithm that is shown for
    its own sake does not. `function` solves the School Bus problems, and `on_tours` the others.
    `rests_on_tours` and `uses_ortools` say what must be loaded before its clock starts.
    """

    name: str
    summary: str
    problems: tuple[str, ...]
    needs: str
    guarantee: str
    thesis: str
    seconds: float | None = None
    goes_on: bool = True
    unfit: Callable[[Project], str | None] = field(default=lambda project: None, repr=False)
    takes_epsilon: bool = False
    rests_on_tours: bool = field(default=False, repr=False)
    uses_ortools: bool = field(default=False, repr=False)
    function: Callable[[Instance, Run], Outcome] | None = field(default=None, repr=False)
    on_tours: Callable[[Quest, Run], Outcome] | None = field(default=None, repr=False)

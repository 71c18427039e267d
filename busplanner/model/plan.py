"""A plan: who rides which bus, in what order. Its figures come from the evaluator alone."""

from dataclasses import dataclass

from busplanner.model.checks import check_count
from busplanner.model.places import MOST_CHILDREN
from busplanner.model.settings import Settings


@dataclass(frozen=True, slots=True)
class Visit:
    """A bus calls at a stop for this many children; None means all of them."""

    stop: str
    children: int | None = None

    def __post_init__(self) -> None:
        check_count(f"The children boarding at {self.stop}", self.children, 0, MOST_CHILDREN)


@dataclass(frozen=True, slots=True)
class Route:
    """One bus's visits in driving order, without the school."""

    bus: str
    visits: tuple[Visit, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan:
    """Routes, with the settings they answer and what the solver proved about them.

    `basis` is the fingerprint of the problem that was solved. `bound`, `guarantee` and
    `lp_value` count only while the problem still has it.
    """

    routes: tuple[Route, ...]
    settings: Settings
    name: str = ""
    algorithm: str | None = None
    solve_seconds: float = 0
    bound: float | None = None
    guarantee: float | None = None
    lp_value: float | None = None
    basis: str = ""

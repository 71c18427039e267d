"""One bus's calls. Their figures come from the evaluator alone."""

from dataclasses import dataclass

from busplanner.model.checks import check_count
from busplanner.model.places import MOST_CHILDREN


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

    @property
    def stops(self) -> tuple[str, ...]:
        """The ids of its stops."""
        return tuple(visit.stop for visit in self.visits)

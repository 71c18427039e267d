"""A drawn network: edges between the project's places and further junctions, in abstract units."""

from dataclasses import dataclass

from busplanner.errors import InputError
from busplanner.model.checks import check_number
from busplanner.model.places import Place


@dataclass(frozen=True, slots=True, kw_only=True)
class Junction(Place):
    """A node at which nobody boards."""


@dataclass(frozen=True, slots=True)
class Edge:
    """Between two ids. With `follows`, moving an end in the drawing changes the length."""

    start: str
    end: str
    length: float
    one_way: bool = False
    follows: bool = False

    def __post_init__(self) -> None:
        check_number(f"The length from {self.start} to {self.end}", self.length)
        if self.start == self.end:
            raise InputError(f"An edge leads from {self.start} to itself. Delete it.")


@dataclass(frozen=True, slots=True, eq=False)
class Graph:
    """An end that is neither a place of the project nor listed in `junctions` is a junction too."""

    source: str
    edges: tuple[Edge, ...]
    junctions: tuple[Junction, ...] = ()

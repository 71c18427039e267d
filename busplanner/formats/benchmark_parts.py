"""What the readers of benchmark files share."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from busplanner.errors import InputError
from busplanner.formats.choices import Choices
from busplanner.model.network import Matrix, StraightLines
from busplanner.model.places import Point, School, Stop
from busplanner.model.project import Project
from busplanner.model.settings import Settings


class Node(NamedTuple):
    """A place as a benchmark gives it."""

    id: str
    position: Point | None
    demand: float = 1
    profit: float = 0
    service: float = 0


def numbers(text: str, where: str) -> list[float]:
    """The numbers in a text that has nothing else."""
    found = []
    for word in text.split():
        try:
            found.append(float(word))
        except ValueError:
            found.append(math.nan)
        if not math.isfinite(found[-1]):
            raise InputError(f"“{word[:30]}” in {where} is not a number.")
    return found


def whole(value: float | None, what: str) -> int:
    """A number that may have no fraction."""
    if value is None or value != int(value):
        raise InputError(f"{what} must be a whole number, not {value}.")
    return int(value)


def project_of(
    name: str,
    nodes: Sequence[Node],
    depot: str,
    network: StraightLines | Matrix,
    settings: Settings,
    notes: Sequence[str],
    choices: Choices,
) -> Project:
    """The depot is the school, and a demand is so many children.

    A customer with no demand must be visited all the same, and for that needs a profit.
    """
    if isinstance(network, StraightLines) and choices.rounding:
        network = replace(network, rounding=choices.rounding)
    customers = [node for node in nodes if node.id != depot]
    if not settings.variant.selects and not all(node.demand for node in customers):
        customers = [node._replace(profit=node.demand or 1) for node in customers]
    stops = (
        Stop(
            id=node.id,
            position=node.position,
            children=whole(node.demand, f"the demand of node {node.id}"),
            profit=node.profit,
            service=0 if choices.no_service else node.service,
        )
        for node in customers
    )
    return Project(
        name=Path(name).stem,
        schools=tuple(
            School(id=n.id, position=n.position, profit=n.profit) for n in nodes if n.id == depot
        ),
        stops=tuple(stops),
        geographic=False,
        network=network,
        settings=settings,
        notes=tuple(f"{name}: {note}" for note in notes),
    )

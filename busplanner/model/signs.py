"""What a map says of its roads beyond where they run: limits, barriers and turn restrictions."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from busplanner.model.driving import ROAD_CLASSES
from busplanner.model.units import Flags, Floats, Ints


class Access(IntEnum):
    """Who may pass. Saved projects hold these numbers."""

    PUBLIC = 0
    DESTINATION = 1
    """Only to reach a stop."""
    PRIVATE = 2
    """Only to reach a school or the depot."""
    CLOSED = 3


class Hold(IntEnum):
    """What holds a bus up at a point. Saved projects hold these numbers."""

    NOTHING = 0
    SIGNALS = 1
    SIGN = 2


Gauge = tuple[float, float, float]
"""The most height and width in metres and weight in tonnes, with 0 for no limit."""

NO_GAUGE: Gauge = (0, 0, 0)


class Barrier(NamedTuple):
    """Something across the road, at a node where roads end."""

    node: int
    access: Access
    gauge: Gauge


class Turn(NamedTuple):
    """Nodes that may not be driven in a row or, with `only`, must be once the first two are."""

    nodes: tuple[int, ...]
    only: bool


@dataclass(frozen=True, slots=True, eq=False)
class Signs:
    """Each road has a class, an `Access`, a `Gauge`, and speed limits along and against it, with 0
    for none. Each point has a `Hold`, and is `built_up` or not. `roundabouts` are roads.
    """

    classes: Ints
    access: Ints
    gauges: Floats
    limits: Floats
    holds: Ints
    built_up: Flags
    barriers: tuple[Barrier, ...] = ()
    turns: tuple[Turn, ...] = ()
    keeps_left: bool = False
    roundabouts: tuple[int, ...] = ()

    def fit(self, roads: int, points: int) -> bool:
        """Whether they can be the signs of so many roads and points."""
        nodes = [b.node for b in self.barriers] + [n for turn in self.turns for n in turn.nodes]
        return bool(
            self.classes.shape == self.access.shape == (roads,)
            and (self.gauges.shape, self.limits.shape) == ((roads, 3), (roads, 2))
            and self.holds.shape == self.built_up.shape == (points,)
            and ((self.classes >= 0) & (self.classes < len(ROAD_CLASSES))).all()
            and ((self.limits == 0) | (self.limits >= 1) & (self.limits <= 300)).all()
            and all(0 <= node < points for node in nodes)
            and all(0 <= road < roads for road in self.roundabouts)
            and all(len(turn.nodes) > 2 for turn in self.turns)
        )

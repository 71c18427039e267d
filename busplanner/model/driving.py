"""How the buses drive: their speeds and size, their manners at a stop, and roadworks."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from busplanner.errors import InputError
from busplanner.model.checks import check_number
from busplanner.model.places import Direction, Point

Side = Literal["right", "left"]


class RoadClass(NamedTuple):
    """A bus's km/h between junctions, in open country and in a built-up area."""

    caption: str
    country: float
    town: float


ROAD_CLASSES = {
    "motorway": RoadClass("Motorway", 80, 70),
    "trunk": RoadClass("Trunk road", 57, 48),
    "primary": RoadClass("Main road", 53, 34),
    "secondary": RoadClass("Secondary road", 44, 31),
    "tertiary": RoadClass("Through road", 35, 28),
    "link": RoadClass("Slip road or roundabout", 33, 33),
    "unclassified": RoadClass("Lane", 33, 25),
    "residential": RoadClass("Residential street", 23, 22),
    "living_street": RoadClass("Living street", 10, 10),
    "service": RoadClass("Service road", 12, 12),
}
"""Saved projects number the classes in this order."""

DELAYS = {
    "junction": ("Passing a junction", 1.0),
    "give_way": ("Giving way", 4.0),
    "signals": ("Traffic signals", 8.0),
    "turn": ("Turning", 3.0),
    "across": ("More for turning across traffic", 9.0),
    "turn_round": ("Turning round", 60.0),
}
"""Each with its caption and the seconds that it costs. docs/roads.md tells how both tables were
fitted."""

TOWN = ":town"


class Roadworks(NamedTuple):
    """The road at a spot, between two junctions, takes `slowing` times as long, or is closed."""

    position: Point
    slowing: float | None = None


class Timing(NamedTuple):
    """The seconds that a route really took, between its furthest stop and the school."""

    direction: Direction
    stops: tuple[str, ...]
    seconds: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Driving:
    """Every drive takes `pace` times as long as the network says. The rest is for road maps.

    `speeds` pairs a class of road, with `:town` behind it for built-up areas, with km/h, and
    `delays` pairs a cause with seconds; what they leave out is as usual. The bus's size is in
    metres and tonnes. With a `door_side`, the bus has each stop on that side.
    """

    pace: float = 1
    speeds: tuple[tuple[str, float], ...] = ()
    delays: tuple[tuple[str, float], ...] = ()
    height: float = 3.2
    width: float = 2.5
    weight: float = 12
    u_turns: bool = False
    door_side: Side | None = None
    roadworks: tuple[Roadworks, ...] = ()
    timings: tuple[Timing, ...] = ()

    def __post_init__(self) -> None:
        check_number("The pace", self.pace, 0.2, 5)
        for name, speed in self.speeds:
            if name.removesuffix(TOWN) not in ROAD_CLASSES:
                raise InputError(
                    f"There is no class of road “{name}”. Choose from {', '.join(ROAD_CLASSES)}, "
                    f"each also with {TOWN} behind it."
                )
            check_number("A speed in km/h", speed, 1, 150)
        for name, seconds in self.delays:
            if name not in DELAYS:
                raise InputError(f"There is no delay “{name}”. Choose from {', '.join(DELAYS)}.")
            check_number("A delay in seconds", seconds, 0, 3600)
        check_number("The bus's height in metres", self.height, 1, 6)
        check_number("The bus's width in metres", self.width, 1, 4)
        check_number("The bus's weight in tonnes", self.weight, 1, 60)
        if self.door_side not in (None, "right", "left"):
            raise InputError(f"The door's side is right or left, not “{self.door_side}”.")
        for works in self.roadworks:
            check_number("How many times as long a road takes", works.slowing, 1, 100)

    def delay(self, name: str) -> float:
        """The seconds for one of `DELAYS`."""
        return dict(self.delays).get(name, DELAYS[name][1])

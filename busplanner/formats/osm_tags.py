"""What the tags of an OpenStreetMap way mean for a school bus, and for a child on foot."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from busplanner.model.network import RoadKind

HIGHWAYS = {
    "motorway": (RoadKind.MOTORWAY, 80),
    "motorway_link": (RoadKind.MOTORWAY, 45),
    "trunk": (RoadKind.MAIN, 60),
    "trunk_link": (RoadKind.MAIN, 35),
    "primary": (RoadKind.MAIN, 45),
    "primary_link": (RoadKind.MAIN, 30),
    "secondary": (RoadKind.SECONDARY, 38),
    "secondary_link": (RoadKind.SECONDARY, 28),
    "tertiary": (RoadKind.SECONDARY, 32),
    "tertiary_link": (RoadKind.SECONDARY, 25),
    "busway": (RoadKind.LOCAL, 32),
    "unclassified": (RoadKind.LOCAL, 26),
    "residential": (RoadKind.LOCAL, 20),
    "road": (RoadKind.LOCAL, 20),
    "living_street": (RoadKind.LOCAL, 10),
    "service": (RoadKind.SERVICE, 12),
}
"""Each class of road with a bus's average km/h on it, junctions included."""

_SHARE_OF_LIMIT = 0.85
_ACCESS_KEYS = ("bus", "psv", "motor_vehicle", "vehicle", "access")
_CLOSED = {"no", "private", "agricultural", "forestry", "emergency", "military", "delivery"}
_ONEWAY_KEYS = ("oneway:bus", "oneway:psv", "oneway")
_PATHS = {"footway", "path", "pedestrian", "steps", "track", "cycleway", "bridleway", "corridor"}
_NOT_ON_FOOT = {"motorway", "motorway_link", "busway"}
_SPEED = re.compile(r"(\d+(?:\.\d+)?)\s*(mph|km/h|kmh|kph)?")


class Road(NamedTuple):
    """A usable way. Its speeds are km/h along and against it, with 0 for a closed direction."""

    kind: RoadKind
    speeds: tuple[float, float]
    stoppable: bool
    name: str


def road_of(tags: Mapping[str, str]) -> Road | None:
    """The road that these tags describe, or None if a bus may not use it."""
    if tags.get("highway") not in HIGHWAYS or tags.get("area") == "yes":
        return None
    kind, speed = HIGHWAYS[tags["highway"]]
    along, against = (
        _speed(tags, side, speed) if allowed and _may_enter(tags, side) else 0.0
        for side, allowed in zip(("forward", "backward"), _directions(tags), strict=True)
    )
    if not (along or against):
        return None
    stoppable = kind is not RoadKind.MOTORWAY and tags.get("tunnel") != "yes"
    return Road(kind, (along, against), stoppable, tags.get("name") or tags.get("ref", ""))


def may_walk(tags: Mapping[str, str]) -> bool:
    """Whether a way is open to people on foot. One-way signs are not for them."""
    highway = tags.get("highway")
    if highway not in HIGHWAYS and highway not in _PATHS:
        return False
    if foot := tags.get("foot"):
        return foot not in ("no", "private")
    closed = tags.get("access") in ("no", "private", "military") or tags.get("motorroad") == "yes"
    return (
        not closed and highway not in _NOT_ON_FOOT and tags.get("sac_scale", "hiking") == "hiking"
    )


def _may_enter(tags: Mapping[str, str], side: str) -> bool:
    """The most specific access tag decides."""
    for key in _ACCESS_KEYS:
        if value := tags.get(f"{key}:{side}") or tags.get(key):
            return not {part.strip() for part in value.split(";")} <= _CLOSED
    return tags.get("service") != "emergency_access"


def _directions(tags: Mapping[str, str]) -> tuple[bool, bool]:
    """Roundabouts and motorways are one-way unless tagged otherwise."""
    implied = tags.get("junction") in ("roundabout", "circular") or tags["highway"] == "motorway"
    value = next((tags[key] for key in _ONEWAY_KEYS if key in tags), "yes" if implied else "no")
    if value == "reversible":
        return False, False
    return value not in ("-1", "reverse"), value not in ("yes", "true", "1")


def _speed(tags: Mapping[str, str], side: str, usual: float) -> float:
    match = _SPEED.fullmatch(tags.get(f"maxspeed:{side}") or tags.get("maxspeed", ""))
    if not match or not float(match[1]):
        return usual
    limit = float(match[1]) * (1.609344 if match[2] == "mph" else 1)
    return max(min(usual, _SHARE_OF_LIMIT * limit), 3)

"""What OpenStreetMap's tags mean for a school bus, and for a child on foot.

docs/roads.md lists the rules, with the pages of the OpenStreetMap wiki that they follow.
"""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from busplanner.formats.maps.quantities import metres, speed_limit, tonnes
from busplanner.model.network import RoadKind
from busplanner.model.signs import NO_GAUGE, Access, Gauge, Hold

Tags = Mapping[str, str]

HIGHWAYS = {
    "motorway": (RoadKind.MOTORWAY, "motorway"),
    "motorway_link": (RoadKind.MOTORWAY, "link"),
    "trunk": (RoadKind.MAIN, "trunk"),
    "trunk_link": (RoadKind.MAIN, "link"),
    "primary": (RoadKind.MAIN, "primary"),
    "primary_link": (RoadKind.MAIN, "link"),
    "secondary": (RoadKind.SECONDARY, "secondary"),
    "secondary_link": (RoadKind.SECONDARY, "link"),
    "tertiary": (RoadKind.SECONDARY, "tertiary"),
    "tertiary_link": (RoadKind.SECONDARY, "link"),
    "busway": (RoadKind.LOCAL, "tertiary"),
    "unclassified": (RoadKind.LOCAL, "unclassified"),
    "residential": (RoadKind.LOCAL, "residential"),
    "road": (RoadKind.LOCAL, "residential"),
    "living_street": (RoadKind.LOCAL, "living_street"),
    "service": (RoadKind.SERVICE, "service"),
}
"""Each value of `highway` with its kind, and its class of speed."""

_IF_BUSES_MAY = {
    "pedestrian": (RoadKind.LOCAL, "living_street"),
    "track": (RoadKind.SERVICE, "service"),
}
_BUS_MODES = ("school_bus", "bus", "psv")
_MODES = (*_BUS_MODES, "motor_vehicle", "vehicle")
"""From the most specific, which decides."""

_SIDES = ("forward", "backward")
_ACCESS = {
    **dict.fromkeys(("destination", "customers"), Access.DESTINATION),
    **dict.fromkeys(("private", "permit", "delivery"), Access.PRIVATE),
    **dict.fromkeys(("no", "agricultural", "forestry", "emergency", "military"), Access.CLOSED),
}
_WELCOME = ("yes", "designated", "permissive", "official")
_NO_THROUGH_ROADS = ("driveway", "parking_aisle", "drive-through")
_GATES = {"gate", "lift_gate", "swing_gate", "sliding_gate", "bump_gate"}
_PASSABLE = _GATES | {
    *("no", "entrance", "arch", "sally_port", "cattle_grid", "toll_booth", "border_control"),
    *("height_restrictor", "bus_trap", "sump_buster", "kerb"),
}
_PATHS = {"footway", "path", "pedestrian", "steps", "track", "cycleway", "bridleway", "corridor"}
_NOT_ON_FOOT = {"motorway", "motorway_link", "busway"}
_LIMIT_KEYS = ("maxspeed", "maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic")
_EXEMPT = re.compile(r"none\s*@\s*\(?[^)]*\b(bus|psv)\b")


class Road(NamedTuple):
    """A usable way. `open` and `limits`, in km/h or 0, hold along and against it."""

    kind: RoadKind
    road_class: str
    open: tuple[bool, bool]
    limits: tuple[float, float]
    access: Access
    gauge: Gauge
    stoppable: bool
    name: str
    roundabout: bool


def road_of(tags: Tags) -> Road | None:
    """The road that these tags describe, or None if no bus may ever use it."""
    highway = tags.get("highway", "")
    known = HIGHWAYS.get(highway) or (_IF_BUSES_MAY.get(highway) if _welcomes(tags) else None)
    if not known or tags.get("area") == "yes":
        return None
    (kind, road_class), rights = known, [_access(tags, side) for side in _SIDES]
    most = Access.PRIVATE if kind is RoadKind.SERVICE else Access.DESTINATION
    allowed = [way and right <= most for way, right in zip(_directions(tags), rights, strict=True)]
    if not any(allowed):
        return None
    roundabout = tags.get("junction") in ("roundabout", "circular")
    return Road(
        kind=kind,
        road_class="link" if roundabout and kind < RoadKind.LOCAL else road_class,
        open=(allowed[0], allowed[1]),
        limits=(_limit(tags, "forward"), _limit(tags, "backward")),
        access=min(right for right, way in zip(rights, allowed, strict=True) if way),
        gauge=_gauge(tags),
        stoppable=kind is not RoadKind.MOTORWAY and tags.get("tunnel") != "yes",
        name=tags.get("name") or tags.get("ref", ""),
        roundabout=roundabout,
    )


def barrier_of(tags: Tags) -> tuple[Access, Gauge] | None:
    """Who may pass a node, unless every bus may. A barrier of an unknown kind is closed."""
    barrier, access, gauge = tags.get("barrier", "no"), _stated(tags), _gauge(tags)
    if barrier == "no" or (barrier == "bus_trap" and not _stated(tags, modes=_BUS_MODES)):
        access = Access.PUBLIC
    elif tags.get("locked") == "yes" and not _welcomes(tags):
        access = Access.PRIVATE
    elif barrier not in _PASSABLE and access is not Access.PUBLIC:
        access = Access.CLOSED
    return (access or Access.PUBLIC, gauge) if access or gauge != NO_GAUGE else None


def hold_of(tags: Tags) -> Hold:
    """What holds a bus up at a node."""
    highway = tags.get("highway")
    if highway == "traffic_signals":
        return Hold.SIGNALS
    return Hold.SIGN if highway in ("stop", "give_way", "mini_roundabout") else Hold.NOTHING


def restriction_of(tags: Tags) -> str | None:
    """Such as `no_left_turn`, if a relation binds buses. One for certain hours binds all day."""
    excepted = {part.strip() for part in tags.get("except", "").split(";")}
    keys = [*(f"restriction:{mode}" for mode in _MODES), "restriction"]
    if tags.get("type") not in keys or not excepted.isdisjoint(_BUS_MODES):
        return None
    values = (tags.get(key + ending) for key in keys for ending in ("", ":conditional"))
    value = next(filter(None, values), "").partition("@")[0].strip()
    return value if value.startswith(("no_", "only_")) and not value.endswith("_on_red") else None


def may_walk(tags: Tags) -> bool:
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


def _welcomes(tags: Tags) -> bool:
    return next((tags[mode] for mode in _BUS_MODES if mode in tags), "") in _WELCOME


def _stated(
    tags: Tags, side: str = "", modes: tuple[str, ...] = (*_MODES, "access")
) -> Access | None:
    for mode in modes:
        if value := tags.get(f"{mode}:{side}") or tags.get(mode):
            return min(_ACCESS.get(part.strip(), Access.PUBLIC) for part in value.split(";"))
    return None


def _access(tags: Tags, side: str) -> Access:
    stated, service = _stated(tags, side), tags.get("service")
    if _stated(tags, side, _BUS_MODES) is None:
        if side == "backward" and _has_lane_against(tags):
            return Access.PUBLIC
        if service in _NO_THROUGH_ROADS:
            return max(stated or Access.PUBLIC, Access.PRIVATE)
    if stated is None:
        return Access.CLOSED if service == "emergency_access" else Access.PUBLIC
    return stated


def _directions(tags: Tags) -> tuple[bool, bool]:
    """Roundabouts and motorways are one-way unless tagged otherwise."""
    implied = tags.get("junction") in ("roundabout", "circular") or tags["highway"] == "motorway"
    keys = (*(f"oneway:{mode}" for mode in _MODES), "oneway")
    value = next((tags[key] for key in keys if key in tags), "yes" if implied else "no")
    if value == "reversible":
        return False, False
    if value == "no" or _has_lane_against(tags):
        return True, True
    along, against = (
        any(tags.get(f"{mode}:{side}") in _WELCOME for mode in _BUS_MODES) for side in _SIDES
    )
    return along or value not in ("-1", "reverse"), against or value not in ("yes", "true", "1")


def _has_lane_against(tags: Tags) -> bool:
    keys = ("busway", "busway:left", "busway:right", "bus", "psv")
    return any(tags.get(key, "").startswith("opposite") for key in keys) or any(
        tags.get(f"lanes:{mode}:backward", "0") != "0" for mode in ("bus", "psv")
    )


def _limit(tags: Tags, side: str) -> float:
    keys = ("maxspeed:bus", f"maxspeed:{side}", *_LIMIT_KEYS)
    return next(filter(None, (speed_limit(tags[key]) for key in keys if key in tags)), 0)


def _gauge(tags: Tags) -> Gauge:
    if not any(key.startswith(("maxh", "maxw")) for key in tags):
        return NO_GAUGE

    def least(read: Callable[[str], float], *keys: str) -> float:
        return min(filter(None, (read(_for_buses(tags, key)) for key in keys)), default=0)

    return (
        least(metres, "maxheight", "maxheight:physical"),
        least(metres, "maxwidth", "maxwidth:physical"),
        least(tonnes, "maxweight", "maxweightrating"),
    )


def _for_buses(tags: Tags, key: str) -> str:
    if _EXEMPT.search(tags.get(f"{key}:conditional", "")):
        return ""
    return next(filter(None, (tags.get(f"{key}:{mode}") for mode in _BUS_MODES)), tags.get(key, ""))

"""The roads, foot paths, addresses and scenery of an OpenStreetMap extract."""

import math
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np
import osmium
from osmium.osm import Way

from busplanner.errors import InputError
from busplanner.formats.files import read_bytes
from busplanner.formats.maps import cache
from busplanner.formats.maps.assembly import Assembly, Restriction
from busplanner.formats.maps.extract import Extract, opened
from busplanner.formats.maps.tags import may_walk, restriction_of, road_of
from busplanner.model.globe import METRES_PER_DEGREE, metres_between
from busplanner.model.network import Addresses, Area, Footways, Lines, RoadMap, Town
from busplanner.model.places import Place, Point
from busplanner.model.units import Floats

LARGE = 10 * 2**20
"""Bytes from which only a part of an extract is read."""

CACHED_FROM = 2**20

_MARGIN, _MARGIN_FOR_ADDRESSES, _STRAY = 5_000, 25_000, 150_000
_GRID = 20
"""An area's edges lie on this many lines to the degree."""

_BYTES_PER_WAY = 150
_TOWNS = ("city", "town", "village", "suburb", "hamlet")
_ADDRESS_KEYS = tuple(
    f"addr:{key}" for key in ("street", "place", "housenumber", "postcode", "city")
)


def read_osm(
    path: Path, places: Sequence[Place] = (), progress: Callable[[float], None] = lambda share: None
) -> RoadMap:
    """The roads that a bus may use; of a large extract, those around the places.

    A way is cut where the extract lacks its nodes.
    """
    read_bytes(path, 1)
    size = path.stat().st_size
    area = area_around(places) if size >= LARGE else None
    if size >= CACHED_FROM and (known := cache.cached(path, area)):
        return known
    with opened(path) as extract:
        roads = _read(path, extract, area, progress)
        if area and not roads:
            # With a map under them, the checks can tell that coordinates are swapped.
            roads = _read(
                path, extract, Area(area.south, area.west, area.north, area.east), progress
            )
    if not roads:
        where = " near the stops" if area else ""
        raise InputError(
            f"{path.name} holds no road{where} that a bus may use. "
            "Choose an extract of the whole area."
        )
    if size >= CACHED_FROM:
        cache.keep(path, roads)
    return roads


def area_around(places: Sequence[Place]) -> Area | None:
    """The places with room for detours, and more if addresses are still to be found."""
    points = np.array([place.position for place in places if place.position]).reshape(-1, 2)
    if not len(points) or (np.abs(points) > 180).any():
        return None
    away = metres_between(np.quantile(points, 0.5, axis=0, method="lower"), points)
    points = points[away <= max(_STRAY, away.min())]
    low, high = points.min(axis=0), points.max(axis=0)
    waits = any(place.address and not place.position for place in places)
    metres = max(_MARGIN_FOR_ADDRESSES if waits else _MARGIN, float(metres_between(low, high)) / 4)
    east = max(abs(math.cos(math.radians(points[0, 1]))), 0.05)
    margin = np.array([1 / east, 1]) * metres / METRES_PER_DEGREE
    edges = np.r_[np.floor((low - margin) * _GRID), np.ceil((high + margin) * _GRID)] / _GRID
    return Area(*edges.tolist())


def _read(
    path: Path, extract: Extract, area: Area | None, progress: Callable[[float], None]
) -> RoadMap | None:
    def within(point: Point | None) -> bool:
        return point is not None and (area is None or area.holds(*point))

    progress(0.15)
    assembly = Assembly(list(_restrictions(extract)))
    holds = (("highway", v) for v in ("traffic_signals", "stop", "give_way", "mini_roundabout"))
    for choice in (
        osmium.filter.KeyFilter("barrier", "maxheight", "maxwidth", "maxweight"),
        osmium.filter.TagFilter(*holds),
    ):
        for node in extract.nodes(choice):
            if within(Point(node.lon, node.lat)):
                assembly.add_node(node.id, dict(node.tags))
    found, expected = _Ways(extract, assembly), path.stat().st_size / _BYTES_PER_WAY
    ways = extract.ways(osmium.filter.KeyFilter("highway", "natural", "waterway"))
    for count, way in enumerate(ways):
        if count % 5000 == 0:
            progress(0.85 - 0.6 * math.exp(-2 * count / expected))
        if area is None or _touches(way, area):
            found.add(way)
    if not assembly.roads:
        return None
    progress(0.85)
    towns = (
        Town(name, Point(node.lon, node.lat), _TOWNS.index(place))
        for node in extract.nodes(osmium.filter.KeyFilter("place"))
        if (name := node.tags.get("name")) and (place := node.tags.get("place")) in _TOWNS
    )
    path_nodes = np.unique(found.path_nodes, return_inverse=True)[1].astype(np.int64)
    return assembly.road_map(
        path.name,
        lakes=Lines.of(found.lakes),
        shores=Lines.of(found.shores),
        towns=tuple(town for town in towns if within(town.position)),
        footways=Footways(Lines.of(found.paths), path_nodes),
        addresses=_addresses(extract, within),
        area=area,
    )


def _touches(way: Way, area: Area) -> bool:
    """Going by its ends and its middle, since a look at every node would take far longer."""
    nodes = way.nodes
    for k in (0, count // 2, count - 1) if (count := len(nodes)) else ():
        if not (at := nodes[k].location).valid() or area.holds(at.lon, at.lat):
            return at.valid() or any(n.location.valid() and area.holds(n.lon, n.lat) for n in nodes)
        if not area.holds(at.lon, at.lat, beyond=0.5):
            break
    return False


class _Ways:
    """What is kept of an extract's ways while they stream by."""

    def __init__(self, extract: Extract, assembly: Assembly) -> None:
        self.paths: list[Floats] = []
        self.path_nodes: list[int] = []
        self.lakes: list[Floats] = []
        self.shores: list[Floats] = []
        self._stretches, self._assembly = extract.stretches, assembly

    def add(self, way: Way) -> None:
        tags = way.tags
        if "highway" in tags:
            known = {tag.k: tag.v for tag in tags}
            road, walkable = road_of(known), may_walk(known)
            for nodes, points in self._stretches(way) if road or walkable else ():
                if road:
                    self._assembly.add_road(road, nodes, points, way.id)
                if walkable:
                    self.paths.append(points)
                    self.path_nodes += nodes
        elif tags.get("natural") == "water":
            for nodes, points in self._stretches(way):
                (self.lakes if nodes[0] == nodes[-1] else self.shores).append(points)
        elif tags.get("natural") == "coastline" or tags.get("waterway") == "river":
            self.shores += [points for _, points in self._stretches(way)]


def _restrictions(extract: Extract) -> Iterator[Restriction]:
    for relation in extract.relations(osmium.filter.KeyFilter("type")):
        if "restriction" in relation.tags["type"] and (
            value := restriction_of(dict(relation.tags))
        ):
            members = [(member.role, member.type, member.ref) for member in relation.members]
            roles = (("from", "w"), ("via", "n"), ("via", "w"), ("to", "w"))
            refs = ([member[2] for member in members if member[:2] == role] for role in roles)
            yield Restriction(value, *refs)


def _addresses(extract: Extract, within: Callable[[Point | None], bool]) -> Addresses:
    """Where houses are numbered by hamlet, `addr:place` stands for the street."""
    parts, points = [], []
    for spot in extract.spots("addr:housenumber", None, _ADDRESS_KEYS):
        street, place, number, postcode, town = spot.tags
        if within(spot.at) and (street or place):
            parts.append((street or place, number, postcode, town))
            points.append(spot.at)
    return Addresses(tuple(parts), np.array(points, np.float64).reshape(-1, 2))

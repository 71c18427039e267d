"""The roads, foot paths, addresses and scenery of an OpenStreetMap extract."""

from pathlib import Path

import numpy as np
import osmium
from osmium.osm import Way

from busplanner.errors import InputError
from busplanner.formats.osm_extract import Extract, opened
from busplanner.formats.osm_tags import Road, may_walk, road_of
from busplanner.model.network import Addresses, Footways, Lines, RoadMap, Town
from busplanner.model.places import Point
from busplanner.model.units import Floats, Ints

ATTRIBUTION = "© OpenStreetMap contributors"

_TOWNS = ("city", "town", "village", "suburb", "hamlet")
_ADDRESS_KEYS = tuple(
    f"addr:{key}" for key in ("street", "place", "housenumber", "postcode", "city")
)


def read_osm(path: Path) -> RoadMap:
    """The roads that a bus may use. A way is cut where the extract lacks its nodes."""
    with opened(path) as extract:
        found = _Ways(extract)
        towns, addresses = _towns(extract), _addresses(extract)
    if not found.roads:
        raise InputError(
            f"{path.name} holds no road that a bus may use. Choose an extract of the whole area."
        )
    return RoadMap(
        source=path.name,
        attribution=ATTRIBUTION,
        roads=Lines.of(found.lines),
        nodes=_renumbered(found.nodes),
        kinds=np.array([road.kind for road in found.roads], np.int64),
        speeds=np.array([road.speeds for road in found.roads], np.float64),
        stoppable=np.array([road.stoppable for road in found.roads]),
        names=tuple(road.name for road in found.roads),
        lakes=Lines.of(found.lakes),
        shores=Lines.of(found.shores),
        towns=towns,
        footways=Footways(Lines.of(found.paths), _renumbered(found.path_nodes)),
        addresses=addresses,
    )


class _Ways:
    """What is kept of an extract's ways while they stream by."""

    def __init__(self, extract: Extract) -> None:
        self.roads: list[Road] = []
        self.lines: list[Floats] = []
        self.nodes: list[int] = []
        self.paths: list[Floats] = []
        self.path_nodes: list[int] = []
        self.lakes: list[Floats] = []
        self.shores: list[Floats] = []
        self._stretches = extract.stretches
        for way in extract.ways(osmium.filter.KeyFilter("highway", "natural", "waterway")):
            self._add(way)

    def _add(self, way: Way) -> None:
        tags = way.tags
        if "highway" in tags:
            known = {tag.k: tag.v for tag in tags}
            road, walkable = road_of(known), may_walk(known)
            for nodes, points in self._stretches(way) if road or walkable else ():
                if road:
                    self.roads.append(road)
                    self.lines.append(points)
                    self.nodes += nodes
                if walkable:
                    self.paths.append(points)
                    self.path_nodes += nodes
        elif tags.get("natural") == "water":
            for nodes, points in self._stretches(way):
                (self.lakes if nodes[0] == nodes[-1] else self.shores).append(points)
        elif tags.get("natural") == "coastline" or tags.get("waterway") == "river":
            self.shores += [points for _, points in self._stretches(way)]


def _renumbered(nodes: list[int]) -> Ints:
    return np.unique(nodes, return_inverse=True)[1].astype(np.int64)


def _towns(extract: Extract) -> tuple[Town, ...]:
    return tuple(
        Town(name, Point(node.lon, node.lat), _TOWNS.index(place))
        for node in extract.nodes(osmium.filter.KeyFilter("place"))
        if (name := node.tags.get("name")) and (place := node.tags.get("place")) in _TOWNS
    )


def _addresses(extract: Extract) -> Addresses:
    """Where houses are numbered by hamlet, `addr:place` stands for the street."""
    parts, points = [], []
    for spot in extract.spots("addr:housenumber", None, _ADDRESS_KEYS):
        street, place, number, postcode, town = spot.tags
        if spot.at and (street or place):
            parts.append((street or place, number, postcode, town))
            points.append(spot.at)
    return Addresses(tuple(parts), np.array(points, np.float64).reshape(-1, 2))

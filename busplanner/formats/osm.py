"""An OpenStreetMap extract: `.pbf`, or XML that is plain, gzipped or bzipped."""

import functools
from collections.abc import Iterator
from pathlib import Path
from typing import cast

import numpy as np
import osmium
from osmium.osm import Node, Way

from busplanner.errors import InputError
from busplanner.formats.files import read_bytes
from busplanner.formats.osm_tags import HIGHWAYS, Road, road_of
from busplanner.model.network import Lines, RoadMap, Town
from busplanner.model.places import Point
from busplanner.model.units import Floats

ATTRIBUTION = "© OpenStreetMap contributors"

_TOWNS = ("city", "town", "village", "suburb", "hamlet")


def osm_format(path: Path) -> str | None:
    """osmium's name for the format that the file's first bytes show, if they show one."""
    start = read_bytes(path, 2048)
    if b"OSMHeader" in start[:24]:
        return "pbf"
    if start.startswith(b"\x1f\x8b"):
        return "osm.gz"
    if start.startswith(b"BZh"):
        return "osm.bz2"
    return "osm" if b"<osm" in start.replace(b"\0", b"") else None


def read_osm(path: Path) -> RoadMap:
    """The roads that a bus may use. A way is cut where the extract lacks its nodes."""
    remedy = "Download the extract again, as .osm.pbf."
    kind = osm_format(path)
    if kind is None:
        raise InputError(f"{path.name} is not an OpenStreetMap extract. {remedy}")
    found = _Collector(osmium.io.File(str(path.resolve()), kind))
    try:
        found.read()
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise InputError(f"{path.name} is damaged or cut short ({error}). {remedy}") from None
    if not found.roads:
        raise InputError(
            f"{path.name} holds no road that a bus may use. Choose an extract of the whole area."
        )
    return RoadMap(
        source=path.name,
        attribution=ATTRIBUTION,
        roads=Lines.of(found.lines),
        nodes=np.unique(found.nodes, return_inverse=True)[1].astype(np.int64),
        kinds=np.array([road.kind for road in found.roads], np.int64),
        speeds=np.array([road.speeds for road in found.roads], np.float64),
        stoppable=np.array([road.stoppable for road in found.roads]),
        names=tuple(road.name for road in found.roads),
        lakes=Lines.of(found.lakes),
        shores=Lines.of(found.shores),
        towns=tuple(found.towns),
    )


class _Collector:
    """What is kept of an extract while it streams by."""

    def __init__(self, file: osmium.io.File) -> None:
        self.roads: list[Road] = []
        self.lines: list[Floats] = []
        self.nodes: list[int] = []
        self.lakes: list[Floats] = []
        self.shores: list[Floats] = []
        self.towns: list[Town] = []
        self.file = file
        self.drafts = functools.cache(lambda: _draft_nodes(file))

    def read(self) -> None:
        """Nodes in one pass and ways in a second, since Overpass writes them in any order."""
        locator = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
        locator.ignore_errors()
        nodes = osmium.FileProcessor(self.file, osmium.osm.NODE).with_filter(locator)
        for node in nodes.with_filter(osmium.filter.KeyFilter("place")):
            self.add_town(cast(Node, node))
        ways = osmium.FileProcessor(self.file, osmium.osm.WAY)
        ways.with_filter(osmium.filter.KeyFilter("highway", "natural", "waterway"))
        for way in ways.with_filter(locator):
            self.add_way(cast(Way, way))

    def add_town(self, node: Node) -> None:
        place, name = node.tags.get("place"), node.tags.get("name")
        if name and place in _TOWNS and node.location.valid():
            self.towns.append(Town(name, Point(node.lon, node.lat), _TOWNS.index(place)))

    def add_way(self, way: Way) -> None:
        tags = way.tags
        if "highway" in tags:
            if tags.get("highway") in HIGHWAYS and (road := road_of({t.k: t.v for t in tags})):
                for nodes, points in self._stretches(way):
                    self.roads.append(road)
                    self.lines.append(points)
                    self.nodes += nodes
        elif tags.get("natural") == "water":
            for nodes, points in self._stretches(way):
                (self.lakes if nodes[0] == nodes[-1] else self.shores).append(points)
        elif tags.get("natural") == "coastline" or tags.get("waterway") == "river":
            self.shores += [points for _, points in self._stretches(way)]

    def _stretches(self, way: Way) -> Iterator[tuple[list[int], Floats]]:
        """The runs of two or more nodes whose places are known."""
        nodes: list[int] = []
        points: list[tuple[float, float]] = []
        for node in way.nodes:
            location, ref = node.location, node.ref
            point = (location.lon, location.lat) if location.valid() else None
            if ref < 0:
                point = self.drafts().get(ref)
            if point is None:
                if len(nodes) > 1:
                    yield nodes, np.array(points)
                nodes, points = [], []
            elif ref not in nodes[-1:]:
                nodes.append(ref)
                points.append(point)
        if len(nodes) > 1:
            yield nodes, np.array(points)


def _draft_nodes(file: osmium.io.File) -> dict[int, tuple[float, float]]:
    """Editors number new nodes below 0, and osmium's index leaves those out."""
    nodes = (cast(Node, node) for node in osmium.FileProcessor(file, osmium.osm.NODE))
    return {n.id: (n.lon, n.lat) for n in nodes if n.id < 0 and n.location.valid()}

"""Streaming through an OpenStreetMap extract: `.pbf`, or XML that is plain, gzipped or bzipped."""

import array
import functools
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np
import osmium
from osmium.osm import Node, Relation, Way

from busplanner.errors import InputError
from busplanner.formats.files import read_bytes
from busplanner.formats.limits import LARGEST_MAP, check_size
from busplanner.model.places import Point
from busplanner.model.units import Floats

_ON_DISK_FROM = 256 * 2**20
"""Bytes from which the places of an extract's nodes would take too much memory."""


def osm_format(start: bytes) -> str | None:
    """osmium's name for the format that a file's first bytes show, if they show one."""
    if b"OSMHeader" in start[:24]:
        return "pbf"
    if start.startswith(b"\x1f\x8b"):
        return "osm.gz"
    if start.startswith(b"BZh"):
        return "osm.bz2"
    return "osm" if b"<osm" in start[:2048].replace(b"\0", b"") else None


class Spot(NamedTuple):
    """A node, or the middle of a way or a relation. `at` is None if the extract lacks its nodes."""

    id: str
    tags: list[str]
    at: Point | None


class Extract:
    """Nodes are read in one pass and ways in later ones, since Overpass writes in any order."""

    def __init__(self, file: osmium.io.File, index: str) -> None:
        self._file = file
        self._locator = osmium.NodeLocationsForWays(osmium.index.create_map(index))
        self._locator.ignore_errors()
        self._wkb = osmium.geom.WKBFactory()
        with osmium.io.Reader(file, osmium.osm.NODE) as reader:
            osmium.apply(reader, self._locator)

    def nodes(self, choice: Any) -> Iterator[Node]:
        """The nodes that pass one of osmium's filters."""
        found = osmium.FileProcessor(self._file, osmium.osm.NODE).with_filter(choice)
        return (node for node in cast(Iterator[Node], found) if node.location.valid())

    def ways(self, choice: Any) -> Iterator[Way]:
        """The ways that pass a filter, with the places of their nodes."""
        found = osmium.FileProcessor(self._file, osmium.osm.WAY).with_filter(choice)
        return cast(Iterator[Way], found.with_filter(self._locator))

    def relations(self, choice: Any) -> Iterator[Relation]:
        """The relations that pass a filter."""
        found = osmium.FileProcessor(self._file, osmium.osm.RELATION).with_filter(choice)
        return cast(Iterator[Relation], found)

    def spots(self, key: str, value: str | None, wanted: Sequence[str]) -> Iterator[Spot]:
        """Everything with this tag, or with this key, each with the values of the `wanted` keys."""

        def choice() -> Any:
            return osmium.filter.TagFilter((key, value)) if value else osmium.filter.KeyFilter(key)

        def tags(thing: Node | Way | Relation) -> list[str]:
            found = thing.tags
            return [found.get(key) or "" for key in wanted]

        for node in self.nodes(choice()):
            yield Spot(f"n{node.id}", tags(node), Point(node.lon, node.lat))
        for way in self.ways(choice()):
            yield Spot(f"w{way.id}", tags(way), _middle(self._outline(way)))
        relations = [
            (r.id, tags(r), [m.ref for m in r.members if m.type == "w" and m.ref > 0])
            for r in self.relations(choice())
        ]
        members = {ref for _, _, refs in relations for ref in refs}
        ways = self.ways(osmium.filter.IdFilter(members)) if members else ()
        outlines = {way.id: self._outline(way) for way in ways}
        for id_, values, refs in relations:
            points = [value for ref in refs for value in outlines.get(ref, ())]
            yield Spot(f"r{id_}", values, _middle(points))

    def stretches(self, way: Way) -> Iterator[tuple[list[int], Floats]]:
        """The runs of two or more nodes whose places are known."""
        nodes: list[int] = []
        points: list[tuple[float, float]] = []
        for node in way.nodes:
            location, ref = node.location, node.ref
            point = (location.lon, location.lat) if location.valid() else None
            if ref < 0:
                point = self._drafts.get(ref)
            if point is None:
                if len(nodes) > 1:
                    yield nodes, np.array(points)
                nodes, points = [], []
            elif ref not in nodes[-1:]:
                nodes.append(ref)
                points.append(point)
        if len(nodes) > 1:
            yield nodes, np.array(points)

    def _outline(self, way: Way) -> list[float]:
        """Longitudes and latitudes in turn. WKB is far quicker than a walk along the nodes."""
        try:
            wkb = bytes.fromhex(self._wkb.create_linestring(way))
            return array.array("d", wkb[9:]).tolist()
        except (osmium.InvalidLocationError, RuntimeError):
            return [value for _, points in self.stretches(way) for value in points.ravel().tolist()]

    @functools.cached_property
    def _drafts(self) -> dict[int, tuple[float, float]]:
        """Editors number new nodes below 0, and osmium's index leaves those out."""
        nodes = (cast(Node, node) for node in osmium.FileProcessor(self._file, osmium.osm.NODE))
        return {n.id: (n.lon, n.lat) for n in nodes if n.id < 0 and n.location.valid()}


@contextmanager
def opened(path: Path) -> Iterator[Extract]:
    """An extract, whose damage becomes an error that names the file."""
    remedy = "Download the extract again, as .osm.pbf."
    kind = osm_format(read_bytes(path, 2048))
    if kind is None:
        raise InputError(f"{path.name} is not an OpenStreetMap extract. {remedy}")
    check_size(path.name, path.stat().st_size, LARGEST_MAP)
    try:
        # Without a name, the index's file is a temporary one that nobody has to delete.
        index = "sparse_file_array" if path.stat().st_size > _ON_DISK_FROM else "flex_mem"
        yield Extract(osmium.io.File(str(path.resolve()), kind), index)
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise InputError(f"{path.name} is damaged or cut short ({error}). {remedy}") from None


def _middle(outline: list[float]) -> Point | None:
    if not outline:
        return None
    return Point(*(round((min(axis) + max(axis)) / 2, 7) for axis in (outline[::2], outline[1::2])))

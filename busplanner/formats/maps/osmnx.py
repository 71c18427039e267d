"""A street network that OSMnx has saved as GraphML."""

import ast
import itertools
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from busplanner.errors import InputError
from busplanner.formats.files import read_bytes
from busplanner.formats.graphml import parsed_graphml
from busplanner.formats.maps.assembly import Assembly
from busplanner.formats.maps.tags import HIGHWAYS, road_of
from busplanner.model.network import RoadMap
from busplanner.model.units import Floats

_NUMBER = re.compile(r"-?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?")
_LISTS = ("maxspeed", "access")
"""The tags whose own syntax takes several values."""


def is_osmnx(path: Path) -> bool:
    """Whether GraphML declares a coordinate system, and the classes of its roads."""
    start = read_bytes(path, 20_000).replace(b"\0", b"")
    return all(re.search(rb"attr\.name=.%b." % key, start) for key in (b"crs", b"highway"))


def read_osmnx(path: Path) -> RoadMap:
    """OSMnx keeps no turn restrictions. A two-way street stands twice in its files, or once."""
    graph, assembly = parsed_graphml(path)[0], Assembly()
    number = {node: k for k, node in enumerate(graph)}
    inner, seen = itertools.count(len(number)), set()
    try:
        to_degrees = _to_degrees(str(graph.graph.get("crs", "")))
        spots = {id_: (float(node["x"]), float(node["y"])) for id_, node in graph.nodes(data=True)}
        for id_, node in graph.nodes(data=True):
            assembly.add_node(number[id_], _tags(node))
        for start, end, edge in graph.edges(data=True):
            if not graph.is_directed() and {str(edge.get("from")), str(edge.get("to"))} == {
                start,
                end,
            }:
                start, end = str(edge["from"]), str(edge["to"])
            tags, line = _tags(edge), _line(edge, spots[start], spots[end])
            tags["oneway"] = "yes" if tags.get("oneway", "").lower() in ("true", "yes") else "no"
            is_twin = tags["oneway"] == "no" and line[::-1].tobytes() in seen
            if not is_twin and (road := road_of(tags)):
                seen.add(line.tobytes())
                nodes = [number[start], *itertools.islice(inner, len(line) - 2), number[end]]
                assembly.add_road(road, nodes, to_degrees(line))
    except (KeyError, ValueError, RuntimeError) as error:
        raise InputError(
            f"{path.name} is not as OSMnx saves it ({type(error).__name__}: {error}). "
            "Save it again."
        ) from None
    if not assembly.roads:
        raise InputError(f"{path.name} holds no road that a bus may use. Save a “drive” network.")
    return assembly.road_map(path.name)


def _to_degrees(crs: str) -> Any:
    if "4326" in crs:
        return lambda line: line
    import pyproj  # slow to import

    transformer = pyproj.Transformer.from_crs(crs, 4326, always_xy=True)
    return lambda line: np.column_stack(transformer.transform(*line.T)).round(7)


def _tags(data: dict[str, Any]) -> dict[str, str]:
    """An edge that was joined from several ways has lists for values."""
    tags = {}
    for key, value in data.items():
        values = [str(value)]
        if values[0].startswith("[") and key != "osmid":
            with suppress(ValueError, SyntaxError):
                values = [str(each) for each in ast.literal_eval(values[0])] or [""]
        if key == "highway":
            values.sort(key=lambda each: -[*HIGHWAYS, each].index(each))
        if values[0] not in ("", "nan"):
            tags[key] = ";".join(values) if key in _LISTS else values[0]
    return tags


def _line(edge: dict[str, Any], start: tuple[float, float], end: tuple[float, float]) -> Floats:
    line = np.array(_NUMBER.findall(str(edge.get("geometry", ""))), np.float64).reshape(-1, 2)
    if len(line) and np.abs(line[0] - start).sum() > np.abs(line[-1] - start).sum():
        line = line[::-1]
    return np.concatenate([[start], line[1:-1], [end]])

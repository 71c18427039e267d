"""A road map as a record for JSON and plain arrays, as projects and the cache hold it."""

import zipfile
from typing import Any, Literal

from pydantic import BaseModel

from busplanner.formats.arrays import Arrays, read_array
from busplanner.model.network import Addresses, Area, Footways, Lines, RoadMap, Town
from busplanner.model.signs import Barrier, Signs, Turn

_LINE_SETS = ("roads", "lakes", "shores")
_ROAD_ARRAYS = {"nodes": "<i8", "kinds": "<i8", "speeds": "<f8", "stoppable": "|b1"}
_SIGN_ARRAYS = {
    **dict.fromkeys(("classes", "access", "holds"), "<i8"),
    **dict.fromkeys(("gauges", "limits"), "<f8"),
    "built_up": "|b1",
}


class _SignsEntry(BaseModel):
    barriers: tuple[Barrier, ...]
    turns: tuple[Turn, ...]
    keeps_left: bool
    roundabouts: tuple[int, ...] = ()


class RoadEntry(BaseModel):
    """All of a map that is no array."""

    kind: Literal["roads"] = "roads"
    source: str
    attribution: str
    names: tuple[str, ...]
    towns: tuple[Town, ...]
    houses: tuple[tuple[str, str, str, str], ...] = ()
    has_footways: bool = False
    signs: _SignsEntry | None = None
    area: Area | None = None


def pack_roads(roads: RoadMap) -> tuple[RoadEntry, Arrays]:
    """The record, and the arrays by name."""
    arrays = {name: getattr(roads, name).astype(kind) for name, kind in _ROAD_ARRAYS.items()}
    for name in _LINE_SETS:
        arrays |= _line_arrays(name, getattr(roads, name))
    entry = RoadEntry.model_validate(roads, from_attributes=True)
    entry.houses, entry.has_footways = roads.addresses.parts, roads.footways is not None
    if entry.houses:
        arrays["houses"] = roads.addresses.points.astype("<f8")
    if roads.footways:
        arrays |= _line_arrays("footways", roads.footways.lines)
        arrays["footways-nodes"] = roads.footways.nodes.astype("<i8")
    for name, kind in _SIGN_ARRAYS.items() if roads.signs else ():
        arrays[f"signs-{name}"] = getattr(roads.signs, name).astype(kind)
    return entry, arrays


def unpack_roads(entry: RoadEntry, archive: zipfile.ZipFile) -> RoadMap:
    """The map of a record whose arrays are in this archive."""
    parts: dict[str, Any] = {
        name: read_array(archive, name, kind) for name, kind in _ROAD_ARRAYS.items()
    }
    parts |= {name: _lines(archive, name) for name in _LINE_SETS}
    if entry.houses:
        parts["addresses"] = Addresses(entry.houses, read_array(archive, "houses", "<f8"))
    if entry.has_footways:
        nodes = read_array(archive, "footways-nodes", "<i8")
        parts["footways"] = Footways(_lines(archive, "footways"), nodes)
    if entry.signs:
        arrays: dict[str, Any] = {
            n: read_array(archive, f"signs-{n}", kind) for n, kind in _SIGN_ARRAYS.items()
        }
        parts["signs"] = Signs(**dict(entry.signs), **arrays)
    parts |= {"names": entry.names, "towns": entry.towns, "area": entry.area}
    return RoadMap(entry.source, entry.attribution, **parts)


def _line_arrays(name: str, lines: Lines) -> Arrays:
    return {
        f"{name}-points": lines.points.astype("<f8"),
        f"{name}-starts": lines.starts.astype("<i8"),
    }


def _lines(archive: zipfile.ZipFile, name: str) -> Lines:
    points = read_array(archive, f"{name}-points", "<f8")
    return Lines(points, read_array(archive, f"{name}-starts", "<i8"))

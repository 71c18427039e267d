"""The `.busplan` project file: a ZIP archive of `project.json` and plain arrays.

docs/file-formats.md describes the layout. The JSON mirrors the model's records, so renaming or
removing a field there needs a new `VERSION` and a step in `_UPGRADES`.
"""

import io
import json
import math
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from busplanner.errors import InputError
from busplanner.formats.files import read_bytes, write_bytes
from busplanner.formats.limits import LARGEST_PROJECT
from busplanner.model.graph import Edge, Graph, Junction
from busplanner.model.network import (
    Addresses,
    Footways,
    Lines,
    Matrix,
    Network,
    RoadMap,
    Rounding,
    StraightLines,
    Town,
)
from busplanner.model.places import Place, School, Stop
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.pupils import Pupil, Walking
from busplanner.model.rules import Rules
from busplanner.model.settings import Settings

ENDING = ".busplan"
FORMAT = "busplanner project"
VERSION = 4

_UPGRADES: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {
    1: lambda data: {**data, "pupils": [], "walking": {}, "spare": [], "left_out": []},
    2: lambda data: {**data, "rules": {}, "depot": None},
    3: lambda data: data,
}
"""For each earlier version, the function that turns its JSON into the next version's."""

_LINE_SETS = ("roads", "lakes", "shores")
_ROAD_ARRAYS = {"nodes": "<i8", "kinds": "<i8", "speeds": "<f8", "stoppable": "|b1"}


class _StraightEntry(BaseModel):
    kind: Literal["straight"] = "straight"
    km_per_hour: float
    detour: float
    rounding: Rounding = "none"


class _MatrixEntry(BaseModel):
    kind: Literal["matrix"] = "matrix"
    source: str
    ids: tuple[str, ...]
    timed: bool
    notes: tuple[str, ...] = ()
    as_given: bool = False


class _RoadEntry(BaseModel):
    kind: Literal["roads"] = "roads"
    source: str
    attribution: str
    names: tuple[str, ...]
    towns: tuple[Town, ...]
    houses: tuple[tuple[str, str, str, str], ...] = ()
    has_footways: bool = False


class _GraphEntry(BaseModel):
    kind: Literal["graph"] = "graph"
    source: str
    edges: tuple[Edge, ...]
    junctions: tuple[Junction, ...]


_Entry = _StraightEntry | _MatrixEntry | _RoadEntry | _GraphEntry


@dataclass
class _Document:
    format: str
    version: int
    name: str
    geographic: bool
    notes: tuple[str, ...]
    schools: tuple[School, ...]
    stops: tuple[Stop, ...]
    settings: Settings
    plans: tuple[Plan, ...]
    pupils: tuple[Pupil, ...]
    walking: Walking
    spare: tuple[Stop, ...]
    left_out: tuple[Stop, ...]
    rules: Rules
    depot: Place | None
    network: Annotated[_Entry, Field(discriminator="kind")]


_DOCUMENT = TypeAdapter(_Document)
_SHARED = [field.name for field in fields(Project) if field.name != "network"]


def is_project(path: Path) -> bool:
    """Whether a file is a project, or is named like one."""
    return path.suffix.lower() == ENDING or read_bytes(path, 42)[30:] == b"project.json"


def write_project(project: Project, path: Path) -> None:
    """Save a project. If that fails, the old file is left whole."""
    entry, arrays = _pack(project.network)
    shared = {name: getattr(project, name) for name in _SHARED}
    document = _Document(format=FORMAT, version=VERSION, network=entry, **shared)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        archive.writestr("project.json", _DOCUMENT.dump_json(document, indent=1))
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.lib.format.write_array(member, np.ascontiguousarray(array), (1, 0), False)
    write_bytes(path, buffer.getvalue())


def read_project(path: Path) -> Project:
    """Open a project of this or any earlier format version."""
    content = read_bytes(path)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > LARGEST_PROJECT:
                raise ValueError("it unpacks to more than 2 GB")
            data = json.loads(archive.read("project.json"))
            if data["format"] != FORMAT:
                raise ValueError("it is not a busplanner project")
            if data["version"] <= VERSION:
                for version in range(data["version"], VERSION):
                    data = _UPGRADES[version](data)
                document = _DOCUMENT.validate_python(data)
                shared = {name: getattr(document, name) for name in _SHARED}
                return Project(network=_unpack(document.network, archive), **shared)
    except ValidationError as error:
        first = error.errors()[0]
        raise _damaged(path, f"{'.'.join(map(str, first['loc']))}: {first['msg']}") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError):
        raise _damaged(path, "it is cut short, or is not a project") from None
    except (KeyError, TypeError):
        raise _damaged(path, "a part is missing") from None
    except (ValueError, InputError) as error:
        raise _damaged(path, str(error).rstrip(".")) from None
    raise InputError(
        f"{path.name} was saved by a newer busplanner, in format {data['version']}; "
        f"this one reads up to format {VERSION}. Update busplanner to open it."
    )


def _damaged(path: Path, cause: str) -> InputError:
    return InputError(
        f"{path.name} is damaged ({cause}). Open a backup, or start again from the stop list."
    )


def _pack(network: Network) -> tuple[_Entry, dict[str, NDArray[Any]]]:
    if isinstance(network, StraightLines):
        return _StraightEntry.model_validate(network, from_attributes=True), {}
    if isinstance(network, Graph):
        return _GraphEntry.model_validate(network, from_attributes=True), {}
    if isinstance(network, Matrix):
        entry = _MatrixEntry.model_validate(network, from_attributes=True)
        return entry, {"ticks": network.ticks.astype("<i8")}
    arrays = {name: getattr(network, name).astype(kind) for name, kind in _ROAD_ARRAYS.items()}
    for name in _LINE_SETS:
        arrays |= _line_arrays(name, getattr(network, name))
    roads = _RoadEntry.model_validate(network, from_attributes=True)
    roads.houses, roads.has_footways = network.addresses.parts, network.footways is not None
    if roads.houses:
        arrays["houses"] = network.addresses.points.astype("<f8")
    if network.footways:
        arrays |= _line_arrays("footways", network.footways.lines)
        arrays["footways-nodes"] = network.footways.nodes.astype("<i8")
    return roads, arrays


def _line_arrays(name: str, lines: Lines) -> dict[str, NDArray[Any]]:
    return {
        f"{name}-points": lines.points.astype("<f8"),
        f"{name}-starts": lines.starts.astype("<i8"),
    }


def _lines(archive: zipfile.ZipFile, name: str) -> Lines:
    return Lines(_array(archive, f"{name}-points", "<f8"), _array(archive, f"{name}-starts", "<i8"))


def _unpack(entry: _Entry, archive: zipfile.ZipFile) -> Network:
    if isinstance(entry, _StraightEntry):
        return StraightLines(entry.km_per_hour, entry.detour, entry.rounding)
    if isinstance(entry, _GraphEntry):
        return Graph(entry.source, entry.edges, entry.junctions)
    if isinstance(entry, _MatrixEntry):
        ticks = _array(archive, "ticks", "<i8")
        return Matrix(entry.source, entry.ids, ticks, entry.timed, entry.notes, entry.as_given)
    parts: dict[str, Any] = {
        name: _array(archive, name, kind) for name, kind in _ROAD_ARRAYS.items()
    }
    parts |= {name: _lines(archive, name) for name in _LINE_SETS}
    if entry.houses:
        parts["addresses"] = Addresses(entry.houses, _array(archive, "houses", "<f8"))
    if entry.has_footways:
        nodes = _array(archive, "footways-nodes", "<i8")
        parts["footways"] = Footways(_lines(archive, "footways"), nodes)
    return RoadMap(entry.source, entry.attribution, names=entry.names, towns=entry.towns, **parts)


def _array(archive: zipfile.ZipFile, name: str, kind: str) -> NDArray[Any]:
    """An array of plain numbers, whose header is checked before any memory is taken."""
    member = io.BytesIO(archive.read(f"{name}.npy"))
    np.lib.format.read_magic(member)
    shape, by_column, dtype = np.lib.format.read_array_header_1_0(member)
    values = member.read()
    if dtype.str != kind or by_column or math.prod(shape) * dtype.itemsize != len(values):
        raise ValueError(f"{name} does not hold the numbers it should")
    return np.frombuffer(values, dtype).reshape(shape).copy()

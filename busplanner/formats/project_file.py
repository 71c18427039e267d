"""The `.busplan` project file: a ZIP archive of `project.json` and plain arrays.

docs/file-formats.md describes the layout. The JSON mirrors the model's records, so renaming or
removing a field there needs a new `VERSION` and a step in `_UPGRADES`.
"""

import io
import json
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from busplanner.errors import InputError
from busplanner.formats.arrays import Arrays, read_array, zipped
from busplanner.formats.files import read_bytes, write_bytes
from busplanner.formats.limits import LARGEST_PROJECT
from busplanner.formats.maps.packing import RoadEntry, pack_roads, unpack_roads
from busplanner.model.driving import Driving
from busplanner.model.graph import Edge, Graph, Junction
from busplanner.model.network import (
    Matrix,
    Network,
    Rounding,
    StraightLines,
)
from busplanner.model.places import Place, School, Stop
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.pupils import Pupil, Walking
from busplanner.model.rules import Rules
from busplanner.model.settings import Settings

ENDING = ".busplan"
FORMAT = "busplanner project"
VERSION = 5

_UPGRADES: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {
    1: lambda data: {**data, "pupils": [], "walking": {}, "spare": [], "left_out": []},
    2: lambda data: {**data, "rules": {}, "depot": None},
    3: lambda data: data,
    4: lambda data: {**data, "driving": {"u_turns": data["network"]["kind"] == "roads"}},
}
"""For each earlier version, the function that turns its JSON into the next version's."""


class _StraightEntry(BaseModel):
    kind: Literal["straight"] = "straight"
    km_per_hour: float
    detour: float
    rounding: Rounding = "none"
    block_speed: float | None = None


class _MatrixEntry(BaseModel):
    kind: Literal["matrix"] = "matrix"
    source: str
    ids: tuple[str, ...]
    timed: bool
    notes: tuple[str, ...] = ()
    as_given: bool = False


class _GraphEntry(BaseModel):
    kind: Literal["graph"] = "graph"
    source: str
    edges: tuple[Edge, ...]
    junctions: tuple[Junction, ...]


_Entry = _StraightEntry | _MatrixEntry | RoadEntry | _GraphEntry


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
    driving: Driving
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
    write_bytes(path, zipped("project.json", _DOCUMENT.dump_json(document, indent=1), arrays))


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


def _pack(network: Network) -> tuple[_Entry, Arrays]:
    if isinstance(network, StraightLines):
        return _StraightEntry.model_validate(network, from_attributes=True), {}
    if isinstance(network, Graph):
        return _GraphEntry.model_validate(network, from_attributes=True), {}
    if isinstance(network, Matrix):
        entry = _MatrixEntry.model_validate(network, from_attributes=True)
        return entry, {"ticks": network.ticks.astype("<i8")}
    return pack_roads(network)


def _unpack(entry: _Entry, archive: zipfile.ZipFile) -> Network:
    if isinstance(entry, _StraightEntry):
        return StraightLines(entry.km_per_hour, entry.detour, entry.rounding, entry.block_speed)
    if isinstance(entry, _GraphEntry):
        return Graph(entry.source, entry.edges, entry.junctions)
    if isinstance(entry, _MatrixEntry):
        ticks = read_array(archive, "ticks", "<i8")
        return Matrix(entry.source, entry.ids, ticks, entry.timed, entry.notes, entry.as_given)
    return unpack_roads(entry, archive)

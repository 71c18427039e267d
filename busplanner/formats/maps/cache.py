"""Maps that were read before, kept in the user's cache folder. They hold nothing of the pupils."""

import hashlib
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path

import platformdirs

from busplanner.errors import InputError
from busplanner.formats.arrays import zipped
from busplanner.formats.files import read_bytes, write_bytes
from busplanner.formats.maps.packing import RoadEntry, pack_roads, unpack_roads
from busplanner.model.network import Area, RoadMap

_READER = 2
"""Raise it when a change to the reader gives another map for the same extract."""

_KEPT = 8


def cached(extract: Path, area: Area | None) -> RoadMap | None:
    """The map of this area, or of a larger one, unless the extract has changed since."""
    for path in sorted(_folder().glob(f"{_key(extract)}-*.zip"), key=lambda path: path.name):
        with (
            suppress(OSError, EOFError, KeyError, ValueError, zipfile.BadZipFile, zlib.error),
            suppress(InputError),
            zipfile.ZipFile(path) as archive,
        ):
            entry = RoadEntry.model_validate_json(archive.read("map.json"))
            if entry.area is None or (area and entry.area.holds_area(area)):
                roads = unpack_roads(entry, archive)
                path.touch()
                return roads
    return None


def keep(extract: Path, roads: RoadMap) -> None:
    """Keep a map, if there is room, and forget those that were used longest ago."""
    entry, arrays = pack_roads(roads)
    name = f"{_key(extract)}-{zlib.crc32(repr(roads.area).encode()):08x}.zip"
    with suppress(OSError, InputError):
        _folder().mkdir(parents=True, exist_ok=True)
        write_bytes(_folder() / name, zipped("map.json", entry.model_dump_json().encode(), arrays))
        for old in sorted(_folder().glob("*.zip"), key=lambda path: path.stat().st_mtime)[:-_KEPT]:
            old.unlink()


def _folder() -> Path:
    return platformdirs.user_cache_path("busplanner") / "maps"


def _key(extract: Path) -> str:
    status = extract.stat()
    facts = repr((_READER, extract.name, status.st_size, status.st_mtime_ns)).encode()
    return hashlib.sha256(facts + read_bytes(extract, 2**20)).hexdigest()[:16]

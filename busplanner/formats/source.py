"""Any file of rows or points, opened as sheets."""

import re
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import Any

from busplanner.errors import InputError, listing
from busplanner.formats import archive
from busplanner.formats.archive import Archive
from busplanner.formats.files import read_bytes
from busplanner.formats.geo import shapefile
from busplanner.formats.geo.geojson import read_geojson
from busplanner.formats.geo.gpx import read_gpx
from busplanner.formats.geo.kml import read_kml
from busplanner.formats.geo.osm_places import read_osm_places
from busplanner.formats.json_text import parse_json
from busplanner.formats.kinds import Kind, kind_of, opening
from busplanner.formats.tables import workbook
from busplanner.formats.tables.delimited import text_sheet
from busplanner.formats.tables.sheet import Score, Sheet, as_text, rows_of
from busplanner.formats.text import decode
from busplanner.formats.xml_text import parse_xml, xml_text
from busplanner.memory import paused_collections

_XML = re.compile(r"<(\?xml|!--|!DOCTYPE|(\w+:)?(kml|gpx)\b)")
_JSON = re.compile(r'\{\s*["}]|\[\s*[{\]]')
_OTHER_FORMATS = {b"%PDF": "a PDF", b"SQLite format": "a database or a GeoPackage"}


@dataclass(frozen=True, slots=True)
class Source:
    """Either `sheets`, or the `text` of a table, which is kept as bytes until it is read."""

    name: str
    sheets: tuple[Sheet, ...] = ()
    notes: tuple[str, ...] = ()
    text: bytes = b""

    def read(self, score: Score, encoding: str | None) -> tuple[list[Sheet], list[str]]:
        """The sheets that hold something, and what the user should know about them."""
        sheets, notes = list(self.sheets), list(self.notes)
        if self.text:
            text, guessed = decode(self.text, self.name, encoding)
            sheets, notes = [text_sheet(text, self.name, score)], notes + guessed
        if not (sheets := [sheet for sheet in sheets if sheet.rows]):
            raise InputError(f"{self.name} is empty.")
        return sheets, notes


@paused_collections()
def open_source(path: Path, encoding: str | None = None) -> Source:
    """A table, a workbook, a file of points, a GTFS feed, or a map's bus stops and schools."""
    if path.is_dir():
        path = _main_file(path)
    if kind_of(path) is Kind.MAP:
        return _of(path.name, read_osm_places(path))
    if path.suffix.lower() in shapefile.ENDINGS:
        parts = shapefile.parts_beside(path)
        return _of(path.name, shapefile.read_shapefile(parts, path.name, encoding))
    return source_of(read_bytes(path), path.name, encoding)


def source_of(content: bytes, name: str, encoding: str | None = None) -> Source:
    """What these bytes hold, whatever the file is called."""
    if content.startswith(archive.MARK):
        return _unpacked(content, name, encoding)
    if content.startswith(workbook.OLD_MARK):
        return Source(name, tuple(workbook.read_workbook(content, name, None)))
    for mark, what in _OTHER_FORMATS.items():
        if content.startswith(mark):
            raise InputError(f"{name} is {what}, which is not read. Export CSV, XLSX or GeoJSON.")
    return _from_text(content, name, encoding)


def _from_text(content: bytes, name: str, encoding: str | None) -> Source:
    if _XML.match(start := opening(content)):
        text, notes = xml_text(content, name, encoding)
        root = parse_xml(text, name)
        if root.tag not in ("gpx", "kml", "Document", "Folder"):
            raise InputError(f"{name} is XML, but neither KML nor GPX. Save it as CSV or XLSX.")
        return _of(name, (read_gpx if root.tag == "gpx" else read_kml)(root, name), notes)
    if _JSON.match(start):
        text, notes = decode(content, name, encoding)
        data = parse_json(text, name)
        return _of(name, _records(data) or read_geojson(data, name), notes)
    return Source(name, text=content)


def _records(data: Any) -> tuple[Sheet, list[str]] | None:
    """A JSON list of objects is a table."""
    if not isinstance(data, list) or not all(isinstance(item, dict) for item in data):
        return None
    if any("geometry" in item for item in data):
        return None
    data = [_flat(item) for item in data]
    keys = list(dict.fromkeys(key for item in data[:1000] for key in item))[:200]
    grid = [keys, *([as_text(item.get(key)) for key in keys] for item in data)]
    return Sheet("", rows_of(grid)), []


def _flat(item: dict[str, Any]) -> dict[str, Any]:
    """With the fields of a nested position, such as `{"lon": 9.5, "lat": 47.1}`, lifted out."""
    nested = (value for value in item.values() if isinstance(value, dict))
    plain = {key: value for key, value in item.items() if not isinstance(value, dict)}
    return {key: inner for value in nested for key, inner in value.items()} | plain


def _of(name: str, found: tuple[Sheet, list[str]], notes: list[str] | None = None) -> Source:
    return Source(name, (found[0],), (*(notes or ()), *found[1]))


def _unpacked(content: bytes, name: str, encoding: str | None) -> Source:
    packed = Archive(content, name)
    if workbook.is_workbook(packed):
        return Source(name, tuple(workbook.read_workbook(content, name, packed)))
    if layers := packed.ending_in(".shp"):
        packed.check(packed.ending_in(*shapefile.ENDINGS))
        found = [
            shapefile.read_shapefile(_parts(packed, layer), name, encoding, layer[:-4])
            for layer in layers
        ]
        notes = dict.fromkeys(note for _, notes in found for note in notes)
        return Source(name, tuple(sheet for sheet, _ in found), tuple(notes))
    choices = packed.ending_in("/stops.txt") or packed.ending_in(".kml")
    choices = choices or packed.ending_in(".csv", ".tsv", ".txt", ".geojson", ".json", ".gpx")
    if not choices:
        raise InputError(
            f"{name} is an archive with no workbook, GTFS stops.txt, KML, shapefile or table in it."
        )
    source = _from_text(packed.read(choices[0]), name, encoding)
    if others := choices[1:]:
        note = f"{name}: only {choices[0]} is read, not {listing(others, 5)}."
        return replace(source, notes=(*source.notes, note))
    return source


def _parts(packed: Archive, layer: str) -> dict[str, bytes]:
    stem = layer[:-4].lower()
    members = (name for name in packed.ending_in(*shapefile.ENDINGS) if name[:-4].lower() == stem)
    return {PurePosixPath(name).suffix.lower(): packed.read(name) for name in members}


def _main_file(folder: Path) -> Path:
    """The folder of an unpacked GTFS feed or of one shapefile stands for its main file."""
    files = [*folder.glob("stops.txt")] or [*folder.glob("*.[sS][hH][pP]")]
    return files[0] if len(files) == 1 else folder

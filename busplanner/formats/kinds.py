"""Telling the kinds of file apart, by their content where that shows it."""

import re
from enum import Enum, auto
from pathlib import Path

from busplanner.formats.benchmarks import reader_for
from busplanner.formats.files import read_bytes
from busplanner.formats.graphml import is_graphml
from busplanner.formats.maps.extract import osm_format
from busplanner.formats.maps.osmnx import is_osmnx
from busplanner.formats.park import is_park
from busplanner.formats.project_file import is_project

_MAP_ENDINGS = (".pbf", ".osm", ".gz", ".bz2")
_OSRM = re.compile(
    r'"(durations|distances|sources|destinations|waypoints)"\s*:'
    r'|"code"\s*:\s*"(Ok|No[A-Z]\w+|Invalid\w+|TooBig)"'
)
_BUS = re.compile(r"\d+\s*,\s*\d+\s*,\s*\d+\s*,\s*[KM]\s*,.*\s+s\s*,", re.IGNORECASE)


class Kind(Enum):
    """`LIST` is anything that comes down to rows: a table, a workbook or a file of points."""

    PROJECT = auto()
    MAP = auto()
    GRAPHML = auto()
    OSMNX = auto()
    PARK = auto()
    BUS = auto()
    OSRM = auto()
    BENCHMARK = auto()
    LIST = auto()


def kind_of(path: Path) -> Kind:
    """What a file is, or is named like."""
    start, ending = read_bytes(path, 4096), path.suffix.lower()
    text = opening(start)
    if is_project(path):
        return Kind.PROJECT
    if osm_format(start) or ending in _MAP_ENDINGS:
        return Kind.MAP
    if is_graphml(path):
        return Kind.OSMNX if is_osmnx(path) else Kind.GRAPHML
    if ending == ".bus" or _BUS.match(text):
        return Kind.BUS
    if text.startswith("{") and _OSRM.search(text) and '"Feature' not in text:
        return Kind.OSRM
    if is_park(text):
        return Kind.PARK
    return Kind.BENCHMARK if reader_for(text) else Kind.LIST


def opening(content: bytes) -> str:
    """The first ASCII characters of a text in any encoding."""
    return content[:4096].replace(b"\0", b"").decode("ascii", "ignore").lstrip()

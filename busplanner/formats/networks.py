"""Telling the kinds of network file apart."""

from pathlib import Path

from busplanner.formats.matrix import read_matrix
from busplanner.formats.osm import osm_format, read_osm
from busplanner.model.network import Network

_MAP_ENDINGS = (".pbf", ".osm", ".gz", ".bz2")


def is_map(path: Path) -> bool:
    """Whether a file is an OpenStreetMap extract, or is named like one."""
    return osm_format(path) is not None or path.suffix.lower() in _MAP_ENDINGS


def read_network(path: Path, encoding: str | None = None) -> Network:
    """An OpenStreetMap extract or a matrix, whichever the file holds."""
    return read_osm(path) if is_map(path) else read_matrix(path, encoding)

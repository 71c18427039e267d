"""Telling the kinds of network file apart."""

from pathlib import Path

from busplanner.formats.edge_list import edge_headings, read_edge_list
from busplanner.formats.graphml import is_graphml, read_graphml
from busplanner.formats.matrix import read_matrix
from busplanner.formats.osm import osm_format, read_osm
from busplanner.formats.table import first_rows
from busplanner.model.network import Network

_MAP_ENDINGS = (".pbf", ".osm", ".gz", ".bz2")


def is_map(path: Path) -> bool:
    """Whether a file is an OpenStreetMap extract, or is named like one."""
    return osm_format(path) is not None or path.suffix.lower() in _MAP_ENDINGS


def is_edge_list(path: Path, encoding: str | None = None) -> bool:
    """Whether a table has the headings of an edge list."""
    return any(edge_headings(cells) >= 2 for cells in first_rows(path, encoding))


def read_network(path: Path, encoding: str | None = None) -> Network:
    """An OpenStreetMap extract, GraphML, an edge list or a matrix, whichever the file holds."""
    if is_map(path):
        return read_osm(path)
    if is_graphml(path):
        return read_graphml(path).graph
    return (read_edge_list if is_edge_list(path, encoding) else read_matrix)(path, encoding)

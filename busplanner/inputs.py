"""Opening whatever is given as the input: a stop list, a drawn network, a project or an example."""

from dataclasses import replace
from pathlib import Path

from busplanner.drawing.nodes import with_everyone_riding
from busplanner.errors import InputError
from busplanner.examples import EXAMPLES
from busplanner.formats.edge_list import read_edge_list
from busplanner.formats.graphml import is_graphml, read_graphml
from busplanner.formats.networks import is_edge_list, is_map
from busplanner.formats.project_file import is_project, read_project
from busplanner.formats.stop_list import read_stop_list
from busplanner.model.project import Project

EXAMPLE = "example:"


def open_input(source: str, encoding: str | None = None) -> Project:
    """The project that a file name or `example:NAME` stands for."""
    if source.startswith(EXAMPLE):
        name = source.removeprefix(EXAMPLE)
        if name not in EXAMPLES:
            raise InputError(f"There is no example “{name}”. Choose from {', '.join(EXAMPLES)}.")
        return EXAMPLES[name].make()
    path = Path(source)
    if is_project(path):
        return read_project(path)
    if is_map(path):
        raise InputError(
            f"{path.name} is a map, not a stop list. Open the stops first, and give the map as "
            "their roads (--network)."
        )
    if is_graphml(path):
        graph, places, notes = read_graphml(path)
        project = with_everyone_riding(path.stem, graph, places)
        return replace(project, notes=(*notes, *project.notes))
    if is_edge_list(path, encoding):
        return with_everyone_riding(path.stem, read_edge_list(path, encoding), [])
    return read_stop_list(path, encoding)

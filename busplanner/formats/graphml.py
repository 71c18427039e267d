"""GraphML, through networkx. Nodes may carry what a stop list has; edges have a length."""

import io
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import ParseError

from busplanner.errors import InputError
from busplanner.formats.files import read_bytes, write_bytes
from busplanner.formats.tables.cells import parse_count, parse_number
from busplanner.formats.xml_text import xml_text
from busplanner.model.graph import Edge, Graph, Junction
from busplanner.model.places import Point, School, Stop
from busplanner.model.project import Project

_LIMITS = ("deadline", "max_regret")


class GraphFile(NamedTuple):
    """The graph with every node as a junction, and the places that the file names."""

    graph: Graph
    places: list[School | Stop]
    notes: list[str]


def is_graphml(path: Path) -> bool:
    """Whether a file is GraphML, or is named like it."""
    start = read_bytes(path, 2048).replace(b"\0", b"")
    return path.suffix.lower() == ".graphml" or b"<graphml" in start


def parsed_graphml(path: Path) -> tuple[Any, list[str]]:
    """The file's graph as networkx has it, and notes on its encoding."""
    import networkx  # slow to import

    text, notes = xml_text(read_bytes(path), path.name)
    try:
        return networkx.read_graphml(io.BytesIO(text.encode())), notes
    except (ParseError, networkx.NetworkXError, ValueError, LookupError, TypeError) as error:
        raise InputError(f"{path.name} is not sound GraphML ({error}). Export it again.") from None


def read_graphml(path: Path) -> GraphFile:
    """Two opposite arcs of one length become one two-way edge."""
    found, notes = parsed_graphml(path)
    try:
        node_default, edge_default = (found.graph.get(f"{k}_default", {}) for k in ("node", "edge"))
        nodes = [(id_, _texts(node_default | data)) for id_, data in found.nodes(data=True)]
        arcs = [(a, b, _texts(edge_default | data)) for a, b, data in found.edges(data=True)]
        junctions = tuple(Junction(id=id_, position=_position(id_, data)) for id_, data in nodes)
        places = [
            _place(junction, data) for junction, (_, data) in zip(junctions, nodes, strict=True)
        ]
        edges = _edges([arc for arc in arcs if arc[0] != arc[1]], found.is_directed())
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    unit = any(not {"length", "weight"} & data.keys() for _, _, data in arcs)
    notes += [f"Edges of {path.name} with no length or weight count as 1."] if unit else []
    return GraphFile(Graph(path.name, edges, junctions), list(filter(None, places)), notes)


def write_graphml(project: Project, graph: Graph, path: Path) -> None:
    """With one-way edges the file is directed, and has a two-way edge as two arcs."""
    import networkx

    directed = any(edge.one_way for edge in graph.edges)
    out: Any = networkx.MultiDiGraph() if directed else networkx.MultiGraph()
    for node in (*project.places, *graph.junctions):
        data: dict[str, Any] = {"kind": type(node).__name__.lower(), "name": node.name}
        if node.position:
            data |= {"x": float(node.position.x), "y": float(node.position.y)}
        if isinstance(node, Stop):
            data |= {"children": node.children, "profit": float(node.profit)}
            data |= {k: float(getattr(node, k)) for k in _LIMITS if getattr(node, k) is not None}
        elif isinstance(node, School) and node.profit:
            data["profit"] = float(node.profit)
        out.add_node(node.id, **data)
    for edge in graph.edges:
        ways = [(edge.start, edge.end), (edge.end, edge.start)][
            : 1 + (directed and not edge.one_way)
        ]
        out.add_edges_from(ways, length=float(edge.length))
    content = io.BytesIO()
    networkx.write_graphml(out, content, named_key_ids=True)
    write_bytes(path, content.getvalue())


def _texts(data: dict[str, Any]) -> dict[str, str]:
    return {str(key).lower(): text for key, value in data.items() if (text := str(value).strip())}


def _position(id_: str, data: dict[str, str]) -> Point | None:
    if not {"x", "y"} <= data.keys():
        return None
    return Point(*(parse_number(data[axis], f"{axis} of {id_}") for axis in "xy"))


def _place(node: Junction, data: dict[str, str]) -> School | Stop | None:
    kind, name = data.get("kind", "").lower(), data.get("name", "")
    if kind == "school":
        profit = parse_number(data.get("profit", "0"), f"profit of {node.id}")
        return School(id=node.id, name=name, position=node.position, profit=profit)
    if kind == "junction" or not (kind == "stop" or "children" in data):
        return None
    numbers: dict[str, Any] = {
        key: parse_number(data[key], f"{key} of {node.id}")
        for key in ("profit", *_LIMITS)
        if key in data
    }
    children = parse_count(data.get("children", "1"), f"the number of children at {node.id}")
    return Stop(id=node.id, name=name, position=node.position, children=children, **numbers)


def _edges(arcs: list[tuple[str, str, dict[str, str]]], directed: bool) -> tuple[Edge, ...]:
    edges: list[Edge] = []
    unpaired: dict[tuple[str, str, float], int] = {}
    for start, end, data in arcs:
        text = data.get("length") or data.get("weight") or "1"
        length = parse_number(text, f"the length from {start} to {end}")
        if directed and (place := unpaired.pop((end, start, length), None)) is not None:
            edges[place] = Edge(end, start, length)
        else:
            unpaired[start, end, length] = len(edges)
            edges.append(Edge(start, end, length, one_way=directed))
    return tuple(edges)

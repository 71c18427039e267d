"""A project seen as nodes and edges."""

from collections.abc import Iterable
from dataclasses import replace

from busplanner.model.graph import Edge, Graph, Junction
from busplanner.model.network import StraightLines
from busplanner.model.places import Place, School, Stop
from busplanner.model.project import Project

DRAWING = "Drawing"


def is_drawing(project: Project) -> bool:
    """Whether the editor can work on it: a network or points in the plane, with one school."""
    drawable = isinstance(project.network, Graph | StraightLines)
    return drawable and not project.geographic and len(project.schools) <= 1


def blank_drawing() -> Project:
    """Nothing yet."""
    return Project(name=DRAWING, schools=(), stops=(), geographic=False, network=Graph(DRAWING, ()))


def edges_of(project: Project) -> tuple[Edge, ...]:
    """None unless the network is a graph."""
    return project.network.edges if isinstance(project.network, Graph) else ()


def nodes_of(project: Project) -> dict[str, Place]:
    """The school, the stops and the junctions, by id."""
    nodes = {place.id: place for place in project.places}
    if isinstance(project.network, Graph):
        for junction in project.network.junctions:
            if junction.id not in nodes:
                nodes[junction.id] = junction
            elif nodes[junction.id].position is None:
                nodes[junction.id] = replace(nodes[junction.id], position=junction.position)
        ends = (id_ for edge in project.network.edges for id_ in (edge.start, edge.end))
        nodes.update({id_: Junction(id=id_) for id_ in ends if id_ not in nodes})
    return nodes


def rebuilt(
    project: Project, nodes: Iterable[Place], edges: Iterable[Edge] | None = None
) -> Project:
    """The project with these nodes and edges. Points in the plane stay so until joined."""
    nodes, network = list(nodes), project.network
    edges = edges_of(project) if edges is None else tuple(edges)
    if edges or isinstance(network, Graph):
        junctions = tuple(node for node in nodes if isinstance(node, Junction))
        network = Graph(getattr(network, "source", DRAWING), edges, junctions)
    else:
        nodes = [as_stop(node, 0) if isinstance(node, Junction) else node for node in nodes]
    return replace(
        project,
        schools=tuple(node for node in nodes if isinstance(node, School)),
        stops=tuple(node for node in nodes if isinstance(node, Stop)),
        network=network,
    )


def as_stop(node: Place, children: int) -> Stop:
    """A stop where this node is."""
    return Stop(id=node.id, name=node.name, position=node.position, children=children)


def with_everyone_riding(name: str, graph: Graph, places: list[School | Stop]) -> Project:
    """A project of a graph alone. If it names no stops, each node has one child."""
    project = Project(name=name, schools=(), stops=(), geographic=False, network=graph)
    nodes, notes = nodes_of(project) | {place.id: place for place in places}, []
    if nodes and not any(isinstance(place, School) for place in places):
        first = nodes.get("school") or next(iter(nodes.values()))
        nodes[first.id] = School(id=first.id, name=first.name, position=first.position)
        notes.append(f"{graph.source} names no school, so it is put at {first.id}.")
    if not any(isinstance(place, Stop) for place in places):
        nodes |= {k: as_stop(n, 1) for k, n in nodes.items() if isinstance(n, Junction)}
        notes.append(f"{graph.source} names no stops, so every other node gets one child.")
    return replace(rebuilt(project, nodes.values()), notes=tuple(notes))

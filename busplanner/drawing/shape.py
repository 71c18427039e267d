"""Whether a drawing is a tree, a general network or disconnected, and what makes it so."""

from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np

from busplanner.errors import listing
from busplanner.model.graph import Graph
from busplanner.model.project import Project


class Shape(NamedTuple):
    """`nodes` and `edges` are the cause of its being no tree."""

    kind: Literal["tree", "general", "disconnected", "points", "empty"]
    words: str
    nodes: frozenset[str] = frozenset()
    edges: frozenset[int] = frozenset()


def shape_of(project: Project) -> Shape:
    """Of a graph or of points in the plane."""
    if not project.schools:
        return Shape("empty", "Nothing is drawn yet.")
    if not isinstance(project.network, Graph):
        return Shape("points", "Points in the plane: a bus may drive straight from any to any.")
    return _shape(project.network, tuple(place.id for place in project.places))


@lru_cache(maxsize=2)
def _shape(graph: Graph, places: tuple[str, ...]) -> Shape:
    if _is_tree(graph, places):
        return Shape("tree", "A tree.")
    import networkx  # slow to import, and slow on a large tree

    network: Any = networkx.MultiGraph()
    network.add_nodes_from([*places, *(junction.id for junction in graph.junctions)])
    network.add_edges_from((e.start, e.end, index, {}) for index, e in enumerate(graph.edges))
    reached = networkx.node_connected_component(network, places[0])
    if apart := [id_ for id_ in network if id_ not in reached]:
        words = f"Disconnected: no edge leads from the school to {listing(apart, 5)}."
        return Shape("disconnected", words, frozenset(apart))
    one_way = frozenset(index for index, edge in enumerate(graph.edges) if edge.one_way)
    if one_way:
        drivable: Any = networkx.DiGraph([(e.start, e.end) for e in graph.edges])
        drivable.add_edges_from((e.end, e.start) for e in graph.edges if not e.one_way)
        home = networkx.ancestors(drivable, places[0]) & networkx.descendants(drivable, places[0])
        if stuck := [id_ for id_ in places[1:] if id_ not in home]:
            words = f"Disconnected one way: no bus gets to {listing(stuck, 5)} and back."
            return Shape("disconnected", words, frozenset(stuck), one_way)
    if len(graph.edges) >= len(network):
        cycle = networkx.find_cycle(network, places[0])
        words = f"A general network: {listing([edge[0] for edge in cycle], 6)} form a cycle."
        return Shape("general", words, edges=frozenset(edge[2] for edge in cycle))
    return Shape("general", "A general network: it has one-way edges.", edges=one_way)


def _is_tree(graph: Graph, places: tuple[str, ...]) -> bool:
    from scipy.sparse import csgraph, csr_array  # slow to import

    number = {id_: k for k, id_ in enumerate({*places, *(j.id for j in graph.junctions)})}
    starts = [number.setdefault(edge.start, len(number)) for edge in graph.edges]
    ends = [number.setdefault(edge.end, len(number)) for edge in graph.edges]
    if len(number) != len(starts) + 1 or any(edge.one_way for edge in graph.edges):
        return False
    links = csr_array((np.ones(len(starts)), (starts, ends)), shape=(len(number),) * 2)
    return csgraph.connected_components(links, directed=False)[0] == 1

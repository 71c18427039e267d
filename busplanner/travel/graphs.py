"""Times and paths on a drawn network. A tree needs no table of all pairs."""

from collections import defaultdict

import numpy as np

from busplanner.cancel import Cancel
from busplanner.errors import InputError
from busplanner.model.graph import Graph
from busplanner.model.places import Place, Point
from busplanner.model.tree import MOST_STOPS, Tree
from busplanner.model.units import LONGEST, NO_LINK, TICKS, Floats, to_ticks
from busplanner.travel.kernels.paths import Arcs, Search, dijkstra
from busplanner.travel.times import TravelTimes, too_many_stops

_DEEPEST = 1000 * LONGEST


def graph_times(
    graph: Graph, places: tuple[Place, ...], others: tuple[Place, ...], cancel: Cancel
) -> TravelTimes:
    """Times between the places, the school first. `others` lend their positions to the paths."""
    spots = {node.id: node.position for node in (*graph.junctions, *others)}
    if tree := as_tree(graph, places):

        def along_tree(start: int, end: int) -> Floats:
            nodes = tree.path(tree.node_of[start], tree.node_of[end])
            return _line([spots.get(tree.ids[node]) for node in nodes])

        return TravelTimes(places, tree, tracer=along_tree, tree_for=lambda _: tree)
    if len(places) > MOST_STOPS + 1:
        raise too_many_stops(places)
    network = _Network(graph, places)
    ticks = np.empty((len(places), len(places)), np.int64)
    for row in range(len(places)):
        cancel.check()
        ticks[row] = network.search(row).time[: len(places)]
    if ((ticks > LONGEST * TICKS) & (ticks < NO_LINK)).any():
        raise InputError(f"{graph.source} has ways longer than {LONGEST:,}. Use a larger unit.")

    def along_graph(start: int, end: int) -> Floats:
        return _line([spots.get(id_) for id_ in network.path(start, end)])

    return TravelTimes(places, ticks, tracer=along_graph)


def as_tree(graph: Graph, places: tuple[Place, ...]) -> Tree | None:
    """The graph rooted at the first place, if it is a tree of two-way edges that holds them all."""
    links: dict[str, list[tuple[str, float]]] = defaultdict(list)
    for edge in graph.edges:
        if edge.one_way:
            return None
        links[edge.start].append((edge.end, edge.length))
        links[edge.end].append((edge.start, edge.length))
    ids, parent, depth, number = [places[0].id], [0], [0], {places[0].id: 0}
    for node, id_ in enumerate(ids):
        for other, length in links[id_]:
            if other not in number:
                number[other] = len(ids)
                ids.append(other)
                parent.append(node)
                depth.append(depth[node] + to_ticks(length))
    if len(ids) != len(graph.edges) + 1 or any(place.id not in number for place in places):
        return None
    if max(depth) > _DEEPEST * TICKS:
        raise InputError(f"{graph.source} is more than {_DEEPEST:,} deep. Use a larger unit.")
    return Tree(ids, parent, depth, [number[place.id] for place in places])


def _line(points: list[Point | None]) -> Floats:
    return np.array([point for point in points if point], np.float64).reshape(-1, 2)


class _Network:
    """The places are its first nodes."""

    def __init__(self, graph: Graph, places: tuple[Place, ...]) -> None:
        ends = (id_ for edge in graph.edges for id_ in (edge.start, edge.end))
        self.ids = list(dict.fromkeys([*(place.id for place in places), *ends]))
        number = {id_: node for node, id_ in enumerate(self.ids)}
        arcs = [(number[e.start], number[e.end], to_ticks(e.length)) for e in graph.edges]
        arcs += [(b, a, t) for (a, b, t), e in zip(arcs, graph.edges, strict=True) if not e.one_way]
        self.tails, heads, ticks = np.array(sorted(arcs), np.int64).reshape(-1, 3).T.copy()
        self.arcs = Arcs(np.searchsorted(self.tails, np.arange(len(self.ids) + 1)), heads, ticks)
        self.wanted = (np.arange(len(self.ids)) < len(places)).astype(np.int64)

    def search(self, start: int, end: int | None = None) -> Search:
        nodes, heap = len(self.ids), len(self.tails) + 2
        search = Search(*(np.empty(size, np.int64) for size in (nodes, nodes, heap, heap)))
        wanted = self.wanted if end is None else (np.arange(nodes) == end).astype(np.int64)
        dijkstra(self.arcs, search, start, wanted, int(wanted.sum()))
        return search

    def path(self, start: int, end: int) -> list[str]:
        search, nodes = self.search(start, end), [end]
        if search.time[end] >= NO_LINK:
            return []
        while nodes[-1] != start:
            nodes.append(int(self.tails[search.arc_in[nodes[-1]]]))
        return [self.ids[node] for node in reversed(nodes)]

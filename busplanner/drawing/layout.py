"""Positions for networks that come without them: trees as trees."""

import cmath
import math
from dataclasses import replace
from typing import Any

import numpy as np

from busplanner.drawing.nodes import edges_of, nodes_of, rebuilt
from busplanner.model.graph import Edge, Graph
from busplanner.model.network import Matrix
from busplanner.model.places import Point
from busplanner.model.project import Project
from busplanner.model.units import NO_LINK, TICKS, Ints

_SPRINGS_UP_TO = 200
_SCALING_UP_TO = 1000
_ROW, _COLUMN = 2.0, 2.0


def laid_out(project: Project) -> Project:
    """The project with a position for each node of a graph, or of a matrix that has none at all."""
    nodes = nodes_of(project)
    known = {id_: node.position for id_, node in nodes.items() if node.position}
    if isinstance(project.network, Matrix) and not known and len(nodes) <= _SCALING_UP_TO:
        known = _scaled(project.network)
    elif not isinstance(project.network, Graph) or not project.schools:
        return project
    elif not known:
        return rearranged(project)
    elif len(known) < len(nodes):
        known = _among_neighbours(known, _network(project))
    placed = (replace(node, position=known.get(id_)) for id_, node in nodes.items())
    moved = rebuilt(project, placed)
    return replace(moved, geographic=False) if isinstance(project.network, Matrix) else moved


def rearranged(project: Project) -> Project:
    """A graph laid out anew. Its lengths stay, and so no longer follow the drawing."""
    import networkx  # slow to import

    network, root = _network(project), project.schools[0].id
    if (
        len(network) <= _SPRINGS_UP_TO
        and networkx.is_connected(network)
        and not networkx.is_tree(network)
    ):
        spots = networkx.kamada_kawai_layout(network, scale=1.6 * math.sqrt(len(network)))
        positions = {id_: Point(*np.round(spot, 3).tolist()) for id_, spot in spots.items()}
    else:
        positions = _as_tree(network, root)
    nodes = (replace(node, position=positions[id_]) for id_, node in nodes_of(project).items())
    edges = (replace(edge, follows=False) if edge.follows else edge for edge in edges_of(project))
    return replace(rebuilt(project, nodes, edges), geographic=False)


def graph_of_matrix(source: str, ids: list[str], ticks: Ints) -> Graph:
    """The links of a closed matrix that no way through a third place matches."""
    size = len(ids)
    needed = (ticks < NO_LINK) & ~np.eye(size, dtype=np.bool_)
    for via in range(size):
        first, second = ticks[:, via, None], ticks[via]
        needed &= ~((first + second <= ticks) & (first > 0) & (second > 0))
    both = needed & needed.T & (ticks == ticks.T)
    pairs = np.argwhere(needed & ~np.tril(both)).tolist()
    edges = (Edge(ids[a], ids[b], int(ticks[a, b]) / TICKS, not both[a, b]) for a, b in pairs)
    return Graph(source, tuple(edges))


def _network(project: Project) -> Any:
    import networkx

    edges = edges_of(project)
    usual = sum(edge.length for edge in edges) / max(len(edges), 1) or 1
    network: Any = networkx.Graph()
    network.add_nodes_from(nodes_of(project))
    network.add_weighted_edges_from((e.start, e.end, e.length + usual / 2) for e in edges)
    return network


def _as_tree(network: Any, root: str) -> dict[str, Point]:
    """A star goes round its centre. Otherwise leaves stand side by side, under their parents."""
    import networkx

    others = [id_ for id_ in network if id_ != root]
    if len(others) > 2 and len(others) == network.degree(root) == network.number_of_edges():
        longest = max(network[root][id_]["weight"] for id_ in others)
        rays = (
            cmath.rect(
                2 + 4 * network[root][id_]["weight"] / longest, -2 * math.pi * k / len(others)
            )
            for k, id_ in enumerate(others)
        )
        return {root: Point(0, 0)} | {
            id_: Point(round(ray.real, 3), round(ray.imag, 3))
            for id_, ray in zip(others, rays, strict=True)
        }
    level: dict[str, int] = {}
    below: dict[str, list[str]] = {id_: [] for id_ in network}
    x: dict[str, float] = {}
    leaves = 0
    for top in (id_ for id_ in (root, *others) if id_ not in level):
        level[top] = 0
        for up, down in networkx.bfs_edges(network, top):
            level[down] = level[up] + 1
            below[up].append(down)
        pending = [(top, False)]
        while pending:
            id_, ready = pending.pop()
            if not below[id_]:
                x[id_], leaves = leaves, leaves + 1
            elif ready:
                x[id_] = (x[below[id_][0]] + x[below[id_][-1]]) / 2
            else:
                pending += [(id_, True), *((child, False) for child in reversed(below[id_]))]
    row = max(_ROW, leaves * _COLUMN / 3 / max(*level.values(), 1))
    return {id_: Point(x[id_] * _COLUMN, round(-level[id_] * row, 3)) for id_ in network}


def _among_neighbours(known: dict[str, Point], network: Any) -> dict[str, Point]:
    """Each node without a position settles between its neighbours, a little to one side."""
    spots = {id_: complex(*point) for id_, point in known.items()}
    centre = sum(spots.values()) / len(spots)
    aside = (max(abs(spot - centre) for spot in spots.values()) or 1) / 25
    free = [id_ for id_ in network if id_ not in known]
    spots |= dict.fromkeys(free, centre)
    for _ in range(30):
        for k, id_ in enumerate(free):
            around = [spots[other] for other in network[id_]] or [centre]
            spots[id_] = sum(around) / len(around) + cmath.rect(aside, 2.4 * k) * (len(around) < 3)
    return known | {id_: Point(spots[id_].real, spots[id_].imag) for id_ in free}


def _scaled(matrix: Matrix) -> dict[str, Point]:
    """Classical scaling: the two directions in which the places are most spread out."""
    if not 2 <= len(matrix.ids) <= _SCALING_UP_TO:
        return {}
    apart = np.minimum(matrix.ticks, matrix.ticks.T)
    linked = apart < NO_LINK
    squared = (np.where(linked, apart, apart[linked].max(initial=0)) / TICKS) ** 2
    np.fill_diagonal(squared, 0)
    inner = squared.mean(axis=0) + squared.mean(axis=1)[:, None] - squared.mean() - squared
    spread, directions = np.linalg.eigh(inner / 2)
    points = directions[:, :-3:-1] * np.sqrt(spread[:-3:-1].clip(0))
    return {
        id_: Point(*point) for id_, point in zip(matrix.ids, points.round(3).tolist(), strict=True)
    }

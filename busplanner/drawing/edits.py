"""Every edit of a drawing, each a function from one project to the next."""

import itertools
import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from busplanner.drawing.nodes import as_stop, edges_of, nodes_of, rebuilt
from busplanner.model.graph import Edge, Junction
from busplanner.model.places import Place, Point, School, Stop
from busplanner.model.project import Project


def add_node(project: Project, position: Point) -> tuple[Project, str]:
    """The first node is the school, and each later one has a child. Also returns the new id."""
    nodes = nodes_of(project)
    id_ = _new_id(nodes) if project.schools or "school" in nodes else "school"
    kind = Stop if project.schools else School
    return rebuilt(project, [*nodes.values(), kind(id=id_, position=position)]), id_


def move_nodes(project: Project, ids: Collection[str], right: float, up: float) -> Project:
    """The lengths that follow the drawing change with it."""
    nodes = nodes_of(project)
    for id_ in ids:
        x, y = nodes[id_].position or (0, 0)
        nodes[id_] = replace(nodes[id_], position=Point(round(x + right, 6), round(y + up, 6)))
    edges = [
        _measured(e, nodes) if e.start in ids or e.end in ids else e for e in edges_of(project)
    ]
    return rebuilt(project, nodes.values(), edges)


def connect(project: Project, start: str, end: str) -> Project:
    """Join two nodes, unless they are joined."""
    nodes, edges = nodes_of(project), edges_of(project)
    if start == end or any({edge.start, edge.end} == {start, end} for edge in edges):
        return project
    edge = _measured(Edge(start, end, 0, follows=True), nodes)
    return rebuilt(project, nodes.values(), [*edges, edge])


def split_edge(project: Project, index: int, share: float) -> tuple[Project, str]:
    """Put a junction this far along an edge. The two parts add up to its length."""
    nodes, edges = nodes_of(project), list(edges_of(project))
    edge, id_ = edges[index], _new_id(nodes)
    (x0, y0), (x1, y1) = (nodes[end].position or (0, 0) for end in (edge.start, edge.end))
    junction = Junction(id=id_, position=Point(x0 + share * (x1 - x0), y0 + share * (y1 - y0)))
    first = min(round(edge.length * share, 1), edge.length)
    edges[index : index + 1] = [
        replace(edge, end=id_, length=first),
        replace(edge, start=id_, length=round(edge.length - first, 6)),
    ]
    return rebuilt(project, [*nodes.values(), junction], edges), id_


def delete(project: Project, ids: Collection[str], indices: Collection[int]) -> Project:
    """Remove nodes with their edges, and further edges. If the school goes, a node replaces it."""
    nodes = [node for node in nodes_of(project).values() if node.id not in ids]
    edges = [
        edge
        for index, edge in enumerate(edges_of(project))
        if index not in indices and edge.start not in ids and edge.end not in ids
    ]
    project = rebuilt(project, nodes, edges)
    return project if project.schools or not nodes else set_school(project, nodes[0].id)


def set_school(project: Project, id_: str) -> Project:
    """Move the school to a node. Where it was, a junction is left, not called school."""
    nodes = nodes_of(project)
    edges = list(edges_of(project))
    for old in (school for school in project.schools if school.id != id_):
        left = _new_id(nodes) if old.id == "school" else old.id
        del nodes[old.id]
        nodes[left] = Junction(id=left, position=old.position)
        renamed = {old.id: left}
        edges = [
            replace(e, start=renamed.get(e.start, e.start), end=renamed.get(e.end, e.end))
            for e in edges
        ]
    nodes |= {s.id: replace(s, school=None) for s in project.stops}
    nodes[id_] = School(id=id_, name=nodes[id_].name, position=nodes[id_].position)
    return rebuilt(project, nodes.values(), edges).with_settings(school=None)


def with_ends(project: Project, **ends: str | None) -> Project:
    """With the routes' `start` or `end` at these nodes. A junction becomes an empty stop."""
    nodes = nodes_of(project)
    if junctions := [
        nodes[id_] for id_ in ends.values() if id_ and isinstance(nodes.get(id_), Junction)
    ]:
        project = rebuilt(project, (nodes | {j.id: as_stop(j, 0) for j in junctions}).values())
    return project.with_settings(**ends)


def set_nodes(project: Project, ids: Collection[str], **changes: Any) -> Project:
    """Change `name`, `children`, `profit` or `deadline`. A node with none of them is a junction."""
    nodes = nodes_of(project)
    for node in (nodes[id_] for id_ in ids):
        if isinstance(node, School):
            nodes[node.id] = replace(
                node, **{k: changes[k] for k in changes.keys() & {"name", "profit"}}
            )
            continue
        stop = replace(node if isinstance(node, Stop) else as_stop(node, 0), **changes)
        bare = stop == as_stop(stop, 0) and stop.id not in (
            project.settings.start,
            project.settings.end,
        )
        nodes[node.id] = (
            Junction(id=stop.id, name=stop.name, position=stop.position) if bare else stop
        )
    return rebuilt(project, nodes.values())


def set_edges(project: Project, indices: Collection[int], **changes: Any) -> Project:
    """Change `length`, `follows` or `one_way`. A typed length no longer follows the drawing."""
    nodes, edges = nodes_of(project), list(edges_of(project))
    for index in indices:
        typed: dict[str, Any] = {"follows": False} if "length" in changes else {}
        edges[index] = _measured(replace(edges[index], **(typed | changes)), nodes)
    return rebuilt(project, nodes.values(), edges)


def turn_edges(project: Project, indices: Collection[int]) -> Project:
    """Let one-way edges run the other way."""
    edges = [
        replace(edge, start=edge.end, end=edge.start) if index in indices else edge
        for index, edge in enumerate(edges_of(project))
    ]
    return rebuilt(project, nodes_of(project).values(), edges)


def _new_id(nodes: Mapping[str, Place]) -> str:
    """A, B, and so on to Z, then A2, B2."""
    ids = (
        chr(ord("A") + k % 26) + (str(k // 26 + 1) if k >= 26 else "") for k in itertools.count()
    )
    return next(id_ for id_ in ids if id_ not in nodes)


def _measured(edge: Edge, nodes: Mapping[str, Place]) -> Edge:
    start, end = nodes[edge.start].position, nodes[edge.end].position
    if not (edge.follows and start and end):
        return edge
    return replace(edge, length=round(math.dist(start, end), 1))

"""Networks to try things on. The same size and seed give the same one."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from random import Random

from busplanner.drawing.layout import rearranged
from busplanner.drawing.nodes import blank_drawing, rebuilt
from busplanner.model.graph import Edge, Graph, Junction
from busplanner.model.network import StraightLines
from busplanner.model.places import Place, Point, School, Stop
from busplanner.model.project import Project


def from_edges(
    name: str, edges: Iterable[tuple[str, str, float]], children: Mapping[str, int] | None = None
) -> Project:
    """A drawing with the school at the first node. Nodes have one child unless `children` says."""
    links = tuple(Edge(*edge) for edge in edges)
    school, *ids = dict.fromkeys(id_ for edge in links for id_ in (edge.start, edge.end))
    counts = {id_: (children or {}).get(id_, 1) for id_ in ids}
    nodes = [Stop(id=id_, children=n) if n else Junction(id=id_) for id_, n in counts.items()]
    blank = replace(blank_drawing(), name=name, network=Graph(name, ()))
    return rearranged(rebuilt(blank, [School(id=school), *nodes], links))


def star_of(name: str, lengths: Iterable[float]) -> Project:
    """A star with these edges."""
    return from_edges(name, (("school", str(k), length) for k, length in enumerate(lengths, 1)))


def star(stops: int, chance: Random) -> Project:
    """Edges of 1 to 5."""
    return star_of("Star", (chance.randint(1, 5) for _ in range(stops)))


def random_tree(stops: int, chance: Random) -> Project:
    """Each node hangs from an earlier one, more often a recent one, by an edge of 1 to 4."""
    ids = ["school", *map(str, range(1, stops + 1))]
    parents = (max(chance.randrange(k), chance.randrange(k)) for k in range(1, stops + 1))
    return from_edges(
        "Random tree", ((ids[up], ids[k], chance.randint(1, 4)) for k, up in enumerate(parents, 1))
    )


def grid(stops: int, _: Random) -> Project:
    """Streets of length 2, with the school in a corner."""
    width = math.ceil(math.sqrt(stops + 1))
    nodes = _numbered(Point(2 * (k % width), -2 * (k // width)) for k in range(stops + 1))
    pairs = [(k - 1, k) for k in range(stops + 1) if k % width]
    pairs += [(k - width, k) for k in range(width, stops + 1)]
    edges = (Edge(nodes[a].id, nodes[b].id, 2, follows=True) for a, b in pairs)
    return rebuilt(replace(blank_drawing(), name="Grid"), nodes, edges)


def points(stops: int, chance: Random) -> Project:
    """Points in the plane around the school, with no edges."""
    reach = math.sqrt(stops) * 1.5
    spots = (
        Point(*(round(chance.uniform(-r, r), 1) for r in (1.5 * reach, reach)))
        for _ in range(stops)
    )
    blank = replace(blank_drawing(), name="Points", network=StraightLines())
    return rebuilt(blank, _numbered([Point(0, 0), *spots]))


def _numbered(spots: Iterable[Point]) -> list[Place]:
    first, *rest = spots
    return [
        School(id="school", position=first),
        *(Stop(id=str(k), position=p) for k, p in enumerate(rest, 1)),
    ]


GENERATORS: dict[str, Callable[[int, Random], Project]] = {
    "Random tree": random_tree,
    "Star": star,
    "Grid": grid,
    "Points in the plane": points,
}

"""`tree-anchors`: fewest buses, or least driving, on a tree (Section 3.2.2)."""

from busplanner.model.variants import Objective
from busplanner.solvers.instance import Instance
from busplanner.solvers.run import Outcome, Run
from busplanner.solvers.trees.capacity import fill_buses
from busplanner.solvers.trees.finishing import finish, limit_of, terrain_of
from busplanner.solvers.trees.story import Story
from busplanner.solvers.trees.terrain import Terrain, Walk


def tree_anchors(instance: Instance, run: Run) -> Outcome:
    """At most 3 times the optimum, or 4 times with seats (Theorems 3.2.2 and 3.2.5).

    The factor needs a tree with no dwell. With seats it also needs children who may be shared out
    among buses one by one. It takes O(n log n) time.

    The anchors need a bus each (Proposition 3.2.3), and a bus covers at most R of the short
    subtrees (Proposition 3.2.4). The plan has one bus for each anchor, and one more for every R/2
    of short subtrees.
    """
    terrain = terrain_of(instance)
    limit = limit_of(terrain)
    anchors = terrain.anchor_count(limit)
    story = Story(terrain, run)
    story.anchors(limit, anchors)
    story.lower_bounds(limit, anchors)

    walks: list[Walk] = []
    for path in range(anchors):
        run.cancel.check()
        walk = _walk_up(terrain, path, anchors)
        pieces = _cut(terrain, walk, limit)
        story.cut_walk(walk, pieces, limit)
        walks += pieces

    by_length = instance.objective is Objective.LENGTH
    if not by_length:
        story.factor_of_three(len(walks))
    tours, factor = fill_buses(terrain, walks, 3, by_length, story)
    bound = (
        _least_length(terrain, limit, anchors)
        if by_length
        else _fewest_buses(terrain, limit, anchors)
    )
    return finish(terrain, tours, bound, factor, story)


def _walk_up(terrain: Terrain, path: int, anchors: int) -> list[int]:
    """W_i: from the anchor up its path, round each short subtree on the way."""
    walk = []
    tops = terrain.short_subtrees(path, anchors)[::-1]
    for node in terrain.paths[path]:
        walk.append(node)
        while tops and terrain.parent[tops[-1]] == node:
            walk += terrain.euler_tour(tops.pop())
    return walk


def _cut(terrain: Terrain, walk: list[int], limit: int) -> list[Walk]:
    """A new bus takes over each time the walk has gone another R/2 away from the school.

    A node belongs to the bus that reaches it first. An anchor has a bus even with no short subtree,
    and R = 0 has no way down but edges of length 0.
    """
    buses: dict[int, Walk] = {}
    seen: set[int] = set()
    downward, previous = 0, walk[0]
    for node in walk:
        downward += max(terrain.depth[node] - terrain.depth[previous], 0)
        previous = node
        if node not in seen and node in terrain.stops_at:
            seen.add(node)
            bus = (2 * downward - 1) // limit if downward else 0
            buses.setdefault(bus, []).append(node)
    return list(buses.values())


def _fewest_buses(terrain: Terrain, limit: int, anchors: int) -> int:
    children = int(terrain.instance.demand.sum())
    return _buses_needed(terrain, anchors, terrain.short_length(anchors), children, limit)


def _buses_needed(terrain: Terrain, anchors: int, short: int, children: int, limit: int) -> int:
    """Propositions 3.2.3 and 3.2.4, and the seats."""
    return max(anchors, -(-short // (limit or 1)), -(-children // int(terrain.instance.seats[0])))


def _least_length(terrain: Terrain, limit: int, anchors: int) -> int:
    """Each edge is driven by at least as many buses as the subtree below it needs."""
    demand = terrain.instance.demand.tolist()
    skeleton = {node for path in terrain.paths[:anchors] for node in path}
    below = {node: [0, 0, 0] for node in terrain.below}
    for path in terrain.paths[:anchors]:
        below[path[0]][0] = 1
    total = 0
    for node in sorted(below, reverse=True)[:-1]:
        count, short, children = below[node]
        children += sum(demand[stop] for stop in terrain.stops_at.get(node, ()))
        total += terrain.edge(node) * _buses_needed(terrain, count, short, children, limit)
        up = below[terrain.parent[node]]
        up[0] += count
        up[1] += short + terrain.edge(node) * (node not in skeleton)
        up[2] += children
    return total

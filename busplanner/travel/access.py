"""Which of the roads that are not for through traffic these places need."""

from collections.abc import Sequence

import numpy as np

from busplanner.model.driving import Driving
from busplanner.model.network import RoadMap
from busplanner.model.places import Place, Stop
from busplanner.model.signs import Access
from busplanner.model.units import Ints
from busplanner.travel.snapping import Segments
from busplanner.travel.streets import Streets, fitting_streets
from busplanner.travel.times import positions

_RATHER_PUBLIC = 15
"""Metres by which a public road may be further from a place, and still be its road."""

_PRIVATE = 10_000
"""The cost of entering something private. All else costs 1."""


def streets_for(roads: RoadMap, driving: Driving, places: Sequence[Place]) -> Streets:
    """The public roads, and the fewest other roads and gates that join the places to them.

    The map falls into pieces: public roads that hang together, zones of other roads, and gates. The
    hub is the public piece with most stops. Only a school or the depot opens what is private.
    """
    from scipy.sparse import csgraph, csr_array  # slow to import, and only maps need it

    streets, signs = fitting_streets(roads, driving), roads.signs
    gates = [b for b in signs.barriers if Access.PUBLIC < b.access < Access.CLOSED] if signs else []
    if signs is None or not (gates or signs.access.any()):
        return streets
    access, starts = signs.access[roads.roads.line_at()], streets.starts
    piece, rights = np.zeros(len(access), np.int64), np.empty(0, np.int64)
    for right in (Access.PUBLIC, Access.DESTINATION, Access.PRIVATE):
        parts = streets.without(access != right, gates).parts("weak")
        labels, piece[access == right] = np.unique(parts[access == right], return_inverse=True)
        piece[access == right] += len(rights)
        rights = np.r_[rights, np.full(len(labels), right)]

    # Pieces meet at nodes, so the graph has both. A gate is a node that costs something to enter.
    points = np.r_[starts, starts + 1]
    touching, node = np.divmod(np.unique(piece[points] << 32 | streets.nodes[points]), 2**32)
    first_node = len(rights)
    rights = np.r_[rights, np.zeros(max(streets.nodes.max() + 1, len(access)), np.int64)]
    rights[[first_node + gate.node for gate in gates]] = [gate.access for gate in gates]
    tails, heads = np.r_[touching, node + first_node], np.r_[node + first_node, touching]
    costs = np.where(rights[heads] == Access.PRIVATE, _PRIVATE, 1)
    graph = csr_array((costs, (tails, heads)), shape=(len(rights),) * 2)

    homes = piece[_segments_of(streets, access, places)]
    sizes = np.bincount(piece[starts], minlength=first_node) * (rights[:first_node] == 0)
    stops = np.bincount(homes[[isinstance(p, Stop) for p in places]], minlength=first_node)
    hub = int(np.lexsort((sizes, stops * (sizes > 0)))[-1])
    cost, before, _ = csgraph.dijkstra(
        graph, indices=[hub], min_only=True, return_predecessors=True
    )
    opened = rights == Access.PUBLIC
    for place, at in zip(places, homes.tolist(), strict=True):
        is_stop = isinstance(place, Stop)
        opened[at] |= is_stop
        while at != hub and cost[at] < (_PRIVATE if is_stop else np.inf):
            opened[at] = True
            if not is_stop and at < first_node:
                opened[node[touching == at] + first_node] = True  # Its gates, to drive out again.
            at = before[at]
    return streets.without(~opened[piece], [g for g in gates if not opened[first_node + g.node]])


def _segments_of(streets: Streets, access: Ints, places: Sequence[Place]) -> list[int]:
    """The segment that each place would be served on."""
    starts = streets.stoppable(streets.starts)
    public, for_stops, for_schools = (
        Segments(streets.roads, starts[chosen])
        for chosen in (
            access[starts] == 0,
            access[starts] == Access.DESTINATION,
            access[starts] > 0,
        )
    )
    found = []
    for place, point in zip(places, positions(places), strict=True):
        usual = public.nearest(point)
        other = (for_stops if isinstance(place, Stop) else for_schools).nearest(point)
        found.append((other if other.metres + _RATHER_PUBLIC < usual.metres else usual).segment)
    return found

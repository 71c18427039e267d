"""Which of the roads that are not for through traffic these places need."""

from collections.abc import Iterator, Sequence

import numpy as np

from busplanner.model.driving import Driving
from busplanner.model.network import RoadMap
from busplanner.model.places import Place, Stop
from busplanner.model.signs import Access, Barrier
from busplanner.model.units import Flags, Ints
from busplanner.travel.snapping import Segments
from busplanner.travel.streets import Streets, fitting_streets
from busplanner.travel.times import positions

_RATHER_PUBLIC = 15
"""Metres by which a public road may be further from a place, and still be its road."""

_COSTS = np.array([1e-6, 1, 1e6])
"""Of a segment or a gate, by its `Access`."""


def streets_for(roads: RoadMap, driving: Driving, places: Sequence[Place]) -> Streets:
    """The public roads, and the other roads and gates that lead to the places and away again.

    Such roads open in zones that hang together. Only a school or the depot opens what is private.
    """
    streets, signs = fitting_streets(roads, driving), roads.signs
    gates = [b for b in signs.barriers if Access.PUBLIC < b.access < Access.CLOSED] if signs else []
    if signs is None or not (gates or signs.access.any()):
        return streets
    access = signs.access[roads.roads.line_at()]
    homes = _segments_of(streets, access, places)
    parts = streets.without(access != Access.PUBLIC, gates).parts()
    is_whole = (access[homes] == Access.PUBLIC) & (parts[homes] == parts[homes + 1])
    served = np.bincount(parts[homes[is_whole]], minlength=parts.max() + 1)
    hub = parts == np.lexsort((np.bincount(parts), served))[-1]
    outside = [(p, int(h)) for p, h in zip(places, homes, strict=True) if not hub[h : h + 2].all()]
    used = np.array(
        [*_segments_to(streets, access, gates, hub, outside)] if outside else [], np.int64
    )

    opened = access == Access.PUBLIC
    for right in set(access[used].tolist()) - {Access.PUBLIC}:
        zones = streets.without(access != right, gates).parts(both_ways=True)
        opened |= (access == right) & np.isin(zones, zones[used[access[used] == right]])
    passed = set(streets.nodes[np.r_[used, used + 1]].tolist())
    return streets.without(~opened, [gate for gate in gates if gate.node not in passed])


def _segments_of(streets: Streets, access: Ints, places: Sequence[Place]) -> Ints:
    """The segment that each place would be served on."""
    starts = streets.stoppable(streets.starts)
    rights = access[starts]
    public, for_stops, for_schools = (
        Segments(streets.roads, starts[chosen])
        for chosen in (
            rights == Access.PUBLIC,
            rights == Access.DESTINATION,
            rights > Access.PUBLIC,
        )
    )
    found = []
    for place, point in zip(places, positions(places), strict=True):
        usual = public.nearest(point)
        other = (for_stops if isinstance(place, Stop) else for_schools).nearest(point)
        found.append((other if other.metres + _RATHER_PUBLIC < usual.metres else usual).segment)
    return np.array(found, np.int64)


def _segments_to(
    streets: Streets,
    access: Ints,
    gates: list[Barrier],
    hub: Flags,
    outside: list[tuple[Place, int]],
) -> Iterator[int]:
    """The ways from the hub to these places' segments, and back, that use the least of the rest."""
    from scipy.sparse import csgraph, csr_array  # slow to import, and only maps need it

    nodes, size = streets.nodes, int(streets.nodes.max()) + 1
    segments, tails, heads = streets.arcs()
    tolls = np.zeros(max(size, len(nodes)))
    tolls[[gate.node for gate in gates]] = _COSTS[[gate.access for gate in gates]]
    costs = _COSTS[access[segments]] + tolls[tails] + tolls[heads]
    order = np.argsort(costs, kind="stable")
    pairs, cheapest = np.unique((tails * size + heads)[order], return_index=True)
    segments, costs = segments[order][cheapest], costs[order][cheapest]
    graph = csr_array((costs, np.divmod(pairs, size)), shape=(size, size))
    for way, inward in ((graph, True), (csr_array(graph.T), False)):
        sources = np.unique(nodes[hub])
        cost, before, _ = csgraph.dijkstra(
            way, indices=sources, min_only=True, return_predecessors=True
        )
        for place, home in outside:
            ends = [int(nodes[home + (k == inward)]) for k in (0, 1) if streets.speeds[home, k]]
            node = min(ends, key=cost.__getitem__, default=int(nodes[home]))
            if cost[node] < (_COSTS[Access.PRIVATE] if isinstance(place, Stop) else np.inf):
                yield home
                while (nearer := int(before[node])) >= 0:
                    pair = nearer * size + node if inward else node * size + nearer
                    yield int(segments[np.searchsorted(pairs, pair)])
                    node = nearer
            elif access[home] == Access.DESTINATION:
                yield home

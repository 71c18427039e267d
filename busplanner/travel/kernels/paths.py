"""Shortest paths. SciPy has them too, but holds the GIL and cannot stop at a target."""

from typing import NamedTuple

from busplanner.jit import kernel
from busplanner.model.units import NO_LINK, Ints


class Arcs(NamedTuple):
    """A directed graph: the arcs `first[u]` to `first[u + 1]` leave node u."""

    first: Ints
    head: Ints
    ticks: Ints


class Search(NamedTuple):
    """One thread's scratch space: a node's time and the arc into it, and a binary heap."""

    time: Ints
    arc_in: Ints
    heap_time: Ints
    heap_node: Ints


@kernel
def dijkstra(arcs: Arcs, search: Search, source: int, wanted: Ints, count: int) -> None:
    """Settle nodes from `source` until their `wanted` values add up to `count`."""
    time, heap_time, heap_node = search.time, search.heap_time, search.heap_node
    for u in range(len(time)):
        time[u] = NO_LINK
    time[source] = heap_time[0] = 0
    heap_node[0] = source
    size = 1
    while size and count > 0:
        now, u = heap_time[0], heap_node[0]
        size -= 1
        _sink(heap_time, heap_node, size)
        if now > time[u]:
            continue
        count -= wanted[u]
        for arc in range(arcs.first[u], arcs.first[u + 1]):
            v, then = arcs.head[arc], now + arcs.ticks[arc]
            if then < time[v]:
                time[v], search.arc_in[v] = then, arc
                _rise(heap_time, heap_node, size, then, v)
                size += 1


@kernel
def _sink(heap_time: Ints, heap_node: Ints, size: int) -> None:
    """Put the entry just past the heap's end where the root was, and let it sink."""
    time, node = heap_time[size], heap_node[size]
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and heap_time[child + 1] < heap_time[child]:
            child += 1
        if heap_time[child] >= time:
            break
        heap_time[at], heap_node[at] = heap_time[child], heap_node[child]
        at = child
    heap_time[at], heap_node[at] = time, node


@kernel
def walk_back(arc_in: Ints, tails: Ints, node: int, root: int, out: Ints) -> int:
    """Write the nodes from a settled one back to the search's root, and return how many."""
    count = 0
    while node != root:
        out[count] = node
        count += 1
        node = tails[arc_in[node]]
    return count


@kernel
def close_paths(ticks: Ints, spare_row: Ints, cancel: Ints) -> None:
    """Lower every entry to the quickest way through others (Floyd and Warshall), in place."""
    size = len(ticks)
    for via in range(size):
        if cancel[0]:
            return
        for v in range(size):
            spare_row[v] = ticks[via, v]
        for u in range(size):
            row, first_leg = ticks[u], ticks[u, via]
            if first_leg < NO_LINK:
                for v in range(size):
                    row[v] = min(row[v], first_leg + spare_row[v])


@kernel
def spread(arcs: Arcs, search: Search, source: int, most: int) -> int:
    """Settle the nodes within `most` of `source`, list them in `arc_in`, and return how many.

    `time` must be `NO_LINK` everywhere before; the caller puts that back for the listed nodes.
    """
    time, heap_time, heap_node = search.time, search.heap_time, search.heap_node
    time[source] = heap_time[0] = 0
    heap_node[0] = source
    size, count = 1, 0
    while size:
        now, u = heap_time[0], heap_node[0]
        size -= 1
        _sink(heap_time, heap_node, size)
        if now > time[u]:
            continue
        search.arc_in[count] = u
        count += 1
        for arc in range(arcs.first[u], arcs.first[u + 1]):
            v, then = arcs.head[arc], now + arcs.ticks[arc]
            if then < time[v] and then <= most:
                time[v] = then
                _rise(heap_time, heap_node, size, then, v)
                size += 1
    return count


@kernel
def _rise(heap_time: Ints, heap_node: Ints, at: int, time: int, node: int) -> None:
    """Put an entry at the heap's end, and let it rise."""
    while at and heap_time[(at - 1) // 2] > time:
        parent = (at - 1) // 2
        heap_time[at], heap_node[at] = heap_time[parent], heap_node[parent]
        at = parent
    heap_time[at], heap_node[at] = time, node

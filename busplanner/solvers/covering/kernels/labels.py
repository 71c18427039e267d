"""The most profitable ng-routes, by labelling in order of load.

An ng-route may call at a stop again, but only after passing a stop that does not *remember* it.
Every true route is one, so the best ng-route bounds the best route.

A label is a path from the school. One that is no later, no less profitable and remembers no more
than another at the same stop dominates it; its load is no greater, since loads come in order. Each
stop has a table of the best label for every memory and every bucket of regret, which makes the
test of a new label a single look-up.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from busplanner.jit import kernel
from busplanner.model.units import NO_LINK, Ints

NOTHING = -NO_LINK
HALF_BITS = 7
PROFIT, LEAVE, MEMORY, VISITS, NODE, TAKE, PARENT = range(7)
BUCKET = NODE
"""Until a label is filed, it holds its bucket in place of its node."""


class Graph(NamedTuple):
    """`[v, u]` is the leg from u to v. `gain` is per child, and `toll` is paid for each leg.

    A visit takes `least_take` to `demand` children, and weighs that many or, without
    `weighs_children`, 1.
    """

    detour_to: Ints
    toll_to: Ints
    gain: Ints
    allowance: Ints
    least_take: Ints
    demand: Ints
    weighs_children: bool
    max_stops: int
    dwell: int
    dwell_per_child: int


class Memory(NamedTuple):
    """`bit[v, w]` is the bit with which v remembers w, or 0.

    `carry[pair[v, u], half]` turns each half of a memory at u into the memory at v.
    """

    bit: Ints
    pair: Ints
    carry: NDArray[np.uint16]


class Table(NamedTuple):
    """The profit and regret of the best label, by stop, memory, visits made and bucket of regret.

    Only the bits in `mask[v]` count, and visits only if `depth` is over 1. A mask that leaves bits
    out makes the labelling a heuristic, and so does a `coarse` table, to which all regrets in a
    bucket are equal.
    """

    entries: Ints
    first_row: Ints
    mask: Ints
    depth: int
    buckets: int
    width: int
    coarse: bool


class Labels(NamedTuple):
    """`rows` holds the labels. `span[load, v]` bounds two runs of one load and stop.

    The first run has the *leaders*, which nothing beats even if memory is ignored. Only they need
    go on to a stop that forgets all they remember. Each run is in order of regret's bucket.

    `best[load, v]` is the most profitable of them, or -1. `fresh` and `tally` are scratch space.
    """

    rows: Ints
    span: Ints
    best: Ints
    fresh: Ints
    tally: Ints


@kernel
def label(graph: Graph, memory: Memory, table: Table, labels: Labels, cancel: Ints) -> int:
    """Make all labels. Returns how many, or -1 if they did not fit or the work was stopped."""
    for row in range(len(table.entries)):
        table.entries[row, PROFIT] = NOTHING
    for column in range(labels.rows.shape[1]):
        labels.rows[0, column] = 0
    labels.span[0, 0, 1] = labels.span[0, 0, 2] = used = 1
    for load in range(1, len(labels.span)):
        for v in range(1, len(graph.gain)):
            fresh = 0
            if graph.gain[v] > 0:
                most = min(graph.demand[v], load) if graph.weighs_children else graph.demand[v]
                for take in range(most, graph.least_take[v] - 1, -1):
                    before = load - (take if graph.weighs_children else 1)
                    fresh = _extend(graph, memory, table, labels, before, v, take, fresh)
                    if fresh < 0 or used + fresh > len(labels.rows) or cancel[0]:
                        return -1
            used = _file(table, labels, load, v, fresh, used)
    return used


@kernel
def _extend(
    graph: Graph,
    memory: Memory,
    table: Table,
    labels: Labels,
    before: int,
    v: int,
    take: int,
    fresh: int,
) -> int:
    """Extend the labels of the load `before` to v. Returns the count of fresh labels, or -1."""
    rows, dwell = labels.rows, graph.dwell + graph.dwell_per_child * take
    per_tick = 1.0 / table.width
    open_end = table.buckets * table.width  # the last bucket has all later labels, in no order
    for u in range(len(graph.gain)):
        latest = graph.allowance[v] - graph.detour_to[v, u]
        if u == v or latest < 0:
            continue
        barred, pair, own = memory.bit[u, v], memory.pair[v, u], memory.bit[v, u]
        gain, later = graph.gain[v] * take - graph.toll_to[v, u], graph.detour_to[v, u] + dwell
        for part in range(2 if pair or barred else 1):
            for parent in range(labels.span[before, u, part], labels.span[before, u, part + 1]):
                if rows[parent, LEAVE] > latest:
                    if min(rows[parent, LEAVE], open_end) - 2 * table.width > latest:
                        break
                    continue
                known, visits = rows[parent, MEMORY], rows[parent, VISITS] + 1
                if known & barred or visits > graph.max_stops:
                    continue
                known = own | memory.carry[pair, 0, known & 127] | memory.carry[pair, 1, known >> 7]
                profit, leave = rows[parent, PROFIT] + gain, rows[parent, LEAVE] + later
                bucket = min(int(leave * per_tick), table.buckets - 1)
                if _is_beaten(table, _cell(table, v, known, visits), bucket, profit, leave):
                    continue
                if fresh == len(labels.fresh):
                    return -1
                _enter(table, v, known, visits, bucket, profit, leave)
                new = labels.fresh[fresh]
                new[PROFIT], new[LEAVE], new[MEMORY], new[VISITS] = profit, leave, known, visits
                new[BUCKET], new[TAKE], new[PARENT] = bucket, take, parent
                fresh += 1
    return fresh


@kernel
def _cell(table: Table, v: int, known: int, visits: int) -> int:
    row = (table.first_row[v] + (known & table.mask[v])) * table.depth
    return int((row + min(visits, table.depth - 1)) * table.buckets)


@kernel
def _is_beaten(table: Table, cell: int, bucket: int, profit: int, leave: int) -> bool:
    """A cell holds the most profitable label of its bucket or an earlier one."""
    entries, at = table.entries, cell + bucket
    if entries[at, PROFIT] < profit:
        return False
    if table.coarse or entries[at, LEAVE] <= leave:
        return True
    return bool(bucket and entries[at - 1, PROFIT] >= profit)


@kernel
def _enter(
    table: Table, v: int, known: int, visits: int, bucket: int, profit: int, leave: int
) -> None:
    """Write a label into the cells of every memory that holds its own."""
    entries, free = table.entries, table.mask[v] & ~known
    more = 0
    while True:
        wrote = False
        for made in range(min(visits, table.depth - 1), table.depth):
            first = _cell(table, v, known | more, made)
            for at in range(first + bucket, first + table.buckets):
                held = entries[at, PROFIT]
                if held > profit or (held == profit and entries[at, LEAVE] <= leave):
                    break
                entries[at, PROFIT], entries[at, LEAVE], wrote = profit, leave, True
        if more and not wrote:
            # What holds this cell holds those of larger memories too: skip the next run of them.
            more |= free & ((more & -more) - 1)
        more = (more - free) & free
        if more == 0:
            return


@kernel
def _is_outdone(table: Table, v: int, known: int, new: Ints) -> bool:
    """Whether some other label with no more than this memory beats a fresh label."""
    cell = _cell(table, v, known, new[VISITS])
    held = table.entries[cell + new[BUCKET]]
    if held[PROFIT] == new[PROFIT] and held[LEAVE] == new[LEAVE]:
        return False
    return _is_beaten(table, cell, new[BUCKET], new[PROFIT], new[LEAVE])


@kernel
def _file(table: Table, labels: Labels, load: int, v: int, fresh: int, used: int) -> int:
    """Store the fresh labels that no later one has beaten. Returns the new count of labels."""
    tally, buckets = labels.tally, table.buckets
    for key in range(2 * buckets + 1):
        tally[key] = 0
    for k in range(fresh):
        new = labels.fresh[k]
        if _is_outdone(table, v, new[MEMORY], new):
            new[TAKE] = 0
        else:
            new[BUCKET] += buckets * _is_outdone(table, v, table.mask[v], new)
            tally[new[BUCKET] + 1] += 1
    for key in range(2 * buckets):
        tally[key + 1] += tally[key]
    for part in range(3):
        labels.span[load, v, part] = used + tally[part * buckets]
    best = -1
    for k in range(fresh):
        new = labels.fresh[k]
        if new[TAKE]:
            row = used + tally[new[BUCKET]]
            tally[new[BUCKET]] += 1
            for column in range(len(new)):
                labels.rows[row, column] = new[column]
            labels.rows[row, NODE] = v
            if best < 0 or new[PROFIT] > labels.rows[best, PROFIT]:
                best = row
    labels.best[load, v] = best
    return int(labels.span[load, v, 2])

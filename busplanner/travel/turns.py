"""How a bus may go on at the end of each link, and what that costs."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from busplanner.model.driving import Driving
from busplanner.model.network import RoadKind
from busplanner.model.units import Floats, Ints
from busplanner.travel.links import Links, in_ticks
from busplanner.travel.streets import strong_parts

Row = tuple[int, ...]

_A_TURN = np.radians(45)


class Turns(NamedTuple):
    """A state is a link that has just been driven. A turn leads from state `tail` to state `head`.

    The first states are the links themselves. Further ones stand for a link that was reached part
    of the way through a restriction. `restricted` lists the nodes that restrictions pass.
    """

    link_of: Ints
    tail: Ints
    head: Ints
    ticks: Ints
    restricted: Ints


def turns_of(links: Links, driving: Driving, stop_nodes: Ints) -> Turns:
    """A bus turns round at a dead end or, in twice the time, at a junction that is not a stop.

    Where it could never come back otherwise, it may turn anywhere; at a stop, in thrice the time.
    """
    opened = np.flatnonzero(links.is_open)
    leaving = opened[np.argsort(links.tail[opened], kind="stable")]
    first = np.searchsorted(links.tail[leaving], np.arange(links.node_count + 1))
    counts = np.diff(first)[links.head[opened]]
    tail = np.repeat(opened, counts)
    within = np.arange(len(tail)) - np.repeat(np.cumsum(counts) - counts, counts)
    head = leaving[first[links.head[tail]] + within]

    def onward(link: int) -> list[int]:
        node = links.head[link]
        return list(leaving[first[node] : first[node + 1]].tolist())

    banned, restricted = set[Row](), []
    ways: dict[Row, set[int]] = defaultdict(set)
    for row, only in _restrictions(links):
        restricted += links.head[list(row[:-1])].tolist()
        if only:
            for k in range(1, len(row)):
                ways[row[:k]].add(row[k])
        else:
            banned.add(row)
    for start, allowed in ways.items():
        banned.update((*start, link) for link in onward(start[-1]) if link not in allowed)

    pairs = [a * len(links) + b for a, b in (row for row in banned if len(row) == 2)]
    kept = ~np.isin(tail * len(links) + head, pairs)
    tail, head = tail[kept], head[kept]
    node, is_back = links.head[tail], head == links.back[tail]
    is_dead_end = np.bincount(tail[~is_back], minlength=len(links))[tail] == 0
    at_stop = np.isin(node, stop_nodes)
    has_room = (np.bincount(links.head, minlength=links.node_count)[node] > 2) & ~at_stop
    kept = ~is_back | is_dead_end | has_room
    parts = strong_parts(tail[kept], head[kept], len(links))
    kept |= parts[tail] != parts[head]
    seconds = _delays(links, driving, tail, head)
    effort = np.where(is_dead_end, 1, 2 + at_stop)
    seconds[is_back] = driving.delay("turn_round") * effort[is_back]
    turns = Turns(
        np.arange(len(links)),
        tail[kept],
        head[kept],
        in_ticks(seconds[kept]),
        np.array(restricted, np.int64),
    )
    return _with_memory(turns, {row for row in banned if len(row) > 2})


def _delays(links: Links, driving: Driving, tail: Ints, head: Ints) -> Floats:
    """A map without signs has speeds that count the junctions in."""
    signs = links.roads.signs
    if signs is None:
        return np.zeros(len(tail))
    node, kinds = links.head[tail], links.roads.kinds[links.road_at[links.first]]
    arms = np.bincount(links.head, minlength=links.node_count)[node]
    streets = np.bincount(links.head, kinds < RoadKind.SERVICE, links.node_count)[node]
    chief = np.full(links.node_count, int(RoadKind.SERVICE))
    np.minimum.at(chief, links.head, kinds)
    angle = (links.heading(head, False) - links.heading(tail, True) + np.pi) % (2 * np.pi) - np.pi
    turns = (arms > 2) & (np.abs(angle) > _A_TURN)
    causes = {
        "junction": (streets > 2) & (kinds[tail] != RoadKind.MOTORWAY),
        "give_way": (arms > 2) & (kinds[tail] > chief[node]),
        "turn": turns,
        "across": turns & ((angle > 0) != signs.keeps_left) & links.is_open[links.back[tail]],
    }
    return np.asarray(np.array([driving.delay(c) for c in causes], float) @ [*causes.values()])


def _restrictions(links: Links) -> Iterator[tuple[Row, bool]]:
    """Each restriction as a row of links. One that leads onto a closed road is void."""
    roads = links.roads
    turns = roads.signs.turns if roads.signs else ()
    named = np.isin(roads.nodes, [node for turn in turns for node in turn.nodes])
    starts = np.flatnonzero(named[:-1] & named[1:] & (np.diff(roads.roads.line_at()) == 0))
    pieces = len(links) // 2
    over: dict[Row, list[int]] = {}
    for start, low, high in zip(
        starts, *np.searchsorted(links.origin, [starts, starts + 1]), strict=True
    ):
        first, last = np.searchsorted(links.first[:pieces], [low, high - 1], "right") - 1
        if first >= 0 and links.last[first] > low:
            a, b = roads.nodes[start : start + 2].tolist()
            over[a, b] = list(range(first, last + 1))
            over[b, a] = [link + pieces for link in reversed(over[a, b])]
    for turn in turns:
        steps = [over.get(pair, []) for pair in itertools.pairwise(turn.nodes)]
        if all(steps):
            row = itertools.chain(steps[0][-1:], *steps[1:-1], steps[-1][:1])
            driven = tuple(link for link, _ in itertools.groupby(row))
            if len(driven) > 1 and links.is_open[list(driven)].all():
                yield driven, turn.only


def _with_memory(turns: Turns, banned: set[Row]) -> Turns:
    """Add a state for each beginning of a banned row, as Aho and Corasick match words."""
    if not banned:
        return turns
    beginnings = sorted({row[:k] for row in banned for k in range(2, len(row))})
    state = {row: len(turns.link_of) + k for k, row in enumerate(beginnings)}
    heads, added = turns.head.copy(), []
    for row in [*{row[:1] for row in banned}, *beginnings]:
        for arc in range(*np.searchsorted(turns.tail, [row[-1], row[-1] + 1])):
            link = int(turns.head[arc])
            endings = [(*row[k:], link) for k in range(len(row))]
            target = next((state[ending] for ending in endings if ending in state), link)
            if len(row) == 1:
                heads[arc] = target
            elif banned.isdisjoint(endings):
                added.append((state[row], target, turns.ticks[arc]))
    tail, head, ticks = np.array(added, np.int64).reshape(-1, 3).T
    return Turns(
        np.r_[turns.link_of, [row[-1] for row in beginnings]],
        np.r_[turns.tail, tail],
        np.r_[heads, head],
        np.r_[turns.ticks, ticks],
        turns.restricted,
    )

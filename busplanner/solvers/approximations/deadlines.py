"""Algorithms 2 and 3: orienteering under a delay factor, and with deadlines.

Both count distances in whole steps: in units where those do, and else in the finest step of the
network.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from busplanner.model.units import TICKS
from busplanner.solvers.approximations.routine import (
    Path,
    alpha_of,
    as_guarantee,
    best_path,
    on_time,
)
from busplanner.solvers.instance import UNLIMITED
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.orienteering.story import Story, number
from busplanner.solvers.run import Outcome, Run


def delay_rings(quest: Quest, run: Run) -> Outcome:
    """Within 4Mα of the best profit, with M = 4 + ⌈log₂(R / (R − 1))⌉; exact for R = 1.

    Theorem 2.7.2. It needs a symmetric metric. Stops at distance 0 are served first.
    """
    story, ratio = Story(quest, run), Fraction(str(quest.problem.settings.max_ratio))
    if ratio == 1:
        path = _along_shortest_paths(quest, quest.stops)
        story.tell(
            "With R = 1 a bus may take only shortest paths. They form an acyclic graph.",
            labels=story.profits(quest.stops),
        )
        story.tell(
            f"One pass outwards finds its best path: a profit of {number(path.profit)}.",
            [path.nodes],
        )
        return _outcome(quest, path.nodes, story, Fraction(1), is_exact=True)
    step, spacing = _step(quest), 4 + (math.ceil(ratio / (ratio - 1)) - 1).bit_length()
    rings = _classes({v: int(quest.drive[0, v]) // step for v in quest.stops})
    before = min(rings.keys() - {0}, default=1) - 1
    story.tell(
        "Sort the stops into rings by their distance from the start, "
        "each twice as far as the last.",
        labels={v: f"ring {max(i - before, 0)}" for i, ring in rings.items() for v in ring},
    )
    at_start, best, done = rings.pop(0, []), {}, 0
    for i, ring in rings.items():
        excess = math.floor((ratio - 1) * step * Fraction(2**i, 4))
        best[i] = _within_excess(quest, ring, excess, run, quest.size - done)
        done += len(ring)
        caption = (
            f"The best route through ring {i - before} with a detour "
            f"of at most {story.time(excess)}"
        )
        story.tell(f"{caption} has a profit of {number(best[i].profit)}.", [best[i].nodes], ring)
    chains = [[v for i in best if i % spacing == j for v in best[i].nodes] for j in range(spacing)]
    chain = max(chains, key=quest.profit_of)
    story.tell(
        f"Routes whose rings are M = {spacing} apart can be driven one after another, in time. "
        "This is the best such chain.",
        [at_start + chain],
    )
    alpha = alpha_of(best.values())
    symmetric = (quest.drive[:-1, :-1] == quest.drive[:-1, :-1].T).all()
    return _outcome(
        quest, at_start + chain, story, 4 * spacing * alpha if alpha and symmetric else None
    )


def deadline_classes(quest: Quest, run: Run) -> Outcome:
    """Within 2Mα of the best profit, where M classes hold a stop (Theorem 2.7.4, Corollary 2.7.5).

    It needs a metric. A stop with no deadline gets the longest that a route could take.
    """
    story, step = Story(quest, run), _step(quest)
    spare = np.minimum(quest.latest, quest.horizon) - quest.drive[0]
    classes = _classes({v: int(spare[v]) // step for v in quest.stops})
    story.tell(
        "Each stop shows how long it can wait beyond the direct drive. Sort them into classes, in "
        "each of which that time at most doubles.",
        labels={v: story.time(spare[v]) for v in quest.stops},
    )
    best, done = {}, 0
    for place, (i, members) in enumerate(classes.items(), 1):
        if i:
            excess = step * 2 ** (i - 1)
            best[i] = _within_excess(quest, members, excess, run, quest.size - done)
            how = f"all can wait {story.time(excess)}, so any route with that detour is in time"
        else:
            best[i] = _along_shortest_paths(quest, members)
            how = "none can wait, so only shortest paths do"
        done += len(members)
        story.tell(
            f"In class {place} {how}. The best has a profit of {number(best[i].profit)}.",
            [best[i].nodes],
            members,
        )
    nodes = max(best.values(), key=lambda path: path.profit, default=Path([], 0, 0)).nodes
    story.tell("Take the best route of any class.", [nodes])
    alpha = alpha_of(best.values())
    return _outcome(quest, nodes, story, alpha and 2 * max(len(classes), 1) * alpha)


def _step(quest: Quest) -> int:
    return math.gcd(quest.time_grid, TICKS)


def _classes(values: dict[int, int]) -> dict[int, list[int]]:
    """Class i holds the nodes whose value is from 2^(i−1) up to, but without, 2^i."""
    classes = defaultdict(list)
    for node, value in values.items():
        classes[max(value, 0).bit_length()].append(node)
    return dict(sorted(classes.items()))


def _within_excess(quest: Quest, nodes: list[int], excess: int, run: Run, calls_left: int) -> Path:
    """Over each last stop, the best route with at most this detour that can end in time."""
    best, bound = Path([], 0, 0), 0
    plain = replace(quest, latest=np.full_like(quest.latest, UNLIMITED))
    for number_, last in enumerate(nodes):
        direct, own = int(quest.drive[0, last]), int(quest.profit[last])
        limit = min(direct + excess, quest.limit - int(quest.drive[last, -1]))
        if best.nodes and run.is_over():
            return best._replace(bound=sum(quest.profit[nodes].tolist()))
        if limit >= direct:
            others = [v for v in nodes if v != last]
            path = best_path(plain, others, run, 1 / (calls_left - number_), end=(last, limit))
            bound = max(bound, path.bound + own)
            if path.profit + own > best.profit:
                best = Path([*path.nodes, last], path.profit + own, 0)
    return best._replace(bound=bound)


def _along_shortest_paths(quest: Quest, nodes: Sequence[int]) -> Path:
    """The best route on which every stop is reached directly, and the end in time."""
    direct = quest.drive[0, nodes]
    leads = direct[:, None] + quest.drive[np.ix_(nodes, nodes)] == direct
    gains, before = np.zeros(len(nodes), np.int64), [-1] * len(nodes)
    for k in np.lexsort((leads.sum(axis=0), direct)).tolist():
        options = np.where(leads[:, k], gains, 0)
        before[k] = int(options.argmax()) if options.any() else -1
        gains[k] = options.max() + quest.profit[nodes[k]]
    gains[direct + quest.drive[nodes, -1] > quest.limit] = 0
    route, k = [], int(gains.argmax()) if gains.any() else -1
    while k >= 0:
        route.append(nodes[k])
        k = before[k]
    return Path(route[::-1], int(gains.max(initial=0)), int(gains.max(initial=0)))


def _outcome(
    quest: Quest, nodes: list[int], story: Story, factor: Fraction | None, is_exact: bool = False
) -> Outcome:
    kept = on_time(quest, nodes)
    tours = quest.alone(kept)
    if not (factor and quest.is_metric and kept == nodes):
        return Outcome(tours, steps=story.steps)
    return Outcome(
        tours, quest.score(tours)[0] if is_exact else None, as_guarantee(factor), steps=story.steps
    )

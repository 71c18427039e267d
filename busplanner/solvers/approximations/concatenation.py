"""Theorem 3.1.6: the shortest longest round trip, by way of the fewest round trips."""

import math
from dataclasses import replace

import numpy as np

from busplanner.solvers.approximations.greedy import Cover, cover
from busplanner.solvers.instance import Tour
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.orienteering.story import Story
from busplanner.solvers.run import Outcome, Run


def dvrp_d_by_dvrp(quest: Quest, run: Run) -> Outcome:
    """At most ⌈α⌉ times the optimum, where `greedy-cover` proved the factor α.

    A limit at which the cover has over α·N tours is below the optimum for N buses. The search
    keeps one such limit and one that passes, until they meet; then ⌈α⌉ tours are joined at a time.
    """
    buses, grid, story = len(quest.seats), quest.time_grid, Story(quest, run)
    alone = [quest.whole([v]) for v in quest.stops]
    failing = max(map(quest.duration, alone)) - grid
    passing, finished = sum(map(quest.duration, alone)), True
    best = Cover([quest.whole(quest.stops)], None)
    while passing - failing > grid and finished:
        limit = failing + max((passing - failing) // grid // 2, 1) * grid
        share = 1 / (1 + math.log2((passing - failing) / grid))
        limited = replace(quest, latest=np.full_like(quest.latest, limit))
        found = cover(limited, run.part(share), Story(limited, replace(run, steps=False)))
        passes = found.factor is None or len(found.tours) <= found.factor * buses
        verdict = "which passes" if passes else "so the optimum is longer"
        story.tell(
            f"With a limit of {story.time(limit)}, "
            f"greedy-cover needs {len(found.tours)} round trips. "
            f"Its factor allows {math.floor((found.factor or 0) * buses)} "
            f"for {buses} buses, {verdict}.",
            [[node for node, _ in tour] for tour in found.tours],
        )
        if passes:
            best = found
            passing = max(min(limit, max(map(quest.duration, found.tours))), failing + grid)
        else:
            failing = limit
        finished = not run.is_over() or passing - failing <= grid
    tours = _joined(quest, best.tours, buses)
    story.tell(
        "Join the round trips of the lowest limit that passed, "
        f"up to {-(-len(best.tours) // buses)} "
        "for each bus. A bus drives from one to the next directly.",
        [[node for node, _ in tour] for tour in tours],
    )
    drive = quest.drive
    shortcuts_help = (drive[1:-1, 1:-1] <= drive[1:-1, [-1]] + drive[0, 1:-1]).all()
    if not (quest.is_metric and shortcuts_help) or (quest.per_child and quest.splittable.any()):
        return Outcome(tours, steps=story.steps)
    factor = math.ceil(best.factor or 1) if finished else None
    return Outcome(tours, failing + grid, factor, in_order=True, steps=story.steps)


def _joined(quest: Quest, tours: list[Tour], buses: int) -> list[Tour]:
    """The tours are dealt out to the buses, the longest first."""
    tours = sorted(tours, key=quest.duration, reverse=True)
    return [sum(tours[bus::buses], ()) for bus in range(min(buses, len(tours)))]

"""Stretching every drive by one factor."""

from dataclasses import replace

import numpy as np

from busplanner.model.places import Direction
from busplanner.model.tree import Tree, as_matrix
from busplanner.model.units import NO_LINK, TICKS, Ints
from busplanner.travel.times import TravelTimes

_STEP = TICKS // 10


def paced(ticks: Ints, pace: float) -> Ints:
    """Rounded up to a tenth of a second, which keeps the triangle inequality."""
    if pace == 1:
        return ticks
    linked = np.where(ticks < NO_LINK, ticks, 0)
    steps = -(-linked * round(pace * 1000) // (1000 * _STEP))
    return np.where(ticks < NO_LINK, steps * _STEP, NO_LINK)


def paced_times(times: TravelTimes, pace: float) -> TravelTimes:
    """The same paths, at another pace."""
    if pace == 1:
        return times

    def tree_for(direction: Direction) -> Tree | None:
        tree = times.tree_for(direction)
        return tree and replace(tree, depth=paced(np.array(tree.depth), pace).tolist())

    note = f"Every drive is taken to last {pace:g} times as long as the network says."
    ticks = paced(as_matrix(times.ticks), pace)
    return replace(times, ticks=ticks, tree_for=tree_for, notes=(*times.notes, note))

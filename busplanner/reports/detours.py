"""Which routes a change to the roads affects."""

from collections.abc import Sequence

import numpy as np

from busplanner.model.result import Result
from busplanner.model.units import Floats, format_amount

Drawn = tuple[Result, Sequence[Floats]]
"""A plan's result, with each route's path."""


def detours(before: Drawn, after: Drawn) -> list[str]:
    """A sentence for each route of one plan that takes another way or another time."""
    lines = []
    for old, new, was, now in zip(
        before[0].routes, after[0].routes, before[1], after[1], strict=True
    ):
        name = new.title
        more, moved = new.duration - old.duration, not np.array_equal(was, now)
        time = f"{format_amount(abs(more), True)} {'longer' if more > 0 else 'less'}"
        if len(new.stops) < len(old.stops):
            lines.append(f"{name} cannot reach all of its stops.")
        elif moved:
            lines.append(f"{name} goes another way{f', and takes {time}' * (abs(more) >= 1)}.")
        elif abs(more) >= 1:
            lines.append(f"{name} takes {time}.")
    return lines or ["No route changes."]

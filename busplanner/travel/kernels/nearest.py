"""The nearest point on any of many line segments."""

import math

from busplanner.jit import kernel
from busplanner.model.units import Floats


@kernel
def nearest_segment(ends: Floats, x: float, y: float, x_scale: float) -> tuple[int, float, float]:
    """The row `x0, y0, x1, y1` nearest to x, y, the share of the way along it, and the distance.

    Differences in x count `x_scale` times.
    """
    found, found_share, least = 0, 0.0, math.inf
    for k in range(len(ends)):
        y0, y1 = ends[k, 1] - y, ends[k, 3] - y
        if y0 * y1 > 0 and min(y0 * y0, y1 * y1) >= least:
            continue
        x0, x1 = (ends[k, 0] - x) * x_scale, (ends[k, 2] - x) * x_scale
        dx, dy = x1 - x0, y1 - y0
        squared = dx * dx + dy * dy
        share = min(max(-(x0 * dx + y0 * dy) / squared, 0.0), 1.0) if squared else 0.0
        gap = (x0 + share * dx) ** 2 + (y0 + share * dy) ** 2
        if gap < least:
            found, found_share, least = k, share, gap
    return found, found_share, math.sqrt(least)

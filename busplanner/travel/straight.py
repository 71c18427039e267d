"""Times estimated from straight lines."""

import numpy as np

from busplanner.errors import InputError
from busplanner.model.globe import format_metres, metres_between
from busplanner.model.network import StraightLines
from busplanner.model.places import Place
from busplanner.model.units import LONGEST, TICKS
from busplanner.travel.times import TravelTimes, positions
from busplanner.travel.tsplib import rounded_distances

TOO_FAR = 500_000
"""Metres from the school past which a stop is surely a mistake."""

_STEPS_PER_SECOND = 10


def straight_times(
    lines: StraightLines, places: tuple[Place, ...], geographic: bool
) -> TravelTimes:
    """Lengths are rounded up, which keeps the triangle inequality."""
    points = positions(places)
    ticks = np.empty((len(points), len(points)), np.int64)
    if lines.block_speed and not geographic:
        if np.ptp(points, axis=0).sum() / lines.block_speed > LONGEST:
            raise InputError(f"x and y span a drive of more than {LONGEST:,} s. Check them.")
        for row, point in enumerate(points):
            seconds = np.abs(points - point).sum(axis=1) / lines.block_speed
            ticks[row] = np.ceil(seconds * TICKS - 1e-4)
        return TravelTimes(places, ticks)
    if not geographic:
        if np.ptp(points, axis=0).max() > LONGEST / 2:
            raise InputError(f"x and y span more than {LONGEST // 2:,} units. Use a larger unit.")
        for row, point in enumerate(points):
            if lines.rounding == "none":
                ticks[row] = np.ceil(np.hypot(*(points - point).T) * TICKS - 1e-4)
            else:
                ticks[row] = rounded_distances(point, points, lines.rounding) * TICKS
        np.fill_diagonal(ticks, 0)
        return TravelTimes(places, ticks, as_given=lines.rounding != "none")
    steps_per_metre = lines.detour * 3.6 / lines.km_per_hour * _STEPS_PER_SECOND
    for row, point in enumerate(points):
        steps = np.ceil(metres_between(point, points) * steps_per_metre)
        ticks[row] = steps * (TICKS // _STEPS_PER_SECOND)
    note = (
        f"Times are estimates: straight lines × {lines.detour:g} at {lines.km_per_hour:g} km/h. "
        "Use a road map or a matrix for a real timetable."
    )
    metres = metres_between(points[0], points)
    stranded = {
        places[row].id: f"{format_metres(metres[row])} from the school"
        for row in np.flatnonzero(metres > TOO_FAR).tolist()
    }
    return TravelTimes(places, ticks, (note,), stranded)

"""Times estimated from straight lines."""

import numpy as np

from busplanner.errors import InputError, listing
from busplanner.model.globe import format_metres, metres_between
from busplanner.model.network import StraightLines
from busplanner.model.places import Place
from busplanner.model.units import LONGEST, TICKS
from busplanner.travel.times import TravelTimes, positions

_STEPS_PER_SECOND = 10
_UNUSUAL_FROM, _TOO_FAR = 30_000, 500_000
"""Metres from the school past which a stop may be worth a note, and is surely a mistake."""


def straight_times(
    lines: StraightLines, places: tuple[Place, ...], geographic: bool
) -> TravelTimes:
    """Lengths are rounded up, which keeps the triangle inequality."""
    points = positions(places)
    ticks = np.empty((len(points), len(points)), np.int64)
    if not geographic:
        if np.ptp(points, axis=0).max() > LONGEST / 2:
            raise InputError(f"x and y span more than {LONGEST // 2:,} units. Use a larger unit.")
        for row, point in enumerate(points):
            ticks[row] = np.ceil(np.hypot(*(points - point).T) * TICKS - 1e-4)
        return TravelTimes(places, ticks)
    steps_per_metre = lines.detour * 3.6 / lines.km_per_hour * _STEPS_PER_SECOND
    for row, point in enumerate(points):
        steps = np.ceil(metres_between(point, points) * steps_per_metre)
        ticks[row] = steps * (TICKS // _STEPS_PER_SECOND)
    note = (
        f"Times are estimates: straight lines × {lines.detour:g} at {lines.km_per_hour:g} km/h. "
        "Use a road map or a matrix for a real timetable."
    )
    metres = metres_between(points[0], points)
    swapped = metres_between(points[0], points[:, ::-1])
    unusual = max(_UNUSUAL_FROM, 10 * float(np.median(metres)))
    stranded, remote = {}, []
    for row in np.flatnonzero(metres > min(unusual, _TOO_FAR)).tolist():
        where = f"{format_metres(metres[row])} from the school"
        where += "; lat and lon look swapped" if swapped[row] < metres[row] / 10 else ""
        if metres[row] > _TOO_FAR:
            stranded[places[row].id] = where
        else:
            remote.append(f"{places[row].label} is {where}")
    notes = [f"Check these stops, far from the rest: {listing(remote)}."] if remote else []
    return TravelTimes(places, ticks, (note, *notes), stranded)

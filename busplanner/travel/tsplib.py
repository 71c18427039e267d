"""Distances in the plane by the rules of TSPLIB, which round each leg to a whole number."""

import numpy as np

from busplanner.model.network import Rounding
from busplanner.model.units import Floats

_PI, _RADIUS = 3.141592, 6378.388
"""As TSPLIB defines them. Its published values rest on these very digits."""


def rounded_distances(point: Floats, points: Floats, rounding: Rounding) -> Floats:
    """From one point to each. For `geo`, x is the longitude, in degrees and minutes as DDD.MM."""
    squares = ((points - point) ** 2).sum(axis=1)
    if rounding == "geo":
        (lon, lat), (lons, lats) = _radians(point), _radians(points).T
        q1, q2, q3 = np.cos(lon - lons), np.cos(lat - lats), np.cos(lat + lats)
        angles = np.arccos(np.clip(((1 + q1) * q2 - (1 - q1) * q3) / 2, -1, 1))
        distances: Floats = np.floor(_RADIUS * angles + 1)
    elif rounding == "nearest":
        distances = np.floor(np.sqrt(squares) + 0.5)
    else:
        distances = np.ceil(np.sqrt(squares / 10 if rounding == "att" else squares))
    return distances


def _radians(values: Floats) -> Floats:
    degrees = np.trunc(values)
    radians: Floats = _PI * (degrees + 5 * (values - degrees) / 3) / 180
    return radians

"""Distances on the globe, for points given as longitude and latitude in degrees."""

import math

import numpy as np

from busplanner.model.units import Floats

EARTH_RADIUS = 6_371_000.0
METRES_PER_DEGREE = EARTH_RADIUS * math.pi / 180


def metres_between(a: Floats, b: Floats) -> Floats:
    """Great-circle distances between points on the last axis, broadcast like any arrays."""
    a, b = np.radians(a), np.radians(b)
    half = np.sin((b - a) / 2) ** 2
    chord = half[..., 1] + np.cos(a[..., 1]) * np.cos(b[..., 1]) * half[..., 0]
    metres: Floats = 2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(chord, 1)))
    return metres


def format_metres(metres: float) -> str:
    """`120 m`, `1.4 km`."""
    if metres < 999.5:
        return f"{metres:.0f} m"
    return f"{metres / 1000:,.1f}".removesuffix(".0") + " km"

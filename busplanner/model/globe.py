"""Distances on the globe, for points given as longitude and latitude in degrees."""

import math
import re
from functools import lru_cache

import numpy as np

from busplanner.errors import InputError
from busplanner.model.places import Point
from busplanner.model.units import Floats
from busplanner.model.words import folded

EARTH_RADIUS = 6_371_000.0
METRES_PER_DEGREE = EARTH_RADIUS * math.pi / 180
METRES_IN = {
    **dict.fromkeys(("m", "metre", "metres", "meter", "meters", "metros"), 1.0),
    **dict.fromkeys(("km", "kilometres", "kilometers", "kilometer", "kilometros"), 1000.0),
    **dict.fromkeys(("mi", "mile", "miles", "millas", "milhas", "meilen"), 1609.344),
    **dict.fromkeys(("ft", "feet"), 0.3048),
    **dict.fromkeys(("yd", "yards"), 0.9144),
}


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


@lru_cache(maxsize=1024)
def parse_length(text: str, unit: str | None = None) -> float:
    """Metres for `500 m`, `0,8km` or `0.5 miles`. A bare number is in `unit`, if one is given."""
    plain = re.sub(r"(?<=\d)[ '](?=\d{3})", "", folded(text).strip())
    match = re.fullmatch(r"(\d+(?:[.,]\d*)?|[.,]\d+)\s*([a-z]*)\.?", plain)
    if not match or (match[2] and match[2] not in METRES_IN):
        raise InputError(f"“{text}” is not a length. Write it like 500m, 0.8km or 0.5mi.")
    if re.fullmatch(r"[1-9]\d?[.,]\d{3}", match[1]):
        raise InputError(f"“{text}” can be read two ways. Leave out thousands separators.")
    value = float(match[1].replace(",", "."))
    if value and not (match[2] or unit):
        raise InputError(f"“{text}” needs a unit. Write {match[1]}m, {match[1]}km or {match[1]}mi.")
    return round(value * METRES_IN[match[2] or unit or "m"], 3)


def in_space(points: Floats) -> Floats:
    """Metres from the Earth's centre, in which near points are as far apart as on the ground."""
    lon, lat = np.radians(points.reshape(-1, 2)).T
    ring = np.cos(lat)
    on_sphere: Floats = np.column_stack([ring * np.cos(lon), ring * np.sin(lon), np.sin(lat)])
    return EARTH_RADIUS * on_sphere


def are_apart(one: Point | None, other: Point | None, metres: float) -> bool:
    """Whether both are known, and further from each other than this."""
    if not (one and other) or one == other:
        return False
    return bool(metres_between(np.array(one), np.array(other)) > metres)

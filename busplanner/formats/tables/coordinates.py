"""Coordinates as people write them, and in the systems that surveyors use."""

import math
import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from busplanner.errors import InputError
from busplanner.formats.tables.cells import number_in, quoted
from busplanner.model.places import Point

_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEWOL])?\s*([+-])?\s*{_PART}\s*(?:[°D: ]\s*(?:{_PART}\s*(?:[':] ?| )?\s*"
    rf"(?:(?<=[': ]){_PART}\s*\"?)?)?)?\s*([NSEWOL])?"
)
_SIGNS = str.maketrans(
    {
        **dict.fromkeys("º˚", "°"),
        **dict.fromkeys("\u2032’\u2018\u00b4`", "'"),
        **dict.fromkeys("\u2033”“", '"'),
        **dict.fromkeys("−–", "-"),
    }
)
_CUTS = (r";", r"/", r"\|", r",\s+", r",", r"(?<=[NSEWOL])\s*", r"\s+(?=[NSEWOL])", r"\s+")


class Angle(NamedTuple):
    """Degrees, and the axis that a letter of the compass gives them: `lat`, `lon` or ""."""

    degrees: float
    axis: str = ""


class Pair(NamedTuple):
    """Two coordinates in the order written. `first` is the first one's axis, if the cell tells."""

    a: float
    b: float
    first: str


def angle_in(text: str) -> Angle | None:
    """`47.15`, `47,15 N`, `47°09.3'N` or `S 9° 38' 25"`; None for anything else."""
    if (value := number_in(text)) is not None:
        return Angle(value)
    match = _ANGLE.fullmatch(_plain(text))
    if not match:
        return None
    before, sign, *parts, after = match.groups()
    given = [float(part.replace(",", ".")) for part in parts if part]
    letter = before or after
    if (before and after) or max(given[1:], default=0) >= 60 or any(v % 1 for v in given[:-1]):
        return None
    if letter == "O":
        raise InputError(f"in “{text}”, O is west in French but east in German. Write W or E.")
    degrees = sum(value / 60**k for k, value in enumerate(given))
    negative = sign == "-" or letter in ("S", "W")
    return Angle(-degrees if negative else degrees, letter and ("lat" if letter in "NS" else "lon"))


def parse_angle(text: str, what: str) -> Angle:
    """One coordinate."""
    if (angle := angle_in(text)) is None:
        raise InputError(f"{what} is {quoted(text)}. Write degrees, like 47.155 or 47°09.3'N.")
    return angle


def pair_in(text: str) -> Pair | None:
    """Two coordinates in one cell, or None. `POINT (9.5 47.1)` has the longitude first."""
    plain = _plain(text)
    if point := re.fullmatch(r"POINT\s*Z?\s*\(\s*(\S+)\s+([^\s)]+)[^)]*\)", plain):
        x, y = number_in(point[1]), number_in(point[2])
        return None if x is None or y is None else Pair(x, y, "lon")
    if last := re.search(r"\((-?\d+\.\d+, ?-?\d+\.\d+)\)$", text):
        plain = last[1]
    plain = plain.strip("()[]{} ")
    if len(plain) > 80 or (number_in(plain) is not None and " " not in plain):
        return None
    for cut in (r"\s*[;/|]\s*", r",?\s+", ","):
        parts = [None if " " in part else number_in(part) for part in re.split(cut, plain)]
        if len(parts) == 2 and parts[0] is not None and parts[1] is not None:
            return Pair(parts[0], parts[1], "")
    for cut in _CUTS:
        found = {
            (a, b)
            for gap in re.finditer(cut, plain)
            if (a := angle_in(plain[: gap.start()].strip(" ,")))
            and (b := angle_in(plain[gap.end() :].strip(" ,")))
        }
        if len(found) == 1:
            a, b = found.pop()
            first = a.axis or {"lat": "lon", "lon": "lat"}.get(b.axis, "")
            return None if a.axis and a.axis == b.axis else Pair(a.degrees, b.degrees, first)
    return None


def to_degrees(crs: str) -> Callable[[float, float], Point]:
    """What turns an easting and a northing of this system into longitude and latitude."""
    import pyproj  # slow to import

    # Left on, PROJ would fetch the grids for where the pupils live.
    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    try:
        if not re.search(r"^\d+$|[:\[=]|^WGS ?84$", crs):
            raise ValueError("PROJ would guess at a bare name")
        system = pyproj.CRS.from_user_input(f"EPSG:{crs}" if crs.isdigit() else crs)
        transformer = pyproj.Transformer.from_crs(system, "EPSG:4326", always_xy=True)
    except (pyproj.exceptions.ProjError, ValueError):
        raise InputError(
            f"{quoted(crs)} is no known coordinate system. Name one like EPSG:2056 (--crs)."
        ) from None

    def convert(x: float, y: float) -> Point:
        lon, lat = transformer.transform(x, y)
        if not math.isfinite(lon + lat):
            raise InputError(f"x {x:.10g}, y {y:.10g} lies outside {system.name}.")
        return Point(round(lon, 8), round(lat, 8))

    return convert


def _plain(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text[:200].translate(_SIGNS)).upper()
    return " ".join(plain.replace("''", '"').split())

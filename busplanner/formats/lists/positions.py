"""Where a row is: its coordinates in whatever columns and system, or its address."""

import re
from collections.abc import Mapping

from busplanner.errors import InputError
from busplanner.formats.lists.reading import Reading
from busplanner.formats.tables.cells import is_blank, parse_number, quoted
from busplanner.formats.tables.columns import require
from busplanner.formats.tables.coordinates import pair_in, parse_angle, to_degrees
from busplanner.formats.tables.headings import meaning_of
from busplanner.model.places import Point
from busplanner.model.words import folded


class Positions:
    """Reads the position in the columns whose roles start with `prefix`."""

    def __init__(self, reading: Reading, prefix: str = "") -> None:
        columns, self._swap = reading.columns, reading.choices.swap
        crs = reading.choices.crs or reading.table.sheet.crs
        self._convert = to_degrees(crs) if crs else None
        self._pair, self._first = f"{prefix}coordinates", "lat"
        self._axes = (f"{prefix}lon", f"{prefix}lat")
        if not columns.keys() & {*self._axes, self._pair} and not prefix:
            self._axes = ("x", "y")
        if columns.keys() & {*self._axes} and not (self._pair in columns and self._lacks(columns)):
            require(reading.table, columns, list(self._axes), "A position needs both.")
            self._pair = ""
        elif self._pair in columns:
            self._first = self._order(reading)
        self._sides = {role: side for role in self._axes if (side := _side_of(reading, role))}
        self.given = self._pair in columns or self._axes[0] in columns
        self.geographic = bool(crs) or self._axes[0] != "x"

    def _lacks(self, columns: Mapping[str, int]) -> bool:
        return not columns.keys() >= {*self._axes}

    def of(self, cells: Mapping[str, str], who: str) -> Point | None:
        """The position in a row's cells, if they hold one."""
        texts = [cells.get(role, "") for role in ([self._pair] if self._pair else self._axes)]
        if all(map(is_blank, texts)):
            return None
        if self._pair:
            if (pair := pair_in(texts[0])) is None:
                raise InputError(
                    f"the coordinates of {who} are {quoted(texts[0])}. Write them like 47.15, 9.51."
                )
            x, y = (pair.a, pair.b) if (pair.first or self._first) == "lon" else (pair.b, pair.a)
        elif self.geographic:
            east = parse_angle(texts[0], f"“{self._axes[0]}” of {who}")
            north = parse_angle(texts[1], f"“{self._axes[1]}” of {who}")
            if east.axis == north.axis != "":
                raise InputError(f"both coordinates of {who} are a {east.axis}. Check the letters.")
            east, north = (
                angle._replace(degrees=-abs(angle.degrees))
                if cells.get(f"{role}_side", self._sides.get(role, "")).upper() in ("S", "W")
                else angle
                for angle, role in zip((east, north), self._axes, strict=True)
            )
            crossed = east.axis == "lat" or north.axis == "lon"
            x, y = (north.degrees, east.degrees) if crossed else (east.degrees, north.degrees)
        else:
            x, y = (parse_number(t, f"“{a}” of {who}") for t, a in zip(texts, "xy", strict=True))
        x, y = (y, x) if self._swap else (x, y)
        if self._convert:
            x, y = self._convert(x, y)
        if self.geographic and (abs(y) > 90 or abs(x) > 180):
            remedy = "Write degrees, or name the coordinate system (--crs)."
            if abs(x) <= 90 and abs(y) <= 180:
                remedy = "They look swapped (--swap-coordinates)."
            raise InputError(f"lat {y:.10g}, lon {x:.10g} of {who} is not on the globe. {remedy}")
        return Point(x, y)

    def _order(self, reading: Reading) -> str:
        """The axis that comes first in a shared cell: by its heading, its range, or custom."""
        column = reading.columns[self._pair]
        heading = reading.table.heading(column)
        axes = [n for n in meaning_of(heading).notions if n in ("lat", "lon", "x", "y")]
        pairs = [pair for text in reading.table.sample(column) if (pair := _pair_or_none(text))]
        if len(axes) == 2:
            return "lon" if axes[0] in ("lon", "x") else "lat"
        if self._convert or (pairs and all(abs(pair[0]) > 90 for pair in pairs)):
            return "lon"
        if not self._swap and any(not pair[2] and abs(pair[1]) <= 90 for pair in pairs):
            reading.note(
                f"“{heading}” is read as latitude, then longitude. If it is the other way round, "
                "swap them (--swap-coordinates)."
            )
        return "lat"


def _side_of(reading: Reading, role: str) -> str:
    """`S` or `W` if a heading says so. A next column of such letters gets the role `lat_side`."""
    if (column := reading.columns.get(role)) is None:
        return ""
    letters = {text.upper() for text in reading.table.sample(column + 1)}
    if letters and (letters <= {"N", "S"} or letters <= {"E", "W"}):
        reading.columns[f"{role}_side"] = column + 1
    words = {*re.findall(r"[a-z]+", folded(reading.table.heading(column)))}
    if role.endswith("lat"):
        return "S" if words & {"s", "south", "sud", "sur", "sul"} and "n" not in words else ""
    return "W" if words & {"w", "west", "ouest", "oeste"} and "e" not in words else ""


def _pair_or_none(text: str) -> tuple[float, float, str] | None:
    try:
        return pair_in(text)
    except InputError:
        return None


def address_of(cells: Mapping[str, str], columns: Mapping[str, int]) -> str:
    """One line from the parts of an address, with street and number in the order of the file."""
    street = [role for role in ("address", "street", "house") if cells.get(role)]
    if {"address", "street"} <= {*street}:
        street.remove("street" if "house" not in street else "address")
    if not street or street == ["house"]:
        return ""
    parts = {**cells, "house": cells.get("house", "") + cells.get("house_suffix", "")}
    first = " ".join(parts[role] for role in sorted(street, key=columns.__getitem__))
    first = ", ".join(filter(None, (first, cells.get("address_2"))))
    more = (cells.get(role, "") for role in ("postcode", "town"))
    second = " ".join(part for part in more if part and f", {part}" not in first)
    return " ".join(f"{first}, {second}".split()).strip(" ,")

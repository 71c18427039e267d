"""Where a row is: its coordinates in whatever columns and system, or its address."""

import re
import statistics
from collections.abc import Mapping

from busplanner.errors import InputError
from busplanner.formats.lists.reading import Reading
from busplanner.formats.lists.roles import are_pairs
from busplanner.formats.tables.cells import is_blank, number_in, parse_number, quoted
from busplanner.formats.tables.columns import require
from busplanner.formats.tables.coordinates import pair_in, parse_angle, to_degrees
from busplanner.formats.tables.headings import meaning_of
from busplanner.model.places import Point
from busplanner.model.words import folded

_DECIMALS = 4
_WIDEST = 70
_PROJECTED = 20_000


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


def settle_position(reading: Reading) -> None:
    """Find a position that the headings do not name plainly, and drop a spare one."""
    table, columns, chosen = reading.table, reading.columns, reading.choices.columns
    kinds = [("lat", "lon"), ("coordinates",), ("x", "y")]
    kinds.sort(key=lambda roles: (not any(map(chosen.get, roles)), not columns.keys() >= {*roles}))
    used = next((roles for roles in kinds if columns.keys() & {*roles}), ())
    for role in {"lat", "lon", "coordinates", "x", "y"} - {*used}:
        columns.pop(role, None)
    free = [k for k in range(len(table.header.cells)) if k not in columns.values()]
    if not used and "coordinates" not in chosen:
        precise = (k for k in free[:50] if are_pairs(cells := table.sample(k)) and _precise(cells))
        if (column := next(precise, None)) is not None:
            columns["coordinates"] = column
    elif len(used) == 2 and not columns.keys() >= {*used}:
        role = next(role for role in used if role in columns)
        if are_pairs(table.sample(columns[role])) and role not in chosen:
            columns["coordinates"] = columns.pop(role)
    elif used == ("x", "y") and not (reading.choices.crs or chosen.keys() & {"x", "y"}):
        _settle_plane(reading)


def _settle_plane(reading: Reading) -> None:
    """`x` and `y` are the plane in a plain stop list, but degrees in many an exported one."""
    table, columns = reading.table, reading.columns
    xs, ys = (
        [k for k, cell in enumerate(table.header.cells) if axis in meaning_of(cell).notions]
        for axis in "xy"
    )
    for x, y in zip(xs, ys, strict=False):
        if _are_degrees(table.sample(x), table.sample(y)):
            names = f"“{table.heading(x)}” and “{table.heading(y)}”"
            if "kind" in columns and (x, y) == (columns["x"], columns["y"]):
                reading.note(
                    f"{names} are read as a plane. "
                    f"If they are degrees, name the coordinate system 4326 (--crs)."
                )
            else:
                reading.note(f"{names} are read as longitude and latitude.")
                del columns["x"], columns["y"]
                columns |= {"lon": x, "lat": y}
            return
    if min((abs(number_in(v) or 0) for v in table.sample(columns["y"])), default=0) > _PROJECTED:
        reading.note(
            "x and y are read as a plane. To put them on a map, name their coordinate system, "
            "like EPSG:2056 (--crs)."
        )


def _precise(texts: list[str]) -> bool:
    tails = (text.replace(",", ".").rpartition(".") for text in texts)
    return statistics.median(len(tail) * bool(mark) for _, mark, tail in tails) >= _DECIMALS


def _are_degrees(*samples: list[str]) -> bool:
    """In range, with many decimals, and in one region away from 0, 0."""
    xs, ys = ([v for text in texts if (v := number_in(text)) is not None] for texts in samples)
    if not (xs and ys and max(map(abs, xs)) <= 180 and max(map(abs, ys)) <= 90):
        return False
    span = max(max(xs) - min(xs), max(ys) - min(ys))
    away = max(min(map(abs, xs)), min(map(abs, ys)))
    return (
        any(_precise([text]) for texts in samples for text in texts)
        and away > 1
        and span <= min(_WIDEST, 2 * away)
    )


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

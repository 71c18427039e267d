"""The schools of a list: their bells, the ones that its rows name, and the one the user names."""

from collections.abc import Mapping
from dataclasses import replace

from busplanner.errors import InputError
from busplanner.formats.lists.positions import Positions
from busplanner.formats.lists.reading import Reading
from busplanner.formats.tables.cells import is_blank, parse_time_of_day
from busplanner.formats.tables.coordinates import pair_in
from busplanner.model.places import Bell, Point, School
from busplanner.model.words import bare

_NOON = 12 * 3600
_DETAILS = ("school_lat", "school_lon", "school_coordinates", "school_address")


def with_bells(school: School, cells: Mapping[str, str]) -> School:
    """A single bell from noon on is the afternoon's. There, 3:30 is half past three."""
    morning, afternoon = (
        None if is_blank(text := cells.get(role, "")) else parse_time_of_day(text)
        for role in ("bell", "afternoon_bell")
    )
    if morning is not None and morning >= _NOON and afternoon is None:
        morning, afternoon = None, morning
    if morning is not None:
        school = replace(school, morning=Bell(morning))
    if afternoon is not None:
        early = afternoon < school.morning.time and afternoon < _NOON
        school = replace(school, afternoon=Bell(afternoon + _NOON * early))
    return school


class NamedSchools:
    """Collects the schools that rows describe in columns of their own."""

    def __init__(self, reading: Reading) -> None:
        self._reading, self._positions = reading, Positions(reading, "school_")
        self._roles = [r for r in (*_DETAILS, "bell", "afternoon_bell") if r in reading.columns]
        self.are_placed = any(role in reading.columns for role in _DETAILS)
        self._found: dict[str, School] = {}
        self._seen: dict[tuple[str, ...], str] = {}
        self._differing: set[str] = set()

    def id_in(self, cells: Mapping[str, str]) -> str | None:
        """The id of a row's school: its name as first spelled."""
        name = cells.get("school", "")
        if is_blank(name) and ("school" in cells or not self.are_placed):
            return None
        facts = (name, *(cells[role] for role in self._roles))
        if facts not in self._seen:
            self._seen[facts] = self._add(name or "School", cells)
        return self._seen[facts]

    def _add(self, name: str, cells: Mapping[str, str]) -> str:
        old = self._found.get(bare(name)) or School(id=name, name=name)
        position, address = self._positions.of(cells, name), cells.get("school_address", "")
        new = replace(old, position=position or old.position, address=address or old.address)
        new = with_bells(new, cells)
        if bare(name) not in self._found or (position and not old.position):
            self._found[bare(name)] = new
        elif new != old and old.id not in self._differing:
            self._differing.add(old.id)
            self._reading.note(f"rows differ on the place or bell of {name}; the first is kept.")
        return old.id

    def schools(self) -> list[School]:
        """All that were named."""
        return list(self._found.values())


def school_at(text: str, geographic: bool, id_: str = "school") -> School:
    """A school at a spot."""
    position, address = spot_at(text, geographic)
    return School(id=id_, name="School", position=position, address=address)


def spot_at(text: str, geographic: bool) -> tuple[Point | None, str]:
    """A position from `latitude, longitude` or the plane's `x, y`; or else an address."""
    if (pair := pair_in(text)) is None:
        if not any(map(str.isalpha, text)):
            raise InputError(f"“{text}” is no place. Write it like 47.155, 9.504, or an address.")
        return None, text.strip()
    x, y = (pair.b, pair.a) if geographic and pair.first != "lon" else (pair.a, pair.b)
    if geographic and (abs(x) > 180 or abs(y) > 90):
        raise InputError(f"“{text}” is not on the globe. Write the latitude, then the longitude.")
    return Point(x, y), ""

"""A roster: a row for each pupil, with a stop, coordinates or an address."""

from collections.abc import Mapping
from dataclasses import replace

from busplanner.errors import InputError, listing
from busplanner.formats.lists.position_columns import settle_position
from busplanner.formats.lists.positions import Positions, address_of
from busplanner.formats.lists.reading import Reading
from busplanner.formats.lists.roles import door_in
from busplanner.formats.lists.schools import NamedSchools, school_at
from busplanner.formats.tables.cells import answer_in, is_blank, number_in, quoted
from busplanner.formats.tables.columns import require
from busplanner.formats.tables.headings import meaning_of
from busplanner.formats.tables.sheet import Row
from busplanner.model.globe import METRES_IN, parse_length
from busplanner.model.places import Point, Stop
from busplanner.model.pupils import UNNUMBERED, Pupil
from busplanner.model.units import SECONDS_IN

_LEAST_METRES = 20
"""A walk below this is not written in metres."""


def read_pupils(reading: Reading) -> None:
    """Fill in the pupils, with the schools and stops that they name."""
    settle_position(reading)
    rows = _Rows(reading)
    if not (rows.homes.given or reading.columns.keys() & {"stop", "address", "street"}):
        advice = "A roster gives each pupil an address, a stop, or lat and lon."
        require(reading.table, reading.columns, ["address"], advice)
    if rows.homes.given and not rows.homes.geographic:
        raise InputError(f"{reading.name}: name the coordinate system of x and y (--crs).")
    reading.each_row(rows.read)
    if not (reading.pupils or reading.faults):
        raise InputError(f"{reading.name} has a header but no pupils. Add a row for each.")
    reading.schools, reading.stops = rows.named.schools(), rows.stops()
    if spot := reading.choices.school_at:
        _place_school(reading, spot)
    if rows.twice:
        reading.note(f"listed twice with the same details, and kept: {listing(rows.twice)}.")


def _place_school(reading: Reading, spot: str) -> None:
    school = school_at(spot, geographic=True)
    if len(reading.schools) > 1:
        raise InputError(
            f"{reading.name} names several schools. Place them with a list (--schools)."
        )
    for named in reading.schools:
        school = replace(named, position=school.position, address=school.address)
    reading.schools = [school]


class _Rows:
    def __init__(self, reading: Reading) -> None:
        self._reading, self._unit = reading, _walk_unit(reading)
        self.homes, self._stop_spots = Positions(reading), Positions(reading, "stop_")
        self.named = NamedSchools(reading)
        self._spots: dict[str, set[Point | None]] = {}
        self._seen: set[tuple[str, ...]] = set()
        self.twice: list[str] = []

    def read(self, row: Row, cells: dict[str, str]) -> None:
        reading, name = self._reading, _name(cells)
        id_ = cells.get("id") or f"{UNNUMBERED}{len(reading.pupils) + len(reading.faults) + 1}"
        if id_ in reading.row_of:
            where = reading.row_of[id_].where
            raise InputError(
                f"the id “{id_}” is a duplicate of {where}. Give each pupil their own."
            )
        who, walk, door = name or "this pupil", cells.get("walk", ""), cells.get("door", "")
        if door and door_in(door) is None:
            raise InputError(f"door to door is {quoted(door)} for {who}. Write yes or no.")
        if (wheelchair := answer_in(cells.get("wheelchair", ""))) is None:
            raise InputError(
                f"wheelchair is {quoted(cells['wheelchair'])} for {who}. Write yes or no."
            )
        surname = cells.get("last_name") or (cells.get("name", "") if "first_name" in cells else "")
        pupil = Pupil(
            id=id_,
            name=name,
            position=self.homes.of(cells, who),
            address=address_of(cells, reading.columns),
            school=self.named.id_in(cells),
            group=cells.get("class", ""),
            named_stop="" if is_blank(stop := cells.get("stop", "")) else stop,
            walk_limit=None if is_blank(walk) else parse_length(walk, self._unit),
            door=bool(door and door_in(door)),
            wheelchair=wheelchair,
            family=cells.get("family") or surname,
        )
        if pupil.named_stop:
            spot = self._stop_spots.of(cells, stop) if self._stop_spots.given else None
            self._spots.setdefault(stop, set()).add(spot)
        if name and (facts := tuple(cells.values())) in self._seen:
            self.twice.append(name)
        elif name:
            self._seen.add(facts)
        reading.pupils.append(pupil)
        reading.row_of[id_] = row

    def stops(self) -> list[Stop]:
        """The stops that pupils name, each where the roster's own columns for that put it."""
        return [
            Stop(id=name, name=name, position=min(filter(None, spots), default=None), children=0)
            for name, spots in self._spots.items()
        ]


def _name(cells: Mapping[str, str]) -> str:
    """Beside a first or a last name, a plain "name" is the other one."""
    first, name, last = (cells.get(role, "") for role in ("first_name", "name", "last_name"))
    return " ".join(filter(None, (first, "" if first and last else name, last)))


def _walk_unit(reading: Reading) -> str | None:
    """As chosen, or as the heading says, or else the one under which nobody walks too far."""
    if (column := reading.columns.get("walk")) is None:
        return None
    heading = reading.table.heading(column)
    for unit in (reading.choices.unit, meaning_of(heading).unit):
        if unit in METRES_IN:
            return unit
    if meaning_of(heading).unit in SECONDS_IN:
        reading.note(f"“{heading}” is a time, and is not used. A walking limit is a length.")
        del reading.columns["walk"]
        return None
    if not (numbers := [n for text in reading.table.sample(column) if (n := number_in(text))]):
        return None
    if max(numbers) >= _LEAST_METRES:
        reading.note(f"“{heading}” names no unit, and is read as metres (--unit).")
        return "m"
    reading.note(f"“{heading}” names no unit, and is read as km. It may be miles (--unit miles).")
    return "km"

"""A list of stops and schools, from the plain `id,name,kind,lat,lon,children` to anyone's."""

from dataclasses import replace
from pathlib import Path

from busplanner.errors import InputError, listing
from busplanner.formats.lists.ids import Ids
from busplanner.formats.lists.position_columns import settle_position
from busplanner.formats.lists.positions import Positions, address_of
from busplanner.formats.lists.reading import Reading
from busplanner.formats.lists.roles import are_numbers, kind_in
from busplanner.formats.lists.schools import NamedSchools, school_at, with_bells
from busplanner.formats.tables.cells import number_in, parse_count, parse_number, quoted
from busplanner.formats.tables.columns import require
from busplanner.formats.tables.delimited import write_table
from busplanner.formats.tables.headings import meaning_of
from busplanner.formats.tables.sheet import Row
from busplanner.model.places import Place, School, Stop, find_place
from busplanner.model.project import Project
from busplanner.model.units import counted, parse_amount
from busplanner.model.words import bare

UNCOUNTED = "no column counts the children, so each stop has one (--children)."

_GTFS_PARTS = {"1": "station", "2": "entrance", "3": "pathway node", "4": "boarding area"}


def read_stops(reading: Reading) -> None:
    """Fill in the schools and stops."""
    _settle_columns(reading)
    _drop_gtfs_parts(reading)
    rows = _Rows(reading)
    if not (rows.positions.given or reading.columns.keys() & {"address", "street", "children"}):
        advice = "A stop list has the columns id, name, kind, lat, lon, children."
        require(reading.table, reading.columns, ["lat", "lon"], advice)
    reading.geographic = rows.positions.geographic or (
        not rows.positions.given and bool(reading.columns.keys() & {"address", "street"})
    )
    reading.each_row(rows.read)
    rows.finish()
    if not (reading.schools or reading.stops or reading.faults):
        raise InputError(f"{reading.name} has a header but no stops. Add a row for each.")
    if reading.rows_are == "stops":
        _settle_school(reading)
        _settle_children(reading)


def write_stop_list(project: Project, path: Path) -> None:
    """The schools and stops, in the plain form."""
    axes = ("lon", "lat") if project.geographic else ("x", "y")
    numbers = ("children", "wheelchairs", "profit", "deadline", "max_regret")
    rows = [["id", "name", "kind", *axes, "school", *numbers]]
    for place in project.places:
        values = [*(place.position or (None, None)), *(getattr(place, k, None) for k in numbers)]
        cells = ["" if v is None else f"{v:.7f}".rstrip("0").rstrip(".") for v in values]
        kind, school = type(place).__name__.lower(), getattr(place, "school", None) or ""
        rows.append([place.id, place.name, kind, *cells[:2], school, *cells[2:]])
    write_table(path, rows)


class _Rows:
    """Turns rows into places. Where children are not counted, a repeated place is read once."""

    def __init__(self, reading: Reading) -> None:
        self._reading, self.positions = reading, Positions(reading)
        columns = reading.columns
        counts = "children" in columns and reading.rows_are == "stops"
        self._ids, self._named = Ids(reading, counts), NamedSchools(reading)
        self._seen: set[object] | None = None if counts else set()
        self._repeats: list[str] = []

    def read(self, row: Row, cells: dict[str, str]) -> None:
        reading, name = self._reading, cells.get("name", "")
        who = cells.get("id") or name or "this row"
        position, address = self.positions.of(cells, who), address_of(cells, reading.columns)
        facts = (name, position, address, "" if row.sheet else cells.get("id"))
        if self._seen is not None and (position or address):
            if facts in self._seen:
                self._repeats.append(name or who)
                return
            self._seen.add(facts)
        id_, kind = self._ids.of(row), cells.get("kind", "")
        if kind and kind_in(kind) is None:
            raise InputError(f"the kind of {id_} is {quoted(kind)}. Write school, stop or depot.")
        if kind_in(kind) == "depot":
            if reading.depot:
                raise InputError(f"there is a depot already, {reading.depot.label}. Keep one.")
            reading.depot = Place(id=id_, name=name, position=position, address=address)
        elif kind_in(kind) == "school" or (not kind and reading.rows_are == "schools"):
            profit = parse_number(cells.get("profit") or "0", f"the profit of {id_}")
            school = School(id=id_, name=name, position=position, address=address, profit=profit)
            reading.schools.append(with_bells(school, cells))
            if reading.rows_are == "stops" and (count := number_in(cells.get("children", ""))):
                reading.note(f"{school.label} is a school, so its {count:g} children need no bus.")
        elif reading.rows_are == "stops":
            stop = Stop(id=id_, name=name, position=position, address=address)
            reading.stops.append(self._completed(stop, cells))
        reading.row_of[id_] = row

    def _completed(self, stop: Stop, cells: dict[str, str]) -> Stop:
        chairs = cells.get("wheelchairs", "")
        counted_too = chairs and "children" in cells
        named = self._named.are_placed and "kind" not in cells
        return replace(
            stop,
            children=parse_count(
                cells.get("children", "0"), f"the number of children at {stop.id}"
            ),
            school=self._named.id_in(cells) if named else cells.get("school") or None,
            wheelchairs=parse_count(chairs, f"the wheelchairs at {stop.id}") if counted_too else 0,
            profit=parse_number(cells.get("profit") or "0", f"the profit of {stop.id}"),
            deadline=_limit(cells.get("deadline")),
            max_regret=_limit(cells.get("max_regret")),
        )

    def finish(self) -> None:
        self._ids.report()
        self._reading.schools += self._named.schools()
        if self._repeats:
            self._reading.note(
                f"{counted(len(self._repeats), 'row')} with the name and position of an earlier "
                f"one read only once: {listing(list(dict.fromkeys(self._repeats)), 8)}."
            )


def _limit(text: str | None) -> float | None:
    """A personal limit: a duration, or a bare number of seconds or abstract units."""
    return parse_amount(text, timed=text[-1].isalpha()) if text else None


def _settle_columns(reading: Reading) -> None:
    """In a list of schools, the school's name and position are the row's own."""
    table, columns, chosen = reading.table, reading.columns, reading.choices.columns
    headings = [bare(cell) for cell in table.header.cells]
    for role, plain in (("kind", "children" in columns), ("bell", True)):
        if plain and role in headings and role not in {*chosen, *columns}:
            columns[role] = headings.index(role)
    if "kind" not in columns and "school" not in chosen:
        names = table.sample(columns["school"]) if "school" in columns else []
        if "name" not in columns and names and len(set(names)) > 0.8 * len(names):
            columns["name"] = columns.pop("school")
        if not columns.keys() & {"lat", "lon", "coordinates", "x", "y", "school"}:
            for role in ("lat", "lon", "coordinates", "address"):
                if f"school_{role}" in columns and role not in columns:
                    columns[role] = columns.pop(f"school_{role}")
    settle_position(reading)
    if "children" in columns and "children" not in chosen:
        counts = [
            f"“{table.heading(k)}”"
            for k, cell in enumerate(table.header.cells)
            if k not in columns.values()
            and "pupils" in meaning_of(cell).notions
            and are_numbers(table.sample(k))
        ]
        if counts or meaning_of(table.heading(columns["children"])).unknown:
            others = f", and not {listing(counts)}" if counts else ""
            reading.note(
                f"only “{table.heading(columns['children'])}” counts as the children{others}."
            )


def _drop_gtfs_parts(reading: Reading) -> None:
    """A GTFS feed lists stations and their entrances beside the stops at which one boards."""
    table = reading.table
    if {"location_type", "stop_id"} <= {*table.header.cells}:
        column = table.header.cells.index("location_type")
        parts = [_GTFS_PARTS[t] for row in table.rows if (t := row.cell(column)) in _GTFS_PARTS]
        if parts:
            rows = [row for row in table.rows if row.cell(column) not in _GTFS_PARTS]
            reading.table = replace(table, rows=rows)
            counts = [counted(parts.count(part), part) for part in dict.fromkeys(parts)]
            reading.note(f"nobody boards at {listing(counts)}, so those rows are not read.")


def _settle_school(reading: Reading) -> None:
    """Make the row that the user names the school, or else one that plainly is."""
    choices, stops = reading.choices, reading.stops
    if choices.school_at:
        taken = "school" in reading.row_of
        school = school_at(choices.school_at, reading.geographic, "school" + "+" * taken)
        reading.schools = [*(reading.schools if "children" in reading.columns else ()), school]
    elif choices.school and not reading.schools:
        _promote(reading, find_place(stops, choices.school, "row"))
    elif choices.school and "children" not in reading.columns:
        reading.schools = [find_place(reading.schools, choices.school, "school")]
    elif not reading.schools and "kind" not in reading.columns and len(stops) > 1:
        called = [s for s in stops if "school" in (kind_in(s.id), kind_in(s.name))]
        empty = [s for s in stops if not s.children and "children" in reading.columns]
        if found := called if len(called) == 1 else empty * (empty == stops[:1]):
            why = "it is called so" if found is called else "it is first and alone has no children"
            reading.note(f"{found[0].label} is taken for the school, as {why} (--school).")
            _promote(reading, found[0])
    known = {bare(school.name): school.id for school in reading.schools}
    known |= {bare(school.id): school.id for school in reading.schools}
    known |= {school.id: school.id for school in reading.schools}
    chosen = bool(choices.school or choices.school_at) and len(reading.schools) == 1
    for k, stop in enumerate(reading.stops):
        if stop.school:
            school_id = known.get(stop.school) or known.get(bare(stop.school))
            reading.stops[k] = replace(stop, school=school_id or (None if chosen else stop.school))


def _promote(reading: Reading, stop: Stop) -> None:
    row = reading.row_of[stop.id]
    school = School(
        id=stop.id, name=stop.name, position=stop.position, address=stop.address, profit=stop.profit
    )
    cells = {role: row.cell(column) for role, column in reading.columns.items()}
    reading.schools = [with_bells(school, cells)]
    reading.stops.remove(stop)
    if stop.children:
        reading.note(f"{stop.label} is the school, so its {stop.children} children need no bus.")


def _settle_children(reading: Reading) -> None:
    """With no count, stops that belong to none of several schools can only wait for pupils."""
    if "children" in reading.columns or not reading.stops:
        return
    if len(reading.schools) > 1 and not any(stop.school for stop in reading.stops):
        reading.stops, reading.spare = [], reading.stops
        return
    if (children := reading.choices.children) is None:
        reading.note(UNCOUNTED)
    each = 1 if children is None else children
    reading.stops = [replace(stop, children=each) for stop in reading.stops]

"""From a source and the user's choices to a reading: which sheets, what rows, which columns."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from busplanner.errors import InputError, listing
from busplanner.formats.choices import ALL_SHEETS, GUESS, Choices, RowsAre
from busplanner.formats.limits import MOST_PLACES, check_rows
from busplanner.formats.lists import matrix
from busplanner.formats.lists.durations import unit_in
from busplanner.formats.lists.edge_list import read_edges
from busplanner.formats.lists.fleet_list import read_buses
from busplanner.formats.lists.long_matrix import read_long_matrix
from busplanner.formats.lists.reading import Reading
from busplanner.formats.lists.recognise import columns_of, header_score, rows_are, worth
from busplanner.formats.lists.roster import read_pupils
from busplanner.formats.lists.stop_list import read_stops
from busplanner.formats.source import Source
from busplanner.formats.tables.columns import require
from busplanner.formats.tables.sheet import Row, Sheet
from busplanner.formats.tables.table import Table, joined, same_header, sheets_named, table_of


def interpret(source: Source, choices: Choices = GUESS) -> Reading:
    """It never refuses: what is in the way becomes the reading's obstacle."""
    reading = Reading(source.name, choices, Table(source.name, Sheet("", []), Row(0, []), []))
    reading.rows_are = choices.rows_are or "stops"
    try:
        sheets, reading.notes = source.read(header_score, choices.encoding)
        reading.sheets = [sheet.name for sheet in sheets if sheet.name]
        tables = _choose_sheets(reading, sheets)
        if reading.rows_are != "times":
            check_rows(source.name, len(reading.table.rows), MOST_PLACES, "places")
        if reading.rows_are == "times" and matrix.is_square(reading.table):
            matrix.read_matrix(reading)
            return reading
        reading.columns = columns_of(reading.table, reading.rows_are, choices.columns)
        _refuse_versions(reading, tables)
        _READERS[reading.rows_are](reading)
        if choices.school_name and len(reading.schools) == 1:
            reading.schools = [replace(reading.schools[0], name=choices.school_name)]
    except InputError as error:
        reading.obstacle = str(error) if source.name in str(error) else f"{source.name}: {error}"
    found = reading.schools or reading.stops or reading.spare or reading.pupils or reading.network
    if reading.faults and not (found or (reading.fleet and reading.fleet.buses)):
        reading.obstacle = reading.obstacle or "No row can be read. Check the choice of columns."
    return reading


def _read_times(reading: Reading) -> None:
    advice = (
        "Travel times are rows of from, to, time; an edge list has from, to, length; a square "
        "matrix has ids in its first row and column, and its unit in the corner cell."
    )
    edges = "time" not in reading.columns
    require(reading.table, reading.columns, ["from", "to", "length" if edges else "time"], advice)
    (read_edges if edges else read_long_matrix)(reading)


_READERS: dict[RowsAre, Callable[[Reading], None]] = {
    "stops": read_stops,
    "schools": read_stops,
    "pupils": read_pupils,
    "buses": read_buses,
    "times": _read_times,
}


def _choose_sheets(reading: Reading, sheets: list[Sheet]) -> list[Table]:
    """The best sheet for what is sought, together with those that have the same header."""
    choices, name = reading.choices, reading.name
    offered = sheets_named(name, sheets, choices.sheet)
    tables = []
    for sheet in offered:
        with suppress(*([InputError] if len(offered) > 1 else [])):
            square = matrix.square_header(sheet) if choices.header_row is None else None
            tables.append(table_of(name, sheet, header_score, square or choices.header_row))
    if not tables:
        raise InputError(f"{name}: row {choices.header_row} is empty, so it cannot be the header.")
    kinds = [rows_are(table, choices.columns) for table in tables]

    def merit(k: int) -> tuple[bool, bool, int, int]:
        table, sought = tables[k], choices.rows_are
        fits = kinds[k] == sought or (sought == "schools" and kinds[k] == "stops")
        called = sought == "times" and bool(unit_in(table.sheet.name, table.header.cell(0)))
        return fits, called, worth(table, sought or kinds[k]), len(table.rows)

    best = max(range(len(tables)), key=merit)
    reading.rows_are = choices.rows_are or kinds[best]
    alike = [t for t in tables if t is tables[best] or same_header(t, tables[best])]
    if reading.rows_are == "times" or len({table.sheet.crs for table in alike}) > 1:
        alike = [tables[best]]
    reading.table = joined(alike) if len(alike) > 1 else alike[0]
    used = [table.sheet.name for table in alike]
    others = [f"“{sheet.name}”" for sheet in sheets if sheet.name not in used]
    if len(sheets) > 1 and choices.sheet in (None, ALL_SHEETS):
        rest = f", but not {listing(others, 8)}" if others else ""
        which = f"{len(used)} sheets with one header are" if used[1:] else f"“{used[0]}” is"
        reading.note(f"{which} read{rest} (--sheet).")
    return alike


def _refuse_versions(reading: Reading, tables: list[Table]) -> None:
    """Sheets that count the same children may be last year's and this year's."""
    columns = reading.columns
    counts = "children" in columns or reading.rows_are in ("pupils", "buses")
    if len(tables) < 2 or reading.choices.sheet == ALL_SHEETS or not counts:
        return
    roles: list[str] = [r for r in ("first_name", "last_name", "name") if r in columns] or ["id"]
    seen: dict[tuple[str, ...], Table] = {}
    for table in tables:
        keys = {tuple(row.cell(columns.get(role)) for role in roles) for row in table.rows}
        earlier = [seen[key] for key in keys if key in seen and any(key)]
        if 2 * len(earlier) > len(keys):
            raise InputError(
                f"{reading.name}: the sheets “{earlier[0].sheet.name}” and “{table.sheet.name}” "
                f"list much the same {reading.rows_are}. Choose one, or all "
                f"(--sheet NAME, --sheet '{ALL_SHEETS}')."
            )
        seen |= dict.fromkeys(keys, table)

"""A square table of travel times: ids in the first row and column, the unit in the corner."""

from collections import Counter
from contextlib import suppress
from itertools import chain
from pathlib import Path

import numpy as np

from busplanner.errors import InputError, listing
from busplanner.formats.lists.durations import ABSTRACT, as_ticks, parse_time, unit_in
from busplanner.formats.lists.reading import Reading
from busplanner.formats.tables.cells import THOUSANDS
from busplanner.formats.tables.delimited import HEADER_WITHIN, write_table
from busplanner.formats.tables.headings import meaning_of
from busplanner.formats.tables.sheet import Row, Sheet
from busplanner.formats.tables.table import Table
from busplanner.model.network import Matrix
from busplanner.model.units import LONGEST, NO_LINK, SECONDS_IN, Floats, format_exact, from_ticks


def names_unit(cells: list[str]) -> bool:
    """Whether a row starts with a unit, as a matrix's header does."""
    filled = [cell for cell in cells if cell]
    notions, unknown, _ = meaning_of(filled[0])
    is_word = len(filled[0]) > 2 and not (notions or unknown)
    is_long = {("from",), ("to",)} <= {meaning_of(cell).notions for cell in filled[1:5]}
    return len(filled) > 1 and is_word and not is_long and unit_in(filled[0]) is not None


def square_header(sheet: Sheet) -> int | None:
    """The number of a row whose cells are the ids at the start of the rows below it."""
    for k, row in enumerate(sheet.rows[:HEADER_WITHIN]):
        if _heads(row, sheet.rows[k + 1 : k + 2 + len(row.cells)]):
            return row.number
    return None


def is_square(table: Table) -> bool:
    """Whether a table is laid out as a matrix."""
    cells = table.header.cells
    return any(cells) and (names_unit(cells) or _heads(table.header, table.rows[: len(cells) + 1]))


def read_matrix(reading: Reading) -> None:
    """Fill in the times as written. An empty or `null` cell is no link, never 0."""
    table = reading.table
    skip = _margin(table.header.cells)
    corner, *ids = table.header.cells[skip:]
    while ids and not ids[-1]:
        ids.pop()
    unit = unit_in(reading.choices.unit, corner, table.sheet.name)
    if unit is None:
        raise InputError(
            f"{table.name}, row {table.header.number}: a matrix names its unit in the corner cell, "
            f"but this one holds “{corner[:40]}”. Write seconds, minutes or units there (--unit)."
        )
    if not unit_in(reading.choices.unit, corner):
        reading.note(f"the unit “{unit}” is taken from the name of the sheet (--unit).")
    rows = [Row(row.number, row.cells[skip:]) for row in table.rows]
    ids = _spelled_as_rows(ids, [row.cell(0) for row in rows])
    _check_ids(table, ids, rows)
    _check_grouping(table, rows)
    order = {id_: k for k, id_ in enumerate(ids)}
    values = np.full((len(ids), len(ids)), np.nan)
    for row in rows:
        try:
            values[order[row.cells[0]]] = _values(row, ids, unit)
        except InputError as error:
            reading.faults.append((row, str(error)))
    if [n for n in meaning_of(corner).notions if n in ("from", "to")] == ["to", "from"]:
        reading.note(f"as the corner says “{corner}”, the rows are read as to.")
        values = values.T.copy()
    if reading.choices.both_ways:
        values = np.where(np.isnan(values), values.T, values)
    reading.network = Matrix(table.name, tuple(ids), as_ticks(values), timed=unit != ABSTRACT)


def write_matrix(matrix: Matrix, path: Path) -> None:
    """The times as `read_matrix` reads them."""
    rows = [
        [id_, *("" if t >= NO_LINK else format_exact(from_ticks(t), False) for t in row)]
        for id_, row in zip(matrix.ids, matrix.ticks.tolist(), strict=True)
    ]
    write_table(path, [["seconds" if matrix.timed else "units", *matrix.ids], *rows])


def _heads(header: Row, below: list[Row]) -> bool:
    ids = {cell.casefold() for cell in header.cells[1:] if cell}
    return len(below) == len(ids) > 1 and ids == {row.cell(0).casefold() for row in below}


def _margin(cells: list[str]) -> int:
    """How many empty columns stand left of the unit."""
    return next(k for k, cell in enumerate(cells) if cell) if names_unit(cells) else 0


def _spelled_as_rows(ids: list[str], row_ids: list[str]) -> list[str]:
    """Headings are often put in capitals; where that is all that differs, the rows decide."""
    spelling = {id_.casefold(): id_ for id_ in row_ids}
    return [spelling.get(id_.casefold(), id_) for id_ in ids] if len(spelling) == len(ids) else ids


def _check_ids(table: Table, ids: list[str], rows: list[Row]) -> None:
    row_ids = [row.cell(0) for row in rows]
    for what, names, others in (("column", ids, row_ids), ("row", row_ids, ids)):
        if repeated := [f"“{name}”" for name, count in Counter(names).items() if count > 1]:
            raise InputError(
                f"{table.name} has more than one {what} for {listing(repeated)}. Keep one of each."
            )
        known = set(names)
        if absent := [f"“{name}”" for name in others if name not in known]:
            raise InputError(
                f"{table.name} has no {what} for {listing(absent)}. "
                "A matrix has the same ids in its first row and its first column."
            )


def _check_grouping(table: Table, rows: list[Row]) -> None:
    """Refuse `1,200` or `1.200` unless something shows that its mark is a decimal one."""
    marked = {mark: [row for row in rows if mark in "".join(row.cells[1:])] for mark in ",."}
    for mark, holding in marked.items():
        if mark == "." and table.sheet.separator in "," and not marked[","]:
            continue
        cells = ((row, cell) for row in holding for cell in row.cells[1:] if mark in cell)
        first = next(cells, None)
        if first and all(THOUSANDS.fullmatch(cell) for _, cell in chain([first], cells)):
            fault = f"“{first[1]}” can be read two ways. Save it without thousands separators."
            table.refuse([(first[0], fault)])


def _values(row: Row, ids: list[str], unit: str) -> Floats:
    cells = row.cells[1 : len(ids) + 1]
    if len(cells) < len(ids) or any(row.cells[len(ids) + 1 :]):
        raise InputError(
            f"it has {len(row.cells) - 1} times for {len(ids)} columns. "
            "Give one for each; a cell may be empty where there is no link."
        )
    with suppress(ValueError):
        values: Floats = np.array([float(cell) for cell in cells]) * SECONDS_IN.get(unit, 1)
        if ((values >= 0) & (values <= LONGEST)).all():
            return values
    pairs = zip(cells, ids, strict=True)
    return np.array(
        [parse_time(c, unit, f"the time from {row.cells[0]} to {to}") for c, to in pairs]
    )

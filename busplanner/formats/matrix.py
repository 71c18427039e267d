"""A square table of travel times: ids in the first row and column, the unit in the corner."""

from collections import Counter
from itertools import chain
from pathlib import Path

import numpy as np

from busplanner.errors import InputError, listing
from busplanner.formats.table import (
    THOUSANDS,
    Row,
    Table,
    heading_key,
    parse_number,
    read_table,
    write_table,
)
from busplanner.model.network import Matrix
from busplanner.model.units import LONGEST, NO_LINK, TICKS, Floats, format_exact, from_ticks

_UNITS = {"seconds": 1, "minutes": 60, "units": 1}
_NO_LINK = {"", "null", "none", "nan", "na", "n/a", "#n/a", "-", "inf", "infinity"}


def read_matrix(path: Path, encoding: str | None = None) -> Matrix:
    """The times as written. An empty or `null` cell is no link, never 0."""
    table = read_table(path, _header_score, encoding)
    skip = _margin(table.header.cells)
    corner, *ids = table.header.cells[skip:]
    while ids and not ids[-1]:
        ids.pop()
    unit = heading_key(corner)
    if unit not in _UNITS:
        raise InputError(
            f"{table.name}, row {table.header.number}: a matrix names its unit in the corner cell, "
            f"but this one holds “{corner[:40]}”. Write seconds, minutes or units there."
        )
    rows = [Row(row.number, row.cells[skip:]) for row in table.rows]
    ids = _spelled_as_rows(ids, [row.cell(0) for row in rows])
    _check_ids(table, ids, rows)
    _check_grouping(table, rows)
    order = {id_: k for k, id_ in enumerate(ids)}
    values = np.empty((len(ids), len(ids)))
    faults = []
    for row in rows:
        try:
            values[order[row.cells[0]]] = _values(row, ids, _UNITS[unit])
        except InputError as error:
            faults.append((row, str(error)))
    table.refuse(faults)
    missing = np.isnan(values)
    ticks = np.rint(np.where(missing, 0, values) * TICKS).astype(np.int64)
    ticks[missing] = NO_LINK
    return Matrix(table.name, tuple(ids), ticks, timed=unit != "units")


def write_matrix(matrix: Matrix, path: Path) -> None:
    """The times as `read_matrix` reads them."""
    rows = [
        [id_, *("" if t >= NO_LINK else format_exact(from_ticks(t), False) for t in row)]
        for id_, row in zip(matrix.ids, matrix.ticks.tolist(), strict=True)
    ]
    write_table(path, [["seconds" if matrix.timed else "units", *matrix.ids], *rows])


def _margin(cells: list[str]) -> int:
    """How many empty columns stand left of the unit."""
    first = next((k for k, cell in enumerate(cells) if cell), 0)
    return first if heading_key(cells[first]) in _UNITS else 0


def _header_score(cells: list[str]) -> int:
    named = heading_key(cells[_margin(cells)]) in _UNITS
    return len(cells) + 1_000_000 * (named and sum(map(bool, cells)) > 1)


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
        if mark == "." and table.separator == "," and not marked[","]:
            continue
        cells = ((row, cell) for row in holding for cell in row.cells[1:] if mark in cell)
        first = next(cells, None)
        if first and all(THOUSANDS.fullmatch(cell) for _, cell in chain([first], cells)):
            fault = f"“{first[1]}” can be read two ways. Save it without thousands separators."
            table.refuse([(first[0], fault)])


def _values(row: Row, ids: list[str], scale: int) -> Floats:
    cells = row.cells[1 : len(ids) + 1]
    if len(cells) < len(ids) or any(row.cells[len(ids) + 1 :]):
        raise InputError(
            f"it has {len(row.cells) - 1} times for {len(ids)} columns. "
            "Give one for each; a cell may be empty where there is no link."
        )
    values: Floats
    try:
        values = np.array([float(cell) for cell in cells])
    except ValueError:
        values = np.array(
            [
                np.nan if cell.lower() in _NO_LINK else parse_number(cell, f"the time to {to}")
                for cell, to in zip(cells, ids, strict=True)
            ]
        )
    values[values == np.inf] = np.nan
    for k in np.flatnonzero((values < 0) | (values > LONGEST / scale))[:1]:
        raise InputError(
            f"the time from {row.cells[0]} to {ids[k]} is {cells[k]}. Times run from 0 to "
            f"{LONGEST // scale:,}; leave the cell empty where there is no link."
        )
    return values * scale

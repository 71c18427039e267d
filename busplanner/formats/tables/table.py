"""A header and the rows below it, found among title rows, read-me sheets and repeats."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

from busplanner.errors import InputError, listing
from busplanner.formats.choices import ALL_SHEETS
from busplanner.formats.tables.cells import THOUSANDS, is_blank
from busplanner.formats.tables.delimited import HEADER_WITHIN
from busplanner.formats.tables.sheet import Row, Score, Sheet
from busplanner.model.words import bare

Fault = tuple[Row, str]

_SAMPLE = 200


@dataclass(frozen=True, slots=True)
class Table:
    """`name` is the file's, and `sheet` the first sheet that the rows come from."""

    name: str
    sheet: Sheet
    header: Row
    rows: list[Row]

    def heading(self, column: int) -> str:
        """What a message calls a column."""
        return " ".join(self.header.cell(column).split()) or f"column {column + 1}"

    def headings(self) -> str:
        """The headings, for a message."""
        return listing([cell[:30] for cell in self.header.cells if cell], 16)

    def sample(self, column: int) -> list[str]:
        """Values from all over a column, without the blank ones."""
        cells = (row.cell(column) for row in self.rows[:: len(self.rows) // _SAMPLE + 1])
        return [cell for cell in cells if not is_blank(cell)]

    def check_width(self, row: Row) -> None:
        """Refuse a row with cells beyond the header: its columns have probably slipped."""
        if any(row.cells[len(self.header.cells) :]):
            raise InputError(
                f"it has more cells than the header. Put quotes around any text that holds "
                f"“{self.sheet.separator}”."
            )

    def unambiguous(self, text: str, column: int) -> str:
        """A number's text, unless it is like `1,200` and nothing in its column shows a decimal."""
        if THOUSANDS.fullmatch(text) and (text[-4] == "," or self.sheet.separator not in ","):
            marked = (cell for row in self.rows if text[-4] in (cell := row.cell(column)))
            if all(map(THOUSANDS.fullmatch, itertools.islice(marked, 50))):
                raise InputError(f"“{text}” can be read two ways. Leave out thousands separators.")
        return text

    def describe(self, faults: Sequence[Fault]) -> list[str]:
        """A line for each faulty row."""
        return [f"{self.name}, {row.where}: {fault}" for row, fault in faults]

    def refuse(self, faults: Sequence[Fault], advice: str = "") -> None:
        """Raise one error that lists the faulty rows, if there are any."""
        if faults:
            raise InputError(f"{listing(self.describe(faults), 20, chr(10))}\n{advice}".strip())


def table_of(name: str, sheet: Sheet, score: Score, header_row: int | None = None) -> Table:
    """A sheet under the header in `header_row`, or else the row with the best score.

    If no row scores, the header is the first full row, provided that it holds no numbers.
    """
    rows, top = sheet.rows, sheet.rows[:HEADER_WITHIN]
    width = max((len(row.cells) for row in top), default=0)
    if sheet.roles:
        header = rows[0]
    elif header_row is not None:
        header = next((row for row in rows if row.number == header_row), Row(0, [""] * width))
        if header.number != header_row:
            raise InputError(f"{name}: row {header_row} is empty, so it cannot be the header.")
    else:
        filled = max(sum(map(bool, row.cells)) for row in top)
        full = next(row for row in top if 2 * sum(map(bool, row.cells)) > filled)
        header = max(top, key=lambda row: (score(row.cells), -row.number))
        if not score(header.cells):
            numeric = any(cell.lstrip("-+")[:1].isdigit() for cell in full.cells)
            header = Row(full.number - 1, [""] * width) if numeric else full
    below = [row for row in rows if row.number > header.number and row.cells != header.cells]
    return Table(name, sheet, header, below)


def sheets_named(name: str, sheets: list[Sheet], wanted: str | None) -> list[Sheet]:
    """The sheet with this name or this number from 1. With none named, those that are on show."""
    if wanted in (None, ALL_SHEETS):
        return [sheet for sheet in sheets if not sheet.hidden] or sheets
    found = [sheet for sheet in sheets if sheet.name == wanted]
    found = found or [
        s for k, s in enumerate(sheets, 1) if bare(wanted or "") in (bare(s.name), str(k))
    ]
    if not found:
        names = listing([f"“{sheet.name}”" for sheet in sheets if sheet.name]) or "only one"
        raise InputError(f"{name} has no sheet “{wanted}”. It has {names}.")
    return found[:1]


def same_header(one: Table, other: Table) -> bool:
    """Whether two tables have the same columns in the same order."""
    first, second = ([bare(cell) for cell in table.header.cells] for table in (one, other))
    return all(a == b for a, b in itertools.zip_longest(first, second, fillvalue=""))


def joined(tables: Sequence[Table]) -> Table:
    """The rows of several sheets under the first one's header."""
    rows = [row._replace(sheet=table.sheet.name) for table in tables for row in table.rows]
    first = tables[0]
    width = max(len(table.header.cells) for table in tables)
    header = first.header._replace(cells=[first.header.cell(k) for k in range(width)])
    return Table(first.name, first.sheet, header, rows)

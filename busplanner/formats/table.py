"""The one reading layer for tables: separators, title rows, stray spaces and decimal commas."""

import csv
import io
import itertools
import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from busplanner.errors import InputError, listing
from busplanner.formats.files import read_bytes, write_bytes
from busplanner.formats.text import decode

_SEPARATORS = ",;\t|"
_FORMULA = ("=", "+", "-", "@")
_HEADER_WITHIN = 30
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_GROUP_SPACE = re.compile(r"(?<=\d) (?=\d{3}\b)")
THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


class Row(NamedTuple):
    """A row's trimmed cells, and its number as a spreadsheet shows it."""

    number: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        """The text in a column; empty if the row or the table lacks it."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True, slots=True)
class Table:
    """A header and the rows below it that are not empty."""

    name: str
    separator: str
    header: Row
    rows: list[Row]
    notes: list[str]

    def columns(self, spellings: Mapping[str, Sequence[str]]) -> dict[str, int]:
        """Where each known column is. Of several spellings present, the earliest listed wins."""
        headings = [heading_key(cell) for cell in self.header.cells]
        found = {}
        for column, names in spellings.items():
            name = next((name for name in names if name in headings), None)
            if name is not None:
                if headings.count(name) > 1:
                    raise InputError(f"{self.name} has two columns “{name}”. Rename or delete one.")
                found[column] = headings.index(name)
        return found

    def check_width(self, row: Row) -> None:
        """Refuse a row with cells beyond the header: its columns have probably slipped."""
        if any(row.cells[len(self.header.cells) :]):
            raise InputError(
                f"it has more cells than the header. Put quotes around any text that holds "
                f"“{self.separator}”."
            )

    def unambiguous(self, text: str, column: int) -> str:
        """A number's text, unless it is like `1,200` and nothing in its column shows a decimal."""
        if THOUSANDS.fullmatch(text) and (text[-4] == "," or self.separator != ","):
            marked = (cell for row in self.rows if text[-4] in (cell := row.cell(column)))
            if all(map(THOUSANDS.fullmatch, itertools.islice(marked, 50))):
                raise InputError(f"“{text}” can be read two ways. Leave out thousands separators.")
        return text

    def refuse(self, faults: Sequence[tuple[Row, str]]) -> None:
        """Raise one error that lists the faulty rows, if there are any."""
        if faults:
            lines = [f"{self.name}, row {row.number}: {fault}" for row, fault in faults]
            raise InputError(listing(lines, 10, "\n"))


def read_table(
    path: Path, header_score: Callable[[list[str]], int], encoding: str | None = None
) -> Table:
    """Read a table. Its separator and header are those for which `header_score` is highest."""
    content = read_bytes(path)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path.name} is a workbook or an archive. Save the table as “CSV UTF-8”.")
    text, notes = decode(content, path.name, encoding)
    candidates = [
        (header_score(row.cells), -row.number, len(row.cells), separator)
        for separator in _SEPARATORS
        for row in itertools.islice(_rows(text[:500_000], separator, None), _HEADER_WITHIN)
    ]
    if not candidates:
        raise InputError(f"{path.name} is empty.")
    _, first, _, separator = max(candidates)
    header, *rows = (row for row in _rows(text, separator, path.name) if row.number >= -first)
    return Table(path.name, separator, header, rows, notes)


def first_rows(path: Path, encoding: str | None = None) -> Iterator[list[str]]:
    """The first rows under each separator, to tell what a table is."""
    start = read_bytes(path, 20_000)
    try:
        text, _ = decode(start, path.name, encoding)
    except InputError:
        text = start.replace(b"\0", b"").decode("ascii", "ignore")
    for separator in _SEPARATORS:
        yield from (row.cells for row in itertools.islice(_rows(text, separator, None), 5))


def write_table(path: Path, rows: Iterable[Sequence[str]]) -> None:
    """Write CSV. Text that a spreadsheet would take for a formula gets an apostrophe before it."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [
            f"'{cell}" if cell.startswith(_FORMULA) and not _NUMBER.fullmatch(cell) else cell
            for cell in row
        ]
        for row in rows
    )
    write_bytes(path, text.getvalue().encode("utf-8-sig"))


def _rows(text: str, separator: str, name: str | None) -> Iterator[Row]:
    """The rows that hold something. Bad quoting is an error in the file `name`, if one is given."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            if name and any(cell.count("\n") > 1 and cell.count(separator) > 2 for cell in cells):
                raise InputError(f"{name}, row {number}: a quotation mark is not closed. Close it.")
            if any(trimmed := [_trim(cell) for cell in cells]):
                yield Row(number, trimmed)
    except csv.Error:
        if name:
            raise InputError(
                f"{name}, row {number + 1}: a cell never ends. Check its quotation marks."
            ) from None


def _trim(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).strip("\ufeff\u200b\u200e\u200f")
    cell = cell.strip()
    return cell[1:] if cell[:1] == "'" and cell[1:].startswith(_FORMULA) else cell


def heading_key(cell: str) -> str:
    """A heading without case, spaces or punctuation."""
    return "".join(letter for letter in cell.casefold() if letter.isalnum())


def known_headings(spellings: Mapping[str, Sequence[str]], cells: list[str]) -> int:
    """How many of a row's cells are headings in one of these spellings."""
    return len({*map(heading_key, cells)}.intersection(itertools.chain(*spellings.values())))


def parse_number(text: str, what: str) -> float:
    """A finite number, with a decimal point or comma."""
    plain = _GROUP_SPACE.sub("", unicodedata.normalize("NFKC", text))
    plain = plain.replace("−", "-").replace(",", ".")
    if not _NUMBER.fullmatch(plain) or not math.isfinite(float(plain)):
        raise InputError(f"{what} is {f'“{text}”' if text else 'empty'}. Write a number.")
    return float(plain)


def parse_count(text: str, what: str) -> int:
    """A whole number from 0 up."""
    if THOUSANDS.fullmatch(text):
        raise InputError(f"{what} is “{text}”, which can be read two ways. Write only digits.")
    value = parse_number(text, what)
    if value < 0 or not value.is_integer():
        raise InputError(f"{what} is “{text}”. Write a whole number, 0 or more.")
    return int(value)

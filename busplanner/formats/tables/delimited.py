"""Text tables: CSV, TSV, and cells pasted from a spreadsheet."""

import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from busplanner.errors import InputError
from busplanner.formats.files import write_bytes
from busplanner.formats.limits import MOST_ROWS, check_rows
from busplanner.formats.tables.cells import NUMBER
from busplanner.formats.tables.sheet import FORMULA, Row, Score, Sheet, trim

HEADER_WITHIN = 30

_SEPARATORS = ",;\t|"
_FILLED_LINE = re.compile(r"\w[^\r\n]*")


def text_sheet(text: str, name: str, score: Score) -> Sheet:
    """The rows under the separator that gives the best header or, failing that, even rows."""
    if max(text.count("\n"), text.count("\r")) > MOST_ROWS:
        lines = itertools.islice(_FILLED_LINE.finditer(text), MOST_ROWS + 1)
        check_rows(name, sum(1 for _ in lines))

    def merit(separator: str) -> tuple[float, int, int]:
        rows = list(itertools.islice(_rows(text[:500_000], separator, None), HEADER_WITHIN))
        widths = [len(row.cells) for row in rows if len(row.cells) > 1]
        even = max(map(widths.count, widths), default=0)
        best = max((score(row.cells) for row in rows), default=0)
        return best, even, _SEPARATORS.index(separator) if even else 0

    separator = max(_SEPARATORS, key=merit)
    rows = list(_rows(text, separator, name))
    if rows and rows[0].cells[0].lower() == "sep=":
        del rows[0]
    return Sheet("", rows, separator)


def write_table(path: Path, rows: Iterable[Sequence[str]]) -> None:
    """Write CSV. Text that a spreadsheet would take for a formula gets an apostrophe before it."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [
            f"'{cell}" if cell.startswith(FORMULA) and not NUMBER.fullmatch(cell) else cell
            for cell in row
        ]
        for row in rows
    )
    write_bytes(path, text.getvalue().encode("utf-8-sig"))


def _rows(text: str, separator: str, name: str | None) -> Iterator[Row]:
    """The rows that hold something. Bad quoting is an error in the file `name`, if one is given."""
    lines = io.StringIO(text, newline="").readlines()
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = line = 0
    try:
        for number, cells in enumerate(reader, 1):
            if (
                name
                and reader.line_num > line + 1
                and _is_open(lines[line : reader.line_num], separator)
            ):
                raise InputError(f"{name}, row {number}: a quotation mark is not closed. Close it.")
            line = reader.line_num
            if any(trimmed := [trim(cell) for cell in cells]):
                yield Row(number, trimmed)
    except csv.Error:
        if name:
            raise InputError(
                f"{name}, row {number + 1}: a cell never ends. Check its quotation marks."
            ) from None


def _is_open(lines: list[str], separator: str) -> bool:
    """Whether a row runs over several lines only because a quotation mark is missing."""
    try:
        list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    return False

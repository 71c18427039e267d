"""Rows of text, as any kind of file gives them."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

FORMULA = ("=", "+", "-", "@")
"""What a spreadsheet takes for the start of a formula."""

_BREAKS = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")


class Row(NamedTuple):
    """A row's trimmed cells, and its number as a spreadsheet shows it.

    `sheet` is given where the rows of several sheets are read together.
    """

    number: int
    cells: list[str]
    sheet: str = ""

    def cell(self, column: int | None) -> str:
        """The text in a column; empty if the row or the table lacks it."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def where(self) -> str:
        """How a message points to it."""
        return f"{self.sheet}, row {self.number}" if self.sheet else f"row {self.number}"


@dataclass(frozen=True, slots=True)
class Sheet:
    """The rows that are not empty.

    A format with a fixed layout has its header first, and gives in `roles` the columns that need
    no guess. `crs` is the coordinate system that it declares.
    """

    name: str
    rows: list[Row]
    separator: str = ""
    hidden: bool = False
    roles: Mapping[str, int] = field(default_factory=dict)
    crs: str | None = None


Score = Callable[[list[str]], float]
"""How much a row looks like the header that is sought."""


def rows_of(grid: Iterable[Iterable[str]], first: int = 1) -> list[Row]:
    """The rows that hold something, numbered."""
    trimmed = ([trim(cell) for cell in cells] for cells in grid)
    return [Row(number, cells) for number, cells in enumerate(trimmed, first) if any(cells)]


def trim(cell: str) -> str:
    """A cell on one line, without stray spaces or what shields text from a spreadsheet."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).strip("\ufeff\u200b\u200e\u200f")
    if not cell.isprintable():
        cell = _BREAKS.sub(" ", cell)
    cell = cell.strip()
    if cell[:2] == '="' and cell[-1] == '"':
        return cell[2:-1]
    return cell[1:] if cell[:1] == "'" and cell[1:].startswith(FORMULA) else cell


def as_text(value: object) -> str:
    """A typed value as a person would write it: the id 7 is `7`, not `7.0`."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e15 else repr(value)
    return "" if value is None else str(value)

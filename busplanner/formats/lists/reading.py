"""What was made of a table, with everything that the user should know or settle."""

from collections.abc import Callable
from dataclasses import dataclass, field

from busplanner.errors import InputError, listing
from busplanner.formats.choices import Choices, RowsAre
from busplanner.formats.tables.cells import number_in
from busplanner.formats.tables.columns import Columns
from busplanner.formats.tables.sheet import Row
from busplanner.formats.tables.table import Fault, Table
from busplanner.model.fleet import Fleet
from busplanner.model.graph import Graph
from busplanner.model.network import Matrix
from busplanner.model.places import Place, School, Stop
from busplanner.model.pupils import Pupil
from busplanner.model.units import counted
from busplanner.model.words import bare

_TOTALS = ("total", "totals", "sum", "totaux", "summe", "gesamt", "insgesamt", "suma", "soma")
_POSITIONS = ("lat", "x", "coordinates", "address", "street")


@dataclass(slots=True)
class Reading:
    """A reader fills it in. An `obstacle` stands in the way of the whole table.

    `row_of` has the row of each place or pupil by its id, in the order of the file.
    """

    name: str
    choices: Choices
    table: Table
    sheets: list[str] = field(default_factory=list)
    rows_are: RowsAre = "stops"
    columns: Columns = field(default_factory=dict)
    schools: list[School] = field(default_factory=list)
    stops: list[Stop] = field(default_factory=list)
    spare: list[Stop] = field(default_factory=list)
    pupils: list[Pupil] = field(default_factory=list)
    row_of: dict[str, Row] = field(default_factory=dict)
    depot: Place | None = None
    geographic: bool = True
    fleet: Fleet | None = None
    network: Matrix | Graph | None = None
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    obstacle: str = ""

    def note(self, text: str) -> None:
        """Say something about this file."""
        self.notes.append(f"{self.name}: {text}")

    def each_row(self, read: Callable[[Row, dict[str, str]], None]) -> None:
        """Call `read` with each row and its cells by role, and keep what is at fault."""
        columns, remarks = list(self.columns.items()), self._remarks()
        for row in self.table.rows[: len(self.table.rows) - len(remarks)]:
            try:
                self.table.check_width(row)
                read(row, {role: row.cell(column) for role, column in columns})
            except InputError as error:
                self.faults.append((row, str(error)))
        if remarks:
            texts = [f"{row.where} (“{next(filter(None, row.cells))[:30]}”)" for row in remarks]
            self.note(f"taken for a total or a remark, and not read: {listing(texts)}.")

    def _remarks(self) -> list[Row]:
        """The rows at the very end that hold a total or a remark."""
        rows, end = self.table.rows, len(self.table.rows)
        while end > 1 and not self.table.sheet.roles and self._is_remark(end - 1):
            end -= 1
        return rows[end:]

    def _is_remark(self, at: int) -> bool:
        """One phrase in the first of many columns; or sums, called so or with no name at all."""
        rows, cells = self.table.rows, self.table.rows[at].cells
        filled = [cell for cell in cells if cell]
        if filled == cells[:1] and filled[0].count(" ") > 2:
            return sum(map(bool, self.table.header.cells)) > 2
        numbers = {
            k: value for k, cell in enumerate(cells) if (value := number_in(cell)) is not None
        }
        words = [bare(cell) for k, cell in enumerate(cells) if cell and k not in numbers]
        placed = any(rows[at].cell(self.columns.get(role)) for role in _POSITIONS)
        if placed or len(words) > 1 or (words and not words[0].startswith(_TOTALS)):
            return False
        if words and words[0] in _TOTALS:
            return True
        sums = (
            sum(number_in(row.cell(k)) or 0 for row in rows[:at]) == n for k, n in numbers.items()
        )
        return (bool(words) or not cells[0]) and at > 1 and any(sums)

    def accepted(self) -> "Reading":
        """Itself, once nothing is in the way and any rows that are left out are noted."""
        if self.obstacle and not self.faults:
            raise InputError(self.obstacle)
        if self.obstacle or not self.choices.skip_bad_rows:
            skip = "Put them right, or leave them out (--skip-bad-rows)."
            self.table.refuse(self.faults, self.obstacle or skip)
        if self.faults:
            rows = [f"{row.where}: {fault}" for row, fault in self.faults]
            self.note(f"{counted(len(rows), 'row')} left out. {listing(rows, 1000, ' ')}")
            self.faults = []
        return self

"""An id for each row. Where children are counted by id, a doubt about one is a fault."""

from collections import Counter

from busplanner.errors import InputError, listing
from busplanner.formats.lists.reading import Reading
from busplanner.formats.tables.sheet import Row

_NO_ID = ("", "#n/a", "null")


class Ids:
    """In a `strict` list an empty or repeated id is refused; in any other it is mended.

    With no column of ids, the names serve if they all differ, and else the rows are counted.
    """

    def __init__(self, reading: Reading, strict: bool) -> None:
        self._reading, self._strict = reading, strict
        rows, self._column = reading.table.rows, reading.columns.get("id")
        if self._column is None:
            names = Counter(row.cell(reading.columns.get("name")) for row in rows)
            if len(names) == len(rows) and "" not in names:
                self._column = reading.columns.get("name")
        given = {(row.sheet, row.cell(self._column)) for row in rows}
        self._written = {id_ for _, id_ in given}
        self._by_sheet = self._column is not None and len(given) > len(self._written)
        self._mended: list[str] = []

    def of(self, row: Row) -> str:
        """The id of the next row."""
        taken, id_ = self._reading.row_of, row.cell(self._column)
        if self._column is None:
            return str(len(taken) + len(self._reading.faults) + 1)
        if self._strict and not id_:
            raise InputError("the id is empty. Give the row an id, or delete it.")
        missing = not self._strict and id_.lower() in _NO_ID
        id_ = f"row-{row.number}" if missing else id_
        id_ = f"{row.sheet}/{id_}" if self._by_sheet else id_
        if id_ in taken and self._strict:
            raise InputError(
                f"the id “{id_}” is a duplicate of {taken[id_].where}. Give each row its own."
            )
        if missing or id_ in taken:
            id_ = f"{id_}-{row.number}" if id_ in taken else id_
            while id_ in taken or id_ in self._written:
                id_ += "+"
            self._mended.append(id_)
        return id_

    def report(self) -> None:
        """Say which ids are not as written."""
        if self._by_sheet:
            self._reading.note("ids repeat between the sheets, so each starts with its sheet.")
        if self._mended:
            self._reading.note(f"empty or repeated ids became {listing(self._mended, 10)}.")

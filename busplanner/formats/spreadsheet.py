"""Writing tables as a workbook, in which text stays text."""

import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from busplanner.formats.files import write_bytes
from busplanner.formats.tables.sheet import trim

Cells = Sequence[str | float | None]

_WIDEST, _LONGEST_TITLE = 60, 31
_NOT_IN_A_TITLE = re.compile(r"[\\/*?:\[\]]|^'|'$")


def write_workbook(
    path: Path, tables: Iterable[tuple[str, Sequence[str], Sequence[Cells]]], about: str
) -> None:
    """A sheet for each title, headings and rows. `about` stands at the foot of printed pages."""
    import openpyxl  # slow to import
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book: Any = openpyxl.Workbook()
    book.remove(book.active)
    book.properties.creator, book.properties.title = "busplanner", trim(about)
    for title, headings, rows in tables:
        sheet = book.create_sheet(_NOT_IN_A_TITLE.sub("-", title)[:_LONGEST_TITLE])
        for number, cells in enumerate([headings, *rows], 1):
            for column, value in enumerate(cells, 1):
                cell = sheet.cell(number, column)
                if isinstance(value, str) and value:
                    cell.value = value if value.isprintable() else trim(value)
                    cell.data_type, cell.number_format = "s", "@"
                elif value != "":
                    cell.value = value
        for column, heading in enumerate(headings):
            widths = (len(str(row[column] or "")) for row in rows[:500])
            width = min(max(len(heading) + 3, *widths, 0) + 2, _WIDEST)
            sheet.column_dimensions[get_column_letter(column + 1)].width = width
            sheet.cell(1, column + 1).font = Font(bold=True)
        sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
        sheet.oddFooter.left.text = trim(about).replace("&", "&&")[:200]
        sheet.oddFooter.right.text = "&P / &N"
    content = io.BytesIO()
    book.save(content)
    write_bytes(path, content.getvalue())

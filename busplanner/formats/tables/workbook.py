"""Workbooks: XLSX, and the older XLS and OpenDocument's ODS."""

import datetime
import io
import re
import warnings
from typing import Any

from busplanner.errors import InputError
from busplanner.formats.archive import Archive
from busplanner.formats.limits import check_rows
from busplanner.formats.tables.sheet import Row, Sheet, as_text, rows_of
from busplanner.formats.xml_text import refuse_entities

OLD_MARK = b"\xd0\xcf\x11\xe0"

_PADDED = re.compile(rb'formatCode="0{2,}"')


def is_workbook(archive: Archive) -> bool:
    """Whether an archive is a spreadsheet's own file."""
    return bool(archive.ending_in("xl/workbook.xml", "xl/workbook.bin", "/content.xml"))


def read_workbook(content: bytes, name: str, archive: Archive | None) -> list[Sheet]:
    """Every sheet that holds something. A formula counts as its last result."""
    import python_calamine as calamine

    padded = archive is not None and _look_over(archive)
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = []
        for about in book.sheets_metadata:
            if about.typ == calamine.SheetTypeEnum.WorkSheet:
                found = book.get_sheet_by_name(about.name)
                check_rows(name, found.height)
                grid = (
                    [v if type(v) is str else _text(v) for v in row] for row in _unmerged(found)
                )
                rows = rows_of(grid, (found.start or (0, 0))[0] + 1)
                if padded and rows:
                    _pad(content, about.name, rows, (found.start or (0, 0))[1])
                hidden = about.visible != calamine.SheetVisibleEnum.Visible
                sheets.append(Sheet(about.name, rows, hidden=hidden))
    except calamine.PasswordError:
        raise InputError(f"{name} has a password. Save a copy without one.") from None
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        raise InputError(f"{name} cannot be read as a workbook ({error}). Save it again.") from None
    return [sheet for sheet in sheets if sheet.rows]


def _unmerged(sheet: Any) -> list[list[Any]]:
    """A text that is merged downwards belongs to each of its rows. A number would count twice."""
    values: list[list[Any]] = sheet.to_python()
    top, left = sheet.start or (0, 0)
    for (first, column), (last, _) in sheet.merged_cell_ranges or ():
        rows = values[first - top : last - top + 1] if first >= top else []
        if rows and 0 <= column - left < len(rows[0]) and isinstance(rows[0][column - left], str):
            for row in rows[1:]:
                row[column - left] = rows[0][column - left]
    return values


def _look_over(archive: Archive) -> bool:
    """Refuse what is too large or unsafe. Returns whether some cell is shown with leading zeros."""
    members, padded = archive.ending_in(".xml", ".rels", ".bin"), False
    archive.check(members)
    for member in members:
        content = archive.read(member)
        refuse_entities(content, archive.name)
        padded |= member.endswith("xl/styles.xml") and bool(_PADDED.search(content))
    return padded


def _pad(content: bytes, sheet: str, rows: list[Row], margin: int) -> None:
    """The number 7 in the format `000` is the id `007`. Only the slower library knows formats."""
    import openpyxl

    by_number = {row.number: row.cells for row in rows}
    with warnings.catch_warnings(action="ignore"):
        book: Any = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        book[sheet].reset_dimensions()
        for cells in book[sheet].iter_rows(max_row=rows[-1].number):
            for cell in cells:
                if type(cell.value) is int and re.fullmatch("00+", form := cell.number_format):
                    by_number[cell.row][cell.column - 1 - margin] = str(cell.value).zfill(len(form))


def _text(value: object) -> str:
    if isinstance(value, float):
        return as_text(value)
    if isinstance(value, datetime.timedelta):
        value = datetime.timedelta(seconds=round(value.total_seconds()))
    elif isinstance(value, datetime.time) and value.microsecond:
        moment = datetime.datetime.combine(datetime.date.min, value)
        value = (moment + datetime.timedelta(seconds=0.5)).time().replace(microsecond=0)
    return as_text(value)

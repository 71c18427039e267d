"""The school bus benchmark of Park, Tae and Kim: `Stops.txt`, with `Schools.txt` beside it."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from busplanner.errors import InputError
from busplanner.formats.files import read_bytes
from busplanner.formats.tables.cells import parse_count, parse_number
from busplanner.formats.tables.delimited import text_sheet
from busplanner.formats.tables.table import table_of
from busplanner.formats.text import decode
from busplanner.model.fleet import Fleet
from busplanner.model.network import StraightLines
from busplanner.model.places import Bell, Place, Point, School, Stop
from busplanner.model.project import Project
from busplanner.model.settings import Settings
from busplanner.model.words import bare

T = TypeVar("T")

_STOPS = ("ID", "X_COORD", "Y_COORD", "EP_ID", "STUDENT_COUNT")
_SCHOOLS = ("ID", "X", "Y", "AMEARLY")
_FEET_PER_SECOND = 88 / 3
_SEATS, _RIDE, _UNLOADING = 66, 2700, 154.4
_YARD = Place(id="yard", name="Yard", position=Point(105600.0, 105600.0))
_RULES = (
    "The benchmark's rules are not in its files, so these hold unless you change them: "
    "feet along the axes at 20 mph, "
    "66 seats, rides of up to 45 min (--max-ride), each bell at AMEARLY, and buses at school "
    "154.4 s before it."
)


def is_park(text: str) -> bool:
    """Whether a text starts with the headings of either file."""
    plain = bare(text[:1000])
    return ("epid" in plain and "xcoord" in plain) or ("amearly" in plain and "amlate" in plain)


def park_folder(path: Path) -> bool:
    """Whether a folder holds both."""
    return {"stops.txt", "schools.txt"} <= {each.name.lower() for each in path.iterdir()}


def read_park(path: Path, encoding: str | None = None) -> Project:
    """Either file, or their folder."""
    folder = path if path.is_dir() else path.parent
    files = {each.name.lower(): each for each in folder.iterdir()}
    if not path.is_dir():
        is_schools = b"AMLATE" in read_bytes(path, 4096).replace(b"\0", b"").upper()
        files["schools.txt" if is_schools else "stops.txt"] = path
    if lacking := sorted({"stops.txt", "schools.txt"} - files.keys()):
        raise InputError(f"{path.name} needs {lacking[0].capitalize()} in the same folder.")
    return Project(
        name=folder.resolve().name,
        schools=_read(files["schools.txt"], encoding, _SCHOOLS, _school),
        stops=_read(files["stops.txt"], encoding, _STOPS, _stop),
        geographic=False,
        network=StraightLines(block_speed=_FEET_PER_SECOND),
        settings=Settings(problem="sbp", fleet=Fleet(seats=_SEATS), max_ride=_RIDE),
        notes=(_RULES,),
        depot=_YARD,
    )


def _read(
    path: Path, encoding: str | None, headings: Sequence[str], make: Callable[..., T]
) -> tuple[T, ...]:
    def score(cells: Sequence[str]) -> int:
        return len({*map(bare, cells)} & {*map(bare, headings)})

    sheet = text_sheet(decode(read_bytes(path), path.name, encoding)[0], path.name, score)
    table = table_of(path.name, sheet, score) if sheet.rows else None
    if not (table and table.rows and score(table.header.cells) == len(headings)):
        raise InputError(f"{path.name} needs rows under the headings {', '.join(headings)}.")
    columns = [[*map(bare, table.header.cells)].index(bare(heading)) for heading in headings]
    made, faults = [], []
    for row in table.rows:
        try:
            table.check_width(row)
            id_, x, y, *rest = (row.cell(column) for column in columns)
            x, y = (
                table.unambiguous(text, k) for text, k in zip((x, y), columns[1:], strict=False)
            )
            made.append(make(id_, Point(parse_number(x, "x"), parse_number(y, "y")), *rest))
        except InputError as error:
            faults.append((row, str(error)))
    table.refuse(faults)
    return tuple(made)


def _school(id_: str, position: Point, early: str) -> School:
    hours, minutes = divmod(parse_count(early, "AMEARLY"), 100)
    if hours > 23 or minutes > 59:
        raise InputError(f"AMEARLY is a time like 745 for 07:45, not {early}.")
    return School(id=id_, position=position, morning=Bell(3600 * hours + 60 * minutes, _UNLOADING))


def _stop(id_: str, position: Point, school: str, count: str) -> Stop:
    return Stop(
        id=id_, position=position, school=school, children=parse_count(count, "STUDENT_COUNT")
    )

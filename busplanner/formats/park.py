"""The school bus benchmark of Park, Tae and Kim: `Stops.txt`, with `Schools.txt` beside it."""

import re
from collections.abc import Iterator
from pathlib import Path

from busplanner.errors import InputError
from busplanner.formats.files import read_bytes
from busplanner.formats.tables.cells import parse_count, parse_number
from busplanner.formats.text import decode
from busplanner.model.fleet import Fleet
from busplanner.model.network import StraightLines
from busplanner.model.places import Bell, Place, Point, School, Stop
from busplanner.model.project import Project
from busplanner.model.settings import Settings

_HEADINGS = {
    "stops.txt": ["ID", "X_COORD", "Y_COORD", "EP_ID", "STUDENT_COUNT"],
    "schools.txt": ["ID", "X", "Y", "AMEARLY", "AMLATE"],
}
_FEET_PER_SECOND = 88 / 3
_SEATS, _RIDE, _UNLOADING = 66, 2700, 154.4
_YARD = Place(id="yard", name="Yard", position=Point(105600.0, 105600.0))
_RULES = (
    "The benchmark's rules are not in its files, so these are set: feet along the axes at 20 mph, "
    "66 seats, rides of up to 45 min (--max-ride), each bell at AMEARLY, and buses at school "
    "154.4 s before it."
)


def is_park(text: str) -> bool:
    """Whether a text starts like either of the two files."""
    return any(
        re.match(r'["\s,;]+'.join(words), text.lstrip('"'), re.IGNORECASE)
        for words in _HEADINGS.values()
    )


def park_folder(path: Path) -> bool:
    """Whether a folder holds both."""
    return path.is_dir() and _HEADINGS.keys() <= {each.name.lower() for each in path.iterdir()}


def read_park(path: Path, encoding: str | None = None) -> Project:
    """Either file, or their folder."""
    folder = path if path.is_dir() else path.parent
    files = {each.name.lower(): each for each in folder.iterdir()}
    if not path.is_dir():
        is_stops = b"EP_ID" in read_bytes(path, 200).replace(b"\0", b"").upper()
        files["stops.txt" if is_stops else "schools.txt"] = path
    if lacking := sorted(_HEADINGS.keys() - files.keys()):
        raise InputError(f"{path.name} needs {lacking[0].capitalize()} in the same folder.")
    schools, stops, where = [], [], ""
    try:
        for where, (id_, x, y, early, _) in _rows(files, "schools.txt", encoding):  # noqa: B007
            hours, minutes = divmod(parse_count(early, "AMEARLY"), 100)
            if hours > 23 or minutes > 59:
                raise InputError(f"AMEARLY is a time like 745 for 07:45, not {early}.")
            bell = Bell(3600 * hours + 60 * minutes, _UNLOADING)
            schools.append(School(id=id_, position=_point(x, y), morning=bell))
        for where, (id_, x, y, school, count) in _rows(files, "stops.txt", encoding):  # noqa: B007
            children = parse_count(count, "STUDENT_COUNT")
            stops.append(Stop(id=id_, position=_point(x, y), school=school, children=children))
        where = f"{files['stops.txt'].name}: "
        return Project(
            name=folder.resolve().name,
            schools=tuple(schools),
            stops=tuple(stops),
            geographic=False,
            network=StraightLines(block_speed=_FEET_PER_SECOND),
            settings=Settings(problem="sbp", fleet=Fleet(seats=_SEATS), max_ride=_RIDE),
            notes=(_RULES,),
            depot=_YARD,
        )
    except InputError as error:
        named = any(str(error).startswith(files[name].name) for name in _HEADINGS)
        raise InputError(str(error) if named else f"{where}{error}", stops=error.stops) from None


def _rows(
    files: dict[str, Path], kind: str, encoding: str | None
) -> Iterator[tuple[str, list[str]]]:
    """The five cells of each row, after the words that place it for a message."""
    path, headings = files[kind], _HEADINGS[kind]
    lines = enumerate(decode(read_bytes(path), path.name, encoding)[0].splitlines(), 1)
    rows = [(k, cells) for k, line in lines if (cells := re.findall(r'[^"\s,;]+', line))]
    if not rows[1:] or [cell.upper() for cell in rows[0][1][:5]] != headings:
        raise InputError(f"{path.name} needs rows under the headings {' '.join(headings)}.")
    for number, cells in rows[1:]:
        if len(cells) != len(rows[0][1]):
            raise InputError(
                f"{path.name}, line {number} has {len(cells)} values, and needs {len(rows[0][1])}."
            )
        yield f"{path.name}, line {number}: ", cells[:5]


def _point(x: str, y: str) -> Point:
    return Point(parse_number(x, "x"), parse_number(y, "y"))

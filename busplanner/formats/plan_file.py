"""A plan made elsewhere: a result's JSON, or a table `route,stop` in driving order."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from pydantic import BaseModel, ConfigDict, ValidationError

from busplanner.errors import InputError
from busplanner.formats.choices import GUESS, Choices
from busplanner.formats.files import read_bytes
from busplanner.formats.json_text import parse_json
from busplanner.formats.kinds import opening
from busplanner.formats.lists.reading import Reading
from busplanner.formats.lists.roles import PLAN
from busplanner.formats.source import open_source
from busplanner.formats.tables.cells import parse_count, parse_number
from busplanner.formats.tables.columns import find_columns, known_headings, require
from busplanner.formats.tables.sheet import Row
from busplanner.formats.tables.table import joined, same_header, sheets_named, table_of
from busplanner.formats.text import decode
from busplanner.model.route import Route, Visit


class Routes(NamedTuple):
    """`problem` is the one that the routes answer, if the file says so."""

    routes: tuple[Route, ...]
    problem: str | None = None
    notes: tuple[str, ...] = ()
    reuse_buses: bool | None = None


class _Part(BaseModel):
    model_config = ConfigDict(coerce_numbers_to_str=True)


class _Stop(_Part):
    id: str
    children: int | None = None


class _Route(_Part):
    bus: str | None = None
    stops: list[_Stop]


class _Result(_Part):
    problem: str | None = None
    reuse_buses: bool | None = None
    routes: list[_Route]


def read_routes(path: Path, choices: Choices = GUESS) -> Routes:
    """The routes of a result or of a table."""
    if not opening(read_bytes(path, 4096)).startswith("{"):
        return _from_table(path, choices)
    text, _ = decode(read_bytes(path), path.name, choices.encoding)
    try:
        result = _Result.model_validate(parse_json(text, path.name))
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"]))
        raise InputError(f"{path.name} is not a result: {where}: {first['msg']}.") from None
    routes = tuple(
        Route(route.bus or str(number), tuple(Visit(s.id, s.children) for s in route.stops))
        for number, route in enumerate(result.routes, 1)
    )
    return Routes(routes, result.problem, (), result.reuse_buses)


def _from_table(path: Path, choices: Choices) -> Routes:
    """Sheets with one header and no column of routes are a route each."""
    score = partial(known_headings, PLAN)
    sheets, notes = open_source(path, choices.encoding).read(score, choices.encoding)
    tables = [
        table_of(path.name, sheet, score, choices.header_row)
        for sheet in sheets_named(path.name, sheets, choices.sheet)
    ]
    best = max(tables, key=lambda table: score(table.header.cells))
    alike = [table for table in tables if same_header(table, best)]
    columns = find_columns(best, PLAN, choices.columns)
    by_sheet = len(alike) > 1 and "route" not in columns
    advice = "A plan has the columns route and stop, in driving order."
    require(best, columns, ["stop"] if by_sheet else ["route", "stop"], advice)
    table = joined(alike) if by_sheet else best
    reading = Reading(path.name, choices, table, columns=columns, notes=notes)
    if len(tables) > 1 and not by_sheet:
        reading.note(f"only the sheet “{best.sheet.name}” is read (--sheet plan:NAME).")
    visits: dict[str, list[tuple[float, Visit]]] = {}
    spellings: dict[str, str] = {}

    def read(row: Row, cells: dict[str, str]) -> None:
        route, stop, children = cells.get("route", row.sheet), cells["stop"], cells.get("children")
        if not (route and stop):
            raise InputError("it needs both a route and a stop. Fill them in, or delete it.")
        count = parse_count(children, "the number of children") if children else None
        order = parse_number(cells.get("order", "0"), "the order")
        route = spellings.setdefault(route.casefold(), route)
        visits.setdefault(route, []).append((order, Visit(stop, count)))

    reading.each_row(read)
    routes = tuple(
        Route(name, tuple(visit for _, visit in sorted(calls, key=lambda call: call[0])))
        for name, calls in visits.items()
    )
    return Routes(routes, None, tuple(reading.accepted().notes))

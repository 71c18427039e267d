"""A plan made elsewhere: a result's JSON, or a table `route,stop` in driving order."""

import json
from pathlib import Path

from pydantic import BaseModel, ConfigDict, ValidationError

from busplanner.errors import InputError
from busplanner.formats.files import read_bytes
from busplanner.formats.table import known_headings, parse_count, read_table
from busplanner.formats.text import decode
from busplanner.model.plan import Route, Visit

_SPELLINGS = {"route": ("route", "bus"), "stop": ("stop", "stopid"), "children": ("children",)}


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
    routes: list[_Route]


def read_routes(path: Path, encoding: str | None = None) -> tuple[tuple[Route, ...], str | None]:
    """The routes, and the problem that they answer if the file says so."""
    text, _ = decode(read_bytes(path), path.name, encoding)
    if not text.lstrip().startswith("{"):
        return _from_table(path, encoding), None
    try:
        result = _Result.model_validate(json.loads(text))
    except json.JSONDecodeError as error:
        raise InputError(f"{path.name}, line {error.lineno}: bad JSON ({error.msg}).") from None
    except RecursionError:
        raise InputError(f"{path.name} is nested too deeply to be a result.") from None
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"]))
        raise InputError(f"{path.name} is not a result: {where}: {first['msg']}.") from None
    routes = tuple(
        Route(route.bus or str(number), tuple(Visit(s.id, s.children) for s in route.stops))
        for number, route in enumerate(result.routes, 1)
    )
    return routes, result.problem


def _from_table(path: Path, encoding: str | None) -> tuple[Route, ...]:
    table = read_table(path, lambda cells: known_headings(_SPELLINGS, cells), encoding)
    columns = table.columns(_SPELLINGS)
    if not {"route", "stop"} <= columns.keys():
        raise InputError(f"{table.name} needs the columns route and stop, in driving order.")
    visits: dict[str, list[Visit]] = {}
    faults = []
    for row in table.rows:
        route, stop, children = (row.cell(columns.get(name)) for name in _SPELLINGS)
        try:
            table.check_width(row)
            if not (route and stop):
                raise InputError("it needs both a route and a stop. Fill them in, or delete it.")
            count = parse_count(children, "the number of children") if children else None
            visits.setdefault(route, []).append(Visit(stop, count))
        except InputError as error:
            faults.append((row, str(error)))
    table.refuse(faults)
    return tuple(Route(name, tuple(stops)) for name, stops in visits.items())

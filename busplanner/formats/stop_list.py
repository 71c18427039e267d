"""The plain stop list: `id,name,kind,lat,lon,children`."""

from pathlib import Path

from busplanner.errors import InputError, listing
from busplanner.formats.table import (
    Row,
    Table,
    known_headings,
    parse_count,
    parse_number,
    read_table,
    write_table,
)
from busplanner.model.places import Bell, Point, School, Stop
from busplanner.model.project import Project
from busplanner.model.units import parse_amount, parse_clock

_SPELLINGS = {
    "id": ("id", "stopid"),
    "name": ("name", "stopname"),
    "kind": ("kind", "type"),
    "lat": ("lat", "latitude"),
    "lon": ("lon", "longitude", "lng", "long"),
    "x": ("x",),
    "y": ("y",),
    "children": ("children", "pupils", "students"),
    "school": ("school",),
    "bell": ("bell",),
    "profit": ("profit",),
    "deadline": ("deadline",),
    "max_regret": ("maxregret",),
}


def read_stop_list(path: Path, encoding: str | None = None) -> Project:
    """A project with these schools and stops. One error lists all the rows that are at fault."""
    table = read_table(path, lambda cells: known_headings(_SPELLINGS, cells), encoding)
    columns = _columns(table)
    places: list[School | Stop] = []
    rows: dict[str, int] = {}
    faults: list[tuple[Row, str]] = []
    for row in table.rows:
        if row.cells == table.header.cells:
            continue
        cells = {name: row.cell(column) for name, column in columns.items()}
        try:
            table.check_width(row)
            if (first := rows.setdefault(cells["id"], row.number)) != row.number and cells["id"]:
                raise InputError(
                    f"the id “{cells['id']}” is a duplicate of row {first}. Give each row its own."
                )
            places.append(_place(cells))
        except InputError as error:
            faults.append((row, str(error)))
    table.refuse(faults)
    if not places:
        raise InputError(f"{table.name} has a header but no stops. Add a row for each.")
    schools = tuple(place for place in places if isinstance(place, School))
    try:
        return Project(
            name=(schools[0].name if len(schools) == 1 else "") or path.stem,
            schools=schools,
            stops=tuple(place for place in places if isinstance(place, Stop)),
            geographic="lat" in columns,
            notes=tuple(table.notes),
        )
    except InputError as error:
        raise InputError(f"{table.name}: {error}", stops=error.stops) from None


def write_stop_list(project: Project, path: Path) -> None:
    """The schools and stops, as `read_stop_list` reads them."""
    axes = ("lon", "lat") if project.geographic else ("x", "y")
    numbers = ("children", "profit", "deadline", "max_regret")
    rows = [["id", "name", "kind", *axes, "school", *numbers]]
    for place in project.places:
        values = [*(place.position or (None, None)), *(getattr(place, k, None) for k in numbers)]
        cells = ["" if v is None else f"{v:.7f}".rstrip("0").rstrip(".") for v in values]
        kind, school = type(place).__name__.lower(), getattr(place, "school", None) or ""
        rows.append([place.id, place.name, kind, *cells[:2], school, *cells[2:]])
    write_table(path, rows)


def _columns(table: Table) -> dict[str, int]:
    columns = table.columns(_SPELLINGS)
    needed = ["id", "kind", "children"]
    if columns.keys() & {"lat", "lon"}:
        needed += ["lat", "lon"]
    elif columns.keys() & {"x", "y"}:
        needed += ["x", "y"]
    if missing := [f"“{name}”" for name in needed if name not in columns]:
        found = listing([cell[:30] for cell in table.header.cells if cell], 10)
        raise InputError(
            f"{table.name}, row {table.header.number}: the header has no column "
            f"{' or '.join(missing)}; it has {found}. "
            "A stop list needs the columns id, name, kind, lat, lon, children."
        )
    return columns


def _place(cells: dict[str, str]) -> School | Stop:
    id_, name, kind = cells["id"], cells.get("name", ""), cells["kind"].casefold()
    if not id_:
        raise InputError("the id is empty. Give the row an id, or delete it.")
    if kind == "school":
        if cells.get("bell"):
            bell = Bell(parse_clock(cells["bell"]))
            if bell.time >= 12 * 3600:
                return School(id=id_, name=name, position=_position(cells), afternoon=bell)
            return School(id=id_, name=name, position=_position(cells), morning=bell)
        return School(id=id_, name=name, position=_position(cells))
    if kind != "stop":
        raise InputError(f"the kind of {id_} is “{cells['kind']}”. Write school or stop.")
    return Stop(
        id=id_,
        name=name,
        position=_position(cells),
        children=parse_count(cells["children"], f"the number of children at {id_}"),
        school=cells.get("school") or None,
        profit=parse_number(cells.get("profit") or "0", f"the profit of {id_}"),
        deadline=_limit(cells, "deadline"),
        max_regret=_limit(cells, "max_regret"),
    )


def _position(cells: dict[str, str]) -> Point | None:
    names = ("lon", "lat") if "lat" in cells else ("x", "y")
    if not any(cells.get(name) for name in names):
        return None
    x, y = (parse_number(cells[name], f"“{name}” of {cells['id']}") for name in names)
    if "lat" in cells and (abs(y) > 90 or abs(x) > 180):
        remedy = "They look swapped." if abs(x) <= 90 and abs(y) <= 180 else "Write degrees."
        raise InputError(f"lat {y:g}, lon {x:g} of {cells['id']} is not on the globe. {remedy}")
    return Point(x, y)


def _limit(cells: dict[str, str], column: str) -> float | None:
    """A personal limit: a duration, or a bare number of seconds or abstract units."""
    text = cells.get(column)
    return parse_amount(text, timed=text[-1].isalpha()) if text else None

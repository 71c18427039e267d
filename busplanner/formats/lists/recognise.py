"""What a table's rows stand for, going by its headings and values."""

from collections.abc import Mapping
from itertools import pairwise

from busplanner.formats.choices import RowsAre
from busplanner.formats.lists import matrix
from busplanner.formats.lists.durations import unit_in
from busplanner.formats.lists.roles import BUSES, PUPILS, ROLES, STOPS, TIMES, are_numbers
from busplanner.formats.tables.columns import Columns, Roles, find_columns, known_headings
from busplanner.formats.tables.headings import meaning_of
from busplanner.formats.tables.table import Table
from busplanner.model.words import bare

_PLACED = {"lat", "lon", "coordinates", "x", "y"}


def header_score(cells: list[str]) -> float:
    """How much a row looks like the header of any kind of list."""
    if matrix.names_unit(cells):
        return 100
    pairs = 2 if _numbered_ends(cells) else 0
    scores = (known_headings(roles, cells) for roles in (STOPS, PUPILS, BUSES))
    return max(*scores, known_headings(TIMES, cells) + pairs)


def rows_are(table: Table, chosen: Mapping[str, str]) -> RowsAre:
    """Stops, unless something speaks for another kind."""
    for kind in ("times", "buses", "pupils"):
        if {role for role, text in chosen.items() if text} & ROLES[kind].keys() - STOPS.keys():
            return kind
    if chosen.get("children") or chosen.get("kind"):
        return "stops"
    if matrix.is_square(table):
        return "times"
    stops, pupils = _found(table, STOPS), _found(table, PUPILS)
    notions = [{*meaning_of(cell).notions} for cell in table.header.cells]
    placed = bool(stops.keys() & _PLACED) or bool(table.sheet.roles)
    ends = _found(table, TIMES).keys() & {"from", "to"}
    if not placed and (len(ends) == 2 or _numbered_ends(table.header.cells)):
        return "times"
    if "kind" not in stops and _names_pupils(table, pupils, notions):
        return "pupils"
    of_buses = any("bus" in each and "stop" not in each for each in notions)
    of_seats = "seats" in _found(table, BUSES) and (of_buses or not (placed or "address" in stops))
    of_seats &= any("seats" in each for each in notions) and not table.sheet.roles
    if of_seats and "kind" not in stops and not any({"stop"} & each for each in notions):
        return "buses"
    if "kind" in stops or ("children" in stops and are_numbers(table.sample(stops["children"]))):
        return "stops"
    return "pupils" if _is_roster(table, pupils, notions, placed) else "stops"


def _names_pupils(table: Table, found: Columns, notions: list[set[str]]) -> bool:
    """Whether each row plainly is one child. `Schüler` beside a class is a number, not a count."""
    own = {"pupil", "pupils", "kind", "first", "both"}
    if ("name" in found and notions[found["name"]] & own) or {"pupil", "id"} in notions:
        return True
    numbered = "id" in found and bare(table.heading(found["id"])) in ("schuler", "schueler")
    return bool(found.keys() & {"first_name", "last_name"}) or (numbered and "class" in found)


def _is_roster(table: Table, found: Columns, notions: list[set[str]], placed: bool) -> bool:
    schools = table.sample(found["school"]) if "school" in found else []
    shared = len(set(schools)) <= 0.8 * len(schools) and bool(schools)
    if found.keys() & {"walk", "door"} and (shared or "class" in found):
        return True
    if "class" in found and (shared or not (schools or table.sheet.roles)):
        return (
            not meaning_of(table.heading(found["class"])).unknown and {"stop", "id"} not in notions
        )
    if placed:
        return False
    return "name" in found and bool(found.keys() & {"stop", "address", "street"})


def worth(table: Table, kind: RowsAre) -> int:
    """How much a sheet has of what a plan needs; a read-me has nothing."""
    if kind == "times":
        return 1
    found = _found(table, ROLES[kind]).keys()
    if kind == "buses":
        return int("seats" in found)
    placed = bool(found & {*_PLACED, "address", "street"})
    return 2 * placed + 2 * bool(found & {"children", "kind"}) + bool(found & {"stop"})


def columns_of(table: Table, kind: RowsAre, chosen: Mapping[str, str]) -> Columns:
    """The column of each role, also where only its place among the others tells."""
    cells, settled = table.header.cells, {}
    notions = [meaning_of(cell).notions for cell in cells]
    if kind == "times":
        units = [k for k, cell in enumerate(cells) if not notions[k] and unit_in(cell)]
        settled = dict(zip(("from", "to"), _numbered_ends(cells), strict=False))
        settled |= {"time": units[0]} if units else {}
    elif kind == "buses":
        names = [k for k, each in enumerate(notions) if each == ("nombre",)]
        settled = {"name": names[0]} if names and not are_numbers(table.sample(names[0])) else {}
    elif ("house",) not in notions:
        for k in (k for k, each in enumerate(notions) if each in (("street",), ("address",))):
            beside = [n for n in (k + 1, k - 1) if n > 0 and notions[n : n + 1] == [("number",)]]
            settled |= {"house": beside[0]} if beside else {}
    guesses = {role: str(column + 1) for role, column in settled.items()}
    return find_columns(table, ROLES[kind], {**guesses, **chosen})


def _numbered_ends(cells: list[str]) -> list[int]:
    """Two headings such as `Id1` and `Id2`."""
    pairs = pairwise(cells[:9])
    for k, (a, b) in enumerate(pairs):
        if a[:1].isalpha() and a[:-1] == b[:-1] and a[-1:] + b[-1:] == "12":
            return [k, k + 1] if {*meaning_of(a).notions} <= {"id", "stop", "point"} else []
    return []


def _found(table: Table, roles: Roles) -> Columns:
    return find_columns(table, {n: role._replace(vital=False) for n, role in roles.items()}, {})

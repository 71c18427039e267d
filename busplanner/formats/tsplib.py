"""TSPLIB, and OPLib and CVRPLIB, which extend it. Nodes keep the file's numbers."""

import re
from dataclasses import replace

import numpy as np

from busplanner.errors import InputError
from busplanner.formats.benchmark_parts import Node, numbers, project_of, whole
from busplanner.formats.choices import Choices
from busplanner.formats.lists.durations import as_ticks
from busplanner.model.fleet import Fleet
from busplanner.model.network import Matrix, Rounding, StraightLines
from busplanner.model.places import Point
from busplanner.model.project import Project
from busplanner.model.settings import Settings
from busplanner.model.tree import MOST_STOPS

_KEYWORD = re.compile(r"^[ \t]*([A-Za-z_]{3,})[ \t]*:?", re.MULTILINE)
_ROUNDINGS: dict[str, Rounding] = {"EUC_2D": "nearest", "CEIL_2D": "up", "ATT": "att", "GEO": "geo"}
_PROBLEMS = {"OP": "op", "TSP": "dvrp-sum", "ATSP": "dvrp-sum", "CVRP": "dvrp-sum"}
_UNREAD = ("TIME_WINDOW_SECTION", "FIXED_EDGES_SECTION", "BACKHAUL_SECTION")
_UNROUNDED_SETS = re.compile(r"CMT|Golden|Li_", re.IGNORECASE)


class _File:
    """The text under each keyword."""

    def __init__(self, text: str) -> None:
        parts = _KEYWORD.split(text)
        self.parts = {k.upper(): v.strip() for k, v in zip(parts[1::2], parts[2::2], strict=True)}
        self.size = whole(self.number("DIMENSION", needed=True), "DIMENSION")
        if not 1 < self.size <= MOST_STOPS + 1:
            raise InputError(f"it has {self.size:,} nodes, and 2 to {MOST_STOPS + 1:,} are taken.")

    def word(self, keyword: str) -> str:
        return (*self.parts.get(keyword, "").upper().split(), "")[0]

    def number(self, keyword: str, needed: bool = False) -> float | None:
        found = numbers(self.parts.get(keyword, ""), keyword)
        if len(found) > 1 or (needed and not found):
            raise InputError(f"it needs one number as its {keyword}.")
        return found[0] if found else None

    def section(self, keyword: str, width: int = 1) -> dict[str, list[float]]:
        """Each node's values, by its id."""
        values, step = numbers(self.parts.get(keyword, ""), keyword), width + 1
        rows = {
            str(whole(values[k], f"a node's number in {keyword}")): values[k + 1 : k + step]
            for k in range(0, len(values) - width, step)
        }
        if keyword in self.parts and not len(values) == len(rows) * step == self.size * step:
            raise InputError(
                f"{keyword} needs a row of {step} numbers for each of its {self.size} nodes. "
                "The file may be cut short."
            )
        return rows


def read_tsplib(text: str, name: str, choices: Choices) -> Project:
    """A TSP is posed as the least driving with one bus."""
    file = _File(text)
    kind = file.word("TYPE").removeprefix("D").replace("ACVRP", "CVRP")
    kind = kind or ("CVRP" if "CAPACITY" in file.parts else "TSP")
    if kind not in _PROBLEMS:
        raise InputError(f"its TYPE is {kind}, and only {', '.join(_PROBLEMS)} are read.")
    if unread := [keyword for keyword in _UNREAD if keyword in file.parts]:
        raise InputError(f"no problem here has a {unread[0]}.")
    nodes, notes = _nodes(file, kind), []
    depots = [f"{k:.0f}" for k in numbers(file.parts.get("DEPOT_SECTION", ""), "DEPOT") if k >= 0]
    if len(depots) > 1 or not {*depots} <= {node.id for node in nodes}:
        raise InputError("its DEPOT_SECTION must name one of its nodes.")
    trucks = re.search(r"no of trucks: *(\d+)", file.parts.get("COMMENT", ""), re.IGNORECASE)
    buses = int(trucks[1]) if trucks else file.number("VEHICLES") if kind == "CVRP" else 1
    if trucks:
        notes.append(f"its comment allows {buses} buses (--buses).")
    seats = file.number("CAPACITY", needed=kind == "CVRP")
    settings = Settings(
        problem=_PROBLEMS[kind],
        fleet=Fleet.identical(
            None if buses is None else whole(buses, "VEHICLES"),
            None if seats is None else whole(seats, "CAPACITY"),
        ),
        max_length=file.number("COST_LIMIT", True) if kind == "OP" else file.number("DISTANCE"),
    )
    network = _network(file, name, nodes)
    if isinstance(network, StraightLines) and network.rounding == "nearest" and kind == "CVRP":
        rounding = choices.rounding or ("none" if _is_unrounded(file) else "nearest")
        network = replace(network, rounding=rounding)
        how = "not rounded" if rounding == "none" else "rounded"
        notes += [f"distances are {how}, as is usual for its set (--rounding)."] * (
            not choices.rounding
        )
    return project_of(name, nodes, (*depots, nodes[0].id)[0], network, settings, notes, choices)


def _is_unrounded(file: _File) -> bool:
    """The sets with unrounded distances limit a route's length, or give a cost with decimals."""
    has_decimals = re.fullmatch(r"\d+\.\d+", file.parts.get("COMMENT", ""))
    return bool(
        has_decimals or "DISTANCE" in file.parts or _UNROUNDED_SETS.match(file.word("NAME"))
    )


def _nodes(file: _File, kind: str) -> list[Node]:
    for needed in {"OP": ["NODE_SCORE_SECTION"], "CVRP": ["DEMAND_SECTION"]}.get(kind, []):
        if needed not in file.parts:
            raise InputError(f"it has no {needed}. The file may be cut short.")
    spots = file.section("NODE_COORD_SECTION", 2) or file.section("DISPLAY_DATA_SECTION", 2)
    columns = [
        file.section(f"{keyword}_SECTION") for keyword in ("DEMAND", "NODE_SCORE", "SERVICE_TIME")
    ]
    ids = list(next(filter(None, (spots, *columns)), map(str, range(1, file.size + 1))))
    if any(column and column.keys() != {*ids} for column in columns):
        raise InputError("its sections do not number the nodes alike.")
    step = -1 if file.word("EDGE_WEIGHT_TYPE") == "GEO" else 1
    usual = (1, 0, file.number("SERVICE_TIME") or 0)
    return [
        Node(
            id_,
            Point(*spots[id_][::step]) if spots else None,
            *(column[id_][0] if column else v for column, v in zip(columns, usual, strict=True)),
        )
        for id_ in ids
    ]


def _network(file: _File, name: str, nodes: list[Node]) -> StraightLines | Matrix:
    kind, layout = file.word("EDGE_WEIGHT_TYPE"), file.word("EDGE_WEIGHT_FORMAT")
    if kind in _ROUNDINGS:
        if "NODE_COORD_SECTION" not in file.parts:
            raise InputError("it has no NODE_COORD_SECTION. The file may be cut short.")
        return StraightLines(rounding=_ROUNDINGS[kind])
    if kind != "EXPLICIT":
        known = ", ".join([*_ROUNDINGS, "EXPLICIT"])
        raise InputError(f"its EDGE_WEIGHT_TYPE is “{kind}”, and only {known} are read.")
    size, off_diagonal = file.size, "DIAG" not in layout
    if layout == "FULL_MATRIX":
        rows, columns = np.indices((size, size)).reshape(2, -1)
    elif not re.fullmatch(r"(UPPER|LOWER)(_DIAG)?_(ROW|COL)", layout):
        raise InputError(f"its EDGE_WEIGHT_FORMAT “{layout}” is not one of TSPLIB's.")
    elif layout.startswith("UPPER") == layout.endswith("ROW"):
        rows, columns = np.triu_indices(size, off_diagonal)
    else:
        rows, columns = np.tril_indices(size, -off_diagonal)
    weights = numbers(file.parts.get("EDGE_WEIGHT_SECTION", ""), "EDGE_WEIGHT_SECTION")
    if len(weights) != len(rows):
        raise InputError(f"it has {len(weights):,} edge weights, and needs {len(rows):,}.")
    values = np.zeros((size, size))
    values[columns, rows] = weights
    values[rows, columns] = weights
    np.fill_diagonal(values, 0)
    return Matrix(name, tuple(node.id for node in nodes), as_ticks(values), False, as_given=True)

"""The files of the orienteering and routing benchmarks, told apart by their content."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from busplanner.errors import InputError
from busplanner.formats.benchmark_parts import Node, numbers, project_of, whole
from busplanner.formats.choices import GUESS, Choices
from busplanner.formats.files import read_bytes
from busplanner.formats.text import decode
from busplanner.formats.tsplib import read_tsplib
from busplanner.model.fleet import Fleet
from busplanner.model.network import StraightLines
from busplanner.model.places import Point
from busplanner.model.project import Project
from busplanner.model.settings import Settings

Reader = Callable[[str, str, Choices], Project]


def _rows(text: str, skip: int, width: int) -> list[list[float]]:
    """The rows of numbers after so many lines that are not empty."""
    rows = []
    for number, line in [(n, s) for n, s in enumerate(text.splitlines(), 1) if s.strip()][skip:]:
        rows.append(numbers(line, f"line {number}"))
        if len(rows[-1]) != width:
            raise InputError(f"line {number} has {len(rows[-1])} numbers, and needs {width}.")
    return rows


def _keyword(text: str, keyword: str, count: int = 1) -> list[float]:
    line = re.search(rf"^\s*(?:{keyword})\b[ \t:]*(.*)", text, re.IGNORECASE | re.MULTILINE)
    found = numbers(line[1], keyword) if line else []
    if len(found) != count:
        raise InputError(f"it needs a line {keyword.replace('|', ' or ')} with its value.")
    return found


def _path(name: str, rows: list[list[float]], end: int, ask: Settings, choices: Choices) -> Project:
    """From the first point to the one at `end`, numbered from 1."""
    if len(rows) < 2:
        raise InputError("it needs at least a start and an end.")
    nodes = [Node(str(k), Point(x, y), 1, score) for k, (x, y, score) in enumerate(rows, 1)]
    nodes[end] = nodes[end]._replace(demand=0)
    settings = replace(ask, end=nodes[end].id)
    return project_of(name, nodes, "1", StraightLines(), settings, [], choices)


def _read_classic(text: str, name: str, choices: Choices) -> Project:
    """Tsiligirides's and Chao's sets for one route. The second point is the end."""
    limit, paths = numbers(text.strip().splitlines()[0], "the first line")
    fleet = Fleet.identical(whole(paths, "the number of paths"))
    settings = Settings(problem="op" if paths == 1 else "ctop", fleet=fleet, max_length=limit)
    return _path(name, _rows(text, 1, 3), 1, settings, choices)


def _read_team(text: str, name: str, choices: Choices) -> Project:
    """Chao's team sets. The last point is the end."""
    (size,), (routes,), (limit,) = (_keyword(text, keyword) for keyword in ("n", "m", "tmax"))
    rows = _rows(text, 3, 3)
    if len(rows) != size:
        raise InputError(f"it has {len(rows)} points, and says {size:g}. It may be cut short.")
    settings = Settings(problem="ctop", fleet=Fleet.identical(whole(routes, "m")), max_length=limit)
    return _path(name, rows, -1, settings, choices)


def _read_capacitated(text: str, name: str, choices: Choices) -> Project:
    """The capacitated team sets. The depot is node 1; some copies repeat it as their first row."""
    lines = [line.strip().upper() for line in text.splitlines() if line.strip()]
    if "CUSTOMERDATA" not in lines:
        raise InputError("it has no line CUSTOMERDATA. It may be cut short.")
    rows, depot = _rows(text, lines.index("CUSTOMERDATA") + 1, 5), _keyword(text, "DEPOT", 2)
    (size,), (buses,), (seats,), (limit,) = (
        _keyword(text, keyword)
        for keyword in ("CUSTOMERS", "MAXVEHICLES", "MAXCAPACITY", "MAXTIME|MAXDURATION")
    )
    if rows and rows[0][:2] == depot and (len(rows) > size or not rows[0][2]):
        size, rows = min(size, len(rows) - 1), rows[1:]
    if len(rows) != size:
        raise InputError(f"it has {len(rows)} customers, and says {size:g}. It may be cut short.")
    nodes = [Node("1", Point(*depot))] + [
        Node(str(k), Point(x, y), demand, profit, service)
        for k, (x, y, demand, service, profit) in enumerate(rows, 2)
    ]
    fleet = Fleet.identical(whole(buses, "MAXVEHICLES"), whole(seats, "MAXCAPACITY"))
    settings = Settings(problem="ctop", fleet=fleet, max_length=limit)
    counts = any(node.service for node in nodes) and not choices.no_service
    notes = ["service times count towards a route's limit (--no-service)."] * counts
    return project_of(name, nodes, "1", StraightLines(), settings, notes, choices)


_NUMBER = r"[-+]?[\d.]+"
_READERS: dict[str, Reader] = {
    r"(?=(?:.*\n)*?\s*EDGE_WEIGHT_TYPE\b)[A-Z_]+\s*:": read_tsplib,
    r"(?=(?:.*\n)*?\s*MAXVEHICLES\s)(NAME|MAXVEHICLES)\s": _read_capacitated,
    r"n\s+\d+\s+m\s+\d+\s+tmax\s": _read_team,
    rf"[\d.]+[ \t]+\d+[ \t]*\n\s*({_NUMBER}[ \t]+){{2}}{_NUMBER}[ \t]*\n": _read_classic,
}


def reader_for(opening: str) -> Reader | None:
    """The reader of the benchmark that starts with this text, if it is one."""
    text = "\n".join(line for line in opening.splitlines() if line.strip()) + "\n"
    return next((read for mark, read in _READERS.items() if re.match(mark, text, re.I)), None)


def read_benchmark(path: Path, choices: Choices = GUESS) -> Project:
    """A project that poses the file's own problem."""
    text = "\n".join(decode(read_bytes(path), path.name, choices.encoding)[0].splitlines())
    try:
        if (read := reader_for(text.lstrip()[:4096])) is None:
            raise InputError("it is no benchmark in this encoding.")
        return read(text, path.name, choices)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None

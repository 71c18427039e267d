"""The `.bus` files of Lewis and Smith-Miles: stops, households, drives and permitted walks."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from busplanner.errors import InputError
from busplanner.formats.files import read_bytes
from busplanner.formats.limits import MOST_PLACES, check_rows
from busplanner.formats.lists.durations import as_ticks, parse_time
from busplanner.formats.tables.cells import parse_count, parse_number
from busplanner.formats.text import decode
from busplanner.model.globe import METRES_IN
from busplanner.model.network import Matrix
from busplanner.model.places import Point, School, Stop
from busplanner.model.project import Project
from busplanner.model.pupils import LONGEST_WALK, Pupil, Walking
from busplanner.model.tree import MOST_STOPS


def read_bus_file(path: Path, encoding: str | None = None) -> Project:
    """Ids are the file's own numbers, with 0 for the school. Nobody has a stop yet."""
    text, notes = decode(read_bytes(path), path.name, encoding)
    lines = [(n, line.strip()) for n, line in enumerate(text.splitlines(), 1) if line.strip(", \t")]
    if not lines:
        raise InputError(f"{path.name} is empty.")
    number = lines[0][0]
    try:
        found = _Lines(lines[0][1])
        for number, line in lines[1:]:  # noqa: B007 (the message needs the number)
            found.add(line)
    except InputError as error:
        raise InputError(f"{path.name}, line {number}: {error}") from None
    counts = (len(found.places), len(found.homes), found.walk_count)
    if counts != found.counts:
        raise InputError(
            "{} should have {} stops, {} addresses and {} walks, but has {}, {} and {}. It may be "
            "cut short.".format(path.name, *found.counts, *counts)
        )
    (name, position), *stops = found.places
    ids = tuple(map(str, range(len(found.places))))
    return Project(
        name=path.stem,
        schools=(School(id="0", name=name, position=position),),
        stops=(),
        spare=tuple(
            Stop(id=id_, name=name, position=position, children=0)
            for id_, (name, position) in zip(ids[1:], stops, strict=True)
        ),
        pupils=found.pupils(),
        walking=Walking(limit=found.longest_walk(), beyond="leave"),
        network=Matrix(path.name, ids, as_ticks(found.seconds), timed=True),
        notes=tuple(notes),
    )


class _Lines:
    def __init__(self, first: str) -> None:
        cells = [cell.strip() for cell in first.split(",")]
        if len(cells) < 6 or cells[3].upper() not in ("K", "M"):
            raise InputError("it should count the stops, addresses and walks, then give K or M.")
        self.counts = tuple(parse_count(cell, "a count") for cell in cells[:3])
        check_rows("it", self.counts[0], MOST_STOPS + 1, "stops")
        check_rows("it", self.counts[1], MOST_PLACES, "addresses")
        if not self.counts[0]:
            raise InputError("there is no stop, so there is no school.")
        self._metres = METRES_IN["km" if cells[3].upper() == "K" else "mi"]
        self._limit = parse_number(cells[5], "the longest walk") * self._metres
        self.places: list[tuple[str, Point]] = []
        self.homes: list[tuple[str, Point, int]] = []
        self.seconds = np.full((self.counts[0],) * 2, np.nan)
        self.walk_count = self._children = 0
        self._walks: dict[int, list[tuple[float, str, float]]] = {}
        self._readers: dict[str, tuple[int, Callable[..., None]]] = {
            "s": (3, self._stop),
            "a": (4, self._address),
            "d": (4, self._drive),
            "w": (4, self._walk),
        }

    def add(self, line: str) -> None:
        """Names come last, and may hold commas."""
        letter, _, rest = line.partition(",")
        if letter.strip().lower() not in self._readers:
            raise InputError("it starts with none of s, a, d and w.")
        size, read = self._readers[letter.strip().lower()]
        cells = [cell.strip(" ,\t") for cell in rest.split(",", size - 1)]
        read(*cells, *[""] * (size - len(cells)))

    def _stop(self, lat: str, lon: str, name: str) -> None:
        self.places.append((name.rstrip(" ,."), _point(lat, lon)))

    def _address(self, lat: str, lon: str, children: str, name: str) -> None:
        count = parse_count(children, "the number of children")
        self._children += count
        check_rows("the file", self._children, MOST_PLACES, "children")
        self.homes.append((name, _point(lat, lon), count))

    def _drive(self, start: str, end: str, _: str, seconds: str) -> None:
        pair = self._index(start, 0, "stop"), self._index(end, 0, "stop")
        self.seconds[pair] = parse_time(seconds, "s", "the time")

    def _walk(self, home: str, stop: str, length: str, seconds: str) -> None:
        metres = round(parse_number(length, "the distance") * self._metres, 1)
        walk = (parse_number(seconds, "the time"), str(self._index(stop, 0, "stop")), metres)
        self._walks.setdefault(self._index(home, 1, "address"), []).append(walk)
        self.walk_count += 1

    def _index(self, text: str, of: int, what: str) -> int:
        if (index := parse_count(text, f"the {what}")) >= self.counts[of]:
            raise InputError(f"there is no {what} {index}.")
        return index

    def longest_walk(self) -> float:
        """The file's limit, or a permitted walk that rounding has put beyond it."""
        lengths = (metres for walks in self._walks.values() for _, _, metres in walks)
        return min(max(self._limit, *lengths, 0), LONGEST_WALK)

    def pupils(self) -> tuple[Pupil, ...]:
        """Each child of each household."""
        pupils = []
        for home, (name, position, count) in enumerate(self.homes):
            walks = tuple((stop, metres) for _, stop, metres in sorted(self._walks.get(home, [])))
            pupils += [
                Pupil(id=f"{home}.{k}", name=name, position=position, walks=walks)
                for k in range(1, count + 1)
            ]
        return tuple(pupils)


def _point(lat: str, lon: str) -> Point:
    point = Point(parse_number(lon, "the longitude"), parse_number(lat, "the latitude"))
    if abs(point.x) > 180 or abs(point.y) > 90:
        raise InputError(f"lat {lat}, lon {lon} is not on the globe.")
    return point

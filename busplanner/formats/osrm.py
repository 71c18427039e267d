"""A saved reply of OSRM's table service: seconds between sources and destinations."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import BaseModel, Field, ValidationError

from busplanner.errors import InputError, listing
from busplanner.formats.files import read_bytes
from busplanner.formats.json_text import parse_json
from busplanner.formats.limits import check_rows
from busplanner.formats.lists.durations import as_ticks
from busplanner.formats.text import decode
from busplanner.model.globe import metres_between
from busplanner.model.network import Matrix
from busplanner.model.places import Place, Point
from busplanner.model.tree import MOST_STOPS
from busplanner.model.units import LONGEST, counted

_SNAPPED_WITHIN = 1000
"""Metres by which OSRM may have moved a place onto a road."""


class _Waypoint(BaseModel):
    name: str = ""
    location: tuple[
        Annotated[float, Field(ge=-180, le=180)], Annotated[float, Field(ge=-90, le=90)]
    ]


class _Reply(BaseModel):
    durations: list[list[Annotated[float, Field(ge=0, le=LONGEST)] | None]]
    sources: list[_Waypoint] = []
    destinations: list[_Waypoint] = []
    fallback_speed_cells: list[tuple[int, int]] = []


class OsrmTable(NamedTuple):
    """The waypoints, numbered from 0 with the sources first, and the times between them."""

    places: list[Place]
    matrix: Matrix


def read_osrm(path: Path, encoding: str | None = None) -> OsrmTable:
    """A `null` is no link."""
    reply = _reply(path, encoding)
    height, width = len(reply.durations), len(reply.durations[0]) if reply.durations else 0
    shape = (len(reply.sources) or height, len(reply.destinations) or height)
    if not width or shape != (height, width) or any(len(row) != width for row in reply.durations):
        raise InputError(f"{path.name}: its durations do not fit its sources and destinations.")
    waypoints, columns = list(reply.sources), list(range(width))
    if waypoints and reply.destinations and waypoints != reply.destinations:
        index = {waypoint.location: k for k, waypoint in enumerate(waypoints)}
        for column, waypoint in enumerate(reply.destinations):
            columns[column] = index.get(waypoint.location, len(waypoints))
            waypoints += [waypoint] * (columns[column] == len(waypoints))
    places = [
        Place(id=str(k), name=waypoint.name, position=Point(*waypoint.location))
        for k, waypoint in enumerate(waypoints)
    ] or [Place(id=str(k)) for k in range(height)]
    check_rows(path.name, len(places), 2 * MOST_STOPS, "places")
    if max(columns) >= len(places):
        raise InputError(f"{path.name} does not say which places its times are for.")
    seconds = np.full((len(places),) * 2, np.nan)
    seconds[np.ix_(range(height), columns)] = np.array(reply.durations, np.float64)
    notes = []
    if len(places) > min(height, width):
        notes.append(f"{path.name} has times only from {height} sources to {width} destinations.")
    if estimated := len(reply.fallback_speed_cells):
        notes.append(f"{path.name}: OSRM estimated {counted(estimated, 'time')} by straight line.")
    ids = tuple(place.id for place in places)
    return OsrmTable(places, Matrix(path.name, ids, as_ticks(seconds), True, tuple(notes)))


def matched(table: OsrmTable, places: Sequence[Place]) -> Matrix:
    """The times under the ids of these places: by position if both have one, else in order."""
    matrix, rows = table.matrix, list(range(len(places)))
    in_order = len(places) == len(table.places)
    how = f"in order, the first being {places[0].label}" if places else ""
    if places and all(place.position for place in (*places, *table.places)):
        ours, theirs = (np.array([p.position for p in each]) for each in (places, table.places))
        gaps = metres_between(ours[:, None], theirs)
        if far := [p for p, gap in zip(places, gaps.min(1), strict=True) if gap > _SNAPPED_WITHIN]:
            raise InputError(
                f"{matrix.source} has no waypoint within 1 km of "
                f"{listing([place.label for place in far])}. Ask OSRM for these stops.",
                stops=[place.id for place in far],
            )
        how = "by position"
        if not (in_order and gaps.diagonal().sum() <= gaps.min(1).sum() + len(places)):
            rows = _paired(gaps)
    elif {place.id for place in places} <= {*matrix.ids}:
        return matrix
    elif not in_order:
        raise InputError(
            f"{matrix.source} has times for {len(table.places)} places, but there are "
            f"{len(places)}. Without coordinates they can only be matched in order."
        )
    note = f"{matrix.source}: its waypoints are matched to the stops {how}."
    ids = tuple(place.id for place in places)
    return Matrix(matrix.source, ids, matrix.ticks[np.ix_(rows, rows)], True, (*matrix.notes, note))


def _paired(gaps: np.ndarray) -> list[int]:
    """A waypoint of its own for each place, as near as can be in all."""
    from scipy.optimize import linear_sum_assignment  # slow to import

    rows = gaps.argmin(1)
    if gaps.shape[0] <= gaps.shape[1]:
        own = linear_sum_assignment(gaps)[1]
        rows = np.where(gaps[range(len(own)), own] <= _SNAPPED_WITHIN, own, rows)
    return [int(row) for row in rows]


def _reply(path: Path, encoding: str | None) -> _Reply:
    data = parse_json(decode(read_bytes(path), path.name, encoding)[0], path.name)
    if (code := data.get("code", "Ok")) != "Ok":
        raise InputError(
            f"{path.name} holds OSRM's error {code}: {data.get('message', 'no times')}."
        )
    if "durations" not in data:
        raise InputError(
            f"{path.name} is a reply of OSRM with no table of durations. Save one from its "
            "/table service."
        )
    try:
        return _Reply.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"]))
        raise InputError(
            f"{path.name} is not a sound OSRM table: {where}: {first['msg']}."
        ) from None

"""Travel times in long form: a row `from,to,time` for each pair."""

import re

import numpy as np

from busplanner.errors import InputError
from busplanner.formats.limits import check_rows
from busplanner.formats.lists.durations import (
    ABSTRACT,
    as_ticks,
    has_own_unit,
    parse_time,
    unit_in,
)
from busplanner.formats.lists.reading import Reading
from busplanner.formats.tables.sheet import Row
from busplanner.model.network import Matrix
from busplanner.model.tree import MOST_STOPS


def read_long_matrix(reading: Reading) -> None:
    """Fill in the matrix. A pair that is not listed has no direct link."""
    table, column = reading.table, reading.columns["time"]
    heading, sample = table.heading(column), table.sample(column)
    form = re.search(r"(?<!:)(mm:ss|h?h:mm(?!:))", heading.lower())
    unit = unit_in(reading.choices.unit, heading)
    if unit is None and not all(map(has_own_unit, sample)):
        raise InputError(
            f"{reading.name}: “{heading}” names no unit. Write it like “time (s)” or "
            "“time (min)”, or choose the unit (--unit)."
        )
    index: dict[str, int] = {}
    times: dict[tuple[int, int], float] = {}

    def read(row: Row, cells: dict[str, str]) -> None:
        start, end = cells["from"], cells["to"]
        if not (start and end):
            raise InputError("a time needs both ends. Fill them in, or delete the row.")
        text = table.unambiguous(cells["time"], column)
        if form and text.count(":") == 1:
            text = f"0:{text:0>5}" if form[0] == "mm:ss" else f"{text}:00"
        time = parse_time(text, unit or "s", f"the time from {start} to {end}")
        pair = index.setdefault(start, len(index)), index.setdefault(end, len(index))
        if times.setdefault(pair, time) != time and time == time:
            raise InputError(f"{start} to {end} has another time in an earlier row. Keep one.")

    reading.each_row(read)
    if not times:
        raise InputError(f"{reading.name} has no times. Add a row for each pair of stops.")
    check_rows(reading.name, len(index), 2 * MOST_STOPS, "ids")
    values = np.full((len(index), len(index)), np.nan)
    values[tuple(np.array(list(times)).T)] = list(times.values())
    np.fill_diagonal(values, 0)
    if reading.choices.both_ways:
        values = np.where(np.isnan(values), values.T, values)
    elif not any((b, a) in times for a, b in times if a != b):
        reading.note("no pair has its way back. The times may hold both ways (--both-ways).")
    reading.network = Matrix(reading.name, tuple(index), as_ticks(values), unit != ABSTRACT)

"""Which columns hold the position, where their headings do not say so plainly."""

import statistics

from busplanner.formats.lists.reading import Reading
from busplanner.formats.lists.roles import are_pairs
from busplanner.formats.tables.cells import number_in
from busplanner.formats.tables.headings import meaning_of

_DECIMALS = 4
_WIDEST = 70
_PROJECTED = 20_000


def settle_position(reading: Reading) -> None:
    """Find a position that the headings do not name plainly, and drop a spare one."""
    table, columns, chosen = reading.table, reading.columns, reading.choices.columns
    kinds = [("lat", "lon"), ("coordinates",), ("x", "y")]
    kinds.sort(key=lambda roles: (not any(map(chosen.get, roles)), not columns.keys() >= {*roles}))
    used = next((roles for roles in kinds if columns.keys() & {*roles}), ())
    for role in {"lat", "lon", "coordinates", "x", "y"} - {*used}:
        columns.pop(role, None)
    free = [k for k in range(len(table.header.cells)) if k not in columns.values()]
    if not used and "coordinates" not in chosen:
        precise = (k for k in free[:50] if are_pairs(cells := table.sample(k)) and _precise(cells))
        if (column := next(precise, None)) is not None:
            columns["coordinates"] = column
    elif len(used) == 2 and not columns.keys() >= {*used}:
        role = next(role for role in used if role in columns)
        if are_pairs(table.sample(columns[role])) and role not in chosen:
            columns["coordinates"] = columns.pop(role)
    elif used == ("x", "y") and not (reading.choices.crs or chosen.keys() & {"x", "y"}):
        _settle_plane(reading)


def _settle_plane(reading: Reading) -> None:
    """`x` and `y` are the plane in a plain stop list, but degrees in many an exported one."""
    table, columns = reading.table, reading.columns
    xs, ys = (
        [k for k, cell in enumerate(table.header.cells) if axis in meaning_of(cell).notions]
        for axis in "xy"
    )
    for x, y in zip(xs, ys, strict=False):
        if _are_degrees(table.sample(x), table.sample(y)):
            names = f"“{table.heading(x)}” and “{table.heading(y)}”"
            if "kind" in columns and (x, y) == (columns["x"], columns["y"]):
                reading.note(
                    f"{names} are read as a plane. "
                    f"If they are degrees, name the coordinate system 4326 (--crs)."
                )
            else:
                reading.note(f"{names} are read as longitude and latitude.")
                del columns["x"], columns["y"]
                columns |= {"lon": x, "lat": y}
            return
    if min((abs(number_in(v) or 0) for v in table.sample(columns["y"])), default=0) > _PROJECTED:
        reading.note(
            "x and y are read as a plane. To put them on a map, name their coordinate system, "
            "like EPSG:2056 (--crs)."
        )


def _precise(texts: list[str]) -> bool:
    tails = (text.replace(",", ".").rpartition(".") for text in texts)
    return statistics.median(len(tail) * bool(mark) for _, mark, tail in tails) >= _DECIMALS


def _are_degrees(*samples: list[str]) -> bool:
    """In range, with many decimals, and in one region away from 0, 0."""
    xs, ys = ([v for text in texts if (v := number_in(text)) is not None] for texts in samples)
    if not (xs and ys and max(map(abs, xs)) <= 180 and max(map(abs, ys)) <= 90):
        return False
    span = max(max(xs) - min(xs), max(ys) - min(ys))
    away = max(min(map(abs, xs)), min(map(abs, ys)))
    return (
        any(_precise([text]) for texts in samples for text in texts)
        and away > 1
        and span <= min(_WIDEST, 2 * away)
    )

"""A list of buses with their seats."""

from busplanner.errors import InputError
from busplanner.formats.lists.reading import Reading
from busplanner.formats.tables.cells import parse_count
from busplanner.formats.tables.columns import require
from busplanner.formats.tables.sheet import Row
from busplanner.model.checks import check_count
from busplanner.model.fleet import MOST_BUSES, Bus, Fleet


def read_buses(reading: Reading) -> None:
    """Fill in the fleet. A row is one bus, or as many as its count says."""
    require(reading.table, reading.columns, ["seats"], "A fleet has the columns bus and seats.")
    buses: list[Bus] = []

    def read(row: Row, cells: dict[str, str]) -> None:
        name = cells.get("name", "")
        seats = parse_count(cells["seats"], f"the number of seats of {name or 'this bus'}")
        count = parse_count(cells.get("count") or "1", "the number of buses")
        places = parse_count(cells.get("wheelchairs") or "0", "the number of wheelchair places")
        check_count("The number of buses", len(buses) + count, 0, MOST_BUSES)
        names = [f"{name} {k + 1}" if name else str(len(buses) + k + 1) for k in range(count)]
        added = [
            Bus(each, seats, places, cells.get("driver", ""))
            for each in ([name] if name and count == 1 else names)
        ]
        for bus in added:
            if (first := reading.row_of.setdefault(bus.name, row)) is not row:
                raise InputError(f"the bus “{bus.name}” is in {first.where} too. Rename one.")
        buses.extend(added)

    reading.each_row(read)
    if not (buses or reading.faults):
        raise InputError(f"{reading.name} has a header but no buses. Add a row for each.")
    reading.fleet = Fleet(tuple(buses))

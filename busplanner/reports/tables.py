"""A result as tables of text, with a sort key behind each cell."""

import math
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from busplanner.model.globe import format_metres
from busplanner.model.pupils import Pupil
from busplanner.model.result import Result, RouteResult, StopResult
from busplanner.model.units import format_amount, format_clock, format_ratio
from busplanner.model.words import natural_key


class Row(NamedTuple):
    """What a row is about: a route with its place in the plan, a visit on it, a child there."""

    number: int
    route: RouteResult
    visit: StopResult
    child: int = 0

    @property
    def pupil(self) -> Pupil | None:
        """The child, if a roster knows it."""
        return (
            self.visit.pupils[self.child - 1] if 0 < self.child <= len(self.visit.pupils) else None
        )


class Column(NamedTuple):
    """`value` gives what a row is sorted by, and `write` turns that into its text."""

    title: str
    meaning: str
    value: Callable[[Row], Any]
    write: Callable[[Any], str] = str
    numeric: bool = True
    unit: str | None = None
    """Of a value that a spreadsheet should get as a number; "" if it has none."""
    exact: Callable[[Row], float] | None = None
    """That number, where `value` is rounded."""

    def plain(self, row: Row) -> str | float | None:
        """The cell for a spreadsheet."""
        value = (self.exact or self.value)(row)
        if self.unit is None:
            return value if type(value) is int else self.write(value)
        return round(value, 1 if self.unit == "m" else 6) if math.isfinite(value) else None

    def text(self, row: Row) -> str:
        """The cell as it is shown."""
        return self.write(self.value(row))

    def key(self, row: Row) -> Any:
        """The cell as it is sorted: stop 2 comes before stop 10."""
        value = self.value(row)
        return natural_key(value) if isinstance(value, str) else value


@dataclass(frozen=True, slots=True)
class Table:
    """Columns and rows."""

    columns: Sequence[Column] = ()
    rows: Sequence[Row] = ()

    def only(self, *titles: str) -> "Table":
        """The same rows under those of these columns that there are, in this order."""
        return Table([c for title in titles for c in self.columns if c.title == title], self.rows)

    def without(self, *titles: str) -> "Table":
        """The same rows under all but some of the columns."""
        return Table([column for column in self.columns if column.title not in titles], self.rows)


Clock = Callable[[float], str]

_BUS = Column("Bus", "The bus's name", lambda row: row.route.bus.name, numeric=False)
_SCHOOL = Column(
    "School", "The school", lambda row: row.route.school and row.route.school.title, numeric=False
)
_STOP = Column("Stop", "The stop's name", lambda row: row.visit.stop.title, numeric=False)
_ID = Column("Id", "The stop's id in the stop list", lambda row: row.visit.stop.id, numeric=False)
_NAME = Column(
    "Child", "The child's name", lambda r: r.pupil.title if r.pupil else "", numeric=False
)
_CLASS = Column("Class", "The class", lambda r: r.pupil.group if r.pupil else "", numeric=False)
_WALK = Column(
    "Walk",
    "From home to the stop",
    lambda row: (row.pupil and row.pupil.walk) or 0,
    lambda metres: format_metres(metres) if metres else "",
    unit="m",
)
_DRIVER = Column("Driver", "Who drives", lambda row: row.route.bus.driver, numeric=False)
_WHEELCHAIRS = Column("Wheelchairs", "Children in wheelchairs", lambda row: row.route.wheelchairs)


def children_table(result: Result, clock: Clock = format_clock) -> Table:
    """One row for each child, by name where there is a roster."""
    child = Column(
        "Child",
        "Which of the children who board here",
        lambda row: (row.child, row.visit.children),
        lambda pair: f"{pair[0]} of {pair[1]}",
    )
    rows = [
        Row(number, route, visit, child)
        for number, route in enumerate(result.routes)
        for visit in route.stops
        for child in range(1, visit.children + 1)
    ]
    who = [_STOP, _ID, child]
    if pupils := [pupil for route in result.routes for v in route.stops for pupil in v.pupils]:
        who = [_NAME, *[_CLASS] * any(pupil.group for pupil in pupils), _STOP]
        who += [_WALK] * any(pupil.walk for pupil in pupils)
    return Table([*_whose(result), *who, *_time(result, clock), *_ride_columns(result)], rows)


def timetable(result: Result, clock: Clock = format_clock) -> Table:
    """One row for each visit, bus by bus in driving order."""
    children = Column("Children", "Children at this stop", lambda row: row.visit.children)
    rows = [
        Row(number, route, visit)
        for number, route in enumerate(result.routes)
        for visit in route.stops
    ]
    profit = Column(
        "Profit", "Gained by serving it", lambda row: row.visit.stop.profit, "{:g}".format, unit=""
    )
    gains = [profit] * (
        result.plan.settings.variant.selects and any(r.visit.stop.profit for r in rows)
    )
    return Table(
        [
            *_whose(result),
            _STOP,
            _ID,
            *_time(result, clock),
            children,
            *gains,
            *_ride_columns(result),
        ],
        rows,
    )


def bus_table(result: Result, clock: Clock = format_clock) -> Table:
    """One row for each bus, with the figures of the thesis's Table 4.1."""
    amount = partial(_amount, result)
    outermost = 0 if result.plan.settings.direction == "am" else -1
    depot = Column(
        "Leaves depot", "When the driver starts", lambda r: (r.route.depot_times or (0,))[0], clock
    )
    columns = [
        *_whose(result),
        *[_DRIVER] * any(route.bus.driver for route in result.routes),
        Column("Stops", "Stops on the route", lambda row: len(row.route.stops)),
        Column("Children", "Children on the bus", lambda row: row.route.children),
        Column(
            "Seats",
            "Seats on the bus",
            lambda row: row.route.bus.seats or math.inf,
            lambda seats: "any" if seats == math.inf else str(seats),
        ),
        *[_WHEELCHAIRS] * any(route.wheelchairs for route in result.routes),
        *[depot] * all(route.depot_times for route in result.routes),
        *_time(result, clock, "First pickup", "Last drop-off"),
        amount("Longest ride", "The longest ride", lambda row: row.route.longest_ride),
        *[amount("Takes", "With the stops", lambda row: row.route.duration)]
        * result.plan.settings.variant.tours,
        amount("Driving", "Driving, without the stops", lambda row: row.route.length),
        amount(
            "Worst regret",
            "The most that a child rides longer than the direct drive",
            lambda row: row.route.worst_regret,
        ),
        Column(
            "Worst ratio",
            "The largest ride divided by its direct drive",
            lambda row: row.route.worst_ratio,
            format_ratio,
            unit="",
        ),
    ]
    routes = enumerate(result.routes)
    return Table(
        columns, [Row(n, route, route.stops[outermost]) for n, route in routes if route.stops]
    )


def route_list(result: Result) -> Table:
    """One short row for each bus: its load, and its worst regret or, for a tour, its time."""
    buses = bus_table(result).only("Bus", "Takes", "Worst regret")
    load = Column(
        "Load",
        "Seated children and seats, plus wheelchairs",
        lambda row: (
            row.route.children - row.route.wheelchairs,
            row.route.bus.seats or 0,
            row.route.wheelchairs,
        ),
        lambda load: (
            (f"{load[0]} / {load[1]}" if load[1] else str(load[0]))
            + f" + {load[2]}" * bool(load[2])
        ),
    )
    return Table([*_whose(result), load, *[buses.columns[1]] * (not result.parts)], buses.rows)


def _whose(result: Result) -> list[Column]:
    return [_BUS, *[_SCHOOL] * bool(result.parts)]


def in_a_column(amount: float, timed: bool) -> str:
    """Minutes and seconds that line up, rounded up like the headline."""
    if not timed:
        return format_amount(amount, False, math.ceil)
    minutes, seconds = divmod(math.ceil(amount), 60)
    hours = f"{minutes // 60} h {minutes % 60:02}" if minutes >= 60 else minutes
    return f"{hours} min {seconds:02} s"


def _amount(result: Result, title: str, meaning: str, value: Callable[[Row], float]) -> Column:
    write = partial(in_a_column, timed=result.timed)
    return Column(title, meaning, value, write, unit="s" if result.timed else "")


def _time(
    result: Result, clock: Clock, morning: str = "Pickup", afternoon: str = "Drop-off"
) -> list[Column]:
    if not result.timed:
        return []
    title = morning if result.plan.settings.direction == "am" else afternoon
    return [Column(title, "Rounded down to the minute", lambda row: row.visit.time, clock)]


def _ride_columns(result: Result) -> list[Column]:
    amount = partial(_amount, result)

    def direct(row: Row) -> float:
        """Rounded up or down to the second, whichever makes the three columns add up."""
        visit = row.visit
        return math.ceil(visit.ride) - math.ceil(visit.regret) if result.timed else visit.direct

    return [
        amount("Ride", "On the bus, other stops included", lambda row: row.visit.ride),
        amount("Direct", "The quickest drive", direct)._replace(exact=lambda row: row.visit.direct),
        amount("Regret", "Ride minus direct", lambda row: row.visit.regret),
        Column(
            "Ratio", "Ride divided by direct", lambda row: row.visit.ratio, format_ratio, unit=""
        ),
    ]


def as_text(table: Table) -> str:
    """A table for a terminal."""
    rows = [[column.text(row) for column in table.columns] for row in table.rows]
    right = {k for k, column in enumerate(table.columns) if column.numeric}
    return aligned([[column.title for column in table.columns], *rows], right)


def aligned(rows: Sequence[Sequence[str]], right: Container[int] = ()) -> str:
    """Cells in even columns, some of them flush right."""
    columns = []
    for k, cells in enumerate(zip(*rows, strict=True)):
        width = max(map(len, cells))
        columns.append([(str.rjust if k in right else str.ljust)(cell, width) for cell in cells])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))

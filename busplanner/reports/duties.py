"""A district's schools, and each vehicle's day, as rows."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from busplanner.model.places import Place
from busplanner.model.result import Duty, Result
from busplanner.model.units import counted, format_amount
from busplanner.reports.tables import Clock


class Line(NamedTuple):
    """A line of a duty sheet. `kind` is `school`, `stop` or `drive`."""

    kind: str
    time: float | None
    words: str
    children: int | None = None


def school_rows(result: Result, clock: Clock) -> tuple[list[str], list[list[str | float | None]]]:
    """The headings, and a row for each school."""
    way, timed = result.plan.settings.direction, result.timed
    return ["School", "Bell", "Trips", "Children", "Longest ride", "Worst regret"], [
        [
            part.school.title,
            clock(part.school.bell(way).time) if timed else None,
            len(part.routes),
            part.children,
            format_amount(part.longest_ride, timed, math.ceil),
            format_amount(part.worst_regret, timed, math.ceil),
        ]
        for part in result.parts
    ]


def duty_rows(
    result: Result, duties: list[Duty], clock: Clock
) -> tuple[list[str], list[list[str | float | None]]]:
    """The headings, and a row for each trip, vehicle by vehicle."""
    headings = ["Bus", "Trip", "School", "Begins", "Ends", "Stops", "Children"]
    return [*headings, "Empty drive before (s)", "To spare (s)"], [
        [
            duty.bus.name,
            number,
            (route.school or result.school).title,
            clock(shift.begins),
            clock(shift.ends),
            len(route.stops),
            route.children,
            None if shift.slack is None else round(shift.empty_drive),
            None if shift.slack is None else math.floor(shift.slack),
        ]
        for duty in duties
        for number, shift in enumerate(duty.shifts, 1)
        for route in [result.routes[shift.route]]
    ]


def duty_lines(result: Result, duty: Duty, depot: Place | None) -> Iterator[Line]:
    """All that a driver does, in turn."""
    morning = result.plan.settings.direction == "am"
    if depot and duty.depot_times:
        yield Line("drive", duty.depot_times[0], f"Leave {depot.title}")
    for earlier, shift in zip((None, *duty.shifts), duty.shifts, strict=False):
        route = result.routes[shift.route]
        school = route.school or result.school
        if earlier and shift.slack is not None:
            goal = route.stops[0].stop.title if morning else school.title
            drive = format_amount(shift.empty_drive, True, math.ceil)
            spare = format_amount(abs(shift.slack), True, math.floor)
            spare += " to spare" if shift.slack >= 0 else " LATE"
            yield Line("drive", earlier.ends, f"Drive empty to {goal}: {drive}, {spare}")
        load = counted(route.children, "child", "children")
        stops = [
            Line(
                "stop",
                v.time,
                v.stop.label + f", {counted(v.wheelchairs, 'wheelchair')}" * bool(v.wheelchairs),
                v.children,
            )
            for v in route.stops
        ]
        words = (
            f"Arrive at {school.title} with {load}"
            if morning
            else f"Leave {school.title} with {load}"
        )
        at_school = Line("school", route.school_time, words)
        yield from (*stops, at_school) if morning else (at_school, *stops)
    if depot and duty.depot_times:
        yield Line("drive", duty.depot_times[1], f"Arrive at {depot.title}")

"""The printed plan as HTML: an overview, then for each bus a timetable and any roster.

Each sheet leaves room for a map in an image called `map`, which whoever prints it fills in.
"""

import math
from dataclasses import dataclass
from functools import cache

import jinja2

from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.units import counted, format_amount, format_clock
from busplanner.reports.palette import ink_on, route_colour
from busplanner.reports.summary import headline, key_figures, network_summary
from busplanner.reports.tables import Table, bus_table, children_table, timetable


@dataclass(frozen=True, slots=True)
class Sheet:
    """Something that starts on a new page. `route` is its place in the plan, or None for all."""

    title: str
    html: str
    route: int | None


def plan_sheets(project: Project, result: Result, map_size: tuple[int, int] | None) -> list[Sheet]:
    """The overview and the timetables. `map_size` is in pixels; None leaves the maps out."""
    direction = result.plan.settings.direction
    shared = {
        "project": project,
        "result": result,
        "morning": direction == "am",
        "bell": result.school.bell(direction).time,
        "map_size": map_size,
        "source": network_summary(project),
    }
    overview = _templates().get_template("overview.html")
    html = overview.render(
        headline=headline(result), figures=key_figures(result), table=bus_table(result), **shared
    )
    sheets = [Sheet("Overview", html, None)]
    visits = timetable(result).only("Children", "Ride", "Direct", "Regret")
    children = children_table(result).only("Child", "Class", "Stop", "Pickup", "Drop-off", "Regret")
    for number, route in enumerate(result.routes):
        table = Table(visits.columns, [row for row in visits.rows if row.number == number])
        template = _templates().get_template("bus.html")
        html = template.render(number=number, route=route, table=table, **shared)
        sheets.append(Sheet(f"Bus {route.bus.name}", html, number))
        if any(visit.pupils for visit in route.stops):
            table = Table(children.columns, [row for row in children.rows if row.number == number])
            template = _templates().get_template("roster.html")
            html = template.render(shared, number=number, route=route, table=table, map_size=None)
            sheets.append(Sheet(f"Roster of bus {route.bus.name}", html, number))
    return sheets


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("busplanner_resources"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(
        clock=format_clock,
        counted=counted,
        colour=route_colour,
        ink=ink_on,
        at_most=lambda amount, timed: format_amount(amount, timed, math.ceil),
    )
    return templates

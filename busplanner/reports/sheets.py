"""The printed plan as HTML, a sheet at a time.

A sheet may leave room for a map in an image called `map`, which whoever prints it fills in.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import jinja2

from busplanner.errors import InputError
from busplanner.model.findings import as_notes
from busplanner.model.globe import format_metres
from busplanner.model.result import Duty
from busplanner.model.units import counted, format_amount
from busplanner.reports import listings
from busplanner.reports.cards import family_cards, stop_notices
from busplanner.reports.duties import duty_lines
from busplanner.reports.handout import SHEETS, Handout
from busplanner.reports.palette import ink_on, route_colour
from busplanner.reports.summary import headline, key_figures, network_summary
from busplanner.reports.tables import Table, bus_table, children_table, in_a_column

Size = tuple[int, int]

_CHART_ROWS = 44


@dataclass(frozen=True, slots=True)
class Sheet:
    """Something that starts on a new page. `html` takes the size of its map in pixels, or None.

    The map is of the route with the place `route` in the plan, or of all. With `duties`, their
    chart takes its place. `part` is the handout of the sheet's school, in a plan for several.
    """

    title: str
    html: Callable[[Size | None], str]
    has_map: bool = False
    route: int | None = None
    duties: tuple[Duty, ...] = ()
    part: Handout | None = None


def plan_sheets(handout: Handout) -> list[Sheet]:
    """The sheets that the handout's style asks for."""
    if lacking := [name for name in handout.style.sheets if name not in printable(handout)]:
        raise InputError(
            f"This plan has no sheet “{lacking[0]}”. Cards and names need a roster, changes and "
            "the comparison need another plan, duties need several schools, and times of day need "
            "a timed network."
        )
    wanted, maker = [name for name in SHEETS if name in handout.style.sheets], _Maker(handout)
    if not handout.result.parts:
        return [sheet for name in wanted for sheet in getattr(maker, name)()]
    sheets = [*maker.district()] if "overview" in wanted and not handout.style.bus else []
    sheets += maker.duties() if "duties" in wanted else ()
    for part in handout.parts() if wanted != ["duties"] else ():
        own = (name for name in wanted if name in printable(part))
        for sheet in (sheet for name in own for sheet in getattr(_Maker(part), name)()):
            sheets.append(replace(sheet, title=f"{part.title}: {sheet.title}", part=part))
    return sheets


class _Maker:
    """A method for each of `SHEETS`."""

    def __init__(self, handout: Handout) -> None:
        self._handout, result = handout, handout.result
        worded = self._worded = handout.style.worded
        self._shared = {
            "worded": worded,
            "tr": lambda text, *values: worded(text).format(*values),
            "counted": lambda *what: worded(counted(*what)),
            "project": handout.project,
            "result": result,
            "morning": handout.is_morning,
            "bell": result.school.bell(result.plan.settings.direction).time,
            "clock": handout.clock,
            "partner_is_stale": handout.partner_is_stale,
            "has_morning": handout.is_morning or bool(handout.partner),
            "source": worded(network_summary(handout.project)),
        }

    def _html(self, template: str, **values: Any) -> Callable[[Size | None], str]:
        render = partial(
            _templates().get_template(f"{template}.html").render, self._shared | values
        )
        return lambda size: render(map_size=size)

    def _listing(self, listing: listings.Listing, empty: str = "") -> Sheet:
        listing = listing.worded(self._worded)
        return Sheet(
            listing.title, self._html("listing", title=listing.title, listing=listing, empty=empty)
        )

    def _children(self, title: str, table: Table, *columns: str) -> Sheet:
        title = self._worded(title)
        table = table.only("Child", "Class", "Stop", "Walk", "Pickup", "Drop-off", *columns)
        return Sheet(title, self._html("roster", title=title, table=table))

    def overview(self) -> Iterator[Sheet]:
        handout, result = self._handout, self._handout.result
        table = bus_table(result, handout.clock).without("Driver", "Wheelchairs", "Leaves depot")
        table = table.without("Worst ratio") if result.plan.settings.variant.tours else table
        if handout.style.bus is None or handout.style.sheets == ("overview",):
            figures = {"headline": headline(result), "figures": key_figures(result)}
            html = self._html("overview", table=table, notes=self._nameless_notes(), **figures)
            yield Sheet(self._worded("Overview"), html, has_map=True)

    def district(self) -> Iterator[Sheet]:
        handout = self._handout
        listing, lead = (
            listings.TABLES["schools"](handout).worded(self._worded),
            headline(handout.result),
        )
        html = self._html("district", listing=listing, headline=lead)
        yield Sheet(self._worded("All schools"), html, has_map=True)

    def duties(self) -> Iterator[Sheet]:
        handout, duties = self._handout, self._handout.duties
        for first in range(0, len(duties), _CHART_ROWS) if not handout.style.bus else ():
            rows = tuple(duties[first : first + _CHART_ROWS])
            yield Sheet(
                self._worded("Vehicles"),
                self._html("sheet", title=self._worded("Vehicles")),
                duties=rows,
            )
        for duty in duties:
            lines = list(duty_lines(handout.result, duty, handout.project.depot))
            yield Sheet(
                self._worded(f"Bus {duty.bus.name}"), self._html("duty", duty=duty, lines=lines)
            )

    def _nameless_notes(self) -> list[str]:
        """What the checks found may name a pupil, so with a roster it is left to Exceptions."""
        handout = self._handout
        private = as_notes(handout.findings) if handout.project.pupils else []
        notes = [note for note in handout.result.notes if note not in private]
        return notes + ["The sheet Exceptions lists what is still to be checked."] * bool(private)

    def drivers(self) -> Iterator[Sheet]:
        for number, route in self._handout.routes():
            name, journey = f"Bus {route.bus.name}", self._handout.journey(route)
            before = bool(route.depot_times) + bool(self._handout.result.start)
            values = {"number": number, "route": route, "journey": journey, "before": before}
            yield Sheet(self._worded(name), self._html("bus", **values), has_map=True, route=number)
            if directions := self._handout.directions(number):
                yield Sheet(
                    self._worded(f"Bus {route.bus.name}, directions"),
                    self._html("directions", directions=directions, **values),
                )

    def rosters(self) -> Iterator[Sheet]:
        table = children_table(self._handout.result, self._handout.clock)
        for number, route in self._handout.routes():
            rows = [row for row in table.rows if row.number == number]
            yield self._children(
                f"Roster of bus {route.bus.name}", Table(table.columns, rows), "Regret"
            )

    def names(self) -> Iterator[Sheet]:
        yield self._children("Children by name", listings.by_name(self._handout), "Bus")

    def stops(self) -> Iterator[Sheet]:
        notices = stop_notices(self._handout)
        ways = sorted(
            {each.is_morning for _, journeys in notices for each in journeys}, reverse=True
        )
        yield Sheet(
            self._worded("Stop timetables"), self._html("stops", notices=notices, ways=ways)
        )

    def arrivals(self) -> Iterator[Sheet]:
        yield self._listing(listings.arrivals(self._handout))

    def exceptions(self) -> Iterator[Sheet]:
        yield self._listing(listings.exceptions(self._handout), empty="There are none.")

    def cards(self) -> Iterator[Sheet]:
        for family in family_cards(self._handout):
            yield Sheet(self._worded("Family card"), self._html("card", family=family))

    def changes(self) -> Iterator[Sheet]:
        nothing = "Nobody's bus, stop or time changes."
        yield self._listing(listings.changed_families(self._handout), empty=nothing)

    def comparison(self) -> Iterator[Sheet]:
        yield self._listing(listings.comparison(self._handout))


def printable(handout: Handout) -> tuple[str, ...]:
    """The names of the sheets that this plan has."""
    lacking = set() if handout.project.pupils else {"names", "cards"}
    lacking |= set() if handout.earlier else {"changes", "comparison"}
    lacking |= set() if handout.result.timed else {"stops", "arrivals", "cards", "changes"}
    lacking |= set() if handout.result.duties else {"duties"}
    return tuple(name for name in SHEETS if name not in lacking)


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
        colour=route_colour,
        ink=ink_on,
        metres=format_metres,
        in_a_column=in_a_column,
        at_most=lambda amount, timed: format_amount(amount, timed, math.ceil),
    )
    return templates

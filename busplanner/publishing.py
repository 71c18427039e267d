"""Gathering what is handed out of a plan, and writing the files that need no drawing."""

import datetime
import itertools
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from busplanner import planning
from busplanner.district.atlas import Atlas
from busplanner.district.judging import district_paths
from busplanner.errors import InputError
from busplanner.formats.files import write_bytes
from busplanner.formats.geo.routes import write_geojson, write_gpx
from busplanner.formats.spreadsheet import write_workbook
from busplanner.formats.tables.delimited import write_table
from busplanner.formats.tables.sheet import as_text
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.reports.handout import USUAL_SHEETS, Handout, Style
from busplanner.reports.listings import TABLES, available_tables
from busplanner.reports.web_map import web_map
from busplanner.travel.directions import directions
from busplanner.travel.measure import driven_paths
from busplanner.travel.times import TravelTimes

ENDINGS = (".xlsx", ".csv", ".html", ".geojson", ".gpx")


def others(project: Project, plan: Plan, same_way: bool = True) -> list[Plan]:
    """The school's other plans in a plan's own direction, or in the opposite one."""
    plans = (each for each in planning.plans_of_school(project) if each is not plan)
    return [
        each for each in plans if (each.settings.direction == plan.settings.direction) == same_way
    ]


def forerunner(project: Project, plan: Plan) -> Plan | None:
    """The plan that this one was adjusted from, or else the one made before it."""
    rivals = others(project, plan)
    before = list(itertools.takewhile(lambda each: each is not plan, project.plans))
    earlier = [each for each in rivals if any(each is old for old in before)]
    return next(
        itertools.chain((p for p in rivals if p.name == plan.parent), earlier[::-1], rivals), None
    )


def as_told(project: Project, times: TravelTimes, plan: Plan) -> Result:
    """A plan's result today, with the calls that families were told or, lacking those, today's."""
    result = planning.evaluate(project, times, plan)
    return result if plan.calls else planning.stamped(result)


def partner_of(project: Project, times: TravelTimes, result: Result) -> Result | None:
    """The newest plan for the other direction that is not out of date."""
    plan = planning.partner_of(project, times, result.plan)
    return planning.evaluate(project, times, plan) if plan else None


def handout_of(
    project: Project,
    times: TravelTimes,
    result: Result,
    style: Style,
    earlier: Plan | None = None,
) -> Handout:
    """Unless it is given, the earlier plan is the forerunner."""
    earlier = earlier or forerunner(project, result.plan)
    partner = partner_of(project, times, result)
    return Handout(
        project=project,
        result=result,
        paths=driven_paths(times, result),
        style=_with_usual_sheets(style, result),
        directions=partial(_directions, times, result),
        findings=planning.findings(project, times, result.school),
        partner=partner,
        partner_is_stale=not partner and bool(others(project, result.plan, same_way=False)),
        earlier=as_told(project, times, earlier) if earlier else None,
    )


def district_handout(project: Project, atlas: Atlas, result: Result, style: Style) -> Handout:
    """The same for a plan for several schools."""
    style = _with_usual_sheets(style, result)

    def parts() -> Iterator[Handout]:
        for part in result.parts:
            if any(style.bus in (None, route.bus.name) for route in part.routes):
                own = project.with_settings(school=part.school.id)
                yield handout_of(own, atlas.times(project, part.school), part, style)

    found = (planning.findings(project, atlas.times(project, s), s) for s in result.schools)
    return Handout(
        project=project,
        result=result,
        paths=district_paths(project, atlas, result),
        style=style,
        findings=tuple(itertools.chain(*found)),
        parts=parts,
    )


def _with_usual_sheets(style: Style, result: Result) -> Style:
    """Unless sheets were chosen, children with no stop are named, and reused buses get duties."""
    more = ["exceptions"] * bool(result.stopless)
    more += ["duties"] * bool(result.duties and result.plan.settings.reuse_buses)
    return replace(style, sheets=(*USUAL_SHEETS, *more)) if style.sheets is USUAL_SHEETS else style


def about(handout: Handout) -> str:
    """The project, the plan and the date, as they stand on every page."""
    plan = handout.result.plan.name
    plan = handout.style.worded(f"{plan} (out of date)") if handout.result.out_of_date else plan
    return "  ·  ".join(
        filter(None, (handout.project.name, plan, datetime.date.today().isoformat()))
    )


def publish(path: Path, handout: Handout) -> None:
    """Write the form that the file's ending, one of `ENDINGS`, names."""
    ending, table = path.suffix.lower(), handout.style.table
    if table in ("schools", "vehicles") and table not in available_tables(handout):
        raise InputError(f"The table “{table}” needs a timed plan for several schools.")
    if ending == ".csv":
        _, headings, rows, _ = TABLES[table or "timetable"](handout).worded(handout.style.worded)
        write_table(path, [headings, *([as_text(cell) for cell in row] for row in rows)])
    elif ending == ".xlsx":
        names = [table] if table else available_tables(handout)
        write_workbook(
            path,
            [TABLES[name](handout).worded(handout.style.worded)[:3] for name in names],
            about(handout),
        )
    elif not (handout.project.geographic and handout.result.school.position):
        raise InputError(f"{path.name} needs places with latitude and longitude. Export a picture.")
    elif ending == ".html":
        write_bytes(path, web_map(handout).encode())
    else:
        driven = [(route, handout.paths[number]) for number, route in handout.routes()]
        (write_gpx if ending == ".gpx" else write_geojson)(path, handout.result, driven)


def _directions(times: TravelTimes, result: Result, number: int) -> list[list[str]] | None:
    times = times.going(result.plan.settings.direction)
    if times.streets is None:
        return None
    rows, route = {place.id: row for row, place in enumerate(times.places)}, result.routes[number]
    calls = [rows[place.id] for place, _ in result.itinerary(route)]
    depot = [len(times.places)] if route.depot_times else []
    legs, came = [], None
    for start, end in itertools.pairwise([*depot, *calls, *depot]):
        line = times.leg(start, end)
        legs.append(directions(line, times.streets(start, end), came))
        came = line if len(line) > 1 else came
    return [[], *legs]

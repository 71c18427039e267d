"""The JSON that the command line writes for other programs."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from typing import Any

from busplanner.formats.lists.reading import Reading
from busplanner.model.findings import Finding
from busplanner.model.places import Place, School
from busplanner.model.project import Project
from busplanner.model.pupils import Changes
from busplanner.model.result import Result, StopResult
from busplanner.model.units import format_clock


def result_data(result: Result) -> dict[str, Any]:
    """A result, as docs/command-line.md describes it."""
    plan = result.plan
    return {
        "problem": plan.settings.variant.name,
        "algorithm": plan.algorithm,
        "unit": "seconds" if result.timed else "units",
        "direction": plan.settings.direction,
        "objective": _number(result.objective),
        "bound": _number(result.bound),
        "optimal": result.optimal,
        "guarantee": _number(result.guarantee),
        "lp_value": _number(result.lp_value),
        "solve_seconds": round(plan.solve_seconds, 3),
        "profit": _number(result.profit) if plan.settings.variant.selects else None,
        "start": result.start and result.start.id,
        "end": result.end and result.end.id,
        "total_regret": _number(result.total_regret),
        "routes": [
            {
                "school": (route.school or result.school).id,
                "bus": route.bus.name,
                "seats": route.bus.seats,
                "length": _number(route.length),
                "duration": _number(route.duration),
                "stops": [_visit(visit) for visit in route.stops],
                "driver": route.bus.driver or None,
                "wheelchairs": route.wheelchairs,
                "depot": route.depot_times
                and [format_clock(t, with_seconds=True) for t in route.depot_times],
            }
            for route in result.routes
        ],
        **(_district(result) if result.parts else {}),
        "plan": plan.name,
        "out_of_date": result.out_of_date,
        "unserved": [stop.id for stop in result.unserved],
        "violations": [asdict(violation) for violation in result.violations],
        "warnings": list(result.notes),
        "steps": [asdict(step) for step in result.steps],
    }


def _district(result: Result) -> dict[str, Any]:
    clock = partial(format_clock, with_seconds=True)
    return {
        "reuse_buses": result.plan.settings.reuse_buses,
        "schools": [
            {
                "id": part.school.id,
                "trips": len(part.routes),
                "objective": _number(part.objective),
                "bound": _number(part.bound),
                "time": None if part.school_time is None else clock(part.school_time),
            }
            for part in result.parts
        ],
        "vehicles": [
            {
                "bus": duty.bus.name,
                "depot": duty.depot_times and [*map(clock, duty.depot_times)],
                "trips": [
                    {"route": s.route, "begins": clock(s.begins), "ends": clock(s.ends)}
                    | {"empty_drive": _number(s.empty_drive), "slack": _number(s.slack)}
                    for s in duty.shifts
                ],
            }
            for duty in result.duties
        ],
    }


def places_data(
    project: Project, warnings: list[str], findings: Sequence[Finding]
) -> dict[str, Any]:
    """The schools, stops, pupils and buses as they were read, and what the checks found."""

    def located(place: Place) -> dict[str, Any]:
        x, y = place.position or (None, None)
        plane = {"lat": None, "lon": None, "x": x, "y": y}
        address = {"address": place.address, "doubt": place.doubt or None} if place.address else {}
        spot = {"lat": y, "lon": x} if project.geographic else plane
        return {"id": place.id, "name": place.name, **spot, **address}

    stops = [
        located(place)
        | {
            "kind": "school" if isinstance(place, School) else "stop",
            "children": getattr(place, "children", 0),
        }
        | ({"profit": _number(profit)} if (profit := getattr(place, "profit", 0)) else {})
        | ({"school": school} if (school := getattr(place, "school", None)) else {})
        for place in (*project.places, *project.spare)
    ]
    pupils = [
        located(p) | {"class": p.group, "school": p.school, "stop": p.stop, "walk": p.walk}
        for p in project.pupils
    ]
    return {
        "stops": stops,
        "warnings": warnings,
        "pupils": pupils,
        "buses": [asdict(bus) for bus in project.settings.fleet.buses],
        "findings": [
            {"kind": f.kind, "id": f.place and f.place.id, "message": f.line, "blocks": f.blocks}
            for f in findings
        ],
    }


def reading_data(reading: Reading) -> dict[str, Any]:
    """How a list was understood."""
    table = reading.table
    return {
        "file": reading.name,
        "rows_are": reading.rows_are,
        "header_row": table.header.number,
        "rows": len(table.rows),
        "columns": {role: table.heading(column) for role, column in reading.columns.items()},
    }


def changes_data(changes: Changes) -> dict[str, Any]:
    """Who joined, left and moved."""
    moved = (now for _, now in changes.moved)
    groups = {"joined": changes.joined, "left": changes.left, "moved": moved}
    return {key: [{"id": p.id, "name": p.name} for p in group] for key, group in groups.items()}


def _visit(visit: StopResult) -> dict[str, Any]:
    return {
        "id": visit.stop.id,
        "children": visit.children,
        "ride": _number(visit.ride),
        "direct": _number(visit.direct),
        "regret": _number(visit.regret),
        "ratio": _number(visit.ratio),
        "time": None if visit.time is None else format_clock(visit.time, with_seconds=True),
    } | ({"pupils": [{"id": p.id, "name": p.name} for p in visit.pupils]} if visit.pupils else {})


def _number(value: float | None) -> float | None:
    """Whole values without a decimal point; null for infinity, which JSON lacks."""
    if value is None or not math.isfinite(value):
        return None
    return int(value) if value == int(value) else value

"""The JSON that the command line writes for other programs."""

import math
from dataclasses import asdict
from typing import Any

from busplanner.model.places import School
from busplanner.model.project import Project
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
        "total_regret": _number(result.total_regret),
        "routes": [
            {
                "school": result.school.id,
                "bus": route.bus.name,
                "seats": route.bus.seats,
                "length": _number(route.length),
                "stops": [_visit(visit) for visit in route.stops],
            }
            for route in result.routes
        ],
        "unserved": [stop.id for stop in result.unserved],
        "violations": [asdict(violation) for violation in result.violations],
        "warnings": list(result.notes),
        "steps": [asdict(step) for step in result.steps],
    }


def places_data(project: Project, warnings: list[str]) -> dict[str, Any]:
    """The schools and stops as they were read."""
    entries = []
    for place in project.places:
        x, y = place.position or (None, None)
        plane = {"lat": None, "lon": None, "x": x, "y": y}
        entries.append(
            {
                "id": place.id,
                "name": place.name,
                "kind": "school" if isinstance(place, School) else "stop",
                **({"lat": y, "lon": x} if project.geographic else plane),
                "children": getattr(place, "children", 0),
            }
        )
    return {"stops": entries, "warnings": warnings}


def _visit(visit: StopResult) -> dict[str, Any]:
    return {
        "id": visit.stop.id,
        "children": visit.children,
        "ride": _number(visit.ride),
        "direct": _number(visit.direct),
        "regret": _number(visit.regret),
        "ratio": _number(visit.ratio),
        "time": None if visit.time is None else format_clock(visit.time, with_seconds=True),
    }


def _number(value: float | None) -> float | None:
    """Whole values without a decimal point; null for infinity, which JSON lacks."""
    if value is None or not math.isfinite(value):
        return None
    return int(value) if value == int(value) else value

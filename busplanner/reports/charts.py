"""Charts, drawn with matplotlib on axes that the caller owns."""

import numpy as np
from matplotlib.axes import Axes

from busplanner.model.result import Result
from busplanner.reports.palette import route_colour
from busplanner.reports.tables import Row, timetable

_MOST_LABELS = 16
_BINS = 16


def regret_by_bus(
    axes: Axes, result: Result, dark: bool, route: int | None = None, stop: str | None = None
) -> list[Row]:
    """A dot for each visit, sized by its children, above its bus. Returns each dot's row.

    A given route stands out, and a given stop on it is ringed.
    """
    rows = list(timetable(result).rows)
    scale, unit = _unit(result)
    axes.scatter(
        [row.number for row in rows],
        [row.visit.regret / scale for row in rows],
        s=[min(10 + 9 * row.visit.children, 160) for row in rows],
        c=[
            route_colour(r.number, dark) + ("cc" if route in (None, r.number) else "33")
            for r in rows
        ],
        linewidths=[1.5 * (row.number == route and row.visit.stop.id == stop) for row in rows],
        edgecolors="white" if dark else "black",
        picker=True,
    )
    axes.axhline(result.worst_regret / scale, color="#888888", linewidth=0.8, linestyle="--")
    shown = range(0, len(result.routes), -(-len(result.routes) // _MOST_LABELS) or 1)
    axes.set_xticks(shown, [result.routes[k].bus.name for k in shown], parse_math=False)
    axes.set(xlabel="Bus", ylabel=f"Regret{unit}")
    return rows


def regret_spread(axes: Axes, result: Result) -> None:
    """How many children have how much regret."""
    scale, unit = _unit(result)
    visits = [visit for route in result.routes for visit in route.stops]
    children, edges = np.histogram(
        [visit.regret / scale for visit in visits],
        bins=_BINS,
        range=(0, result.worst_regret / scale or 1),
        weights=[visit.children for visit in visits],
    )
    axes.stairs(children, edges, fill=True, color="#5b8db8")
    axes.set(xlabel=f"Regret{unit}", ylabel="Children")


def _unit(result: Result) -> tuple[int, str]:
    return (60, " (min)") if result.timed else (1, "")

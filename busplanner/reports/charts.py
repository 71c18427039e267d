"""Charts, drawn with matplotlib on axes that the caller owns."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from busplanner.model.result import Result
from busplanner.model.units import format_amount
from busplanner.model.variants import Objective
from busplanner.reports.palette import route_colour
from busplanner.reports.tables import timetable

_MOST_LABELS = 16
_BINS = 16


def regret_by_bus(
    axes: Axes, result: Result, dark: bool, route: int | None = None, stop: str | None = None
) -> None:
    """A dot for each visit, sized by its children, above its bus, in the timetable's order.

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


def closing_in(axes: Axes, results: Sequence[Result]) -> None:
    """The plan and the bound closing in, over the seconds of one solve."""
    last = results[-1]
    objective = last.plan.settings.variant.objective
    is_time = objective not in (Objective.RATIO, Objective.BUSES, Objective.PROFIT)
    scale, unit = _unit(last) if is_time else (1, "")
    seconds = [result.plan.solve_seconds for result in results]
    plans = np.array([result.objective for result in results]) / scale
    bounds = np.array([np.nan if r.bound is None else r.bound for r in results]) / scale
    axes.fill_between(seconds, bounds, plans, step="post", color="#888888", alpha=0.15, linewidth=0)
    for values, colour, name in (
        (plans, "#0072b2", "Best plan"),
        (bounds, "#d55e00", "Proven bound"),
    ):
        if np.isfinite(values).any():
            axes.step(seconds, values, "o-", where="post", color=colour, markevery=[-1], label=name)
    known = last.bound / scale if last.bound else plans[-1] * 0.9
    room = max(1.5 * (plans[-1] - known), plans[-1] / 8, 1.1 * (objective is Objective.BUSES)) or 1
    low = max(np.nanmin([*bounds, known]) - room / 4, -room / 20)
    high = plans[-1] + room
    if objective is Objective.PROFIT:
        low, high = 0.9 * plans[-1], 1.1 * max(known, plans[-1]) or 1
    title = objective.value.capitalize() + unit
    axes.set(xlabel="Seconds", ylabel=title, xlim=(0, None), ylim=(low, high))
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=objective is Objective.BUSES))
    axes.legend(loc="upper right", frameon=False, ncols=2)


def buses_against_regret(axes: Axes, results: Sequence[Result], current: int | None) -> None:
    """A dot for each size of fleet. The `current` one is ringed."""
    scale, unit = _unit(results[0])
    sizes = [len(result.plan.settings.fleet.buses) for result in results]
    regrets = [result.worst_regret / scale for result in results]
    axes.plot(sizes, regrets, color="#5b8db8")
    rings = [2.5 * (size == current) for size in sizes]
    axes.scatter(
        sizes, regrets, 60, "#0072b2", picker=8, zorder=3, linewidths=rings, edgecolors="#e69f00"
    )
    for size, regret, result in zip(sizes, regrets, results, strict=True):
        text = format_amount(result.worst_regret, result.timed, math.ceil)
        axes.annotate(text, (size, regret), (6, 6), textcoords="offset points")
    axes.set(xlabel="Buses", ylabel=f"Worst regret{unit}", xticks=sizes)
    axes.margins(0.1, 0.25)

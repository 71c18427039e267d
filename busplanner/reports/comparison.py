"""Plans side by side, like the thesis's Table 4.2."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from busplanner.model.result import Result
from busplanner.model.units import format_amount, format_ratio
from busplanner.reports.summary import average_regret, format_bound, format_objective


class Line(NamedTuple):
    """One figure of every plan. `best` marks the least, where the plans differ."""

    title: str
    cells: list[str]
    best: list[bool]


def compare(results: Sequence[Result]) -> list[Line]:
    """The figures of these plans, which are all in one unit."""

    def amount(value: float) -> str:
        return format_amount(value, results[0].timed, math.ceil)

    def figure(title: str, value: Callable[[Result], float], write: Callable[[float], str]) -> Line:
        values = [value(result) for result in results]
        cells = [write(each) for each in values]
        return Line(title, cells, [len(set(cells)) > 1 and c == write(min(values)) for c in cells])

    def fact(title: str, text: Callable[[Result], str]) -> Line:
        return Line(title, [text(result) for result in results], [False] * len(results))

    profit = figure("Profit", lambda r: -r.profit, lambda value: format_amount(-value, False))
    return [
        *[profit] * any(result.plan.settings.variant.selects for result in results),
        figure("Buses", lambda result: len(result.routes), str),
        figure("Worst regret", lambda result: result.worst_regret, amount),
        figure("Worst ratio", lambda result: result.worst_ratio, format_ratio),
        figure(
            "Average regret",
            lambda r: average_regret(r),
            lambda value: format_amount(value, results[0].timed),
        ),
        figure("Average ratio", _average_ratio, format_ratio),
        figure("Longest ride", lambda result: result.longest_ride, amount),
        figure("Total driving", lambda result: result.total_length, amount),
        fact("Proven", _proof),
        fact("Goal", lambda result: result.plan.settings.variant.goal),
        fact(
            "Direction", lambda r: "morning" if r.plan.settings.direction == "am" else "afternoon"
        ),
        fact("Algorithm", lambda result: result.plan.algorithm or "none"),
        fact("Out of date", lambda result: "yes" if result.out_of_date else "no"),
        fact("Broken rules", lambda result: str(len(result.violations) or "none")),
    ]


RANKING = ("Value", "Optimum or bound", "Actual ratio", "Guaranteed factor", "Time")


def ranking(result: Result, rivals: Sequence[Result]) -> list[str]:
    """A result's cells under `RANKING`, against the best bound of any result."""
    sign, results = result.plan.settings.variant.objective.sign, (result, *rivals)
    bounds = (each.bound for each in results if each.bound is not None)
    bound = max(bounds, key=lambda value: sign * value, default=None)
    yardstick = ratio = "–"
    if bound is not None:
        proven = any(sign * each.objective <= sign * bound for each in results)
        yardstick = format_objective(result, bound, math.ceil) if proven else _hedged(result, bound)
        more, less = (result.objective, bound)[::sign]
        times = more / less if less else math.inf if more else 1
        ratio = ("" if proven else "at most ") + format_ratio(times, math.ceil)
    factor = "proven optimal" if result.optimal else "none"
    factor = factor if result.guarantee is None else f"{result.guarantee:g}"
    value = format_objective(result, result.objective, math.ceil)
    return [value, yardstick, ratio, factor, f"{result.plan.solve_seconds:.3f} s"]


def _average_ratio(result: Result) -> float:
    visits = (visit for route in result.routes for visit in route.stops if visit.children)
    return sum(visit.ratio * visit.children for visit in visits) / max(result.children, 1)


def _proof(result: Result) -> str:
    if result.optimal:
        return "optimal"
    if result.bound is None:
        return "nothing"
    return _hedged(result, result.bound)


def _hedged(result: Result, bound: float) -> str:
    value = format_bound(result, bound)
    is_lower = result.plan.settings.variant.objective.sign > 0
    return f"at least {value}" if is_lower else f"at most {value}"

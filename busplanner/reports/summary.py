"""A project and a result in a sentence or two."""

import math
from collections.abc import Callable, Sequence

from busplanner.model.fleet import Fleet
from busplanner.model.globe import format_metres
from busplanner.model.graph import Graph
from busplanner.model.network import Matrix, StraightLines
from busplanner.model.project import Project
from busplanner.model.pupils import Pupil
from busplanner.model.result import Result
from busplanner.model.units import counted, format_amount, format_ratio
from busplanner.model.variants import Objective


def headline(result: Result) -> str:
    """The buses, the promise that the plan makes to every child, and how good that is."""
    objective = result.plan.settings.variant.objective
    buses = counted(len(result.routes), "bus", "buses")
    if result.parts:
        trips = f" on {len(result.routes):,} trips" * (result.buses != len(result.routes))
        buses = (
            f"{counted(result.buses, 'bus', 'buses')}{trips} for "
            f"{counted(len(result.parts), 'school')}"
        )
    if result.plan.settings.variant.tours:
        return " ".join(filter(None, (_feat(result, buses), _verdict(result), _guarantee(result))))
    if objective is Objective.LENGTH:
        buses += f", driving {format_objective(result, result.objective, math.ceil)} in all"
    stopless = f"{counted(result.stopless, 'child has', 'children have')} no stop yet."
    parts = (f"{buses}.", _promise(result), _verdict(result), _guarantee(result))
    return " ".join(filter(None, (*parts, stopless * bool(result.stopless))))


def _promise(result: Result) -> str:
    direct = "by car" if result.timed else "the direct way"
    if result.worst_regret <= 0:
        return f"No child rides longer than {direct}."
    if result.plan.settings.variant.name.endswith("-mult"):
        ratio = format_ratio(result.worst_ratio, math.ceil)
        return f"No child rides more than {ratio} times as long as {direct}."
    worst = format_amount(result.worst_regret, result.timed, math.ceil)
    worst = worst if result.timed else f"{worst} units"
    return f"No child rides more than {worst} longer than {direct}."


def _feat(result: Result, buses: str) -> str:
    """What the tours achieve."""
    variant = result.plan.settings.variant
    longest = max((route.duration for route in result.routes), default=0)
    time, length = (
        format_amount(t, result.timed, math.ceil) for t in (longest, result.total_length)
    )
    if not variant.selects:
        return f"{buses}, driving {length} in all. The longest route takes {time}."
    served = len({visit.stop.id for route in result.routes for visit in route.stops})
    stops, profit = (
        counted(served + len(result.unserved), "stop"),
        format_amount(result.profit, False),
    )
    gain = f"{buses} serve {served:,} of {stops}, for a profit of {profit}."
    if len(result.routes) == 1:
        gain = f"{buses} serves {served:,} of {stops}, for a profit of {profit}."
    value = format_objective(result, result.objective, math.ceil)
    if variant.objective is Objective.LENGTH:
        return f"{gain} It drives {value}."
    return (
        gain if variant.objective is Objective.PROFIT else f"{gain} It makes a detour of {value}."
    )


def format_bound(result: Result, bound: float) -> str:
    """A bound on the result's objective, rounded so that it stays true."""
    is_upper = result.plan.settings.variant.objective is Objective.PROFIT
    return format_objective(result, bound, math.ceil if is_upper else math.floor)


def format_objective(result: Result, value: float, rounding: Callable[[float], int]) -> str:
    """A value of the result's objective, such as its bound."""
    objective = result.plan.settings.variant.objective
    if objective is Objective.BUSES:
        return counted(int(value), "bus", "buses")
    if objective is Objective.RATIO:
        return format_ratio(value, rounding)
    return format_amount(value, result.timed and objective is not Objective.PROFIT, rounding)


def _guarantee(result: Result) -> str:
    if result.guarantee is None or result.optimal:
        return ""
    if result.plan.settings.variant.objective is Objective.PROFIT:
        return f"The optimum is guaranteed to be at most {result.guarantee:g} times that."
    return f"Guaranteed within {result.guarantee:g} times the optimum."


def _verdict(result: Result) -> str:
    faults = ["is out of date"] * result.out_of_date
    faults += [f"breaks {counted(len(result.violations), 'rule')}"] * bool(result.violations)
    if faults:
        return f"This plan {' and '.join(faults)}."
    objective = result.plan.settings.variant.objective
    none = "no plan that keeps your rules" if result.plan.proven_under else "no plan"
    if result.optimal:
        return {
            Objective.BUSES: f"This is optimal: {none} has fewer buses.",
            Objective.LENGTH: f"This is optimal: {none} drives less.",
            Objective.PROFIT: f"This is optimal: {none} gains more.",
        }.get(objective, f"This is optimal: {none} does better.")
    if result.bound is None:
        return ""
    none, bound = none.capitalize(), format_bound(result, result.bound)
    return {
        Objective.BUSES: f"{none} can have fewer than {bound}.",
        Objective.LENGTH: f"{none} can drive less than {bound}.",
        Objective.PROFIT: f"{none} can gain more than {bound}.",
    }.get(objective, f"{none} can do better than {bound}.")


def average_regret(result: Result) -> float:
    """Over the children."""
    return result.total_regret / max(result.children, 1)


def key_figures(result: Result) -> list[tuple[str, str]]:
    """The figures that follow the headline, each with its name."""
    return [
        ("Children", f"{result.children:,}"),
        ("Average regret", format_amount(average_regret(result), result.timed)),
        ("Longest ride", format_amount(result.longest_ride, result.timed, math.ceil)),
        ("Total driving", format_amount(result.total_length, result.timed, math.ceil)),
    ]


def network_summary(project: Project) -> str:
    """Where the travel times come from."""
    network = project.network
    if isinstance(network, StraightLines):
        if network.block_speed:
            return "Distances along the axes"
        return "Estimates from straight lines" if project.geographic else "Distances in the plane"
    if isinstance(network, Graph):
        return f"{network.source}, {counted(len(network.edges), 'edge')}"
    if isinstance(network, Matrix):
        return f"Matrix {network.source}"
    return f"{network.source}, {counted(len(network.roads), 'road')}"


def pupils_summary(pupils: Sequence[Pupil]) -> str:
    """How many pupils have a stop, and how far they walk."""
    stops, walks = {p.stop for p in pupils} - {None}, [p.walk for p in pupils if p.walk]
    text = f"{counted(len(pupils), 'pupil')} at {counted(len(stops), 'stop')}"
    if walks:
        text += f", walking up to {format_metres(max(walks))}"
    if waiting := sum(pupil.stop is None for pupil in pupils):
        text += f"; {waiting:,} without a stop"
    return text


def fleet_summary(fleet: Fleet, children: int) -> str:
    """The buses and their seats, beside the children who need them."""
    need = counted(children, "child", "children")
    if not fleet.buses:
        return f"{need}, and as many buses as needed"
    buses = counted(len(fleet.buses), "bus", "buses")
    if fleet.largest is None:
        return f"{buses} for {need}"
    return f"{buses}, {counted(sum(bus.seats or 0 for bus in fleet.buses), 'seat')} for {need}"

"""A project and a result in a sentence or two."""

import math

from busplanner.model.fleet import Fleet
from busplanner.model.network import Matrix, StraightLines
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.units import counted, format_amount


def headline(result: Result) -> str:
    """The buses, and the promise that the plan makes to every child."""
    worst = format_amount(result.worst_regret, result.timed, math.ceil)
    promise = f"more than {worst} longer" if result.worst_regret > 0 else "longer"
    than = "by car" if result.timed else "the direct way"
    sentences = [
        f"{counted(len(result.routes), 'bus', 'buses')}.",
        f"No child rides {promise} than {than}.",
    ]
    if result.violations:
        sentences.append(f"This plan breaks {counted(len(result.violations), 'rule')}.")
    return " ".join(sentences)


def key_figures(result: Result) -> list[tuple[str, str]]:
    """The figures that follow the headline, each with its name."""
    average = result.total_regret / max(result.children, 1)
    return [
        ("Children", f"{result.children:,}"),
        ("Average regret", format_amount(average, result.timed)),
        ("Longest ride", format_amount(result.longest_ride, result.timed, math.ceil)),
        ("Total driving", format_amount(result.total_length, result.timed)),
    ]


def network_summary(project: Project) -> str:
    """Where the travel times come from."""
    network = project.network
    if isinstance(network, StraightLines):
        return "Estimates from straight lines" if project.geographic else "Distances in the plane"
    if isinstance(network, Matrix):
        return f"Matrix {network.source}"
    return f"{network.source}, {counted(len(network.roads), 'road')}"


def fleet_summary(fleet: Fleet, children: int) -> str:
    """The buses and their seats, beside the children who need them."""
    need = counted(children, "child", "children")
    if not fleet.buses:
        return f"As many buses as {need} need"
    buses = counted(len(fleet.buses), "bus", "buses")
    if fleet.largest is None:
        return f"{buses} for {need}"
    return f"{buses}, {counted(sum(bus.seats or 0 for bus in fleet.buses), 'seat')} for {need}"

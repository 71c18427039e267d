"""From a problem to the quest that the solvers take, or to the reason why it has no plan."""

import math

from busplanner.errors import ImpossibleError, listing
from busplanner.model.problem import Problem
from busplanner.model.units import NO_LINK, counted, format_amount, format_exact, from_ticks
from busplanner.solvers.orienteering.quest import Quest


def screened(problem: Problem) -> Quest:
    """With the stops that are worth a visit and can have one. Raises `ImpossibleError`."""
    whole = Quest.of(problem)
    _check_ends(whole)
    nodes = whole.servable()
    if whole.selects:
        quest = whole.among([v for v in nodes if whole.profit[v] or problem.as_given])
        if (most := sum(quest.profit.tolist())) < quest.quota:
            profit = format_exact(from_ticks(most + quest.base), timed=False)
            raise ImpossibleError(
                f"Impossible, because all the stops within reach have a profit of {profit}. "
                "Lower the quota."
            )
        return quest
    if beyond := sorted({*whole.stops} - {*nodes}):
        lines = [f"{problem.places[whole.rows[v]].label}: {_why_not(whole, v)}" for v in beyond]
        raise ImpossibleError(
            "Impossible, because no bus can serve these stops even by themselves:\n  "
            + listing(lines, 200, "\n  ")
            + "\nRaise the limit, or leave them out.",
            stops=list(map(whole.id_of, beyond)),
        )
    if (short := int(whole.demand.sum()) - sum(whole.seats)) > 0:
        raise ImpossibleError(
            f"Impossible, because the fleet is {counted(short, 'seat')} short. Add a bus."
        )
    return whole


def _amount(quest: Quest, ticks: int) -> str:
    return format_amount(from_ticks(int(ticks)), quest.problem.timed, math.ceil)


def _check_ends(quest: Quest) -> None:
    problem, direct = quest.problem, quest.outward[-1]
    if problem.end_load > (problem.first_bus.seats or math.inf):
        raise ImpossibleError(
            f"Impossible, because the {problem.end_load} children at the start and the end do not "
            "fit on the bus. Add seats."
        )
    if direct > quest.limit and (problem.settings.variant.one_bus or not quest.selects):
        why = f"the direct drive from the start to the end takes {_amount(quest, direct)}"
        why = "no way leads from the start to the end" if direct >= NO_LINK else why
        raise ImpossibleError(f"Impossible, because {why}. Raise the limit, or move an end.")


def _why_not(quest: Quest, node: int) -> str:
    alone = quest.outward[node] + quest.least_dwell[node] + quest.onward[node]
    if alone >= NO_LINK:
        return "no way leads there and on"
    if quest.demand[node] > max(quest.seats) and alone <= quest.limit:
        return counted(int(quest.demand[node]), "child", "children")
    if alone > quest.limit:
        return f"its route takes {_amount(quest, alone)}"
    return f"its ride takes {_amount(quest, quest.outward[node])}"

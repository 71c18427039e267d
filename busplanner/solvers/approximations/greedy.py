"""The greedy algorithms: the best route, then the best for what is left, and so on."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from busplanner.errors import NoPlanError
from busplanner.model.units import Ints, counted
from busplanner.model.variants import Objective
from busplanner.solvers.approximations.routine import Path, alpha_of, as_guarantee, best_path
from busplanner.solvers.instance import Instance, Tour
from busplanner.solvers.orienteering.bounds import quick_bound
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.orienteering.story import Story, number
from busplanner.solvers.run import Outcome, Run


def greedy_team(quest: Quest, run: Run) -> Outcome:
    """Within 1 / (1 − e^(−1/α)) of the best profit, or twice that with shared stops.

    Theorem 2.2.2 and Corollary 2.2.3. They need a metric and buses of one size, and the second
    that one bus could serve any stop by itself.
    """
    story, left, paths = Story(quest, run), list(quest.stops), list[Path]()
    story.tell("Each stop shows its profit. The buses choose in turn.", labels=story.profits(left))
    for turn, seats in enumerate(sorted(quest.seats, reverse=True)):
        share = 1 / min(len(quest.seats) - turn, 1 + len(left) // 4)
        paths.append(path := best_path(quest, left, run, share, seats=seats))
        if not path.nodes:
            break
        left = [node for node in left if node not in path.nodes]
        caption = (
            f"Bus {turn + 1} takes the best route through what is left: "
            f"a profit of {number(path.profit)}."
        )
        story.tell(caption, [each.nodes for each in paths], labels=story.profits(left))
    shares = bool(quest.splittable.any())
    alone = all(
        quest.demand[v] <= quest.seats[0] and quest.is_on_time(quest.whole([v]))
        for v in quest.stops
    )
    alpha, factor = alpha_of(paths), None
    if alpha and quest.is_metric and len({*quest.seats}) == 1 and (alone or not shares):
        twice = shares or quest.problem.settings.problem == "sdctop"
        factor = as_guarantee((1 + twice) / (1 - math.exp(-1 / alpha)))
    tours = [quest.whole(path.nodes) for path in paths if path.nodes]
    return Outcome(tours, guarantee=factor, in_order=True, steps=story.steps)


class Cover(NamedTuple):
    """Tours that serve everyone, which are at most `factor` times as many as need be."""

    tours: list[Tour]
    factor: Fraction | None


def greedy_cover(quest: Quest, run: Run) -> Outcome:
    """At most α·H(C) times the fewest buses (Section 3.2.1 and Theorem 3.4.6).

    Each route's cost of 1 is spread over its children. Divided by α·H(C), these prices are feasible
    in the dual of the covering LP, so their sum is a bound. That needs a metric.
    """
    story = Story(quest, run)
    tours, factor = cover(quest, run, story)
    if len(tours) > len(quest.seats):
        raise NoPlanError(
            f"No plan: none found, as greedy-cover needs {len(tours)} buses. Add some, or choose "
            "the algorithm auto."
        )
    if not quest.holds(tours):
        return Outcome(None)
    if factor is None:
        return Outcome(tours, in_order=True, steps=story.steps)
    bound = math.ceil(len(tours) / factor)
    story.tell(
        f"The prices add up to {len(tours)}. Divided by α·H(C) = {float(factor):.3g}, no route's "
        f"children pay more than 1, so every plan needs at least {bound}.",
        [[node for node, _ in tour] for tour in tours],
    )
    return Outcome(tours, bound, as_guarantee(factor), in_order=True, steps=story.steps)


def greedy_cover_school(instance: Instance, run: Run) -> Outcome:
    """The same for the School Bus problem, whose stops a quest numbers alike."""
    return greedy_cover(Quest.of(instance.problem), run)


def cover(quest: Quest, run: Run, story: Story) -> Cover:
    """Again and again, the route that serves the most children who are still waiting."""
    seats, left, waiting = quest.seats[0], quest.demand.copy(), list(quest.stops)
    counts_stops = seats >= left.sum() and not (quest.splittable.any() and quest.per_child)
    tours, paths = list[Tour](), list[Path]()
    prices: dict[int, str] = {}
    expected = max(float(quick_bound(replace(quest, objective=Objective.BUSES))), 1)
    while waiting:
        offered = np.minimum(left, _most_at_once(quest))
        weights = np.ones_like(left) if counts_stops else np.maximum(offered, 1)
        shares = quest.splittable[waiting].all() and not counts_stops
        part = replace(quest, demand=offered, profit=weights)
        share = 1 / max(2 * expected - len(tours), 3)
        path = best_path(part, waiting, run, share, seats=None if shares else seats)
        tour = _boarded(part, path.nodes or waiting[:1], seats)
        gained = len(tour) if counts_stops else sum(max(children, 1) for _, children in tour)
        bound = path.bound if counts_stops else _most_children(quest, left, waiting, path.bound)
        paths.append(Path(path.nodes, gained, max(bound, gained)))
        tours.append(tour)
        for node, children in tour:
            left[node] -= children
            prices[node] = f"{1 if counts_stops else children or 1}/{gained}"
        waiting = [node for node in waiting if left[node] or node not in prices]
        story.tell(
            f"Of those still waiting, route {len(tours)} serves the most: "
            f"{counted(gained, 'stop') if counts_stops else counted(gained, 'child', 'children')}. "
            "They share its cost of 1, and each stop shows its price.",
            [[node for node, _ in each] for each in tours],
            labels=prices,
        )
    most = quest.size if counts_stops else seats + int((quest.demand[1:-1] == 0).sum())
    alpha = alpha_of(paths) if quest.is_metric else None
    return Cover(tours, alpha and alpha * _harmonic(most))


def _most_children(quest: Quest, left: Ints, waiting: list[int], of_whole: int) -> int:
    """No route serves more of those who wait, if no route of whole stops passes `of_whole`."""
    splittable = quest.splittable[waiting]
    if not splittable.any():
        return of_whole
    seated = quest.seats[0] + sum(not left[v] for v in waiting)
    most = int(min(seated, sum(max(left[v], 1) for v in waiting)))
    return min(most, of_whole) if splittable.all() and not quest.per_child else most


def _most_at_once(quest: Quest) -> np.ndarray:
    """The children whom one bus has the seats and the time to take at each stop."""
    most = np.full(len(quest.rows), quest.seats[0])
    if quest.per_child:
        spare = quest.limit - quest.outward - quest.onward - quest.service
        most = np.minimum(most, np.maximum(spare // quest.per_child, 1))
    return np.where(quest.splittable, most, quest.demand)


def _boarded(quest: Quest, nodes: list[int], seats: int) -> Tour:
    """Children board while there are seats."""
    tour = []
    for node, children in quest.whole(nodes):
        if seats or not children:
            tour.append((node, min(children, seats)))
            seats -= tour[-1][1]
    return tuple(tour)


def _harmonic(count: int) -> Fraction:
    """H(count), rounded up."""
    return Fraction(sum(-(-(10**12) // k) for k in range(1, count + 1)), 10**12)

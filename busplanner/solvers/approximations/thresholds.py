"""Algorithm 1: seats on top of any routine for orienteering."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from busplanner.model.units import TICKS
from busplanner.solvers.approximations.routine import (
    UNFINISHED,
    Path,
    alpha_of,
    as_guarantee,
    best_path,
    on_time,
)
from busplanner.solvers.orienteering.quest import Quest
from busplanner.solvers.orienteering.story import Story, number
from busplanner.solvers.run import Outcome, Run


def capacity_thresholds(quest: Quest, run: Run) -> Outcome:
    """At least 1 / (1 + α + ε) of the best profit (Theorem 2.2.1).

    It needs a metric, and the time to try every guess. A guess matters only in which large stops it
    keeps, so the guesses are the largest sets of those that fit on the bus.
    """
    epsilon, seats, story = run.accuracy, quest.seats[0], Story(quest, run)
    delta = epsilon / 3
    large = [v for v in quest.stops if quest.demand[v] * (1 + delta) > delta * seats]
    small = [v for v in quest.stops if v not in large]
    story.tell(
        f"With ε = {epsilon:g}, "
        f"a stop is large if it takes over {float(delta / (1 + delta)):.0%} of the "
        f"{seats} seats. These are ringed. Each stop shows its profit and its children.",
        ringed=large,
        labels={v: f"{number(quest.profit[v])} / {quest.demand[v]}" for v in quest.stops},
    )
    calls: dict[tuple[int, ...], Path] = {}
    best: list[int] = []
    finished, share = True, 1 / (4 + len(large) ** 2 + math.log(quest.size + 1) / delta)
    for tries, guess in enumerate(_guesses(quest, large, seats)):
        if tries and run.is_spent(tries):
            finished = False
            break
        if guess is None:
            continue
        if large:
            story.tell(
                "Guess that the best route has no large stops but the ringed ones.", ringed=guess
            )
        found = _with_guess(quest, sorted([*small, *guess]), delta, calls, story, run, share)
        best = max(best, found, key=quest.profit_of)
    story.tell(f"The best of all has a profit of {number(quest.profit_of(best))}.", [best])
    alpha = alpha_of(calls.values()) if finished and quest.is_metric else None
    return Outcome(
        quest.alone(best),
        guarantee=as_guarantee(1 + alpha + epsilon) if alpha else None,
        steps=story.steps,
        notes=(UNFINISHED,) * (not finished),
    )


def _guesses(quest: Quest, large: Sequence[int], seats: int) -> Iterator[list[int] | None]:
    """The sets that no large stop fits into, the most promising first; None for another."""
    order = sorted(large, key=lambda v: -quest.profit[v] / quest.demand[v])
    stack: list[tuple[int, list[int], int]] = [(0, [], seats)]
    while stack:
        at, chosen, free = stack.pop()
        if at < len(order):
            stack.append((at + 1, chosen, free))
            if (need := int(quest.demand[order[at]])) <= free:
                stack.append((at + 1, [*chosen, order[at]], free - need))
        elif all(quest.demand[v] > free for v in order if v not in chosen):
            yield chosen
        else:
            yield None


def _with_guess(
    quest: Quest,
    nodes: list[int],
    delta: float,
    calls: dict[tuple[int, ...], Path],
    story: Story,
    run: Run,
    share: float,
) -> list[int]:
    """Lower the threshold on profit per child until the route found is overfull."""
    seats, fitting = quest.seats[0], list[int]()
    for threshold, offered in _levels(quest, nodes, delta):
        if offered not in calls:
            calls[offered] = best_path(quest, offered, run, share)
        path = calls[offered]
        children = int(quest.demand[path.nodes].sum())
        which = (
            f"at least {threshold / TICKS:.3g} profit a child"
            if threshold < math.inf
            else "no children"
        )
        story.tell(
            f"Offer only the stops with {which}, and ignore the seats. The route has a profit of "
            f"{number(path.profit)} and {children} children: "
            + ("it fits." if children <= seats else "too many."),
            [path.nodes],
            offered,
        )
        if children > seats:
            trimmed = _trimmed(quest, path.nodes, seats)
            story.tell(
                "Drop its stops with the fewest children until it fits. "
                "Keep the better of this and the last route that fitted.",
                [trimmed],
            )
            return max(fitting, trimmed, key=quest.profit_of)
        fitting = path.nodes
    return fitting


def _levels(
    quest: Quest, nodes: list[int], delta: float
) -> Iterator[tuple[float, tuple[int, ...]]]:
    """Each threshold (1 + δ)^i that lets new stops in, with all that pass it."""
    ratios = {
        v: Fraction(int(quest.profit[v]), int(quest.demand[v]))
        for v in nodes
        if quest.demand[v] and quest.profit[v]
    }
    least = min(ratios.values(), default=1)
    levels = {v: math.floor(math.log(ratio / least, 1 + delta)) for v, ratio in ratios.items()}
    free = tuple(v for v in nodes if not quest.demand[v])
    if free:
        yield math.inf, free
    for level in sorted({*levels.values()}, reverse=True):
        yield (
            float(least) * (1 + delta) ** level,
            (*free, *(v for v in levels if levels[v] >= level)),
        )


def _trimmed(quest: Quest, nodes: list[int], seats: int) -> list[int]:
    kept, children = list(nodes), int(quest.demand[nodes].sum())
    for v in sorted(
        (v for v in nodes if quest.demand[v]), key=lambda v: (quest.demand[v], quest.profit[v])
    ):
        if children > seats:
            kept.remove(v)
            children -= int(quest.demand[v])
    return on_time(quest, kept)

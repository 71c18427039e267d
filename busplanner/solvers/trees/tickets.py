"""`tree-tickets`: least regret on a tree, by a binary search over Algorithm 4 (Section 3.3.1)."""

from busplanner.solvers.instance import Instance
from busplanner.solvers.run import Outcome, Run
from busplanner.solvers.trees.finishing import finish, terrain_of
from busplanner.solvers.trees.story import Story
from busplanner.solvers.trees.terrain import Terrain
from busplanner.solvers.trees.ticket_story import tell_guess, tell_search, tell_tickets
from busplanner.solvers.trees.ticketing import Ticketing

FACTOR = 13.5


def tree_tickets(instance: Instance, run: Run) -> Outcome:
    """A worst regret of at most 13.5 times the optimum (Theorem 3.3.5).

    It needs a tree with no dwell, and buses with seats for everyone. Each guess takes O(n log n)
    time, and there are as many as the tree's length has binary digits.
    """
    terrain, buses = terrain_of(instance), len(instance.problem.settings.fleet.buses)
    story, guesses = Story(terrain, run), dict[int, int]()
    limit = least_limit(terrain, buses, run, guesses)
    ticketing = Ticketing(terrain, limit)
    walks = ticketing.walks()
    tell_guess(story, buses, limit)
    tell_tickets(story, ticketing, walks)
    tell_search(story, guesses, buses, limit)
    return finish(terrain, [terrain.tour_of(walk) for walk in walks if walk], limit, FACTOR, story)


def least_limit(terrain: Terrain, buses: int, run: Run, guesses: dict[int, int]) -> int:
    """A regret R for which Algorithm 4 needs no more than these buses, and which is a lower bound.

    B need not fall as R grows, so the search keeps one failing and one succeeding value until they
    are neighbours. A failure proves that the optimum is larger (Lemma 3.3.4). `guesses` holds B for
    each R that was tried, and is added to.
    """
    step = terrain.step
    failing = max((limit for limit, count in guesses.items() if count > buses), default=-step)
    succeeding = min(
        (limit for limit, count in guesses.items() if count <= buses and limit > failing),
        default=2 * terrain.total_length,
    )
    while succeeding - failing > step:
        run.cancel.check()
        limit = (failing + succeeding) // (2 * step) * step
        guesses[limit] = Ticketing(terrain, limit).buses
        failing, succeeding = (limit, succeeding) if guesses[limit] > buses else (failing, limit)
    return succeeding

"""Splitting walks (Proposition 3.1.4), and fewest buses through least regret (Theorem 3.1.7)."""

import math
from functools import cache

from busplanner.solvers.instance import Instance
from busplanner.solvers.run import Outcome, Run
from busplanner.solvers.trees.capacity import fill_buses
from busplanner.solvers.trees.finishing import finish, limit_of, split_where_late, terrain_of
from busplanner.solvers.trees.story import Story
from busplanner.solvers.trees.terrain import Terrain, Walk
from busplanner.solvers.trees.ticketing import Ticketing
from busplanner.solvers.trees.tickets import FACTOR, least_limit


def split_walk(instance: Instance, run: Run) -> Outcome:
    """One walk through all stops, of regret βR, becomes at most ⌈β⌉ walks of regret R.

    That says nothing of the optimum, so there is no guarantee. The walk is the best that one bus
    has on a tree: from the deepest leaf, round each side branch on the way to the school.
    """
    terrain = terrain_of(instance)
    limit, story = limit_of(terrain), Story(terrain, run)
    (walk,) = Ticketing(terrain, 2 * terrain.total_length).walks()
    story.one_walk(walk, limit)
    tours, _ = fill_buses(terrain, _split(terrain, walk, limit, story), 0, False, story)
    return finish(terrain, tours, None, None, story)


def sbp_by_sbp_r(instance: Instance, run: Run) -> Outcome:
    """At most ⌈13.5⌉ = 14 times the fewest buses, or 15 times with seats (Theorem 3.1.7).

    It seeks a number of buses N' with which `tree-tickets` keeps the regret within 13.5 R, while
    N' - 1 fail. A failure shows that so few cannot keep R, so N' is a lower bound. The thesis tries
    every N; doubling and halving finds such a pair as well. Each walk is then split.
    """
    terrain = terrain_of(instance)
    limit, story, guesses = limit_of(terrain), Story(terrain, run), dict[int, int]()

    @cache
    def outcome_at(guess: int) -> tuple[list[Walk], int]:
        """Many numbers of buses end on the same guess."""
        found = Ticketing(terrain, guess).walks()
        return found, max(map(terrain.regret, found))

    failing, succeeding, walks = 0, math.inf, list[Walk]()
    while succeeding - failing > 1:
        buses = max(2 * failing, 1) if succeeding == math.inf else int(failing + succeeding) // 2
        guess = least_limit(terrain, buses, run, guesses)
        if guess > FACTOR * limit and not story.wanted:
            failing = buses  # The guess is a lower bound, so the walks need not be made.
            continue
        found, worst = outcome_at(guess)
        story.tried_buses(buses, found, worst, FACTOR * limit)
        if 2 * worst <= round(2 * FACTOR) * limit:
            succeeding, walks = buses, found
        else:
            failing = buses
    pieces = [piece for walk in walks if walk for piece in _split(terrain, walk, limit, story)]
    tours, factor = fill_buses(terrain, pieces, math.ceil(FACTOR), False, story)
    return finish(terrain, tours, int(succeeding), factor, story)


def _split(terrain: Terrain, walk: Walk, limit: int, story: Story) -> list[Walk]:
    def added(inner: int, outer: int) -> int:
        return terrain.tree.distance(inner, outer) + terrain.depth[inner] - terrain.depth[outer]

    pieces = [piece[::-1] for piece in split_where_late(walk[::-1], added, lambda _: limit)]
    story.split(walk, pieces, limit)
    return pieces

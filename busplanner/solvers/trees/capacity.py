"""From walks that ignore the seats to routes that keep them (Lemmas 3.1.1 and 3.1.2)."""

from collections import defaultdict

from busplanner.solvers.instance import Tour
from busplanner.solvers.trees.story import Story
from busplanner.solvers.trees.terrain import Terrain, Walk


def fill_buses(
    terrain: Terrain, walks: list[Walk], factor: float, by_length: bool, story: Story
) -> tuple[list[Tour], float | None]:
    """Cut each walk into groups of C children. Returns the tours and the factor that holds.

    Seats add 1 to the factor. The lemmas take children one by one, so where a stop must stay whole
    a bus may leave with seats free, and there is no factor. Nor is there if the shifted groups
    outnumber the fleet, and full buses must do.
    """
    instance = terrain.instance
    tours, seats = list(map(terrain.tour_of, walks)), int(instance.seats[0])
    if seats >= instance.demand.sum():
        return tours, factor
    divisible = (instance.splittable | (instance.demand <= 1)).tolist()
    factor_holds = all(divisible)

    def grouped(shifted: bool) -> list[Tour]:
        firsts = (_best_first_group(terrain, tour, seats) if shifted else seats for tour in tours)
        pairs = zip(tours, firsts, strict=True)
        return [group for tour, first in pairs for group in _groups(tour, first, seats, divisible)]

    groups = grouped(shifted := by_length and factor_holds)
    if shifted and 0 < len(instance.problem.settings.fleet.buses) < len(groups):
        groups, shifted, factor_holds = grouped(False), False, False
    story.seats(len(tours), groups, shifted)
    return groups, factor + 1 if factor_holds else None


def _groups(tour: Tour, first: int, seats: int, divisible: list[bool]) -> list[Tour]:
    """The first group has up to `first` children, and each later one up to `seats`."""
    groups: list[list[tuple[int, int]]] = [[]]
    free = first
    for stop, children in tour:
        while children:
            if free == 0 or (children > free and not divisible[stop]):
                groups.append([])
                free = seats
            taken = min(children, free)
            groups[-1].append((stop, taken))
            children, free = children - taken, free - taken
    return [tuple(group) for group in groups if group]


def _best_first_group(terrain: Terrain, tour: Tour, seats: int) -> int:
    """Lemma 3.1.1 shifts the grouping along the walk, and keeps the shortest of the C outcomes.

    A cut between two children sends a new bus out to the farther, in place of the leg between.
    """
    added: dict[int, int] = defaultdict(int)
    before, previous = 0, 0
    for stop, children in tour:
        node = terrain.node_of[stop]
        added[before % seats] -= terrain.tree.distance(previous, node)
        rounds, rest = divmod(children, seats)
        for shift in range(before, before + rest):
            added[shift % seats] += terrain.depth[node]
        before, previous = before + rounds * seats + rest, node
    return min(
        [seats, *range(min(before, seats) - 1, 0, -1)], key=lambda first: added[first % seats]
    )

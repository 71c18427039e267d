"""What the tree algorithms share before and after their own work."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from busplanner.errors import NoPlanError
from busplanner.model.units import counted, to_ticks
from busplanner.model.variants import Objective
from busplanner.solvers.instance import Instance, Tour
from busplanner.solvers.run import Outcome
from busplanner.solvers.trees.story import Story
from busplanner.solvers.trees.terrain import Terrain

T = TypeVar("T")

_STAND_IN = (
    "The algorithm ran on the shortest-path tree of the roads. The figures are those of the real "
    "roads, for which it guarantees nothing."
)
_NO_FACTOR = (
    "There is no guarantee. Its proof needs stops that several buses may share, and as many buses "
    "as it likes."
)


def terrain_of(instance: Instance) -> Terrain:
    """Of an instance that the catalogue has let through."""
    tree = instance.problem.tree()
    assert tree is not None
    return Terrain(instance, tree)


def limit_of(terrain: Terrain) -> int:
    """The regret limit R. With none set, it is one that a single bus can keep."""
    limit = terrain.instance.problem.settings.max_regret
    return 2 * terrain.total_length if limit is None else to_ticks(limit)


def split_where_late(
    outwards: Sequence[T], added: Callable[[T, T], int], allowed: Callable[[T], int]
) -> list[list[T]]:
    """Proposition 3.1.4: going out, start a new walk wherever the regret would pass its limit."""
    pieces, regret = [[outwards[0]]], 0
    for place in outwards[1:]:
        regret += added(pieces[-1][-1], place)
        if regret > allowed(place):
            pieces.append([])
            regret = 0
        pieces[-1].append(place)
    return pieces


def finish(
    terrain: Terrain, tours: list[Tour], bound: int | None, factor: float | None, story: Story
) -> Outcome:
    """The outcome as it is. On real roads, a route that breaks the limit there is split first."""
    instance, notes = terrain.instance, []
    if not terrain.tree.exact:
        notes.append(_STAND_IN)
        bound = factor = None
        if instance.objective is not Objective.REGRET:
            kept = [piece for tour in tours for piece in _keeping_the_limit(instance, tour)]
            if len(kept) > len(tours):
                notes.append(
                    f"With real roads and dwell, its {len(tours)} routes had to be split into "
                    f"{len(kept)} to keep the regret limit."
                )
            tours = kept
    elif factor is None and bound is not None:
        notes.append(_NO_FACTOR)
    _check(terrain, tours)
    story.result(tours, bound, factor, notes)
    return Outcome(
        tours, bound, factor, in_order=True, steps=tuple(story.steps), notes=tuple(notes)
    )


def _keeping_the_limit(instance: Instance, tour: Tour) -> list[Tour]:
    def added(inner: tuple[int, int], outer: tuple[int, int]) -> int:
        return sum(instance.regrets((inner, outer)))

    pieces = split_where_late(tour, added, lambda visit: int(instance.allowance[visit[0]]))
    return list(map(tuple, pieces))


def _check(terrain: Terrain, tours: list[Tour]) -> None:
    """These algorithms ignore the size of the fleet or the limit, whichever they do not seek."""
    instance, settings = terrain.instance, terrain.instance.problem.settings
    advice = "Leave the number of buses or the limit open, or try the algorithm auto."
    if 0 < len(settings.fleet.buses) < len(tours):
        raise NoPlanError(
            f"No plan: none found by this algorithm, which needs {len(tours)} buses where the "
            f"fleet has {counted(len(settings.fleet.buses), 'bus', 'buses')}. {advice}"
        )
    if instance.objective is Objective.REGRET:
        if terrain.tree.exact:
            walks = ([terrain.node_of[stop] for stop, _ in reversed(tour)] for tour in tours)
            worst = max(map(terrain.regret, walks))
        else:
            worst = int(instance.score(tours)[0])
        if worst > instance.allowance[1]:
            raise NoPlanError(f"No plan: none found by this algorithm within the limits. {advice}")

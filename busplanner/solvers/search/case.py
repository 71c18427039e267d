"""An instance in the form that the kernels take."""

import numpy as np

from busplanner.solvers.instance import Instance
from busplanner.solvers.neighbours import nearest
from busplanner.solvers.search.kernels.state import Case, Ties

_REACH = 10
_REACH_FROM = 200
"""With fewer stops than this, each is offered to every route."""


def case_of(instance: Instance) -> Case:
    """Stops are close if a bus gets quickly from one to the other, or passes one on its way."""
    detour_to = np.ascontiguousarray(instance.detour.T)
    apart = instance.drive + instance.drive.T
    on_the_way = np.minimum(instance.detour, detour_to) + (apart >> 4)
    return Case(
        detour=instance.detour,
        detour_to=detour_to,
        direct=instance.direct,
        demand=instance.demand,
        allowance=instance.allowance,
        fine=np.zeros(instance.size + 1),
        splittable=instance.splittable,
        near=np.stack([nearest(apart), nearest(on_the_way)]),
        reach=_REACH if instance.size >= _REACH_FROM else 0,
        max_stops=instance.max_stops,
        dwell=instance.dwell,
        dwell_per_child=instance.dwell_per_child,
        ties=_ties(instance),
    )


def _ties(instance: Instance) -> Ties:
    sides, nodes, none = instance.sides, np.arange(instance.size + 1), np.zeros(1, np.int64)
    if sides is None:
        return Ties(False, np.zeros(1, np.bool_), *[none] * 9)
    next_friend = nodes.copy()
    friendly = np.unique(sides.group[sides.group != nodes])
    for first in friendly:
        ring = np.flatnonzero(sides.group == first)
        next_friend[ring] = np.roll(ring, -1)
    pairs = np.array(sorted([*sides.apart, *(pair[::-1] for pair in sides.apart)]), np.int64)
    owners, foes = pairs.reshape(-1, 2).T.copy()
    is_tied = (sides.wheelchairs > 0) | (sides.pinned >= 0) | (next_friend != nodes)
    return Ties(
        any=True,
        is_tied=is_tied | np.isin(nodes, owners),
        wheelchairs=sides.wheelchairs,
        extra=sides.extra,
        pinned=sides.pinned,
        next_friend=next_friend,
        friendly=friendly,
        first_foe=np.searchsorted(owners, np.arange(len(nodes) + 1)),
        foes=foes,
        places=sides.places,
        most_routes=none,
    )

"""An instance in the form that the kernels take."""

import numpy as np

from busplanner.model.units import Ints
from busplanner.solvers.instance import Instance
from busplanner.solvers.search.kernels.state import Case

_NEIGHBOURS = 100
_REACH = 10
_REACH_FROM = 200
"""With fewer stops than this, each is offered to every route."""


def case_of(instance: Instance) -> Case:
    """Stops are close if a bus gets quickly from one to the other, or passes one on its way."""
    detour_to = np.ascontiguousarray(instance.detour.T)
    apart = instance.drive + instance.drive.T
    on_the_way = np.minimum(instance.detour, detour_to) + apart // 16
    return Case(
        detour=instance.detour,
        detour_to=detour_to,
        direct=instance.direct,
        demand=instance.demand,
        allowance=instance.allowance,
        fine=np.zeros(instance.size + 1),
        splittable=instance.splittable,
        near=np.stack([_nearest(apart), _nearest(on_the_way)]),
        reach=_REACH if instance.size >= _REACH_FROM else 0,
        max_stops=instance.max_stops,
        dwell=instance.dwell,
        dwell_per_child=instance.dwell_per_child,
    )


def _nearest(distance: Ints) -> Ints:
    """For each node, itself and then the stops nearest to it. Ties go by number on any computer."""
    np.fill_diagonal(distance, -1)
    stops, count = distance[:, 1:], min(_NEIGHBOURS, len(distance) - 1)
    rows, columns = np.nonzero(stops <= np.partition(stops, count - 1)[:, count - 1 : count])
    order = np.lexsort((stops[rows, columns], rows))
    first = np.searchsorted(rows, np.arange(len(distance)))
    nearest: Ints = columns[order][first[:, None] + np.arange(count)]
    return nearest + 1

"""Each stop's nearest stops, around which the searches ruin a plan."""

import numpy as np

from busplanner.model.units import Ints

_NEIGHBOURS = 100
_NUMBER_BITS = 14


def nearest(distance: Ints) -> Ints:
    """For each node, itself and then the stops nearest to it. It uses `distance` up.

    A stop's number rides in the low bits of its key, so ties go the same way on any computer.
    """
    np.fill_diagonal(distance, -1)
    count = min(_NEIGHBOURS, len(distance) - 1)
    keys = np.minimum(distance[:, 1:], 2**48, out=distance[:, 1:])
    keys <<= _NUMBER_BITS
    keys |= np.arange(1, len(distance))
    keys.partition(count - 1)
    found: Ints = np.sort(keys[:, :count]) & 2**_NUMBER_BITS - 1
    return found

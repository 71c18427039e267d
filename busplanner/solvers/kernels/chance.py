"""Random numbers from a state that each worker owns (SplitMix64), so that runs repeat."""

import numpy as np
from numpy.typing import NDArray

from busplanner.jit import kernel


@kernel
def uniform(state: NDArray[np.uint64]) -> float:
    """A number from 0 up to, but without, 1."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = state[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@kernel
def below(state: NDArray[np.uint64], count: int) -> int:
    """A whole number from 0 up to, but without, `count`."""
    return int(uniform(state) * count)

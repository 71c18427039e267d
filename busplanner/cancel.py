"""A stop request that Python code and compiled kernels can both see."""

import numpy as np

from busplanner.errors import CancelledError


class Cancel:
    """Set it from any thread to end a solve early, keeping the best plan so far."""

    def __init__(self) -> None:
        self.flag = np.zeros(1, np.int64)

    def set(self) -> None:
        """Ask the work to stop."""
        self.flag[0] = 1

    def is_set(self) -> bool:
        """Whether a stop was asked for."""
        return bool(self.flag[0])

    def check(self) -> None:
        """Raise `CancelledError` if a stop was asked for."""
        if self.is_set():
            raise CancelledError("Stopped.")

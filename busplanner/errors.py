"""The errors that reach a user. Each message names the cause and, where there is one, a remedy."""

from collections.abc import Iterable, Sequence


class BusplannerError(Exception):
    """A failure that is the input's, not the program's. `stops` holds the ids it is about."""

    def __init__(self, message: str, *, stops: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.stops = tuple(stops)


class InputError(BusplannerError):
    """A file, option or setting cannot be used."""


class NoPlanError(BusplannerError):
    """There is no plan to show. Raised as itself, one may still exist."""


class ImpossibleError(NoPlanError):
    """It is proven that no plan exists."""


class CancelledError(BusplannerError):
    """The work was stopped before it had anything to hand over."""


def listing(items: Sequence[str], most: int = 20, separator: str = ", ") -> str:
    """Join items for a message, counting those past `most`."""
    rest = [f"and {len(items) - most} more"] if len(items) > most else []
    return separator.join([*items[:most], *rest])

"""Range checks with which the model's records validate themselves."""

from numbers import Integral, Real

from busplanner.errors import InputError
from busplanner.model.units import LONGEST


def check_number(what: str, value: float | None, least: float = 0, most: float = LONGEST) -> None:
    """Refuse anything but None or a number in the range."""
    if value is not None and not (isinstance(value, (float, int, Real)) and least <= value <= most):
        raise InputError(f"{what} must be a number from {least:,} to {most:,}, not {value}.")


def check_count(what: str, value: int | None, least: int, most: int) -> None:
    """Refuse anything but None or a whole number in the range."""
    if value is not None and not (isinstance(value, (int, Integral)) and least <= value <= most):
        raise InputError(f"{what} must be a whole number from {least:,} to {most:,}, not {value}.")

"""Durations and clock times: their exact form inside, and how people write and read them.

Users and the API speak in seconds, or in an abstract network's own units. Inside, every sum is
made in whole ticks, so 0.1 + 0.2 meets a limit of 0.3.
"""

import math
import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from busplanner.errors import InputError

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

TICKS = 1_000_000
"""Ticks in a second, or in one abstract unit."""

LONGEST = 10_000_000
"""The largest time or length accepted. It keeps a route's sum of ticks far below `NO_LINK`."""

NO_LINK = 2**58
"""The ticks between two places that no road joins. Thirty of them still fit in 64 bits."""

DAY = 86_400

SECONDS_IN = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("secondes", "sek", "sekunden", "seg", "segundos"), 1),
    **dict.fromkeys(("mn", "minuten", "minutos"), 60),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
}
_NUMBER = r"\d+(?:[.,]\d*)?|[.,]\d+"
_PART = re.compile(rf"({_NUMBER})\s*([a-z]+)\s*")
_CLOCK = re.compile(r"(\d{1,2})(?:[:.h](\d\d)(?::(\d\d))?)?\s*(?:([ap])\.?m\.?)?")


def to_ticks(amount: float) -> int:
    """The nearest whole number of ticks."""
    return round(amount * TICKS)


def from_ticks(ticks: int) -> float:
    """Seconds or units."""
    return ticks / TICKS


def parse_amount(text: str, timed: bool) -> float:
    """Read `28min` or `4min 30s` on a timed network, and a bare number on an abstract one."""
    cleaned = text.strip().lower()
    if cleaned.startswith("-"):
        raise InputError(f"“{text}” is negative. Give 0 or more.")
    if re.fullmatch(_NUMBER, cleaned):
        value = float(cleaned.replace(",", "."))
        if timed and value:
            raise InputError(f"“{text}” needs a unit. Write {cleaned}min or {cleaned}s.")
        return value
    if not timed:
        raise InputError(f"“{text}” is not a bare number, and this network has no time unit.")
    parts = _PART.findall(cleaned)
    if not parts or _PART.sub("", cleaned) or any(unit not in SECONDS_IN for _, unit in parts):
        raise InputError(f"“{text}” is not a duration. Write it like 28min, 90s or 4min30s.")
    return round(sum(float(n.replace(",", ".")) * SECONDS_IN[unit] for n, unit in parts), 6)


def parse_clock(text: str) -> int:
    """Seconds after midnight for `08:15`, `8.15`, `8h15` or `3:30 pm`."""
    if match := _CLOCK.fullmatch(text.strip().lower()):
        hour, minute, second = (int(part or 0) for part in match.groups()[:3])
        half = match[4]
        if minute < 60 and second < 60 and (1 <= hour <= 12 if half else hour < 24 and match[2]):
            hour = hour % 12 + 12 * (half == "p") if half else hour
            return hour * 3600 + minute * 60 + second
    raise InputError(f"“{text}” is not a time of day. Write it like 08:15.")


def format_clock(seconds: float, *, with_seconds: bool = False, twelve_hour: bool = False) -> str:
    """The time of day, rounded down, so that nobody who trusts it misses the bus."""
    minutes, second = divmod(math.floor(seconds) % DAY, 60)
    hour, rest = minutes // 60, f":{minutes % 60:02}" + f":{second:02}" * with_seconds
    return f"{hour % 12 or 12}{rest} {'ap'[hour // 12]}m" if twelve_hour else f"{hour:02}{rest}"


def format_amount(amount: float, timed: bool, rounding: Callable[[float], int] = round) -> str:
    """`4 min 36 s`, or a bare number. Round up for "at most" and down for "at least"."""
    if not timed:
        return f"{rounding(round(amount * 1000, 3)) / 1000:.3f}".rstrip("0").rstrip(".")
    minutes, seconds = divmod(abs(rounding(amount)), 60)
    hours, minutes = divmod(minutes, 60)
    parts = [f"{n} {unit}" for n, unit in ((hours, "h"), (minutes, "min"), (seconds, "s")) if n]
    return ("-" if amount < 0 and parts else "") + (" ".join(parts) or "0 s")


def format_exact(amount: float, timed: bool) -> str:
    """Text that `parse_amount` reads back as the same value."""
    if timed and amount == int(amount):
        return format_amount(amount, timed)
    return f"{amount:.6f}".rstrip("0").rstrip(".") + (" s" if timed else "")


def format_ratio(ratio: float, rounding: Callable[[float], int] = round) -> str:
    """A delay factor with two decimals."""
    return f"{rounding(round(ratio * 100, 9)) / 100:.2f}" if math.isfinite(ratio) else "∞"


def counted(number: int, one: str, many: str = "") -> str:
    """`1 bus`, `11 buses`."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"

"""Travel times in cells, and the unit that they are in."""

import re

import numpy as np

from busplanner.errors import InputError
from busplanner.formats.tables.cells import is_blank, number_in, parse_number
from busplanner.formats.tables.headings import meaning_of
from busplanner.model.units import LONGEST, NO_LINK, SECONDS_IN, TICKS, Floats, Ints, parse_amount

ABSTRACT = "units"

_SPAN = re.compile(r"(\d{1,4}):([0-5]\d):([0-5]\d(?:\.\d+)?)")


def unit_in(*texts: str | None) -> str | None:
    """The first unit of time, or `units`, that one of these headings or names gives."""
    units = (meaning_of(text).unit for text in texts if text)
    return next((unit for unit in units if unit in SECONDS_IN or unit == ABSTRACT), None)


def has_own_unit(text: str) -> bool:
    """Whether a cell is like `0:04:30` or `4min30s`."""
    return number_in(text) is None and text[:1].isdigit()


def parse_time(text: str, unit: str, what: str) -> float:
    """Seconds or abstract units; NaN where there is no link."""
    if is_blank(text) or text.lower() in ("inf", "infinity"):
        return np.nan
    if span := _SPAN.fullmatch(text):
        return int(span[1]) * 3600 + int(span[2]) * 60 + float(span[3])
    if has_own_unit(text) and text[-1].isalpha():
        value = parse_amount(text, timed=True)
    else:
        value = parse_number(text, what) * SECONDS_IN.get(unit, 1)
    if not 0 <= value <= LONGEST:
        raise InputError(
            f"{what} is {text}. Times run from 0 to {LONGEST // SECONDS_IN.get(unit, 1):,}; "
            "leave the cell empty where there is no link."
        )
    return value


def as_ticks(values: Floats) -> Ints:
    """Seconds or units as ticks, with NaN as no link."""
    missing = np.isnan(values)
    ticks: Ints = np.rint(np.where(missing, 0, values) * TICKS).astype(np.int64)
    ticks[missing] = NO_LINK
    return ticks

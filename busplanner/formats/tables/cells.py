"""What people write into a cell: numbers, counts, times of day, yes and no."""

import math
import re
import unicodedata

from busplanner.errors import InputError
from busplanner.model.units import DAY, parse_clock
from busplanner.model.words import bare

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")

_BLANK = {"", "null", "none", "nan", "na", "n/a", "#n/a", "#nv", "#n/d", "-", "–", "—"}
_GROUP_MARK = re.compile(r"(?<=\d)[ '’](?=\d{3}\b)")
_GROUPED = re.compile(r"[+-]?\d{1,3}(([.,])\d{3})(\2\d{3})*(?!\2)[.,]\d+")
_ANSWERS = {
    **dict.fromkeys(("yes", "y", "true", "1", "x", "oui", "vrai", "ja", "j", "wahr"), True),
    **dict.fromkeys(("si", "sim", "verdadero", "verdadeiro"), True),
    **dict.fromkeys(("no", "n", "false", "0", "", "non", "faux", "nein", "falsch"), False),
    **dict.fromkeys(("nao", "falso"), False),
}


def is_blank(text: str) -> bool:
    """Whether a cell is empty, or says that it has no value."""
    return text.lower() in _BLANK


def number_in(text: str) -> float | None:
    """A finite number, with a decimal point or comma, or None."""
    if not (text.isascii() and NUMBER.fullmatch(text)):
        text = _GROUP_MARK.sub("", unicodedata.normalize("NFKC", text)).replace("−", "-")
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[2], "")
        if not NUMBER.fullmatch(text := text.replace(",", ".")):
            return None
    return value if math.isfinite(value := float(text)) else None


def parse_number(text: str, what: str) -> float:
    """A finite number, with a decimal point or comma."""
    if (value := number_in(text)) is None:
        raise InputError(f"{what} is {quoted(text)}. Write a number.")
    return value


def parse_count(text: str, what: str) -> int:
    """A whole number from 0 up."""
    if THOUSANDS.fullmatch(text):
        raise InputError(f"{what} is “{text}”, which can be read two ways. Write only digits.")
    value = parse_number(text, what)
    if value < 0 or not value.is_integer():
        raise InputError(f"{what} is “{text}”. Write a whole number, 0 or more.")
    return int(value)


def answer_in(text: str) -> bool | None:
    """Yes or no in one of five languages, with an empty cell for no; None for anything else."""
    return True if text in ("✓", "✔") else _ANSWERS.get(bare(text))


def parse_time_of_day(text: str) -> int:
    """Seconds after midnight, also from a spreadsheet's share of a day or its date and time."""
    plain = unicodedata.normalize("NFKC", text).lower()
    if re.fullmatch(r"0?[.,]\d{3,}|0?[.,]\d?5", plain):
        return round(float(plain.replace(",", ".")) * DAY) % DAY
    plain = re.sub(r"^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[ t](?=\d)", "", plain)
    plain = re.sub(r"(?<=[ap]\.) (?=m)|\s+(?=h)|(?<=\dh)\s+|(?<= h)\s+", "", plain)
    plain = re.sub(r"^(\d\d?)\s*(h|uhr)$", r"\1:00", plain.replace(",", "."))
    plain = re.sub(r"^(\d\d?)(\d\d)$", r"\1:\2", re.sub(r"\s*(h|hs|hrs|uhr)$", "", plain))
    try:
        return parse_clock(plain)
    except InputError:
        raise InputError(f"“{text}” is not a time of day. Write it like 08:15.") from None


def quoted(text: str) -> str:
    """A cell as a message shows it."""
    return f"“{text[:60]}{'…' * (len(text) > 60)}”" if text else "empty"

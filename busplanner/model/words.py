"""Comparing what people type."""

import re
import unicodedata

_PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ħ": "h", "æ": "ae", "œ": "oe", "\u0131": "i"}
)


def folded(text: str) -> str:
    """Text without case or accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def bare(text: str) -> str:
    """Text without case, accents, spaces or punctuation."""
    return "".join(filter(str.isalnum, folded(text)))


def natural_key(text: str) -> list[int | str]:
    """A sort key under which stop 2 comes before stop 10."""
    parts = re.split(r"(\d{1,18})", folded(text))
    return [int(part) if k % 2 else part for k, part in enumerate(parts)]


class Typed(str):
    """The user's own words where the program's could stand, which no translation may change."""

"""Speeds, lengths and weights as OpenStreetMap's tags spell them."""

import re
from functools import cache

from busplanner.model.globe import METRES_IN

_MPH = METRES_IN["mi"] / 1000
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_SPEED = re.compile(rf"{_NUMBER}\s*(mph|knots|km/?h|kph|km/hr)?")
_ZONE = re.compile(r"([a-z]{2})(?:-\w+)?:(?:zone[:_]?)?(\w+)")
_FEET = re.compile(rf"{_NUMBER}\s*(?:'|ft|feet)\s*(?:{_NUMBER}\s*(?:\"|''|in)?)?")
_METRES = re.compile(rf"{_NUMBER}\s*(m|metres|meters|cm)?")
_WEIGHT = re.compile(rf"{_NUMBER}\s*(t|tonnes?|kg|st|tons?|lt|lbs?)?")

_KM_PER_HOUR = {"mph": _MPH, "knots": 1.852}
_TONNES = {"kg": 0.001, "lt": 1.016047, "lb": 0.00045359, "lbs": 0.00045359}
_TONNES |= dict.fromkeys(("st", "ton", "tons"), 0.907185)
_IN_MILES = ("gb", "uk", "us")
_CONTEXTS = {
    "walk": 7,
    "living_street": 10,
    "bicycle_road": 30,
    "urban": 50,
    "nsl_restricted": 30 * _MPH,
    "rural": 90,
    "nsl_single": 60 * _MPH,
    "national": 60 * _MPH,
    "trunk": 100,
    "nsl_dual": 70 * _MPH,
    "motorway": 120,
    "none": 130,
}
_OWN_CONTEXTS = {
    **dict.fromkeys((("at", "rural"), ("de", "rural")), 100),
    **{(land, "rural"): 80 for land in ("ch", "dk", "fi", "fr", "li", "mt", "nl", "no")},
    **{(land, "urban"): 60 for land in ("by", "ru")},
    **{(land, "urban"): 30 * _MPH for land in ("gb", "uk")},
    **{(land, "living_street"): 20 for land in ("be", "ch", "fr", "pl", "ru", "ua")},
}


@cache
def speed_limit(text: str) -> float:
    """km/h, or 0 if the text names none. Of several limits the lowest counts."""
    limits = [_one_limit(part.strip()) for part in re.split(r"[;|]", text.lower())]
    return min((limit for limit in limits if 1 <= limit <= 300), default=0)


def _one_limit(text: str) -> float:
    if match := _SPEED.fullmatch(text):
        return _number(match[1]) * _KM_PER_HOUR.get(match[2], 1)
    land, context = zone.groups() if (zone := _ZONE.fullmatch(text)) else ("", text)
    if context.isdecimal():
        return int(context) * (_MPH if land in _IN_MILES else 1)
    return _OWN_CONTEXTS.get((land, context)) or _CONTEXTS.get(context, 0)


@cache
def metres(text: str) -> float:
    """A height or a width such as `3.5`, `3,5 m` or `12'6"`; 0 if the text sets no limit."""
    plain = text.lower().strip().translate({0x2032: "'", 0x2019: "'", 0x2033: '"', 0x201D: '"'})
    if match := _FEET.fullmatch(plain):
        return (_number(match[1]) + _number(match[2] or "0") / 12) * METRES_IN["ft"]
    match = _METRES.fullmatch(plain)
    return _number(match[1]) / (100 if match[2] == "cm" else 1) if match else 0


@cache
def tonnes(text: str) -> float:
    """A weight such as `7.5`, `3500 kg` or `10 st`; 0 if the text sets no limit."""
    match = _WEIGHT.fullmatch(re.sub(r",(?=\d{3}\s*(lb|kg))", "", text.lower().strip()))
    return _number(match[1]) * _TONNES.get(match[2], 1) if match else 0


def _number(text: str) -> float:
    return float(text.replace(",", "."))

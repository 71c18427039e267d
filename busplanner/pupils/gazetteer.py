"""Finding an address among a map's own, offline.

Every way to split the text into number, street and the rest is tried against every street that is
spelled nearly alike. Each house gets a cost, counted in slips of the pen. The cheapest is certain
only if nothing speaks against it and no other house comes within a slip of it.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from busplanner.model.globe import are_apart
from busplanner.model.network import RoadMap
from busplanner.model.places import Point
from busplanner.pupils.localities import FLATS, Fit, Localities, Locality
from busplanner.pupils.spelling import (
    full_key,
    key_of,
    loose_keys,
    number_keys,
    street_keys,
    words_of,
)

_SAME_SPOT = 40
_LONGEST_STREET = 8
_MOST_WORDS = 24
_ODD_WORD, _NO_NUMBER, _OTHER_TOWN, _MIXED_SIGNS = 2.0, 1.75, 3.0, 1.5
_TELLING = 10
"""Letters from which one slip leaves no doubt about a street, even with no town to back it."""


class Match(NamedTuple):
    """`doubt` is empty if the position is certain. `mended` is the map's street and
    address, if it is certain despite a slip.
    """

    position: Point | None
    doubt: str
    mended: tuple[str, str] | None = None


class _House(NamedTuple):
    street: str
    number: str
    postcode: str
    town: str
    at: Point

    def __str__(self) -> str:
        return f"{self.street} {self.number}".strip() + (f", {self.town}" if self.town else "")


class _Split(NamedTuple):
    number: str
    street: list[str]
    before: list[str]
    after: list[str]


class _Candidate(NamedTuple):
    cost: float
    slips: int
    house: _House
    has_number: bool
    fit: Fit
    rest: Locality


class Gazetteer:
    """The houses and the named roads of a map."""

    def __init__(self, roads: RoadMap) -> None:
        self._localities = Localities(roads)
        self._houses: dict[str, dict[str, list[_House]]] = defaultdict(lambda: defaultdict(list))
        street_of = cache(key_of)
        names: dict[str, None] = {}
        for parts, point in zip(
            roads.addresses.parts, roads.addresses.points.tolist(), strict=True
        ):
            names[parts[0]] = None
            for number in number_keys(parts[1]) or [""]:
                self._houses[street_of(parts[0])][number].append(_House(*parts, Point(*point)))
        middles = roads.roads.points[(roads.roads.starts[:-1] + roads.roads.starts[1:]) // 2]
        for name, point in zip(roads.names, middles.tolist(), strict=True):
            if name:
                names[name] = None
                self._houses[street_of(name)][""].append(_House(name, "", "", "", Point(*point)))
        self._spelled: dict[str, dict[str, int]] = defaultdict(dict)
        for name in names:
            words = words_of(name)
            for slips, keys in ((1, loose_keys(words)), (0, {full_key(name), *street_keys(words)})):
                for key in keys:
                    self._spelled[key][street_of(name)] = slips
        self._keys = list(self._spelled)
        self._streets_like = cache(self._find_streets)
        self.find = cache(self._find)

    def _find(self, address: str) -> Match:
        words = words_of(address)[:_MOST_WORDS]
        found = [each for split in self._splits(words) for each in self._candidates(split)]
        if not found:
            return Match(None, "the map has no such street")
        best = min(found)
        if best.cost > _OTHER_TOWN + _NO_NUMBER + 1:
            return Match(None, "the map has no such street in that place")
        doubt = _doubt(best, found, chain(*self._houses[key_of(best.house.street)].values()))
        if doubt:
            return Match(best.house.at, f"{doubt}; placed at {best.house}")
        return Match(
            best.house.at, "", (best.house.street, str(best.house)) if best.slips else None
        )

    def _splits(self, words: list[str]) -> Iterator[_Split]:
        """The street stands next to the number, on either side; or there is no number."""
        for at in (at for at, word in enumerate(words) if word.isdigit()):
            if at and words[at - 1] in FLATS:
                continue
            digits, following = words[at].lstrip("0"), "".join(words[at + 1 : at + 2])
            numbers = [(digits, at + 1)]
            if following.isdigit():
                numbers.append((f"{digits}-{following}", at + 2))
            elif len(following) == 1 or following in ("bis", "ter"):
                numbers.append((digits + following, at + 2))
            for number, end in numbers:
                for start in range(max(at - _LONGEST_STREET, 0), at):
                    yield _Split(number, words[start:at], words[:start], words[end:])
                for stop in range(end + 1, min(end + _LONGEST_STREET, len(words)) + 1):
                    yield _Split(number, words[end:stop], words[:at], words[stop:])
        for stop in range(1, min(_LONGEST_STREET, len(words)) + 1):
            yield _Split("", words[:stop], [], words[stop:])

    def _candidates(self, split: _Split) -> Iterator[_Candidate]:
        streets: dict[str, int] = {}
        for key in street_keys(split.street):
            for street, slips in self._streets_like(key).items():
                streets[street] = min(slips, streets.get(street, slips))
        if not streets:
            return
        rest = self._localities.read(split.before, split.after)
        for street, slips in streets.items():
            houses = self._houses[street]
            exact = houses.get(split.number, []) if split.number else []
            rated = [self._rate(house, slips, True, rest) for house in exact]
            yield from rated
            if all(each.fit.differs for each in rated) and not self._is_postcode(split.number):
                yield self._neighbour(houses, split.number, slips, rest)

    def _is_postcode(self, number: str) -> bool:
        return any(map(self._localities.is_postcode, number.split("-")))

    def _neighbour(
        self, houses: dict[str, list[_House]], number: str, slips: int, rest: Locality
    ) -> _Candidate:
        """The house in the right town whose number is nearest, on the same side if possible."""
        wanted = _digits(number)

        def gap(key: str) -> float:
            if not (key and number):
                return np.inf if number else bool(key)
            return abs(_digits(key) - wanted) + 4 * ((_digits(key) - wanted) % 2)

        in_order = (house for key in sorted(houses, key=gap) for house in houses[key])
        rated = (self._rate(house, slips, False, rest) for house in in_order)
        first = next(rated)
        return next((c for c in rated if not c.fit.differs), first) if first.fit.differs else first

    def _rate(self, house: _House, slips: int, has_number: bool, rest: Locality) -> _Candidate:
        fit = self._localities.fit(rest, house.postcode, house.town, house.at)
        cost = slips + _ODD_WORD * min(rest.odd, 2) + _NO_NUMBER * (not has_number)
        cost += (_MIXED_SIGNS if fit.agrees else _OTHER_TOWN) * fit.differs - 0.25 * fit.agrees
        return _Candidate(cost, slips, house, has_number, fit, rest)

    def _find_streets(self, key: str) -> dict[str, int]:
        most = (len(key) > 2) + (len(key) > 6) + (len(key) > 13)
        near = process.extract(key, self._keys, scorer=OSA.distance, score_cutoff=most, limit=40)
        streets: dict[str, int] = {}
        for spelling, distance, _ in near:
            for street, slips in self._spelled[spelling].items():
                if (total := int(distance) + slips) < streets.get(street, most + 2):
                    streets[street] = total
        return streets


def _digits(number: str) -> int:
    return int(match[0]) if (match := re.match(r"\d{1,9}", number)) else 0


def _doubt(best: _Candidate, found: list[_Candidate], street: Iterable[_House]) -> str:
    if best.fit.differs:
        return "the town or postcode does not fit"
    if not best.has_number:
        return "the map has no such house number"
    if best.rest.odd or (best.rest.foreign and not best.fit.agrees):
        return "part of the address is not on the map"
    for other in sorted(found):
        closer = other.slips < best.slips and not (other.fit.differs or other.rest.odd)
        if (closer or other.cost <= best.cost + 1) and are_apart(
            other.house.at, best.house.at, _SAME_SPOT
        ):
            twin = str(other.house) == str(best.house)
            return "the map has it twice" if twin else f"it might also be {other.house}"
    if not best.fit.agrees and len({house.town for house in street} - {""}) > 1:
        return "more than one town has this street"
    allowed = best.fit.agrees or len(full_key(best.house.street)) >= _TELLING
    return "the street is spelled otherwise" if best.slips > allowed else ""

"""The rest of an address, beside street and number: its postcode and town."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from busplanner.model.globe import metres_between
from busplanner.model.network import RoadMap
from busplanner.model.places import Point
from busplanner.pupils.spelling import key_of

_WITHIN = 2500
"""Metres from a town's name on the map within which a house with no town of its own is in it."""

FLATS = {"apt", "apartment", "flat", "unit", "suite", "floor", "top", "etage", "piso", "whg", "og"}
_COMPASS = {"nw", "ne", "sw", "se"}


class Locality(NamedTuple):
    """What was recognised. `odd` words may belong to the street; `foreign` ones name a place."""

    postcodes: frozenset[str]
    towns: frozenset[str]
    odd: int
    foreign: bool


class Fit(NamedTuple):
    """Whether something in an address speaks for a house, and whether something speaks against."""

    agrees: bool
    differs: bool


class Localities:
    """The postcodes and towns of a map."""

    def __init__(self, roads: RoadMap) -> None:
        pairs = Counter((code, town) for _, _, code, town in roads.addresses.parts)
        self._postcodes = {key_of(code) for code, _ in pairs} - {""}
        self._town_of = {key_of(c): key_of(t) for (c, t), _ in pairs.most_common()[::-1] if c and t}
        self._postal: dict[str, set[str]] = defaultdict(set)
        for _, town in pairs:
            for part in filter(None, map(key_of, (town, *town.split("-"), town.split("(")[0]))):
                self._postal[part].add(key_of(town))
        self._centres: dict[str, list[Point]] = defaultdict(list)
        for place in roads.towns:
            self._centres[key_of(place.name)].append(place.position)
        self._towns = sorted({*self._postal, *self._centres})
        self._town_like = cache(self._find_town)
        self._key = cache(key_of)

    def is_postcode(self, word: str) -> bool:
        """Whether some house has this postcode."""
        return word in self._postcodes

    def read(self, before: Sequence[str], after: Sequence[str]) -> Locality:
        """Make sense of the words around street and number. A country may follow the town."""
        postcodes, towns, odd, foreign = set(), set(), 0, False
        for words in (before, after):
            at = unknown = 0
            while at < len(words):
                size, postcode, town = self._next(words[at : at + 4])
                word = words[at]
                if postcode or town:
                    postcodes.add(postcode)
                    towns.add(town)
                    odd, unknown = odd + unknown, 0
                elif word in FLATS:
                    size = 2
                elif len(word) > 3 and word.isdigit():
                    foreign = True
                elif word.isdigit() or len(word) != 2 or word in _COMPASS or words is before:
                    unknown += 1
                else:
                    foreign = True
                at += size
            odd += unknown if words is before or not (postcodes or towns) else 0
        return Locality(frozenset(postcodes - {""}), frozenset(towns - {""}), odd, foreign)

    def fit(self, typed: Locality, postcode: str, town: str, at: Point) -> Fit:
        """How an address's locality bears on a house."""
        postcode = self._key(postcode)
        town = self._key(town) or self._town_of.get(postcode, "")
        votes = [postcode in typed.postcodes] if typed.postcodes and postcode else []
        if typed.postcodes and not postcode:
            names = {self._town_of[code] for code in typed.postcodes if code in self._town_of}
            votes += [any(self._is_in(name, town, at) for name in names)] if names else []
        if typed.towns:
            votes.append(any(self._is_in(name, town, at) for name in typed.towns))
        return Fit(any(votes), not all(votes))

    def _is_in(self, name: str, town: str, at: Point) -> bool:
        if town and name in self._postal:
            return town in self._postal[name]
        centres = self._centres.get(name)
        return bool(centres and metres_between(np.array(centres), np.array(at)).min() <= _WITHIN)

    def _next(self, words: Sequence[str]) -> tuple[int, str, str]:
        """How many of these words make a postcode or a town, and which."""
        keys = [(size, self._key(" ".join(words[:size]))) for size in range(len(words), 0, -1)]
        for size, key in keys:
            if key in self._postcodes:
                return size, key, ""
            if key in self._postal or key in self._centres:
                return size, "", key
        for size, key in keys[::-1]:
            if key.isalpha() and len(words[0]) > 2 and (town := self._town_like(key)):
                return size, "", town
        return 1, "", ""

    def _find_town(self, key: str) -> str:
        """The town with the fewest slips, if there is just one."""
        slips = (len(key) > 3) + (len(key) > 8)
        found = process.extract(key, self._towns, scorer=OSA.distance, score_cutoff=slips, limit=2)
        return found[0][0] if found and (len(found) == 1 or found[0][1] < found[1][1]) else ""

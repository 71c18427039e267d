"""Sketching an invented road map, in kilometres east and north of an origin."""

import math
from itertools import pairwise
from random import Random

import numpy as np

from busplanner.model.globe import METRES_PER_DEGREE
from busplanner.model.network import Lines, RoadKind, RoadMap, Town
from busplanner.model.places import Point
from busplanner.model.units import Floats

Spot = complex
"""East is the real part and north the imaginary."""


class Sketch:
    """Roads that share a spot meet there. Only `Random.random` is used: Python keeps it stable."""

    def __init__(self, origin: Point, seed: int) -> None:
        self.origin = origin
        self.chance = Random(seed)
        self.roads: list[tuple[list[Spot], RoadKind, tuple[float, float], str]] = []
        self.lakes: list[list[Spot]] = []
        self.rivers: list[list[Spot]] = []
        self.towns: list[Town] = []

    def between(self, low: float, high: float) -> float:
        """A random number in a range."""
        return low + (high - low) * self.chance.random()

    def winding(self, spots: list[Spot], bend: float, step: float = 0.12) -> list[Spot]:
        """A line through the spots that wanders sideways by about `bend` of each stretch."""
        line = spots[:1]
        for a, b in pairwise(spots):
            waves = [(k, self.between(-bend, bend) / k**1.4) for k in range(1, 6)]
            count = max(2, round(abs(b - a) / step))
            for share in (k / count for k in range(1, count)):
                aside = sum(size * math.sin(math.pi * k * share) for k, size in waves)
                line.append(a + (b - a) * complex(share, aside))
            line.append(b)
        return line

    def road(
        self, line: list[Spot], kind: RoadKind, speed: float, name: str, one_way: bool = False
    ) -> None:
        """Add a road that is driven at `speed` km/h."""
        self.roads.append((line, kind, (speed, 0 if one_way else speed), name))

    def point(self, spot: Spot) -> Point:
        """A spot in degrees."""
        north = 1000 / METRES_PER_DEGREE
        east = north / math.cos(math.radians(self.origin.y))
        x, y = self.origin.x + spot.real * east, self.origin.y + spot.imag * north
        return Point(round(x, 6), round(y, 6))

    def road_map(self, source: str, attribution: str) -> RoadMap:
        """The finished map."""
        lines, kinds, speeds, names = zip(*self.roads, strict=True)
        roads = self._lines(list(lines))
        return RoadMap(
            source=source,
            attribution=attribution,
            roads=roads,
            nodes=np.unique(roads.points, axis=0, return_inverse=True)[1].ravel(),
            kinds=np.array(kinds, np.int64),
            speeds=np.array(speeds, np.float64),
            stoppable=np.ones(len(lines), np.bool_),
            names=names,
            lakes=self._lines(self.lakes),
            shores=self._lines(self.rivers),
            towns=tuple(self.towns),
        )

    def _lines(self, lines: list[list[Spot]]) -> Lines:
        arrays: list[Floats] = [np.array([self.point(spot) for spot in line]) for line in lines]
        return Lines.of(arrays)

"""Street-by-street directions for one leg of a route."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from busplanner.model.globe import METRES_PER_DEGREE, format_metres
from busplanner.model.units import Floats

_TOO_SHORT = 45
"""Metres below which a nameless piece, such as a roundabout, is part of the turn."""

_LOOK = 25
"""Metres over which the heading before and after a turn is taken."""

_COMPASS = (
    "east",
    "north-east",
    "north",
    "north-west",
    "west",
    "south-west",
    "south",
    "south-east",
)


@dataclass(slots=True)
class _Stretch:
    name: str
    steps: list[complex]

    @property
    def metres(self) -> float:
        return sum(map(abs, self.steps))


def directions(points: Floats, streets: list[str], arrival: Floats | None = None) -> list[str]:
    """A phrase for each street. `arrival` is the line on which the bus came to the first point."""
    stretches: list[_Stretch] = []
    for name, step in zip(streets, _steps(points), strict=True):
        if stretches and stretches[-1].name == name:
            stretches[-1].steps.append(step)
        elif step:
            stretches.append(_Stretch(name, [step]))
    kept: list[_Stretch] = []
    for stretch in stretches:
        if kept and kept[-1].name == stretch.name:
            kept[-1].steps += stretch.steps
        elif stretch.metres >= (5 if stretch.name else _TOO_SHORT) or len(stretches) == 1:
            kept.append(stretch)
    phrases, came = [], _heading(_steps(arrival)[::-1]) if arrival is not None else 0j
    for stretch in kept:
        street, going = stretch.name or "a road with no name", _heading(stretch.steps)
        if came:
            move = _turn(math.degrees(cmath.phase(going / came)) if going else 0)
        else:
            move = f"Head {_COMPASS[round(cmath.phase(going) / (math.pi / 4)) % 8]} on"
        metres = format_metres(max(round(stretch.metres, -1), 10))
        phrases.append(f"{move} {street}, {metres}")
        came = _heading(stretch.steps[::-1])
    return phrases


def _steps(points: Floats) -> list[complex]:
    """Metres east and north along each segment."""
    if len(points) < 2:
        return []
    east, north = (np.diff(points, axis=0) * METRES_PER_DEGREE).T
    return [
        complex(x, y)
        for x, y in zip(east * math.cos(math.radians(points[0, 1])), north, strict=True)
    ]


def _heading(steps: list[complex]) -> complex:
    total = 0j
    for step in steps:
        if (room := _LOOK - abs(total)) < 1:
            break
        total += step * min(1, room / (abs(step) or 1))
    return total


def _turn(degrees: float) -> str:
    side = "left" if degrees > 0 else "right"
    if abs(degrees) > 172:
        return "Turn round, onto"
    if abs(degrees) > 135:
        return f"Turn sharp {side} into"
    if abs(degrees) > 50:
        return f"Turn {side} into"
    return f"Bear {side} into" if abs(degrees) > 25 else "Go on along"

"""Street-by-street directions for one leg of a route."""

import cmath
import itertools
import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from busplanner.model.globe import METRES_PER_DEGREE, format_metres
from busplanner.model.network import RoadKind, RoadMap
from busplanner.model.units import Floats, Ints
from busplanner.model.words import bare

_TOO_SHORT = 45
"""Metres below which a nameless piece, such as a slip road, is part of the turn."""

_LOOK = 25
"""Metres over which the heading before and after a turn is taken."""

_SETTING_OFF = (
    "Head east on {0}",
    "Head north-east on {0}",
    "Head north on {0}",
    "Head north-west on {0}",
    "Head west on {0}",
    "Head south-west on {0}",
    "Head south on {0}",
    "Head south-east on {0}",
)


class Piece(NamedTuple):
    """A segment of a leg. One on a roundabout may end at an exit."""

    street: str
    on_roundabout: bool = False
    ends_at_exit: bool = False


@dataclass(slots=True)
class _Stretch:
    """`exit` is the one by which the bus comes to it from a roundabout, or 0.

    One that leads `back` begins where the bus turns round.
    """

    name: str
    steps: list[complex]
    exit: int = 0
    back: bool = False

    @property
    def metres(self) -> float:
        return sum(map(abs, self.steps))


def pieces_of(roads: RoadMap, points: Floats, driven: Ints) -> list[Piece]:
    """The pieces between these points, which lie on the `driven` roads."""
    rings, exits = _roundabouts(roads)
    return [
        Piece(roads.names[road], road in rings, road in rings and tuple(end) in exits)
        for road, end in zip(driven.tolist(), points[1:].tolist(), strict=True)
    ]


@lru_cache(maxsize=1)
def _roundabouts(roads: RoadMap) -> tuple[set[int], set[tuple[float, ...]]]:
    """Their roads, and the points at which any road but a service road leads off them."""
    rings = roads.signs.roundabouts if roads.signs else ()
    road_at, starts = roads.roads.line_at(), roads.roads.starts
    on_ring, leaves = np.isin(road_at, rings), roads.speeds[road_at] > 0
    leaves[starts[1:] - 1, 0] = leaves[starts[:-1], 1] = False
    is_exit = np.isin(roads.nodes, roads.nodes[on_ring]) & ~on_ring & leaves.any(axis=1)
    is_exit &= roads.kinds[road_at] != RoadKind.SERVICE
    return set(rings), set(map(tuple, roads.roads.points[is_exit].tolist()))


def directions(points: Floats, pieces: list[Piece], arrival: Floats | None = None) -> list[str]:
    """A phrase for each street. `arrival` is the line on which the bus came to the first point."""
    behind = [] if arrival is None else list(filter(_is_a_move, _steps(arrival)))[::-1]
    phrases, came = [], _heading(behind)
    told = _told(_stretches(pieces, _steps(points), behind[0] if behind else 0j))
    for before, stretch in zip([None, *told], told, strict=False):
        street, going = stretch.name or "a road with no name", _heading(stretch.steps)
        if stretch.exit:
            move = f"At the roundabout take exit {stretch.exit} into {street}"
        elif stretch.back:
            move = (
                f"Turn round, and come back along {street}"
                if before
                else f"Turn round, onto {street}"
            )
        elif came:
            move = _turn(math.degrees(cmath.phase(going / came)) if going else 0).format(street)
        else:
            move = _SETTING_OFF[round(cmath.phase(going) / (math.pi / 4)) % 8].format(street)
        phrases.append(f"{move}, {format_metres(max(round(stretch.metres, -1), 10))}")
        came = _heading(stretch.steps[::-1])
    return phrases


def _stretches(pieces: list[Piece], steps: list[complex], last: complex) -> list[_Stretch]:
    """A roundabout on which the leg begins or ends counts as a street.

    `last` is the step that came before the leg.
    """
    runs: list[list[tuple[Piece, complex]]] = []
    backs, known_as = [], None
    for piece, step in zip(pieces, steps, strict=True):
        if _is_a_move(step):
            back, key = _reverses(last, step), piece.on_roundabout or piece.street
            if back or key != known_as:
                runs.append([])
                backs.append(back)
            runs[-1].append((piece, step))
            last, known_as = step, key
    stretches, exit_ = [], 0
    for number, (run, back) in enumerate(zip(runs, backs, strict=True)):
        own, own_steps = zip(*run, strict=True)
        if own[0].on_roundabout and 0 < number < len(runs) - 1:
            exit_ = 1 + sum(piece.ends_at_exit for piece in own[:-1])
        else:
            stretches.append(_Stretch(own[0].street, list(own_steps), exit_, back))
            exit_ = 0
    return stretches


def _told(stretches: list[_Stretch]) -> list[_Stretch]:
    """Without those that are too short to tell. The next one inherits such a stretch's exit.

    The ways into and out of a place where the bus turns round are told, however short.
    """
    kept: list[_Stretch] = []
    exit_ = 0
    for stretch, following in itertools.zip_longest(stretches, stretches[1:]):
        exit_ = stretch.exit or exit_
        is_last_word = exit_ and (following is None or following.exit)
        is_long = stretch.metres >= (5 if stretch.name else _TOO_SHORT)
        turns_round = stretch.back or (following and following.back)
        goes_on = kept and bare(kept[-1].name) == bare(stretch.name)
        if goes_on and not (exit_ or stretch.back):
            kept[-1].steps += stretch.steps
        elif is_long or is_last_word or turns_round or len(stretches) == 1:
            kept.append(replace(stretch, exit=exit_))
            exit_ = 0
    return kept


def _is_a_move(step: complex) -> bool:
    """Anything under 5 cm is rounding, and points anywhere."""
    return abs(step) > 0.05


def _reverses(step: complex, following: complex) -> bool:
    return bool(step) and abs(cmath.phase(following / step)) > math.radians(179)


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
    for last, step in zip([0j, *steps], steps, strict=False):
        if (room := _LOOK - abs(total)) < 1 or _reverses(last, step):
            break
        total += step * min(1, room / abs(step))
    return total


def _turn(degrees: float) -> str:
    left = degrees > 0
    if abs(degrees) > 172:
        return "Turn round, onto {0}"
    if abs(degrees) > 135:
        return "Turn sharp left into {0}" if left else "Turn sharp right into {0}"
    if abs(degrees) > 50:
        return "Turn left into {0}" if left else "Turn right into {0}"
    if abs(degrees) > 25:
        return "Bear left into {0}" if left else "Bear right into {0}"
    return "Go on along {0}"

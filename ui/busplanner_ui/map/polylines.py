"""From arrays of points to Qt's paths, without a Python call for each point."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QByteArray, QDataStream
from PySide6.QtGui import QPainterPath

from busplanner.model.units import Flags, Floats
from busplanner_ui.map.viewport import Viewport

_POINTS_PER_PATH = 400
_ELEMENT = np.dtype([("joined", ">i4"), ("x", ">f8"), ("y", ">f8")])


def painter_path(screen: Floats, joined: Flags) -> QPainterPath:
    """A path in which each point is `joined` to the one before, or starts a new line."""
    elements = np.empty(len(screen), _ELEMENT)
    elements["joined"], elements["x"], elements["y"] = joined, screen[:, 0], screen[:, 1]
    elements["joined"][:1] = 0
    data = QByteArray(len(screen).to_bytes(4, "big") + elements.tobytes() + bytes(8))
    path = QPainterPath()
    QDataStream(data) >> path
    return path


def thinned(screen: Floats, joined: Flags, pixels: float) -> tuple[Floats, Flags]:
    """The lines without the inner points that lie within a few pixels of the one before."""
    cells = np.floor(screen / pixels)
    keep = ~joined
    keep[:-1] |= ~joined[1:]
    keep[1:] |= (cells[1:, 0] != cells[:-1, 0]) | (cells[1:, 1] != cells[:-1, 1])
    keep[-1:] = True
    return screen[keep], joined[keep]


def visible_paths(screen: Floats, joined: Flags, view: Viewport) -> Iterator[QPainterPath]:
    """The segments that may cross the view, in paths short enough to draw in a moment."""
    seen = joined.copy()
    for along, size in zip(screen.T, (view.width, view.height), strict=True):
        for outside in (along < -20, along > size + 20):
            seen[1:] &= ~(outside[1:] & outside[:-1])
    keep = seen.copy()
    keep[:-1] |= seen[1:]
    screen, joined = thinned(screen[keep], seen[keep], 1.5)
    for first in range(0, len(screen) - 1, _POINTS_PER_PATH):
        part = slice(first, first + _POINTS_PER_PATH + 1)
        yield painter_path(screen[part], joined[part])


def shifted(screen: Floats, pixels: float) -> Floats:
    """One line moved sideways, to the right of its direction."""
    if len(screen) < 2:
        return screen
    steps = np.diff(screen, axis=0)
    steps /= np.maximum(np.hypot(*steps.T), 1e-9)[:, None]
    heading = (np.vstack([steps[:1], steps]) + np.vstack([steps, steps[-1:]])) / 2
    return screen + pixels * np.column_stack([-heading[:, 1], heading[:, 0]])


def beside(screen: Floats, pixels: float) -> Floats:
    """One line with each segment moved to its own right. At a dead end it goes round the tip."""
    steps = np.diff(screen, axis=0)
    lengths = np.hypot(*steps.T)
    starts = screen[:-1][lengths > 0]
    steps = steps[lengths > 0]
    lengths = lengths[lengths > 0, None]
    right = pixels * steps[:, ::-1] * (-1, 1) / lengths
    inset = steps * np.minimum(pixels / lengths, 0.3)
    before, after = np.roll(steps, 1, axis=0), np.roll(steps, -1, axis=0)
    turns_right_in = (before[:, 0] * steps[:, 1] - before[:, 1] * steps[:, 0] > 1e-6)[:, None]
    turns_right_out = (steps[:, 0] * after[:, 1] - steps[:, 1] * after[:, 0] > 1e-6)[:, None]
    ends = [
        starts + right + inset * turns_right_in,
        starts + steps + right - inset * turns_right_out,
    ]
    return np.stack(ends, axis=1).reshape(-1, 2)


def nearest_segment(starts: Floats, ends: Floats) -> tuple[int, float, float]:
    """The segment nearest to the origin, the share of the way along it, and the distance."""
    steps = ends - starts
    shares = (-(starts * steps).sum(axis=1) / ((steps**2).sum(axis=1) + 1e-12)).clip(0, 1)
    gaps = np.hypot(*(starts + shares[:, None] * steps).T)
    row = int(gaps.argmin())
    return row, float(shares[row]), float(gaps[row])


def points_along(screen: Floats, distances: Floats) -> Floats:
    """The points at these distances from the start of one line."""
    covered = np.r_[0, np.cumsum(np.hypot(*np.diff(screen, axis=0).T))]
    return np.column_stack([np.interp(distances, covered, axis) for axis in screen.T])


def length_of(screen: Floats) -> float:
    """The length of one line."""
    return float(np.hypot(*np.diff(screen, axis=0).T).sum())

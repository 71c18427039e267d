"""The faint marks under the plan: pupils' homes with their walks, and stops that nobody uses."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter

from busplanner.model.units import Floats
from busplanner_ui.map.scene import Scene
from busplanner_ui.map.style import Theme, pen
from busplanner_ui.map.viewport import Viewport

_WALKS_UP_TO = 400
_AT_ONCE = 500


def draw_homes(painter: QPainter, view: Viewport, theme: Theme, scene: Scene) -> Iterator[None]:
    """Draw in short steps, yielding after each."""
    homes = view.to_screen(scene.home_points)
    shown = np.flatnonzero(view.shows(homes, 4))
    if len(shown) <= _WALKS_UP_TO:
        stops = view.to_screen(scene.stop_points)
        painter.setPen(pen(theme.faint_ink, 0.5))
        for home in shown.tolist():
            if (row := scene.row_of.get(scene.homes[home].stop or "")) is not None:
                painter.drawLine(QLineF(*homes[home].tolist(), *stops[row].tolist()))
    for points, outline, radius in (
        (homes, False, 1.7),
        (view.to_screen(scene.spare_points), True, 2.6),
    ):
        for part in _distinct(points[view.shows(points, 4)]):
            painter.setPen(pen(theme.faint_ink, 1) if outline else Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.halo if outline else theme.faint_ink))
            for x, y in part.tolist():
                painter.drawEllipse(QPointF(x, y), radius, radius)
            yield


def _distinct(points: Floats) -> list[Floats]:
    """One point for each pixel, in batches."""
    pixels = np.unique(points.round(), axis=0)
    return [pixels[start : start + _AT_ONCE] for start in range(0, len(pixels), _AT_ONCE)]

"""Street names, written along their streets once the map is near enough."""

import math

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QTransform

from busplanner.model.network import RoadMap
from busplanner_ui.map.style import Crowd, Theme, draw_label, set_font, text_box
from busplanner_ui.map.viewport import Viewport, to_world

_FROM_METRES_PER_PIXEL = 4
_MOST = 120
_APART = 260
"""Pixels between two labels of one street."""


def draw_street_names(
    painter: QPainter, view: Viewport, theme: Theme, roads: RoadMap, crowd: Crowd
) -> None:
    """Each stretch of road is named at its middle, the longest first, where there is room."""
    if view.metres_per_pixel > _FROM_METRES_PER_PIXEL:
        return
    lines = roads.roads
    first, last = lines.starts[:-1], lines.starts[1:] - 1
    ends = (first, (first + last - 1) // 2, (first + last + 1) // 2, last)
    start, a, b, end = (view.to_screen(to_world(lines.points[k], True)) for k in ends)
    middles, lengths = (a + b) / 2, np.hypot(*(end - start).T)
    near = np.flatnonzero(view.shows(middles) & (lengths > 40))
    written: dict[str, list[complex]] = {}
    set_font(painter, 9)
    for road in near[np.argsort(-lengths[near])].tolist()[: 3 * _MOST]:
        name, at = roads.names[road], complex(*middles[road])
        if not name or any(abs(at - other) < _APART for other in written.get(name, ())):
            continue
        across, down = (b[road] - a[road]).tolist()
        angle = (math.degrees(math.atan2(down, across)) + 90) % 180 - 90
        turn = QTransform().translate(at.real, at.imag).rotate(angle)
        box = text_box(painter, name, QPointF())
        if box.width() < 1.5 * lengths[road] and crowd.claim(turn.mapRect(box)):
            written.setdefault(name, []).append(at)
            painter.save()
            painter.setTransform(turn, True)
            draw_label(painter, box, name, theme.faint_ink, theme.land)
            painter.restore()

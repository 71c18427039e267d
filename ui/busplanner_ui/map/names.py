"""The names on the map: beside places and towns, and along streets."""

import math

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QTransform

from busplanner.model.network import RoadMap
from busplanner.model.units import Floats
from busplanner_ui.map.scene import Scene
from busplanner_ui.map.style import Crowd, Theme, draw_label, pen, set_font, text_box
from busplanner_ui.map.viewport import Viewport, to_world

_STREETS_FROM, _HAMLETS_FROM = 4, 20
"""Metres to a pixel."""
_MOST = 120
_APART = 260
"""Pixels between two labels of one street."""


class Names:
    """Each is written only where the `crowd` has room for it."""

    def __init__(self, painter: QPainter, view: Viewport, theme: Theme, crowd: Crowd) -> None:
        self._painter, self._view, self._theme, self._crowd = painter, view, theme, crowd

    def write(self, text: str, point: Floats, gap: float, ink: str) -> None:
        """A name beside a pixel. A faint one is tied to it by a line."""
        painter, text = self._painter, text if len(text) <= 32 else text[:31] + "…"
        box = text_box(painter, text, spot := QPointF(*point.tolist()))
        free = (self._crowd.claim_beside(box, away) for away in (gap, gap + 8))
        if place := next(filter(None, free), None):
            x = min(max(spot.x(), place.left()), place.right())
            y = min(max(spot.y(), place.top()), place.bottom())
            if ink == self._theme.faint_ink:
                painter.setPen(pen(ink, 0.6))
                painter.drawLine(spot + (QPointF(x, y) - spot) * 0.3, QPointF(x, y))
            draw_label(painter, place, text, ink, self._theme.land)

    def towns(self, scene: Scene) -> None:
        """The largest first, and hamlets only from near."""
        view = self._view
        screen, most = view.to_screen(scene.town_points), int(view.width * view.height / 11_000)
        set_font(self._painter, 11)
        for row in np.flatnonzero(view.shows(screen))[:most]:
            town = scene.towns[row]
            if town.rank <= 2 or view.metres_per_pixel <= _HAMLETS_FROM:
                self.write(town.name, screen[row], 8, self._theme.faint_ink)

    def streets(self, roads: RoadMap) -> None:
        """Each stretch of road is named at its middle, the longest first, where there is room."""
        painter, view, theme, crowd = self._painter, self._view, self._theme, self._crowd
        if view.metres_per_pixel > _STREETS_FROM:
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

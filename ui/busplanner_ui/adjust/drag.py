"""Dragging a stop on the map: onto a route, or next to another stop."""

import math
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from busplanner.adjusting.edits import Version
from busplanner.model.places import Stop
from busplanner_ui.adjust.actions import Adjusting
from busplanner_ui.language import tr
from busplanner_ui.map.style import Theme, draw_label, pen, set_font, text_box
from busplanner_ui.map.view import MapView

_DRAG_FROM = 8


class _Target(NamedTuple):
    bus: str
    position: int | None
    words: str


class StopDrag:
    """Dropped on a route's line, a stop goes where it fits best; on a stop, to that stop's side."""

    takes_mouse = True

    def __init__(self, map_: MapView, adjusting: Adjusting) -> None:
        self._map, self._adjusting = map_, adjusting
        self.start: QPointF | None = None
        self._now, self._stop = QPointF(), Stop(id="")

    def grabs(self, at: QPointF) -> bool:
        """Whether a press here would start a drag."""
        return bool(self._adjusting.version and (stop := self._stop_at(at)) and stop.children)

    def press(self, at: QPointF, adding: bool) -> None:
        """Take hold of the stop."""
        self.start, self._now, self._stop = at, at, self._stop_at(at) or self._stop
        self._map.pick(at)

    def move(self, at: QPointF) -> None:
        """Follow the mouse."""
        self._now = at

    def release(self, at: QPointF, adding: bool) -> None:
        """Move the stop, if it is let go over something."""
        self._now = at
        target, self.start = self._target(), None
        if target:
            self._adjusting.move(self._stop.id, target.bus, target.position)

    def paint(self, painter: QPainter, theme: Theme) -> None:
        """A line to the mouse, with what letting go would do."""
        if self.start is None or not self._is_dragging:
            return
        line = pen(theme.ink, 1.5)
        line.setStyle(Qt.PenStyle.DashLine)
        painter.setPen(line)
        painter.drawLine(self.start, self._now)
        set_font(painter, 12, bold=True)
        target = self._target()
        words = target.words if target else tr("Drop it on a route or a stop")
        draw_label(
            painter,
            text_box(painter, words, self._now - QPointF(0, 20)),
            words,
            theme.ink,
            theme.halo,
        )

    @property
    def _is_dragging(self) -> bool:
        return self.start is not None and (self._now - self.start).manhattanLength() >= _DRAG_FROM

    def _stop_at(self, at: QPointF) -> Stop | None:
        return self._map.scene.stop_near(self._map.view, at.x(), at.y())

    def _target(self) -> _Target | None:
        version, scene, other = self._adjusting.version, self._map.scene, self._stop_at(self._now)
        if version is None or not self._is_dragging or other == self._stop:
            return None
        if other and other.id in scene.route_of:
            return self._beside(
                version, version.result.routes[scene.route_of[other.id]].bus.name, other
            )
        if (number := scene.route_near(self._map.view, self._now.x(), self._now.y())) is None:
            return None
        bus = version.result.routes[number].bus.name
        return _Target(bus, None, tr("To bus {0}").format(bus))

    def _beside(self, version: Version, bus: str, other: Stop) -> _Target:
        """On its own route it passes the other stop; on another, it takes the shorter side."""
        order = next(route.stops for route in version.plan.routes if route.bus == bus)
        rest, problem = [id_ for id_ in order if id_ != self._stop.id], version.problem
        at, morning = rest.index(other.id), problem.settings.direction == "am"

        def length(position: int) -> float:
            rows = [
                problem.index.get(id_, 0)
                for id_ in (*rest[:position], self._stop.id, *rest[position:])
            ]
            rows = [*rows, 0] if morning else [0, *rows]
            return math.fsum(float(problem.ticks[a, b]) for a, b in pairwise(rows))

        after = (
            order.index(self._stop.id) <= at
            if self._stop.id in order
            else length(at + 1) < length(at)
        )
        words = "Bus {0}, after {1}" if after else "Bus {0}, before {1}"
        return _Target(bus, at + after, tr(words).format(bus, other.title))

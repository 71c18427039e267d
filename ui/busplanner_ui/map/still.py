"""A whole map in one go, for paper and for pictures."""

import itertools

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from busplanner_ui.map.backdrop import Backdrop
from busplanner_ui.map.furniture import draw_furniture
from busplanner_ui.map.overlay import Emphasis, Overlay
from busplanner_ui.map.scene import Scene, Selection
from busplanner_ui.map.style import PAPER, pen


def draw_still(
    painter: QPainter, box: QRectF, backdrop: Backdrop, scene: Scene, route: int | None = None
) -> None:
    """Fill a box with the map of one route, or of all."""
    view = scene.fitted(box.width(), box.height(), route)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(box.topLeft())
    painter.setClipRect(view.rect, Qt.ClipOperation.IntersectClip)
    overlay = Overlay(
        painter, view, PAPER, scene, Emphasis(Selection(route), alone=route is not None)
    )
    for _ in itertools.chain(backdrop.draw(painter, view, PAPER), overlay.draw()):
        pass
    draw_furniture(painter, view, PAPER, scene)
    painter.setPen(pen("#999999", 1.5))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(view.rect)
    painter.restore()

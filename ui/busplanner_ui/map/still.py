"""A whole map in one go, for paper and for pictures."""

import itertools

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from busplanner_ui.map.backdrop import Backdrop
from busplanner_ui.map.furniture import draw_furniture
from busplanner_ui.map.overlay import Emphasis, Overlay
from busplanner_ui.map.picture import Picture
from busplanner_ui.map.scene import Scene, Selection
from busplanner_ui.map.style import PAPER, pen
from busplanner_ui.map.viewport import Viewport


def draw_view(painter: QPainter, view: Viewport, picture: Picture) -> None:
    """What the screen shows of a document, in the colours of paper."""
    painter.save()
    painter.setClipRect(view.rect)
    layers = picture.backdrop.draw(painter, view, PAPER), picture.draw_plan(painter, view, PAPER)
    for _ in itertools.chain(*layers):
        pass
    draw_furniture(painter, view, PAPER, picture.scene)
    painter.restore()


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
    backdrop.draw_roadworks(painter, view, PAPER)
    draw_furniture(painter, view, PAPER, scene)
    painter.setPen(pen("#999999", 1.5))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(view.rect)
    painter.restore()

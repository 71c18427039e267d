"""What lies over the map and does not move with it: scale bar, credit and the keyboard's sight."""

import math

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from busplanner.model.globe import format_metres
from busplanner_ui.language import worded
from busplanner_ui.map.scene import Scene
from busplanner_ui.map.style import Theme, draw_label, pen, set_font, text_box
from busplanner_ui.map.viewport import Viewport

_LONGEST_BAR = 110


def scale_bar(view: Viewport, geographic: bool) -> tuple[float, str]:
    """The pixels and the caption of a round distance."""
    per_pixel = view.metres_per_pixel if geographic else 1 / view.scale
    most = _LONGEST_BAR * per_pixel
    power = 10.0 ** math.floor(math.log10(most))
    length = max(step * power for step in (0.5, 1, 2, 5) if step * power <= most)
    return length / per_pixel, format_metres(length) if geographic else worded(f"{length:g} units")


def draw_furniture(
    painter: QPainter, view: Viewport, theme: Theme, scene: Scene, tiles: str = ""
) -> None:
    """Draw both. `tiles` is the credit for a background."""
    set_font(painter, 10)
    left, bottom = 10, view.height - 8
    if scene.has_scale:
        pixels, caption = scale_bar(view, scene.geographic)
        painter.setPen(pen(theme.ink, 1.2))
        corners = (0, -5), (0, 0), (pixels, 0), (pixels, -5)
        painter.drawPolyline([QPointF(left + x, bottom + y) for x, y in corners])
        box = text_box(painter, caption, QPointF(0, bottom - 3))
        box.moveLeft(left + pixels + 3)
        draw_label(painter, box, caption, theme.ink, theme.land)
    if credit := "  ·  ".join(dict.fromkeys(filter(None, (worded(scene.credit), tiles)))):
        box = text_box(painter, credit, QPointF(0, bottom - 3))
        box.moveRight(view.width - 4)
        draw_label(painter, box, credit, theme.faint_ink, theme.land)


def draw_sight(painter: QPainter, view: Viewport, theme: Theme) -> None:
    """A cross at the centre, which is where the keyboard clicks."""
    centre = view.rect.center()
    for stroke in (pen(theme.halo, 3.5), pen(theme.ink, 1.5)):
        painter.setPen(stroke)
        for arm in (QPointF(1, 0), QPointF(-1, 0), QPointF(0, 1), QPointF(0, -1)):
            painter.drawLine(centre + arm * 11, centre + arm * 20)

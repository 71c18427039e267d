"""Drawing the vehicles' duties as bars along the clock, for the screen and for paper."""

import math
from collections.abc import Callable, Iterator, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from busplanner.model.result import Duty, Result, Shift
from busplanner.reports.palette import ink_on, route_colour, shades
from busplanner_ui.language import tr
from busplanner_ui.map.style import Theme, draw_text, pen, set_font

ROW, HEADING = 18, 22
_NAMES = 64
_TICKS = (300, 600, 900, 1800, 3600, 7200, 14_400)


class Gantt:
    """A bar is a trip, in its vehicle's colour. A line before it is the empty drive."""

    def __init__(self, result: Result, width: float) -> None:
        self.result = result
        shifts = [shift for duty in result.duties for shift in duty.shifts]
        self._first = min(shift.begins for shift in shifts) - 60
        self._last = max(shift.ends for shift in shifts) + 60
        self._scale = (width - _NAMES - 20) / (self._last - self._first)
        self._shades = shades(result)

    def bars(self, duties: Sequence[Duty]) -> Iterator[tuple[Shift, QRectF]]:
        """Each trip's box, if these are the rows under the heading."""
        for row, duty in enumerate(duties):
            for shift in duty.shifts:
                left, right = self._x(shift.begins), self._x(shift.ends)
                yield shift, QRectF(left, HEADING + row * ROW + 2, max(right - left, 2), ROW - 4)

    def draw(
        self,
        painter: QPainter,
        duties: Sequence[Duty],
        theme: Theme,
        clock: Callable[[float], str],
        chosen: int | None = None,
    ) -> None:
        """The heading and these rows. The `chosen` route is outlined, and a late one red."""
        set_font(painter, 10)
        metrics, bottom = QFontMetricsF(painter.font()), HEADING + ROW * len(duties)
        step = next((step for step in _TICKS if step * self._scale > 56), _TICKS[-1])
        for time in range(math.ceil(self._first / step) * step, math.ceil(self._last), step):
            x = self._x(time)
            painter.setPen(QPen(QColor(128, 128, 128, 70), 1))
            painter.drawLine(QPointF(x, HEADING - 4), QPointF(x, bottom))
            draw_text(painter, QRectF(x - 30, 2, 60, HEADING - 6), clock(time), theme.ink)
        for row, duty in enumerate(duties):
            name = metrics.elidedText(
                tr("Bus {0}").format(duty.bus.name), Qt.TextElideMode.ElideMiddle, _NAMES - 4
            )
            painter.setPen(QColor(theme.ink))
            painter.drawText(QPointF(4, HEADING + row * ROW + ROW - 5), name)
        before = QRectF()
        for shift, box in self.bars(duties):
            school = self.result.routes[shift.route].school or self.result.school
            colour, late = (
                route_colour(self._shades[shift.route], theme.dark),
                (shift.slack or 0) < 0,
            )
            if shift.empty_drive:
                start = QPointF(before.right(), box.center().y())
                painter.setPen(pen(theme.alarm if late else theme.faint_ink, 1.2))
                painter.drawLine(start, start + QPointF(shift.empty_drive * self._scale, 0))
            outline = theme.ink if shift.route == chosen else theme.alarm if late else colour
            painter.setPen(pen(outline, 0.5 if outline == colour else 2.5))
            painter.setBrush(QColor(colour))
            painter.drawRoundedRect(box, 2, 2)
            if box.width() > 24:
                title = metrics.elidedText(
                    school.title, Qt.TextElideMode.ElideRight, box.width() - 4
                )
                draw_text(painter, box, title, ink_on(colour))
            before = box

    def _x(self, time: float) -> float:
        return _NAMES + (time - self._first) * self._scale

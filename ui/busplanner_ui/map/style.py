"""The map's colours, and the small drawing helpers that its layers share."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF


@dataclass(frozen=True, slots=True)
class Theme:
    """`roads` has a colour for each kind of road, the most important first."""

    dark: bool
    land: str
    water: str
    roads: tuple[str, ...]
    ink: str
    faint_ink: str
    halo: str
    alarm: str


LIGHT = Theme(
    dark=False,
    land="#f5f3ee",
    water="#c3dcec",
    roads=("#b5ac9c", "#bdb5a6", "#c9c3b6", "#d3cec4", "#e0dcd4"),
    ink="#1d2329",
    faint_ink="#565c63",
    halo="#ffffff",
    alarm="#d1242f",
)
DARK = Theme(
    dark=True,
    land="#1f2327",
    water="#1b3548",
    roads=("#636a73", "#5a616a", "#4c535b", "#40464d", "#33383e"),
    ink="#f0f2f4",
    faint_ink="#b4bbc3",
    halo="#14171a",
    alarm="#ff6b6b",
)
PAPER = replace(LIGHT, land="#ffffff")


def pen(colour: str | QColor, width: float) -> QPen:
    """A solid pen with round ends."""
    style = Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin
    return QPen(QColor(colour), width, *style)


def set_font(painter: QPainter, pixels: int, bold: bool = False) -> None:
    """Size the painter's font in pixels, which scale with the map on paper."""
    font = QFont(painter.font())
    font.setPixelSize(pixels)
    font.setBold(bold)
    painter.setFont(font)


def text_box(painter: QPainter, text: str, centre: QPointF, padding: float = 3) -> QRectF:
    """The room that a line of text takes around a centre."""
    metrics = QFontMetricsF(painter.font())
    box = QRectF(0, 0, metrics.horizontalAdvance(text) + 2 * padding, metrics.height() + 1)
    box.moveCenter(centre)
    return box


def draw_text(painter: QPainter, box: QRectF, text: str, ink: str) -> None:
    """One line, centred in its box."""
    painter.setPen(QColor(ink))
    flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine | Qt.TextFlag.TextDontClip
    painter.drawText(box, int(flags), text)


def draw_label(painter: QPainter, box: QRectF, text: str, ink: str, ground: str) -> None:
    """Text on a translucent patch, so that it reads over roads."""
    patch = QColor(ground)
    patch.setAlpha(200)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(patch)
    painter.drawRoundedRect(box, 3, 3)
    draw_text(painter, box, text, ink)


def draw_arrow(
    painter: QPainter, centre: complex, heading: complex, size: float, colour: QColor, halo: str
) -> None:
    """An arrowhead. Points are complex numbers, and `heading` has length 1."""
    corners = (centre + heading * size * k for k in (1.1, -0.9 + 0.85j, -0.45, -0.9 - 0.85j))
    painter.setPen(pen(halo, 0.8))
    painter.setBrush(colour)
    painter.drawPolygon(QPolygonF([QPointF(z.real, z.imag) for z in corners]))


class Crowd:
    """The boxes that are taken, so that labels keep off the marks and off each other."""

    def __init__(self, view: QRectF) -> None:
        self._view = view
        self._cells: dict[tuple[int, int], list[QRectF]] = {}

    def take(self, box: QRectF) -> None:
        """Mark a box as taken."""
        for cell in self._cells_of(box):
            self._cells.setdefault(cell, []).append(box)

    def claim(self, box: QRectF) -> bool:
        """Take a box if it is free and in view."""
        others = (other for cell in self._cells_of(box) for other in self._cells.get(cell, ()))
        free = self._view.contains(box) and not any(map(box.intersects, others))
        if free:
            self.take(box)
        return free

    def claim_beside(self, box: QRectF, gap: float, from_below: bool = False) -> QRectF | None:
        """Take the first free place for a box around its own centre, `gap` pixels away."""
        right, down = box.width() / 2 + gap, box.height() / 2 + gap
        sides = (0, -1), (1, 0), (-1, 0), (0, 1), (0.9, -0.9), (-0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)
        moved = (box.translated(x * right, y * down * (-1 if from_below else 1)) for x, y in sides)
        return next(filter(self.claim, moved), None)

    @staticmethod
    def _cells_of(box: QRectF) -> list[tuple[int, int]]:
        columns = range(int(box.left() // 40), int(box.right() // 40) + 1)
        rows = range(int(box.top() // 40), int(box.bottom() // 40) + 1)
        return [(column, row) for column in columns for row in rows]

"""Small things that the widgets share: the theme, plain labels, colour chips."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette, QPixmap
from PySide6.QtWidgets import QLabel, QToolButton, QWidget


def is_dark(widget: QWidget) -> bool:
    """Whether the widget is shown in a dark theme."""
    return widget.palette().color(QPalette.ColorRole.Window).lightness() < 128


def plain_label(text: str = "", *, bold: bool = False, scale: float = 1) -> QLabel:
    """A wrapping label that never takes a user's text for markup."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    label.setText(text)
    font = label.font()
    font.setBold(bold)
    font.setPointSizeF(font.pointSizeF() * scale)
    label.setFont(font)
    return label


def tool_button(text: str, purpose: str) -> QToolButton:
    """A small button whose purpose is its tool tip, and is what a screen reader says."""
    button = QToolButton()
    button.setText(text)
    button.setToolTip(purpose)
    button.setAccessibleName(purpose)
    return button


@cache
def colour_chip(colour: str) -> QPixmap:
    """A small square of a route's colour."""
    chip = QPixmap(12, 12)
    chip.fill(QColor(colour))
    return chip

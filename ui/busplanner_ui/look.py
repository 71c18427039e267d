"""Small things that the widgets share: the theme, plain labels, colour chips."""

import html
import re
from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QColor, QPainter, QPalette, QPixmap
from PySide6.QtWidgets import QLabel, QTableView, QToolButton, QWidget

from busplanner_ui.language import worded

FAULTY = QColor(224, 52, 63, 50)
"""The ground of a row at which something is wrong."""


class EmptyHint(QObject):
    """Writes what to do next into a table that has no rows."""

    def __init__(self, table: QTableView, text: Callable[[], str]) -> None:
        super().__init__(table)
        self.text = text
        table.viewport().installEventFilter(self)

    def eventFilter(self, viewport: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.Paint or not isinstance(viewport, QWidget):
            return False
        table = viewport.parentWidget()
        if not isinstance(table, QTableView) or table.model().rowCount():
            return False
        with QPainter(viewport) as painter:
            painter.setPen(viewport.palette().placeholderText().color())
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(viewport.rect().adjusted(12, 0, -12, 0), flags, self.text())
        return True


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


def style_as_list(view: QTableView, name: str) -> None:
    """Make a table one of whole rows, with one selected at a time and none sorted yet."""
    view.setAccessibleName(name)
    view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
    view.setAlternatingRowColors(True)
    view.setShowGrid(False)
    view.setWordWrap(False)
    view.setTabKeyNavigation(False)
    view.verticalHeader().hide()
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 7)
    header = view.horizontalHeader()
    header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
    header.setSortIndicatorClearable(True)
    header.setHighlightSections(False)


def for_window(message: str) -> str:
    """A message of the core without its hints at the command line, which stand in brackets."""
    return re.sub(r"\s\(--[^()]*\)", "", worded(message))


def tip(text: str) -> str:
    """A tool tip that never takes a user's text for markup."""
    return f"<p>{html.escape(text)}</p>"


def fault_label() -> QLabel:
    """A label for what is wrong."""
    label = plain_label()
    label.setStyleSheet("color: #e0343f;")
    return label

"""Cutting a text into pages between the rows of its tables, which Qt would cut in two."""

from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QPainter,
    QPalette,
    QTextDocument,
    QTextTable,
)

_PADDING = 3
"""Above a cell's text, as in the sheets' style."""


class Band(NamedTuple):
    """A strip of a text that is laid out as one endless page."""

    top: float
    bottom: float


class _Cut(NamedTuple):
    at: float
    header: Band | None = None


def paginate(text: QTextDocument, height: float) -> list[list[Band]]:
    """The bands of each page. A table that runs on starts with its header again."""
    cuts, end = _cuts(text), text.size().height()
    pages: list[list[Band]] = []
    start = _Cut(0)
    while True:
        header = [start.header] if start.header else []
        limit = start.at + height - sum(band.bottom - band.top for band in header)
        if end <= limit:
            return [*pages, [*header, Band(start.at, end)]]
        stop = max((cut for cut in cuts if start.at < cut.at <= limit), default=_Cut(limit))
        pages.append([*header, Band(start.at, stop.at)])
        start = stop


def draw_bands(painter: QPainter, text: QTextDocument, bands: list[Band]) -> None:
    """Draw them one below the other."""
    context, palette, y = QAbstractTextDocumentLayout.PaintContext(), QPalette(), 0.0
    palette.setColor(QPalette.ColorRole.Text, Qt.GlobalColor.black)
    for top, bottom in bands:
        part = QRectF(0, top, text.textWidth(), bottom - top)
        # Text that only touches the band would be in a PDF twice, though hidden once.
        context.clip, context.palette = part.adjusted(0, _PADDING, 0, -_PADDING), palette
        painter.save()
        painter.translate(0, y - top)
        painter.setClipRect(part)
        text.documentLayout().draw(painter, context)
        painter.restore()
        y += part.height()


def _cuts(text: QTextDocument) -> list[_Cut]:
    """Above each paragraph that no heading leads to, and above each row but a table's first."""
    layout, cuts = text.documentLayout(), []
    block = text.begin()
    while (block := block.next()).isValid():
        inside = text.frameAt(block.position()) != text.rootFrame()
        if block.text() and not inside and not block.previous().blockFormat().headingLevel():
            cuts.append(_Cut(layout.blockBoundingRect(block).top()))
    for table in text.rootFrame().childFrames():
        if isinstance(table, QTextTable) and table.format().headerRowCount():
            cells = (table.cellAt(row, 0).firstCursorPosition() for row in range(table.rows()))
            tops = [layout.blockBoundingRect(cell.block()).top() - _PADDING for cell in cells]
            cuts += [_Cut(top, Band(tops[0], tops[1])) for top in tops[2:]]
    return sorted(cuts, key=lambda cut: cut.at)

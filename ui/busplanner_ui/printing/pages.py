"""Laying the plan's sheets out on pages, for a printer, its preview or a PDF."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFontMetricsF,
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPainter,
    QPalette,
    QTextDocument,
)

from busplanner.errors import InputError
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.units import Floats
from busplanner.reports.sheets import Sheet, plan_sheets
from busplanner_ui.map.backdrop import Backdrop
from busplanner_ui.map.scene import Scene
from busplanner_ui.map.still import draw_still
from busplanner_ui.printing.fonts import page_font

_DPI = 96
_FOOTER = 24
_IMAGE_MARK = "\ufffc"
_MAP_SHARES = (0.52, 0.44, 0.36, 0.28)
"""Of the page's height. A sheet gets the largest map with which it takes the fewest pages."""


class _Page(NamedTuple):
    sheet: Sheet
    text: QTextDocument
    part: int


def print_plan(
    device: QPagedPaintDevice, project: Project, result: Result, paths: tuple[Floats, ...]
) -> None:
    """Draw the pages that the device asks for. The maps are drawn as lines, not as pixels."""
    size = device.pageLayout().paintRect(QPageLayout.Unit.Inch).size() * _DPI
    body = QSizeF(size.width(), size.height() - _FOOTER)
    backdrop, scene = Backdrop(project), Scene(project, result, paths)
    pages = list(_paginate(project, result, body, with_maps=not scene.is_empty))
    ranges = device.pageRanges()
    wanted = [n for n in range(1, len(pages) + 1) if ranges.isEmpty() or ranges.contains(n)]
    about = [project.name, result.plan.name, datetime.date.today().isoformat()]
    painter = QPainter()
    if not painter.begin(device):
        raise InputError("Printing could not start. Check the printer, or export a PDF.")
    try:
        painter.scale(device.logicalDpiX() / _DPI, device.logicalDpiY() / _DPI)
        for number in wanted:
            if number != wanted[0]:
                device.newPage()
            page = pages[number - 1]
            _draw_text(painter, page, body)
            painter.setFont(page_font(10))
            if page.part == 0 and (box := _map_box(page.text)):
                draw_still(painter, box, backdrop, scene, page.sheet.route)
            where = f"{page.sheet.title}  ·  page {number} of {len(pages)}"
            _draw_footer(painter, size, "  ·  ".join(filter(None, about)), where)
    finally:
        painter.end()


def _paginate(project: Project, result: Result, body: QSizeF, with_maps: bool) -> Iterator[_Page]:
    sizes = [(int(body.width()) - 2, int(body.height() * share)) for share in _MAP_SHARES]
    drafts = [plan_sheets(project, result, size) for size in (sizes if with_maps else [None])]
    for choices in zip(*drafts, strict=True):
        texts: list[QTextDocument] = []
        while len(texts) < len(choices) and not (texts and texts[-1].pageCount() == 1):
            texts.append(_lay_out(choices[len(texts)], body))
        text = min(texts, key=QTextDocument.pageCount)
        yield from (_Page(choices[0], text, part) for part in range(text.pageCount()))


def _lay_out(sheet: Sheet, body: QSizeF) -> QTextDocument:
    blank = QImage(1, 1, QImage.Format.Format_RGB32)
    blank.fill(Qt.GlobalColor.white)
    text = QTextDocument()
    text.setDefaultFont(page_font(12))
    text.setUseDesignMetrics(True)
    text.setDocumentMargin(0)
    text.addResource(QTextDocument.ResourceType.ImageResource, QUrl("map"), blank)
    text.setHtml(sheet.html)
    text.setPageSize(body)
    return text


def _map_box(text: QTextDocument) -> QRectF | None:
    block = text.begin()
    while block.isValid():
        if block.text() == _IMAGE_MARK and block.begin().fragment().charFormat().isImageFormat():
            image = block.begin().fragment().charFormat().toImageFormat()
            corner = text.documentLayout().blockBoundingRect(block).topLeft()
            return QRectF(corner, QSizeF(image.width(), image.height()))
        block = block.next()
    return None


def _draw_text(painter: QPainter, page: _Page, body: QSizeF) -> None:
    part = QRectF(0, page.part * body.height(), body.width(), body.height())
    context = QAbstractTextDocumentLayout.PaintContext()
    palette = QPalette()
    palette.setColor(QPalette.ColorRole.Text, Qt.GlobalColor.black)
    context.clip, context.palette = part, palette
    painter.save()
    painter.translate(0, -part.top())
    painter.setClipRect(part)
    page.text.documentLayout().draw(painter, context)
    painter.restore()


def _draw_footer(painter: QPainter, size: QSizeF, about: str, where: str) -> None:
    box = QRectF(0, size.height() - 14, size.width(), 14)
    metrics = QFontMetricsF(painter.font())
    room = size.width() - metrics.horizontalAdvance(where) - 20
    about = metrics.elidedText(about, Qt.TextElideMode.ElideMiddle, room)
    painter.setPen(QColor("#444444"))
    painter.drawText(box, int(Qt.AlignmentFlag.AlignLeft), about)
    painter.drawText(box, int(Qt.AlignmentFlag.AlignRight), where)

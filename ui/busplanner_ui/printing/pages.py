"""Laying the plan's sheets out on pages, for a printer, its preview or a PDF."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QFontMetricsF,
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPainter,
    QTextDocument,
)

from busplanner.errors import InputError
from busplanner.publishing import about
from busplanner.reports.handout import Handout
from busplanner.reports.sheets import Sheet, plan_sheets
from busplanner.travel.times import Progress
from busplanner_ui.gantt import HEADING, ROW, Gantt
from busplanner_ui.language import tr
from busplanner_ui.map.backdrop import Backdrop
from busplanner_ui.map.scene import Scene
from busplanner_ui.map.still import draw_still
from busplanner_ui.map.style import PAPER
from busplanner_ui.printing.flow import Band, draw_bands, paginate
from busplanner_ui.printing.fonts import page_font

_DPI = 96
_FOOTER = 24
_LAYOUT_SHARE = 0.3
_IMAGE_MARK = "\ufffc"
_MAP_SHARES = (0.52, 0.44, 0.36, 0.28)
"""Of the page's height. A sheet gets the largest map with which it takes the fewest pages."""


class _Page(NamedTuple):
    sheet: Sheet
    text: QTextDocument
    bands: list[Band]


def print_plan(
    device: QPagedPaintDevice, handout: Handout, progress: Progress = lambda share: None
) -> None:
    """Draw the pages that the device asks for. The maps are drawn as lines, not as pixels."""
    size = device.pageLayout().paintRect(QPageLayout.Unit.Inch).size() * _DPI
    body = QSizeF(size.width(), size.height() - _FOOTER)
    backdrop = Backdrop(handout.project)
    scene_of = lru_cache(1)(lambda each: Scene(each.project, each.result, each.paths))
    pages = list(_paginate(handout, body, not scene_of(handout).is_empty, progress))
    ranges = device.pageRanges()
    wanted = [n for n in range(1, len(pages) + 1) if ranges.isEmpty() or ranges.contains(n)]
    painter = QPainter()
    if not painter.begin(device):
        raise InputError("Printing could not start. Check the printer, or export a PDF.")
    try:
        painter.scale(device.logicalDpiX() / _DPI, device.logicalDpiY() / _DPI)
        for number in wanted:
            progress(_LAYOUT_SHARE + (1 - _LAYOUT_SHARE) * number / len(pages))
            if number != wanted[0]:
                device.newPage()
            page = pages[number - 1]
            draw_bands(painter, page.text, page.bands)
            painter.setFont(page_font(10))
            box, sheet = _map_box(page.text) if page.bands[0].top == 0 else None, page.sheet
            if box and sheet.duties:
                painter.translate(box.topLeft())
                Gantt(handout.result, box.width()).draw(painter, sheet.duties, PAPER, handout.clock)
                painter.translate(-box.topLeft())
            elif box:
                draw_still(painter, box, backdrop, scene_of(sheet.part or handout), sheet.route)
            painter.setFont(page_font(10))
            count = tr("page {0} of {1}").format(number, len(pages))
            where = f"{page.sheet.title[:50]}  ·  {count}"
            _draw_footer(painter, size, about(handout), where)
    finally:
        painter.end()


def _paginate(
    handout: Handout, body: QSizeF, with_maps: bool, progress: Progress
) -> Iterator[_Page]:
    sizes = [(int(body.width()) - 2, int(body.height() * share)) for share in _MAP_SHARES]
    for done, sheet in enumerate(sheets := plan_sheets(handout)):
        progress(_LAYOUT_SHARE * done / len(sheets))
        tries: list[list[_Page]] = []
        chart = (sizes[0][0], HEADING + ROW * len(sheet.duties)) if sheet.duties else None
        for size in sizes if with_maps and sheet.has_map else [chart]:
            text = _lay_out(sheet.html(size), body)
            tries.append([_Page(sheet, text, bands) for bands in paginate(text, body.height())])
            if len(tries[-1]) == 1:
                break
        yield from min(tries, key=len)


def _lay_out(html: str, body: QSizeF) -> QTextDocument:
    blank = QImage(1, 1, QImage.Format.Format_RGB32)
    blank.fill(Qt.GlobalColor.white)
    text = QTextDocument()
    text.setDefaultFont(page_font(12))
    text.setUseDesignMetrics(True)
    text.setDocumentMargin(0)
    text.addResource(QTextDocument.ResourceType.ImageResource, QUrl("map"), blank)
    text.setHtml(html)
    text.setTextWidth(body.width())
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


def _draw_footer(painter: QPainter, size: QSizeF, what: str, where: str) -> None:
    box = QRectF(0, size.height() - 14, size.width(), 14)
    metrics = QFontMetricsF(painter.font())
    room = size.width() - metrics.horizontalAdvance(where) - 20
    what = metrics.elidedText(what, Qt.TextElideMode.ElideMiddle, room)
    painter.setPen(QColor("#444444"))
    painter.drawText(box, int(Qt.AlignmentFlag.AlignLeft), what)
    painter.drawText(box, int(Qt.AlignmentFlag.AlignRight), where)

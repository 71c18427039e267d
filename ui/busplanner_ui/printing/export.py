"""Writing a plan to a file, in the form that the file's ending names."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF
from PySide6.QtGui import QPageLayout, QPageSize, QPdfWriter

from busplanner import publishing
from busplanner.errors import InputError
from busplanner.formats.files import write_bytes
from busplanner.reports.handout import Handout
from busplanner.travel.times import Progress
from busplanner_ui.language import tr
from busplanner_ui.map.backdrop import Backdrop
from busplanner_ui.map.scene import Scene
from busplanner_ui.map.still import draw_still
from busplanner_ui.printing.pages import print_plan
from busplanner_ui.printing.pictures import ENDINGS, write_picture

PAPERS = {"a4": QPageSize.PageSizeId.A4, "letter": QPageSize.PageSizeId.Letter}

_PICTURE = QRectF(0, 0, 1000, 750)


def page_layout(paper: str) -> QPageLayout:
    """Upright pages with margins that every printer can keep."""
    margins, upright = QMarginsF(15, 14, 15, 12), QPageLayout.Orientation.Portrait
    return QPageLayout(QPageSize(PAPERS[paper]), upright, margins, QPageLayout.Unit.Millimeter)


def export(path: Path, handout: Handout, progress: Progress = lambda share: None) -> None:
    """Write the sheets as a PDF, the map as PNG or SVG, or any form that needs no drawing."""
    project, result = handout.project, handout.result
    if path.suffix.lower() in publishing.ENDINGS:
        publishing.publish(path, handout)
        return
    if path.suffix.lower() in ENDINGS:
        scene, size = Scene(project, result, handout.paths), _PICTURE.size().toSize()
        if scene.is_empty:
            raise InputError("The stops have no coordinates, so there is no map to export.")
        route = next(handout.routes())[0] if handout.style.bus else None
        write_picture(
            path, size, lambda p: draw_still(p, _PICTURE, Backdrop(project), scene, route)
        )
        return
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageLayout(page_layout(handout.style.paper))
    writer.setTitle(tr("Bus plan for {0}").format(handout.title))
    writer.setCreator("busplanner")
    print_plan(writer, handout, progress)
    write_bytes(path, bytes(buffer.data().data()))

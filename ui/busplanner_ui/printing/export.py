"""Writing a plan to a file, in the form that the file's ending names."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF
from PySide6.QtGui import QPageLayout, QPageSize, QPdfWriter

from busplanner.errors import InputError
from busplanner.formats.files import write_bytes
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.units import Floats
from busplanner_ui.map.backdrop import Backdrop
from busplanner_ui.map.scene import Scene
from busplanner_ui.map.still import draw_still
from busplanner_ui.printing.pages import print_plan
from busplanner_ui.printing.pictures import ENDINGS, write_picture

PAPERS = {"a4": QPageSize.PageSizeId.A4, "letter": QPageSize.PageSizeId.Letter}

_ENDINGS = (".pdf", *ENDINGS)
_PICTURE = QRectF(0, 0, 1000, 750)


def page_layout(paper: str) -> QPageLayout:
    """Upright pages with margins that every printer can keep."""
    margins, upright = QMarginsF(15, 14, 15, 12), QPageLayout.Orientation.Portrait
    return QPageLayout(QPageSize(PAPERS[paper]), upright, margins, QPageLayout.Unit.Millimeter)


def check_ending(path: Path) -> None:
    """Refuse a file name that names no form of export."""
    if path.suffix.lower() not in _ENDINGS:
        raise InputError(
            f"{path.name} cannot be exported. End its name in {' or '.join(_ENDINGS)}."
        )


def export(
    path: Path, project: Project, result: Result, paths: tuple[Floats, ...], paper: str = "a4"
) -> None:
    """Write the timetables as a PDF, or the map as PNG or SVG."""
    check_ending(path)
    if path.suffix.lower() in ENDINGS:
        scene, size = Scene(project, result, paths), _PICTURE.size().toSize()
        if scene.is_empty:
            raise InputError("The stops have no coordinates, so there is no map to export.")
        write_picture(
            path, size, lambda painter: draw_still(painter, _PICTURE, Backdrop(project), scene)
        )
        return
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageLayout(page_layout(paper))
    writer.setTitle(f"Bus plan for {result.school.title}")
    writer.setCreator("busplanner")
    print_plan(writer, project, result, paths)
    write_bytes(path, bytes(buffer.data().data()))

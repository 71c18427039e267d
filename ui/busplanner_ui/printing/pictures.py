"""Writing anything that a painter can draw as PNG or SVG."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QRect, QSize, Qt
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator

from busplanner.formats.files import write_bytes
from busplanner_ui.printing.fonts import page_font

ENDINGS = (".png", ".svg")


def write_picture(path: Path, size: QSize, draw: Callable[[QPainter], object]) -> None:
    """A PNG gets twice the size in pixels."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    device: QImage | QSvgGenerator
    if path.suffix.lower() == ".svg":
        device = QSvgGenerator()
        device.setOutputDevice(buffer)
        device.setSize(size)
        device.setViewBox(QRect(0, 0, size.width(), size.height()))
        device.setResolution(96)
        device.setTitle(path.stem)
        device.setDescription("Made with busplanner")
    else:
        device = QImage(size * 2, QImage.Format.Format_RGB32)
        device.setDevicePixelRatio(2)
    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(page_font(10))
        painter.fillRect(0, 0, size.width(), size.height(), Qt.GlobalColor.white)
        draw(painter)
    if isinstance(device, QImage):
        QImageWriter(buffer, b"png").write(device)
    write_bytes(path, bytes(buffer.data().data()))

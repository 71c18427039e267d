"""A matplotlib chart in the window's colours, drawn off the window's thread.

One drawing takes matplotlib a tenth of a second, which the window would feel during a solve.
"""

import importlib
import io
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QTimer
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from busplanner.formats.files import write_bytes
from busplanner.model.units import Floats
from busplanner_ui.language import worded
from busplanner_ui.worker import lasting_objects

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Plot = Callable[["Figure"], object]

_DPI = 100
_ONE_AT_A_TIME = threading.Lock()


class _Frame(NamedTuple):
    width: int
    height: int
    pixel_ratio: float
    ink: str
    ground: str


class Chart(QWidget):
    """Subclasses give a `plot` of their data as it now is, and say what a click on a dot does."""

    def __init__(self) -> None:
        super().__init__()
        self._image = QImage()
        self._dots: Floats = np.empty((0, 2))
        self._stale = True
        self._drawing: Future[tuple[QImage, Floats]] | None = None
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self._advance)

    def plot(self) -> Plot:
        """A function that draws on an empty figure, and touches nothing that may change."""
        raise NotImplementedError

    def pick(self, dot: int) -> None:
        """Answer a click on the dot with this number."""

    @property
    def is_drawn(self) -> bool:
        """Whether the picture is up to date."""
        return not self._stale and self._drawing is None

    def dot_position(self, dot: int) -> QPoint:
        """Where a dot is shown."""
        return QPoint(*np.rint(self._dots[dot]).astype(int).tolist())

    def redraw(self) -> None:
        """Draw again: soon, or when the chart next comes into view."""
        self._stale = True
        self._timer.start()

    def export(self, path: Path) -> None:
        """Write the chart as PNG or SVG, black on white."""
        self.finish()
        frame = _Frame(max(self.width(), 700), max(self.height(), 320), 2, "#000000", "#ffffff")
        content = io.BytesIO()
        _draw(self.plot(), frame, lambda figure: figure.savefig(content, format=path.suffix[1:]))
        write_bytes(path, content.getvalue())

    def finish(self) -> None:
        """Wait for a drawing that is under way."""
        if self._drawing:
            drawing, self._drawing = self._drawing, None
            self._image, self._dots = drawing.result()
            self.update()

    def _advance(self) -> None:
        if self._drawing:
            if self._drawing.done():
                self.finish()
        elif self._stale and self.isVisible():
            ink, ground = self.palette().text().color().name(), self.palette().base().color().name()
            frame = _Frame(self.width(), self.height(), self.devicePixelRatioF(), ink, ground)
            pool = ThreadPoolExecutor(1, "chart")
            self._stale, self._drawing = False, pool.submit(_render, self.plot(), frame)
            pool.shutdown(wait=False)
        else:
            self._timer.stop()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().base())
            painter.drawImage(0, 0, self._image)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        gaps = np.hypot(*(self._dots - (event.position().x(), event.position().y())).T)
        if self.is_drawn and len(gaps) and gaps.min() <= 14:
            self.pick(int(gaps.argmin()))

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.redraw()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.redraw()


def message(text: str) -> Plot:
    """A chart that only says what to do."""
    return lambda figure: figure.text(0.5, 0.5, text, ha="center")


def _render(plot: Plot, frame: _Frame) -> tuple[QImage, Floats]:
    """The picture, and the pixels of the dots that can be picked."""
    figure = _draw(plot, frame, lambda figure: figure.canvas.draw())
    pixels = np.asarray(figure.canvas.buffer_rgba())  # type: ignore[attr-defined]
    height, width, _ = pixels.shape
    image = QImage(pixels.data, width, height, QImage.Format.Format_RGBA8888).copy()
    image.setDevicePixelRatio(frame.pixel_ratio)
    dots = [
        axes.transData.transform(each.get_offsets())
        for axes in figure.axes
        for each in axes.collections
        if each.get_picker()
    ]
    from_top = np.concatenate([np.empty((0, 2)), *dots]) * (1, -1) + (0, height)
    return image, from_top / frame.pixel_ratio


def _draw(plot: Plot, frame: _Frame, output: Callable[["Figure"], object]) -> "Figure":
    with _ONE_AT_A_TIME:
        if "busplanner.reports.charts" not in sys.modules:
            with lasting_objects():
                importlib.import_module("busplanner.reports.charts")
        import matplotlib
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure

        inked = ("text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color")
        style: dict[Any, Any] = {
            **dict.fromkeys(inked, frame.ink),
            **dict.fromkeys(("axes.facecolor", "figure.facecolor"), frame.ground),
            **dict.fromkeys(("axes.spines.top", "axes.spines.right"), False),
            "font.size": 8,
        }
        width, height = max(frame.width, 300), max(frame.height, 100)
        with matplotlib.rc_context(style):
            figure = Figure((width / _DPI, height / _DPI), _DPI * frame.pixel_ratio)
            FigureCanvasAgg(figure)
            figure.subplots_adjust(
                60 / width, 38 / height, 1 - 16 / width, 1 - 10 / height, 150 / width
            )
            plot(figure)
            _translate(figure)
            output(figure)
        return figure


def _translate(figure: "Figure") -> None:
    for axes in figure.axes:
        legend = axes.get_legend()
        for label in (axes.xaxis.label, axes.yaxis.label, *(legend.get_texts() if legend else ())):
            name, bracket, unit = label.get_text().partition(" (")
            label.set_text(worded(name) + bracket + unit)

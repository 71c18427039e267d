"""A picture that is redrawn a little at a time, so that a large map never stalls the window."""

import time
from collections.abc import Callable, Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter

from busplanner_ui.map.viewport import Viewport

Drawing = Callable[[QPainter, Viewport], Iterator[None]]


class Layer:
    """Shows its last finished picture, moved and scaled to the view, until the next is ready."""

    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self._finished: tuple[QImage, Viewport] | None = None
        self._draft: Iterator[None] | None = None
        self._stale = True
        self.pictures = 0

    def invalidate(self, forget: bool = False) -> None:
        """The content has changed. With `forget`, the old picture is no stand-in either."""
        self._stale = True
        if forget:
            self._finished = self._draft = None

    def is_current(self, view: Viewport) -> bool:
        """Whether there is nothing left to draw for this view."""
        fits = self._finished is not None and self._finished[1] == view
        return fits and not self._stale and self._draft is None

    def advance(self, view: Viewport, pixel_ratio: float, seconds: float) -> None:
        """Draw for about this long."""
        if self.is_current(view):
            return
        if self._draft is None:
            self._draft, self._stale = self._steps(view, pixel_ratio), False
        until = time.perf_counter() + seconds
        draft, self._draft = self._draft, None
        for _ in draft:
            if time.perf_counter() > until:
                self._draft = draft
                return

    def paint(self, painter: QPainter, view: Viewport) -> None:
        """Show the last finished picture."""
        if self._finished:
            image, its_view = self._finished
            if 1 / 64 < view.scale / its_view.scale < 64:
                painter.drawImage(view.rect_of(its_view), image)

    def _steps(self, view: Viewport, pixel_ratio: float) -> Iterator[None]:
        width, height = (max(round(side * pixel_ratio), 1) for side in (view.width, view.height))
        image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
        image.setDevicePixelRatio(pixel_ratio)
        image.fill(Qt.GlobalColor.transparent)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            yield from self._drawing(painter, view)
        self._finished = image, view
        self.pictures += 1

"""The marks of one step of a run."""

import itertools
from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from busplanner.model.steps import Mark, Step
from busplanner.model.units import Floats
from busplanner.reports.palette import ink_on, route_colour
from busplanner_ui.language import worded
from busplanner_ui.map import polylines
from busplanner_ui.map.style import Crowd, Theme, draw_arrow, draw_text, pen, set_font, text_box
from busplanner_ui.map.viewport import Viewport

_TOUR = "#8a4fd3"


class StepLayer:
    """`locate` gives the world points of ids, and `trace` the driven line through places."""

    def __init__(
        self,
        painter: QPainter,
        view: Viewport,
        theme: Theme,
        locate: Callable[[Sequence[str]], Floats],
        trace: Callable[[Sequence[str]], Floats],
    ) -> None:
        self.painter, self.view, self.theme = painter, view, theme
        self._locate, self._trace = locate, trace

    def draw_lines(self, step: Step) -> None:
        """What lies beneath the nodes."""
        lanes = itertools.cycle((6, 9, 12))
        for mark in step.marks:
            if mark.role in ("skeleton", "short", "ticket"):
                self._edges(mark)
            elif mark.role in ("walk", "route"):
                self._walk(mark, next(lanes))
            elif mark.role == "window" and len(corners := self._screen(mark.nodes)):
                self.painter.setPen(pen(_TOUR, 2))
                self.painter.setBrush(Qt.BrushStyle.NoBrush)
                self.painter.drawRect(
                    QRectF(QPointF(*corners.min(axis=0) - 16), QPointF(*corners.max(axis=0) + 16))
                )

    def draw_signs(self, step: Step, crowd: Crowd) -> None:
        """What lies on top of them."""
        painter, theme = self.painter, self.theme
        for mark in step.marks:
            spots = [QPointF(*point) for point in self._screen(mark.nodes).tolist()]
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(pen(theme.alarm if mark.role == "cut" else theme.ink, 3))
            for spot in spots:
                if mark.role == "anchor":
                    painter.drawRect(QRectF(spot - QPointF(13, 13), spot + QPointF(13, 13)))
                elif mark.role == "junction":
                    painter.drawEllipse(spot, 15, 15)
                elif mark.role == "cut":
                    box = QRectF(spot - QPointF(5, 5), spot + QPointF(5, 5))
                    box = crowd.claim_beside(box, 12, from_below=True) or box.translated(0, -18)
                    painter.drawLine(box.topLeft(), box.bottomRight())
                    painter.drawLine(box.topRight(), box.bottomLeft())
            if mark.text and spots:
                self._tag(mark, spots[0] + QPointF(0, -24 if mark.role == "ticket" else 24))

    def _screen(self, ids: Sequence[str]) -> Floats:
        return self.view.to_screen(self._locate(ids))

    def _colour(self, mark: Mark) -> str:
        if mark.group is not None:
            return route_colour(mark.group, self.theme.dark)
        return {"short": self.theme.faint_ink, "walk": _TOUR}.get(mark.role, self.theme.ink)

    def _edges(self, mark: Mark) -> None:
        ends = self._screen(mark.nodes)
        stroke = pen(self._colour(mark), {"skeleton": 5, "short": 3}.get(mark.role, 8))
        if mark.role == "short":
            stroke.setDashPattern([1, 2.2])
        for path in polylines.visible_paths(ends, np.arange(len(ends)) % 2 == 1, self.view):
            self.painter.strokePath(path, stroke)

    def _walk(self, mark: Mark, lane: float) -> None:
        """It keeps to the right, so that the way down a branch and the way back both show."""
        world = self._trace(mark.nodes) if mark.role == "route" else self._locate(mark.nodes)
        line, colour = self.view.to_screen(world), QColor(self._colour(mark))
        line, _ = polylines.thinned(line, np.arange(len(line)) > 0, 2)
        line = polylines.beside(line, lane)
        joined = np.arange(len(line)) > 0
        for path in polylines.visible_paths(line, joined, self.view):
            self.painter.strokePath(path, pen(colour, 2.6))
        for start, end in itertools.pairwise(complex(*point) for point in line.tolist()):
            if abs(end - start) > 30:
                heading = (end - start) / abs(end - start)
                draw_arrow(self.painter, (start + end) / 2, heading, 6, colour, self.theme.halo)

    def _tag(self, mark: Mark, centre: QPointF) -> None:
        colour = self._colour(mark)
        set_font(self.painter, 11, bold=True)
        box = text_box(self.painter, text := worded(mark.text), centre, 4)
        box.moveLeft(min(max(box.left(), 2), self.view.width - box.width() - 2))
        self.painter.setPen(pen(self.theme.halo, 1))
        self.painter.setBrush(QColor(colour))
        self.painter.drawRoundedRect(box, 4, 4)
        draw_text(self.painter, box, text, ink_on(colour))

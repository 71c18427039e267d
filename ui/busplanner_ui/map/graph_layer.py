"""The edges and junctions of a drawn network."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from busplanner.drawing.nodes import edges_of, nodes_of
from busplanner.model.graph import Junction
from busplanner.model.project import Project
from busplanner.model.units import format_exact
from busplanner_ui.map.polylines import nearest_segment, visible_paths
from busplanner_ui.map.style import (
    Theme,
    draw_arrow,
    draw_label,
    draw_text,
    pen,
    set_font,
    text_box,
)
from busplanner_ui.map.viewport import Viewport, to_world

_LABELS_UP_TO = 120
_WITHIN = 13


class GraphLayer:
    """Every node that has a position, in world coordinates, and the edges between them."""

    def __init__(self, project: Project) -> None:
        self.nodes = [node for node in nodes_of(project).values() if node.position]
        self.row_of = {node.id: row for row, node in enumerate(self.nodes)}
        points = np.array([node.position for node in self.nodes], np.float64).reshape(-1, 2)
        self.points = to_world(points, project.geographic)
        self.edges = {
            index: edge
            for index, edge in enumerate(edges_of(project))
            if edge.start in self.row_of and edge.end in self.row_of
        }
        rows = [(self.row_of[edge.start], self.row_of[edge.end]) for edge in self.edges.values()]
        self._degrees = Counter(id_ for e in self.edges.values() for id_ in (e.start, e.end))
        self.ends = self.points[np.array(rows, np.int64).reshape(-1, 2)]

    def node_at(self, view: Viewport, at: QPointF) -> str | None:
        """The id of the node under a pixel."""
        gaps = np.hypot(*(view.to_screen(self.points) - (at.x(), at.y())).T)
        return self.nodes[int(gaps.argmin())].id if len(gaps) and gaps.min() <= _WITHIN else None

    def edge_at(self, view: Viewport, at: QPointF) -> tuple[int, float] | None:
        """The number of the edge under a pixel, and how far along it that is."""
        if not self.edges:
            return None
        ends = view.to_screen(self.ends) - (at.x(), at.y())
        row, share, gap = nearest_segment(ends[:, 0], ends[:, 1])
        return (list(self.edges)[row], share) if gap <= _WITHIN / 2 else None

    def pixel(self, view: Viewport, id_: str) -> QPointF:
        """Where a node is."""
        return QPointF(*view.to_screen(self.points[self.row_of[id_]]).tolist())

    def draw(self, painter: QPainter, view: Viewport, theme: Theme) -> Iterator[None]:
        """Draw in short steps. Lengths and names show when few enough are in view."""
        ends = view.to_screen(self.ends)
        shown = np.flatnonzero(view.shows(ends.mean(axis=1)))
        few = len(shown) <= _LABELS_UP_TO
        for path in visible_paths(ends.reshape(-1, 2), np.arange(2 * len(ends)) % 2 == 1, view):
            painter.strokePath(path, pen(theme.roads[0], 2 if few else 1))
            yield
        if not few:
            return
        set_font(painter, 11)
        edges = list(self.edges.values())
        for row in shown.tolist():
            start, end = (complex(*point) for point in ends[row].tolist())
            heading, middle = (end - start) / (abs(end - start) or 1), (start + end) / 2
            if edges[row].one_way:
                draw_arrow(painter, middle, heading, 8, QColor(theme.faint_ink), theme.halo)
        self.draw_lengths(painter, view, theme)
        screen = view.to_screen(self.points)
        for row in np.flatnonzero(view.shows(screen)).tolist():
            if isinstance(node := self.nodes[row], Junction):
                centre = QPointF(*screen[row].tolist())
                painter.setPen(pen(theme.faint_ink, 1.5))
                painter.setBrush(QColor(theme.land))
                painter.drawEllipse(centre, 4, 4)
                box = text_box(painter, node.title, centre + QPointF(13, -11))
                draw_text(painter, box, node.title, theme.faint_ink)

    def lengths(self, painter: QPainter, view: Viewport) -> list[tuple[QRectF, str]]:
        """A label for each edge that is long enough: beside it, towards the end that has room."""
        ends, edges = view.to_screen(self.ends), list(self.edges.values())
        shown, labels = np.flatnonzero(view.shows(ends.mean(axis=1))).tolist(), []
        set_font(painter, 11)
        for row in shown if len(shown) <= _LABELS_UP_TO else ():
            edge, (start, end) = edges[row], (complex(*point) for point in ends[row].tolist())
            if abs(end - start) > 26:
                heading, middle = (end - start) / abs(end - start), (start + end) / 2
                crowding = (
                    (self._degrees[edge.start], -start.imag),
                    (self._degrees[edge.end], -end.imag),
                )
                freer = start if crowding[0] < crowding[1] else end
                spot = middle + (freer - middle) / 6 + heading * (13j if heading.real < 0 else -13j)
                text = format_exact(edge.length, False)
                box = text_box(painter, text, QPointF(spot.real, spot.imag), 1)
                labels.append((box.adjusted(0, 2, 0, -2), text))
        return labels

    def draw_lengths(self, painter: QPainter, view: Viewport, theme: Theme) -> None:
        """Each on a patch that hides any line beneath."""
        for box, text in self.lengths(painter, view):
            draw_label(painter, box, text, theme.faint_ink, theme.land)

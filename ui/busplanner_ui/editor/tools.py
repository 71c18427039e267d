"""The mouse tools of the editor, one class each."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from busplanner.drawing import edits
from busplanner.drawing.shape import shape_of
from busplanner.model.places import Point
from busplanner.model.project import Project
from busplanner_ui.editor.editor import Editor
from busplanner_ui.map.graph_layer import GraphLayer
from busplanner_ui.map.style import Theme, pen
from busplanner_ui.map.view import MapView

_DRAG_FROM = 5
_SNAP = 8
"""The grid on which nodes are placed is at least this many pixels wide."""


class Tool:
    """It shows what is picked and what keeps the drawing from being a tree, and changes nothing."""

    takes_mouse = False

    def __init__(self, editor: Editor, map_: MapView) -> None:
        self.editor, self.map = editor, map_
        self.start: QPointF | None = None
        self.now = QPointF()
        self.held: str | None = None

    @property
    def graph(self) -> GraphLayer:
        """The drawing as it is on the map."""
        return self.map.picture.backdrop.graph

    @property
    def is_dragging(self) -> bool:
        """Whether the mouse is down and has left the spot."""
        return self.start is not None and (self.now - self.start).manhattanLength() >= _DRAG_FROM

    def press(self, at: QPointF, adding: bool) -> None:
        """The left button goes down. `adding` says that Shift or Ctrl is held."""
        self.start, self.now, self.held = at, at, self.graph.node_at(self.map.view, at)

    def move(self, at: QPointF) -> None:
        """The mouse moves with the button down."""
        self.now = at

    def release(self, at: QPointF, adding: bool) -> None:
        """The button comes up."""
        self.start = None

    def snapped(self, at: QPointF) -> Point:
        """The point of the grid nearest to a pixel."""
        view = self.map.view
        power = 10.0 ** math.floor(math.log10(_SNAP / view.scale))
        step = next(power * k for k in (1, 2, 5, 10) if power * k * view.scale >= _SNAP)
        x = view.x + (at.x() - view.width / 2) / view.scale
        y = view.y + (at.y() - view.height / 2) / view.scale
        return Point(round(round(x / step) * step, 6), round(round(-y / step) * step, 6))

    def paint(self, painter: QPainter, theme: Theme) -> None:
        """Draw over the map."""
        editor = self.editor
        if editor.document.shown is None:
            shape = shape_of(editor.document.project)
            self._glow(painter, theme.alarm, shape.nodes, shape.edges)
        self._glow(painter, "#2f8fe0", editor.nodes, editor.edges)

    def _glow(
        self, painter: QPainter, name: str, nodes: frozenset[str], edges: frozenset[int]
    ) -> None:
        colour, graph, view = QColor(name), self.graph, self.map.view
        colour.setAlpha(130)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(pen(colour, 8))
        for edge in (graph.edges[index] for index in sorted(edges & graph.edges.keys())[:2000]):
            line = QLineF(graph.pixel(view, edge.start), graph.pixel(view, edge.end))
            clear = min(14 / (line.length() or 1), 0.4)
            painter.drawLine(line.pointAt(clear), line.pointAt(1 - clear))
        painter.setPen(pen(colour, 5))
        for id_ in sorted(nodes & graph.row_of.keys())[:2000]:
            painter.drawEllipse(graph.pixel(view, id_), 14, 14)


class DrawTool(Tool):
    """A click adds a node. A drag from a node joins it to another, or to a new one.

    So does a click with Shift, from the picked node. That needs no drag, and so no mouse.
    """

    takes_mouse = True

    def release(self, at: QPointF, adding: bool) -> None:
        project, held = self.editor.document.project, self.held
        end = self.graph.node_at(self.map.view, at)
        self.start = None
        if adding and held in (None, end) and len(self.editor.nodes) == 1:
            (held,) = self.editor.nodes
        if end is None:
            project, end = edits.add_node(project, self.snapped(at))
        if held:
            project = edits.connect(project, held, end)
        self.editor.apply(self.editor.tr("Draw"), lambda _: project)
        self.editor.pick([end])

    def paint(self, painter: QPainter, theme: Theme) -> None:
        super().paint(painter, theme)
        if self.is_dragging and self.held in self.graph.row_of:
            painter.setPen(pen(theme.ink, 2))
            painter.drawLine(self.graph.pixel(self.map.view, self.held or ""), self.now)


class SelectTool(Tool):
    """A click picks. A drag moves the picked nodes or, from an empty spot, picks all in a box."""

    takes_mouse = True
    _before: Project | None = None

    def press(self, at: QPointF, adding: bool) -> None:
        super().press(at, adding)
        if self.held and (adding or self.held not in self.editor.nodes):
            self.editor.pick([self.held], toggle=adding)

    def move(self, at: QPointF) -> None:
        super().move(at)
        document = self.editor.document
        if (
            self.start is not None
            and self.held in self.editor.nodes
            and (self.is_dragging or self._before)
        ):
            self._before = self._before or document.project
            (x0, y0), (x1, y1) = self.snapped(self.start), self.snapped(at)
            document.preview(edits.move_nodes(self._before, self.editor.nodes, x1 - x0, y1 - y0))

    def release(self, at: QPointF, adding: bool) -> None:
        editor, graph, view = self.editor, self.graph, self.map.view
        if self._before:
            self._before = None
            editor.apply(editor.tr("Move"), lambda project: project)
        elif self.held is None and self.is_dragging and self.start is not None:
            box = QRectF(self.start, at).normalized()
            nodes = {node.id for node in graph.nodes if box.contains(graph.pixel(view, node.id))}
            edges = (k for k, edge in graph.edges.items() if {edge.start, edge.end} <= nodes)
            editor.pick(nodes, edges, toggle=adding)
        elif self.held is None:
            edge = graph.edge_at(view, at)
            editor.pick(edges=edge[:1] if edge else (), toggle=adding)
        elif not adding:
            editor.pick([self.held])
        self.start = None

    def paint(self, painter: QPainter, theme: Theme) -> None:
        super().paint(painter, theme)
        if self.held is None and self.is_dragging and self.start is not None:
            painter.setPen(pen("#2f8fe0", 1))
            painter.setBrush(QColor(47, 143, 224, 40))
            painter.drawRect(QRectF(self.start, self.now))


class SplitTool(Tool):
    """A click on an edge puts a junction there."""

    takes_mouse = True

    def release(self, at: QPointF, adding: bool) -> None:
        self.start = None
        if self.held is None and (edge := self.graph.edge_at(self.map.view, at)):
            project, id_ = edits.split_edge(self.editor.document.project, *edge)
            self.editor.apply(self.editor.tr("Split"), lambda _: project)
            self.editor.pick([id_])


class EraseTool(Tool):
    """A click deletes a node or an edge."""

    takes_mouse = True

    def release(self, at: QPointF, adding: bool) -> None:
        self.start = None
        edge = None if self.held else self.graph.edge_at(self.map.view, at)
        self.editor.pick([self.held] if self.held else (), edge[:1] if edge else ())
        self.editor.delete()

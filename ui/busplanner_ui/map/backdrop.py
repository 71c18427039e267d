"""The layer that does not change with the plan: water and roads."""

from collections.abc import Iterator
from functools import cached_property
from typing import cast

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter

from busplanner.model.graph import Graph
from busplanner.model.network import Lines, RoadKind, RoadMap
from busplanner.model.project import Project
from busplanner.model.units import Flags, Floats
from busplanner.travel.roadworks import stretch_at
from busplanner_ui.map.graph_layer import GraphLayer
from busplanner_ui.map.polylines import (
    length_of,
    painter_path,
    points_along,
    thinned,
    visible_paths,
)
from busplanner_ui.map.style import Theme, pen
from busplanner_ui.map.viewport import Viewport, to_world

_WIDTHS = {
    RoadKind.SERVICE: (0.6, 4, 12),
    RoadKind.LOCAL: (0.8, 7, 120),
    RoadKind.SECONDARY: (1.0, 9, 1e9),
    RoadKind.MAIN: (1.8, 12, 1e9),
    RoadKind.MOTORWAY: (2.0, 14, 1e9),
}
"""In drawing order: the least width in pixels, the width in metres, and the most metres to a pixel
at which the kind is shown."""


class Backdrop:
    """A project's roads or drawn edges, in world coordinates."""

    def __init__(self, project: Project) -> None:
        self._project, network = project, project.network
        self._roads: dict[RoadKind, tuple[Floats, Flags]] = {}
        if isinstance(network, RoadMap):
            world, joined = _projected(network.roads)
            kinds = np.repeat(network.kinds, np.diff(network.roads.starts))
            self._roads = {kind: (world[kinds == kind], joined[kinds == kind]) for kind in _WIDTHS}
            self._lakes, self._shores = _projected(network.lakes), _projected(network.shores)

    @cached_property
    def graph(self) -> GraphLayer:
        """The nodes and edges."""
        return GraphLayer(self._project)

    def shows(self, project: Project) -> bool:
        """Whether it is right for this project too."""
        own = self._project
        same = project.network is own.network and project.places == own.places
        return same and project.driving.roadworks == own.driving.roadworks

    def draw(self, painter: QPainter, view: Viewport, theme: Theme) -> Iterator[None]:
        """Draw in short steps, yielding after each."""
        painter.fillRect(view.rect, QColor(theme.land))
        if isinstance(self._project.network, Graph):
            yield from self.graph.draw(painter, view, theme)
        if not self._roads:
            return
        world, joined = self._lakes
        lakes = painter_path(*thinned(view.to_screen(world), joined, 1.5))
        painter.fillPath(lakes, QColor(theme.water))
        layers = [(self._shores, pen(theme.water, 2))]
        for kind, (least, metres, farthest) in _WIDTHS.items():
            if view.metres_per_pixel <= farthest:
                width = min(max(least, metres / view.metres_per_pixel), metres)
                layers.append((self._roads[kind], pen(theme.roads[kind], width)))
        for (world, joined), stroke in layers:
            yield
            for path in visible_paths(view.to_screen(world), joined, view):
                painter.strokePath(path, stroke)
                yield

    def draw_roadworks(self, painter: QPainter, view: Viewport, theme: Theme) -> None:
        """A closed road is dashed red, and a slowed one dotted amber, each with a sign."""
        roads = self._project.network
        for works in self._project.driving.roadworks:
            stretch = stretch_at(roads, works.position) if isinstance(roads, RoadMap) else None
            for first, last in stretch.spans if stretch else ():
                points = cast(RoadMap, roads).roads.points[first : last + 1]
                line, colour = (
                    view.to_screen(to_world(points, True)),
                    "#d98200" if works.slowing else theme.alarm,
                )
                stroke = pen(colour, 3)
                stroke.setDashPattern([0.1 if works.slowing else 2, 2])
                for path in visible_paths(line, np.arange(len(line)) > 0, view):
                    painter.strokePath(path, stroke)
                middle = QPointF(*points_along(line, np.array([length_of(line) / 2]))[0].tolist())
                painter.setPen(pen(theme.halo, 1.5))
                painter.setBrush(QColor(colour))
                painter.drawEllipse(middle, 6, 6)
                bar = QPointF(0, 3) if works.slowing else QPointF(3, 0)
                painter.drawLine(middle - bar, middle + bar)


def _projected(lines: Lines) -> tuple[Floats, Flags]:
    joined = np.ones(len(lines.points), np.bool_)
    joined[lines.starts[:-1]] = False
    return to_world(lines.points, geographic=True), joined

"""What the map shows of a document, as two layers that the screen or a file can draw."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtGui import QPainter

from busplanner.model.graph import Graph
from busplanner.model.places import Place
from busplanner.model.units import Floats
from busplanner_ui.document import Document
from busplanner_ui.map.backdrop import Backdrop
from busplanner_ui.map.homes import draw_homes
from busplanner_ui.map.overlay import Emphasis, Overlay
from busplanner_ui.map.scene import Scene, Selection
from busplanner_ui.map.step_layer import StepLayer
from busplanner_ui.map.style import Theme
from busplanner_ui.map.viewport import Viewport, to_world

_MOST_RINGS = 200


class Picture:
    """The ground is the network. On it lies the plan or, in its place, a step of the run."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.backdrop = Backdrop(document.project)
        self.scene = Scene(document.project)
        self.pointed: Place | None = None

    def update(self) -> bool:
        """Catch up with the document. Returns whether the ground has changed."""
        project, shown = self._document.project, self._document.shown
        self.pointed = None
        changed = not self.backdrop.shows(project)
        if changed:
            self.backdrop = Backdrop(project)
        with_plan = shown and self._document.step is None
        self.scene = (
            Scene(project, shown.result, shown.paths) if shown and with_plan else Scene(project)
        )
        return changed

    def draw_plan(self, painter: QPainter, view: Viewport, theme: Theme) -> Iterator[None]:
        """Draw in short steps, yielding after each."""
        document, step = self._document, self._document.step
        if step is None:
            pressing = (f for f in document.findings if f.blocks or not document.shown)
            found = (f.place for f in pressing if f.place and f.kind != "left-out")
            broken = document.shown.result.violations if document.shown else ()
            flagged = document.flagged.union(
                each.stop for each in broken[:_MOST_RINGS] if each.stop
            )
            emphasis = Emphasis(
                document.selection, flagged, marked=tuple(found), pointed=self.pointed
            )
            yield from draw_homes(painter, view, theme, self.scene)
            yield from self._with_lengths(Overlay(painter, view, theme, self.scene, emphasis))
            self.backdrop.draw_roadworks(painter, view, theme)
            return
        marks = StepLayer(painter, view, theme, self._locate, self._trace)
        marks.draw_lines(step)
        overlay = Overlay(painter, view, theme, self.scene, Emphasis(Selection()))
        yield from self._with_lengths(overlay)
        marks.draw_signs(step, overlay.crowd)

    def _with_lengths(self, overlay: Overlay) -> Iterator[None]:
        """A drawing's lengths lie over the routes, and the names keep off them."""
        graph = self.backdrop.graph if isinstance(self._document.project.network, Graph) else None
        for box, _ in graph.lengths(overlay.painter, overlay.view) if graph else ():
            overlay.crowd.take(box)
        yield from overlay.draw()
        if graph and self._document.shown:
            graph.draw_lengths(overlay.painter, overlay.view, overlay.theme)

    def _locate(self, ids: Sequence[str]) -> Floats:
        """A junction of a road map has its longitude and latitude for an id."""
        graph, geographic = self.backdrop.graph, self.scene.geographic
        try:
            points = [
                graph.points[graph.row_of[id_]]
                if id_ in graph.row_of
                else to_world(np.array([id_.split()], np.float64).reshape(1, 2), geographic)[0]
                for id_ in ids
            ]
        except ValueError:
            points = []
        return np.array(points, np.float64).reshape(-1, 2)

    def _trace(self, ids: Sequence[str]) -> Floats:
        times = self._document.times
        if times is None:
            return self._locate(ids)
        times = times.going(self._document.project.settings.direction)
        rows = {place.id: row for row, place in enumerate(times.places)}
        legs = [times.leg(rows[a], rows[b]) for a, b in itertools.pairwise(ids)]
        return to_world(np.concatenate([np.empty((0, 2)), *legs]), self.scene.geographic)

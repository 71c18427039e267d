"""The layer of the plan: routes with their direction and number, stops, schools and names."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from busplanner.model.places import Place, Stop
from busplanner.model.units import Floats
from busplanner.reports.palette import ink_on, route_colour
from busplanner_ui.language import tr
from busplanner_ui.map import polylines
from busplanner_ui.map.names import Names
from busplanner_ui.map.scene import Scene, Selection
from busplanner_ui.map.style import (
    Crowd,
    Theme,
    draw_arrow,
    draw_text,
    pen,
    set_font,
    text_box,
)
from busplanner_ui.map.viewport import Viewport, to_world

_LANES = (0, 2.2, -2.2, 4.4, -4.4)
"""Pixels by which routes are moved sideways, so that several show on a shared road."""

_ARROW_EVERY = 110
_NAMES_UP_TO = 45
_FITS_INSIDE = 2
_BADGES_UP_TO = 300
_FULL_SCHOOLS_UP_TO = 12
_RINGS_UP_TO = 1000
_SKETCHED_FROM, _MANY_ROUTES = 300, 80
_ROOMY_UP_TO = 70
_ROOF = (
    (0, -8),
    (9, 0),
    (6, 0),
    (6, 7),
    (2, 7),
    (2, 2),
    (-2, 2),
    (-2, 7),
    (-6, 7),
    (-6, 0),
    (-9, 0),
)


@dataclass(frozen=True, slots=True)
class Emphasis:
    """What stands out. With `alone`, only the selected route is drawn, not the others faintly."""

    selection: Selection
    flagged: frozenset[str] = frozenset()
    alone: bool = False
    marked: tuple[Place, ...] = ()
    """Places and homes that the checks have found something about."""
    pointed: Place | None = None


class Overlay:
    """One drawing of a scene."""

    def __init__(
        self, painter: QPainter, view: Viewport, theme: Theme, scene: Scene, emphasis: Emphasis
    ) -> None:
        self.painter, self.view, self.theme, self.scene = painter, view, theme, scene
        self.emphasis, self.chosen = emphasis, emphasis.selection.route
        self.crowd = Crowd(view.rect.adjusted(2, 2, -2, -22))
        self.names = Names(painter, view, theme, self.crowd)
        self.points = view.to_screen(scene.stop_points)
        self.in_view: list[int] = np.flatnonzero(view.shows(self.points, 12)).tolist()
        self.size = min(max(math.sqrt(110 / (len(self.in_view) + 1)), 0.55), 1.15)

        self.roomy = scene.is_drawn and len(self.in_view) <= _ROOMY_UP_TO
        """In a small drawing each stop is large enough to hold a short name."""

        others = [place for place in emphasis.marked[:_RINGS_UP_TO] if place != emphasis.pointed]
        marks = [p for p in (*others, emphasis.pointed) if p and p.position]
        spots = np.array([place.position for place in marks], np.float64).reshape(-1, 2)
        screen = view.to_screen(to_world(spots, scene.geographic))
        self._marks = [(marks[k], screen[k]) for k in np.flatnonzero(view.shows(screen, 12))]

    def draw(self) -> Iterator[None]:
        """Draw in short steps, yielding after each."""
        routes = range(len(self.scene.lines))
        front = list(routes) if self.chosen is None else [self.chosen]
        calls = {} if self.chosen is None else self.scene.calls[self.chosen]
        if self.chosen is not None and not self.emphasis.alone:
            others = [route for route in routes if route != self.chosen]
            if len(self.in_view) > _SKETCHED_FROM:
                yield from self._sketch(others, faint=True)
            else:
                for route in others:
                    yield from self._route(route, faint=True)
                yield from self._stops(faint=True)
        if self.chosen is None and len(front) > _MANY_ROUTES and len(self.in_view) > _SKETCHED_FROM:
            yield from self._sketch(front, faint=False)
            front = []
        for route in front:
            yield from self._route(route, faint=False)
        if self.chosen is None and (front or not routes):
            yield from self._stops(faint=False)
        self._schools()
        self._depot()
        self._ends()
        self._numbered_stops(calls)
        self._rings()
        self._school_names()
        for route in front[:_BADGES_UP_TO]:
            self._badge(route)
            yield
        self._stop_names(calls)
        yield
        self.names.towns(self.scene)
        if self.scene.roads:
            yield
            self.names.streets(self.scene.roads)

    def _colour(self, route: int | None, faint: bool = False) -> QColor:
        name = self.theme.faint_ink
        if route is not None:
            name = route_colour(self.scene.shades[route], self.theme.dark)
        colour, land = QColor(name), QColor(self.theme.land)
        if not faint:
            return colour
        return QColor(
            (colour.red() + 2 * land.red()) // 3,
            (colour.green() + 2 * land.green()) // 3,
            (colour.blue() + 2 * land.blue()) // 3,
        )

    def _route(self, route: int, faint: bool) -> Iterator[None]:
        line = self.view.to_screen(self.scene.lines[route])
        line, joined = polylines.thinned(line, np.arange(len(line)) > 0, 3)
        chosen = route == self.chosen
        if self.roomy:
            line = polylines.beside(line, 5 if chosen else 5 + 3 * (route % 3))
            joined = np.arange(len(line)) > 0
        else:
            line = polylines.shifted(line, 0 if chosen else _LANES[route % len(_LANES)] * self.size)
        width = 4.0 if chosen else 1.0 + 1.7 * self.size
        colour = self._colour(route, faint)
        for path in polylines.visible_paths(line, joined, self.view):
            if chosen:
                self.painter.strokePath(path, pen(self.theme.halo, width + 3))
            self.painter.strokePath(path, pen(colour, width))
            yield
        if not faint and len(line) > 1:
            self._arrows(line, route, width + 3)

    def _sketch(self, routes: list[int], faint: bool) -> Iterator[None]:
        """Routes as hairlines and square dots, which Qt draws many times as fast."""
        scene, painter = self.scene, self.painter
        for route in routes:
            line, colour = self.view.to_screen(scene.lines[route]), self._colour(route, faint)
            path = polylines.painter_path(*polylines.thinned(line, np.arange(len(line)) > 0, 4))
            painter.strokePath(path, QPen(colour, 1))
            rows = [scene.row_of[id_] for id_ in scene.calls[route] if id_ in scene.row_of]
            for x, y in self.points[rows].clip(-9, 1e5).astype(int).tolist():
                painter.fillRect(x - 1, y - 1, 3, 3, colour)
            yield

    def _arrows(self, line: Floats, route: int, size: float) -> None:
        length = polylines.length_of(line)
        first = min(30 + 37 * route % _ARROW_EVERY, length / 2)
        distances = np.arange(first, length - 10, max(_ARROW_EVERY, length / 20_000))
        tails, tips = (polylines.points_along(line, distances + step) for step in (-3, 3))
        shown = self.view.shows(tips)
        for tail, tip in zip(tails[shown].tolist(), tips[shown].tolist(), strict=True):
            heading, centre = complex(*tip) - complex(*tail), (complex(*tip) + complex(*tail)) / 2
            if abs(heading) > 3:
                colour = self._colour(route)
                draw_arrow(
                    self.painter, centre, heading / abs(heading), size, colour, self.theme.halo
                )

    def _radius(self, row: int) -> float:
        if self.roomy:
            return 9.5
        return min(2.0 + 1.5 * math.sqrt(self.scene.stops[row].children), 13) * self.size

    def _disc(self, row: int, radius: float) -> QRectF:
        x, y = self.points[row].tolist()
        return QRectF(x - radius, y - radius, 2 * radius, 2 * radius)

    def _stops(self, faint: bool) -> Iterator[None]:
        set_font(self.painter, 10, bold=True)
        for count, row in enumerate(sorted(self.in_view, key=self._radius, reverse=True), 1):
            disc = self._disc(row, self._radius(row))
            route = self.scene.route_of.get(self.scene.stops[row].id)
            colour = self._colour(route, faint)
            self.painter.setPen(pen(self.theme.halo, 1))
            if route is None and self.scene.stops[row].id in self.scene.unserved:
                self.painter.setPen(pen(colour, 1.3))
                colour = QColor(self.theme.land)
            self.painter.setBrush(colour)
            self.painter.drawEllipse(disc)
            if self.roomy and len(title := self.scene.stops[row].title) <= _FITS_INSIDE:
                draw_text(self.painter, disc, title, ink_on(colour.name()))
            if not faint:
                self.crowd.take(disc)
            if count % 100 == 0:
                yield

    def _numbered_stops(self, calls: dict[str, int]) -> None:
        """The chosen route's stops. A number with no room on its stop moves aside, on a line."""
        painter, colour = self.painter, self._colour(self.chosen)
        set_font(painter, 10, bold=True)
        rows = [row for row in self.in_view if self.scene.stops[row].id in calls]
        discs = {}
        for row in sorted(rows, key=lambda row: calls[self.scene.stops[row].id]):
            spot = self._disc(row, max(8, self._radius(row)))
            aside = (self.crowd.claim_beside(spot, gap) for gap in range(9, 110, 17))
            discs[row] = spot if self.crowd.claim(spot) else next(filter(None, aside), spot)
            painter.setPen(pen(self.theme.ink, 0.8))
            painter.drawLine(spot.center(), discs[row].center())
            painter.setBrush(QColor(self.theme.ink))
            painter.drawEllipse(spot.center(), 2, 2)
        for row, disc in discs.items():
            painter.setPen(pen(colour, 2))
            painter.setBrush(QColor(self.theme.halo))
            painter.drawEllipse(disc)
            draw_text(painter, disc, str(calls[self.scene.stops[row].id]), self.theme.ink)

    def _rings(self) -> None:
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        for place, at in self._marks:
            self.painter.setPen(
                pen(self.theme.ink if place is self.emphasis.pointed else self.theme.alarm, 2.5)
            )
            self.painter.drawEllipse(QPointF(*at.tolist()), 11, 11)
        rings = [(id_, self.theme.alarm) for id_ in self.emphasis.flagged]
        for id_, colour in [*rings, (self.emphasis.selection.stop or "", self.theme.ink)]:
            if id_ in self.scene.row_of:
                self.painter.setPen(pen(colour, 2.5))
                self.painter.drawEllipse(self._disc(self.scene.row_of[id_], 13))

    def _schools(self) -> None:
        screen = self.view.to_screen(self.scene.school_points)
        shown = screen[self.view.shows(screen, 12)].tolist()
        size = 1 if len(shown) <= _FULL_SCHOOLS_UP_TO else 0.45
        for x, y in shown:
            box = QRectF(x - 12 * size, y - 12 * size, 24 * size, 24 * size)
            self.painter.setPen(pen(self.theme.halo, 1.5))
            self.painter.setBrush(QColor(self.theme.ink))
            self.painter.drawRoundedRect(box, 6 * size, 6 * size)
            self.painter.setPen(Qt.PenStyle.NoPen)
            self.painter.setBrush(QColor(self.theme.halo))
            self.painter.drawPolygon(
                QPolygonF([QPointF(x + a * size, y + b * size) for a, b in _ROOF])
            )
            self.crowd.take(box)

    def _depot(self) -> None:
        for point in self.view.to_screen(self.scene.depot_points):
            box = QRectF(point[0] - 5, point[1] - 5, 10, 10)
            self.painter.setPen(pen(self.theme.halo, 1.5))
            self.painter.setBrush(QColor(self.theme.ink))
            self.painter.drawRect(box)
            self.crowd.take(box)
            set_font(self.painter, 10)
            self.names.write(
                self.scene.depot.title if self.scene.depot else "", point, 7, self.theme.ink
            )

    def _ends(self) -> None:
        """A start or an end that is not the school."""
        set_font(self.painter, 10, bold=True)
        for id_, word in self.scene.ends.items():
            if id_ in self.scene.row_of:
                row = self.scene.row_of[id_]
                self.painter.setPen(pen(self.theme.ink, 2))
                self.painter.setBrush(Qt.BrushStyle.NoBrush)
                self.painter.drawRect(box := self._disc(row, self._radius(row) + 3))
                self.crowd.take(box)
                self.names.write(word, self.points[row], box.width() / 2 + 1, self.theme.ink)

    def _badge(self, route: int) -> None:
        """The bus's number, beside the outermost stop of its route that is in view."""
        result, scene = self.scene.result, self.scene
        if result is None or self.emphasis.alone:
            return
        rows = [scene.row_of[id_] for id_ in scene.calls[route] if id_ in scene.row_of]
        points = self.points[rows if result.plan.settings.direction == "am" else rows[::-1]]
        name, colour = result.routes[route].bus.name[:12], self._colour(route)
        name = tr("bus {0}").format(name) if self.roomy else name
        set_font(self.painter, 11, bold=True)
        boxes = [
            text_box(self.painter, name, QPointF(x, y), 5)
            for x, y in points[self.view.shows(points)][:4].tolist()
        ]
        if boxes:
            free = (
                self.crowd.claim_beside(box, gap, self.roomy)
                for gap in (7, 12, 18)
                for box in boxes
            )
            box = next(filter(None, free), boxes[0])
            self.painter.setPen(pen(self.theme.halo, 1.2))
            self.painter.setBrush(colour)
            self.painter.drawRoundedRect(box, 4, 4)
            draw_text(self.painter, box, name, ink_on(colour.name()))

    def _school_names(self) -> None:
        scene = self.scene
        set_font(self.painter, 11, bold=True)
        screen = self.view.to_screen(scene.school_points)
        for k in np.flatnonzero(self.view.shows(screen)):
            self.names.write(scene.schools[k].title, screen[k], 13, self.theme.ink)

    def _stop_names(self, calls: dict[str, int]) -> None:
        scene = self.scene
        set_font(self.painter, 10)
        named = self._marks[::-1][:_NAMES_UP_TO]
        for place, at in named:
            self.names.write(place.title, at, 13, self.theme.ink)
        few = (self.roomy or len(self.in_view) <= _NAMES_UP_TO) and not self.emphasis.alone
        for row in self.in_view:
            stop = scene.stops[row]
            marked = stop.id == self.emphasis.selection.stop or stop.id in self.emphasis.flagged
            if any(place == stop for place, _ in named):
                continue
            if marked or (few and (not calls or stop.id in calls)):
                gap = 14 if marked else max(9 * bool(calls), self._radius(row) + 1)
                if text := self._caption(stop, stop.id in calls):
                    self.names.write(text, self.points[row], gap, self.theme.ink)

    def _caption(self, stop: Stop, numbered: bool) -> str:
        if not self.roomy:
            return stop.title
        name = stop.title if numbered or len(stop.title) > _FITS_INSIDE else ""
        name += f" ×{stop.children}" * (stop.children != 1 and stop.id not in self.scene.ends)
        return " ".join([name, *self.scene.facts(stop)]).strip()

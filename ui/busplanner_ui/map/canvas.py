"""The map on the screen, drawn a little at a time."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import (
    QColor,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QWidget

from busplanner.drawing.nodes import is_drawing
from busplanner.model.places import Place
from busplanner.model.pupils import Pupil
from busplanner.model.words import bare
from busplanner_ui.document import Document
from busplanner_ui.look import is_dark
from busplanner_ui.map.furniture import draw_furniture
from busplanner_ui.map.layer import Layer
from busplanner_ui.map.picture import Picture
from busplanner_ui.map.scene import Scene
from busplanner_ui.map.style import DARK, LIGHT, Theme
from busplanner_ui.map.tiles import Tiles
from busplanner_ui.map.viewport import Viewport, to_world

_SLICE = 0.008
_ZOOM_STEP = 1.5
_STREET_SCALE = 0.3


class MapCanvas(QWidget):
    """Shows a document. Until it is moved, it keeps everything in view."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.picture = Picture(document)
        self.view = self.scene.fitted(100, 100)
        self.hint = ""
        self._magnified = 1.0
        self._follows = True
        self._ground = Layer(
            lambda painter, view: self.picture.backdrop.draw(painter, view, self._theme)
        )
        self._plan = Layer(lambda painter, view: self.picture.draw_plan(painter, view, self._theme))
        self.tiles = Tiles(self)
        self.tiles.arrived.connect(self.update)
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._advance)
        self.setMinimumSize(280, 110)
        document.opened.connect(self._start_over)
        document.shown_changed.connect(self._rebuild)
        document.step_changed.connect(self._rebuild)
        document.refit_wanted.connect(self.fit)
        document.selection_changed.connect(self._reveal)

    @property
    def scene(self) -> Scene:
        """The places and routes on show."""
        return self.picture.scene

    @property
    def _room(self) -> tuple[float, float]:
        return self.width() / self._magnified, self.height() / self._magnified

    def point_at(self, place: Place) -> None:
        """Ring a place."""
        self.picture.pointed = place
        self._plan.invalidate()
        self._timer.start()

    def look_at(self, place: Place) -> None:
        """Ring a place, and bring it to the centre, near enough to see its street.

        A home with no stop is shown together with the nearest one.
        """
        self.point_at(place)
        view = self.view
        if place.position:
            spot = to_world(np.array([place.position], np.float64), self.scene.geographic)[0]
            scale = max(view.scale, _STREET_SCALE * self.scene.geographic)
            gaps = np.hypot(*(self.scene.stop_points - spot).T)
            if isinstance(place, Pupil) and not place.stop and gaps.any():
                scale = min(scale, 0.4 * min(view.width, view.height) / gaps[gaps > 0].min())
            view = replace(view, x=float(spot[0]), y=float(spot[1]), scale=scale)
        self._move_to(view)

    def go_to_town_of(self, address: str) -> None:
        """Show the town that an address names, if the map has it. Else stay as it is."""
        words = f" {' '.join(map(bare, address.replace(',', ' ').split()))} "
        names = (" ".join(map(bare, town.name.split())) for town in self.scene.towns)
        found = [row for row, name in enumerate(names) if name and f" {name} " in words]
        for x, y in self.scene.town_points[found[:1]].tolist():
            self._move_to(replace(self.view, x=x, y=y, scale=_STREET_SCALE / 2))
        self._follows = False

    def magnify(self, factor: float) -> None:
        """Draw text, lines and marks this many times as large."""
        self._magnified = factor
        self._ground.invalidate(forget=True)
        self._plan.invalidate(forget=True)
        self.fit()

    @property
    def is_drawn(self) -> bool:
        """Whether the picture is up to date."""
        return self._ground.is_current(self.view) and self.shows_plan

    @property
    def shows_plan(self) -> bool:
        """Whether the routes and stops are, though the roads may still be an earlier picture."""
        return self._plan.is_current(self.view)

    def fit(self) -> None:
        """Show everything."""
        self._move_to(self.scene.fitted(*self._room), follows=True)

    def zoom(self, steps: float, about: QPointF | None = None) -> None:
        """Zoom in, or out for negative steps, about a pixel or the centre."""
        about = self.view.rect.center() if about is None else about
        whole = self.scene.fitted(*self._room).scale
        closest = max(8.0, whole) if self.scene.geographic else whole * 1e4
        scale = min(max(self.view.scale * _ZOOM_STEP**steps, whole / 30), closest)
        self._move_to(self.view.zoomed(scale / self.view.scale, about.x(), about.y()))

    def zoom_to_selection(self) -> None:
        """Fill the view with the selected route."""
        self._move_to(self.scene.fitted(*self._room, self._document.selection.route))

    @property
    def _theme(self) -> Theme:
        return DARK if is_dark(self) else LIGHT

    def _start_over(self) -> None:
        self._follows = True
        self._ground.invalidate(forget=True)
        self._plan.invalidate(forget=True)

    def _rebuild(self) -> None:
        shown, before = self._document.shown, self.scene
        if changed := self.picture.update():
            self._ground.invalidate()
        self._plan.invalidate()
        edited = shown and shown.result.plan.parent and before.result and not changed
        if (
            self._follows
            and not (shown and shown.passing)
            and not (edited and before.stops == self.scene.stops)
        ):
            self.fit()
        self._timer.start()

    def _reveal(self) -> None:
        self._plan.invalidate()
        self._timer.start()
        row = self.scene.row_of.get(self._document.selection.stop or "")
        if row is not None:
            point = self.scene.stop_points[row : row + 1]
            if not self.view.shows(self.view.to_screen(point), -4)[0]:
                self._move_to(replace(self.view, x=float(point[0, 0]), y=float(point[0, 1])))

    def _move_to(self, view: Viewport, follows: bool = False) -> None:
        self.view, self._follows = view, follows
        self._timer.start()
        self.update()

    def _advance(self) -> None:
        ratio, before = self.devicePixelRatioF() * self._magnified, self._finished()
        self._plan.advance(self.view, ratio, 2 * _SLICE)
        self._ground.advance(self.view, ratio, _SLICE if self.shows_plan else _SLICE / 4)
        if self.is_drawn:
            self._timer.stop()
        if self._finished() != before:
            self.update()

    def _finished(self) -> tuple[int, int]:
        return self._ground.pictures, self._plan.pictures

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._theme.land))
            if self.scene.is_empty:
                painter.setPen(QColor(self._theme.faint_ink))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                room = self.rect().adjusted(48, 0, -48, 0)
                if is_drawing(self._document.project):
                    room.setBottom(room.center().y())
                    painter.drawText(room, flags, self._advice())
                    painter.scale(self._magnified, self._magnified)
                    self._paint_over(painter)
                else:
                    painter.drawText(room, flags, self.hint or self._advice())
                return
            painter.scale(self._magnified, self._magnified)
            self._ground.paint(painter, self.view)
            if has_tiles := self.tiles.source.on and self.scene.geographic:
                self.tiles.draw(painter, self.view, 0.4 if is_dark(self) else 0.75)
            self._plan.paint(painter, self.view)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_over(painter)
            draw_furniture(
                painter, self.view, self._theme, self.scene, self.tiles.source.credit * has_tiles
            )

    def _paint_over(self, painter: QPainter) -> None:
        """Draw what lies on the plan."""

    def _advice(self) -> str:
        project = self._document.project
        if any(place.address for place in (*project.places, *project.pupils)):
            return self.tr("Open a map under Roads, so that the addresses can be found.")
        if project.places:
            return self.tr("These stops have no coordinates, so there is no map.")
        if is_drawing(project):
            return self.tr(
                "Click to place the school. Then drag from it to add a stop.\n"
                "By keyboard: F6 and Enter, then the arrow keys and Shift+Enter."
            )
        return self.tr("Open your stops or pupils to begin, or an example from the File menu.")

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._redraw()

    def _redraw(self) -> None:
        self._ground.invalidate()
        self._plan.invalidate()
        self._timer.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._follows:
            self.fit()
        else:
            self._move_to(replace(self.view, width=self._room[0], height=self._room[1]))

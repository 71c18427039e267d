"""The map on the screen: pan, zoom, hover and pick."""

import html
import math
from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QVBoxLayout, QWidget

from busplanner.model.places import Place, Point, Stop
from busplanner.model.units import counted, format_amount, format_clock
from busplanner_ui.document import Document
from busplanner_ui.language import worded
from busplanner_ui.look import is_dark, tool_button
from busplanner_ui.map.furniture import draw_furniture, draw_sight
from busplanner_ui.map.layer import Layer
from busplanner_ui.map.picture import Picture
from busplanner_ui.map.scene import Scene, Selection
from busplanner_ui.map.style import DARK, LIGHT, Theme
from busplanner_ui.map.tiles import Tiles
from busplanner_ui.map.viewport import Viewport, from_world, to_world

_SLICE = 0.008
_ZOOM_STEP = 1.5
_DRAG_FROM = 4
_STREET_SCALE = 0.3
_PAN_KEYS = {
    Qt.Key.Key_Left: (80, 0),
    Qt.Key.Key_Right: (-80, 0),
    Qt.Key.Key_Up: (0, 80),
    Qt.Key.Key_Down: (0, -80),
}
_BY_KEY = (
    Qt.FocusReason.TabFocusReason,
    Qt.FocusReason.BacktabFocusReason,
    Qt.FocusReason.ShortcutFocusReason,
)
_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class MouseTool(Protocol):
    """What the map asks of an editor's tool. `start` is where the button went down, if it is."""

    takes_mouse: bool
    start: QPointF | None

    def press(self, at: QPointF, adding: bool) -> None: ...
    def move(self, at: QPointF) -> None: ...
    def release(self, at: QPointF, adding: bool) -> None: ...
    def paint(self, painter: QPainter, theme: Theme) -> None: ...


class Grabber(MouseTool, Protocol):
    """A tool that takes only the presses that land on something of its own."""

    def grabs(self, at: QPointF) -> bool: ...


class MapView(QWidget):
    """Shows a document. Until the user moves it, it keeps everything in view."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.picture = Picture(document)
        self.view = self.scene.fitted(100, 100)
        self.tool: MouseTool | None = None
        self.hint = ""
        self._on_spot: Callable[[Point, Stop | None], None] | None = None
        self.grabber: Grabber | None = None
        self._magnified = 1.0
        self._follows = True
        self._pressed: QPointF | None = None
        self._dragged = self._is_keyed = False
        self._ground = Layer(
            lambda painter, view: self.picture.backdrop.draw(painter, view, self._theme)
        )
        self._plan = Layer(lambda painter, view: self.picture.draw_plan(painter, view, self._theme))
        self.tiles = Tiles(self)
        self.tiles.arrived.connect(self.update)
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._advance)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(self.tr("Map"))
        self.setMinimumSize(320, 200)
        self._add_buttons()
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

    def use_tool(self, tool: MouseTool | None) -> None:
        """Let a tool draw over the map and, if it wants, take the mouse."""
        self.tool = tool
        takes = self._on_spot is not None or (tool is not None and tool.takes_mouse)
        self.setCursor(Qt.CursorShape.CrossCursor if takes else Qt.CursorShape.ArrowCursor)
        self.update()

    def ask_for_spot(self, answer: Callable[[Point, Stop | None], None] | None) -> None:
        """Hand each click to `answer`, with the stop under it, until None is given."""
        self._on_spot = answer
        if answer:
            self.setFocus()
        self.use_tool(self.tool)

    def point_at(self, place: Place) -> None:
        """Ring a place."""
        self.picture.pointed = place
        self._plan.invalidate()
        self._timer.start()

    def look_at(self, place: Place) -> None:
        """Ring a place, and bring it to the centre, near enough to see its street."""
        self.point_at(place)
        view = self.view
        if place.position:
            x, y = to_world(np.array([place.position], np.float64), self.scene.geographic)[
                0
            ].tolist()
            view = replace(
                view, x=x, y=y, scale=max(view.scale, _STREET_SCALE * self.scene.geographic)
            )
        self._move_to(view)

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

    def _add_buttons(self) -> None:
        layout = QVBoxLayout(self)
        layout.setSpacing(2)
        for text, tip, action in (
            ("+", self.tr("Zoom in"), lambda: self.zoom(1)),
            ("−", self.tr("Zoom out"), lambda: self.zoom(-1)),
            (self.tr("Fit"), self.tr("Show everything"), self.fit),
        ):
            button = tool_button(text, tip)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.setFixedSize(32, 26)
            button.clicked.connect(action)
            layout.addWidget(button, alignment=Qt.AlignmentFlag.AlignRight)
        layout.addStretch()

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

    def pick(self, at: QPointF) -> None:
        """Select what is at a pixel, or answer the question for a spot."""
        stop, view = self.scene.stop_near(self.view, at.x(), at.y()), self.view
        if self._on_spot:
            there = view.panned(view.width / 2 - at.x(), view.height / 2 - at.y())
            self._on_spot(from_world(there.x, there.y, self.scene.geographic), stop)
        elif stop:
            self._document.select(Selection(self.scene.route_of.get(stop.id), stop.id))
        else:
            self._document.select(Selection(self.scene.route_near(self.view, at.x(), at.y())))

    def _describe(self, stop: Stop) -> str:
        lines = [
            f"<b>{html.escape(stop.label)}</b>",
            worded(counted(stop.children, "child", "children")),
        ]
        result = self.scene.result
        for route in result.routes if result else ():
            for visit in (visit for visit in route.stops if visit.stop.id == stop.id):
                when = "" if visit.time is None else f" at {format_clock(visit.time)}"
                regret = format_amount(visit.regret, visit.time is not None, math.ceil)
                lines.append(html.escape(worded(f"Bus {route.bus.name}{when}, regret {regret}")))
        return f"<p style='white-space: pre'>{'<br>'.join(lines)}</p>"

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._theme.land))
            if self.scene.is_empty:
                text = self.tr("Open your stops or pupils to begin.")
                if any(
                    p.address
                    for p in (*self._document.project.places, *self._document.project.pupils)
                ):
                    text = self.tr("Open a map under Roads, so that the addresses can be found.")
                elif self._document.project.places:
                    text = self.tr("These stops have no coordinates, so there is no map.")
                elif self.tool:
                    text = self.tr("Click to place the school. Then drag from it to add a stop.")
                painter.setPen(QColor(self._theme.faint_ink))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self.hint or text)
                return
            painter.scale(self._magnified, self._magnified)
            self._ground.paint(painter, self.view)
            if has_tiles := self.tiles.source.on and self.scene.geographic:
                self.tiles.draw(painter, self.view, 0.4 if is_dark(self) else 0.75)
            self._plan.paint(painter, self.view)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for tool in filter(None, (self.tool, self.grabber)):
                tool.paint(painter, self._theme)
            draw_furniture(
                painter, self.view, self._theme, self.scene, self.tiles.source.credit * has_tiles
            )
            if self.hasFocus() and self._is_keyed:
                draw_sight(painter, self.view, self._theme)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._follows:
            self.fit()
        else:
            self._move_to(replace(self.view, width=self._room[0], height=self._room[1]))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            stop = self.scene.stop_near(
                self.view, *(n / self._magnified for n in (event.x(), event.y()))
            )
            QToolTip.showText(event.globalPos(), self._describe(stop) if stop else "", self)
            return True
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.DevicePixelRatioChange):
            self._ground.invalidate()
            self._plan.invalidate()
            self._timer.start()
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(event.angleDelta().y() / 180, event.position() / self._magnified)

    def _tool_for(self, event: QMouseEvent) -> MouseTool | None:
        """A tool gets the left button. The others always drag the map."""
        left = Qt.MouseButton.LeftButton in event.buttons() | event.button()
        if left and self.tool and self.tool.takes_mouse:
            return self.tool
        grabber, is_press = self.grabber, event.type() == QEvent.Type.MouseButtonPress
        if left and grabber and not self._on_spot:
            holds = (
                grabber.grabs(event.position() / self._magnified)
                if is_press
                else grabber.start is not None
            )
            return grabber if holds else None
        return None

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._is_keyed = event.reason() in _BY_KEY
        super().focusInEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at, self._is_keyed = event.position() / self._magnified, False
        if tool := self._tool_for(event):
            self._follows = False
            tool.press(at, bool(event.modifiers() & _ADDING))
        elif (
            event.button() == Qt.MouseButton.RightButton
            and self.grabber
            and not (self._on_spot or (self.tool and self.tool.takes_mouse))
        ):
            self.pick(at)
        else:
            self._pressed, self._dragged = at, False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.position() / self._magnified
        if self._pressed is None:
            if tool := self._tool_for(event) or self.tool:
                tool.move(at)
                self.update()
        elif self._dragged or (at - self._pressed).manhattanLength() >= _DRAG_FROM:
            step, self._pressed, self._dragged = at - self._pressed, at, True
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self._move_to(self.view.panned(step.x(), step.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        at = event.position() / self._magnified
        if self._pressed is None:
            if (tool := self._tool_for(event)) and tool.start is not None:
                tool.release(at, bool(event.modifiers() & _ADDING))
        elif not self._dragged and event.button() == Qt.MouseButton.LeftButton:
            self.pick(at)
        self._pressed = None
        self.use_tool(self.tool)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._tool_for(event):
            self.mousePressEvent(event)
        else:
            self.zoom(2, event.position() / self._magnified)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, self._is_keyed = Qt.Key(event.key()), True
        if key in _PAN_KEYS:
            step = 0.1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self._move_to(self.view.panned(*(step * pixels for pixels in _PAN_KEYS[key])))
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self.zoom(-1 if key == Qt.Key.Key_Minus else 1)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.pick(self.view.rect.center())
        elif key == Qt.Key.Key_Home:
            self.fit()
        else:
            super().keyPressEvent(event)

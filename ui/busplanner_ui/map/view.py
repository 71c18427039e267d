"""What mouse and keyboard do on the map."""

import html
import math
from collections.abc import Callable
from typing import Protocol

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import (
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QVBoxLayout

from busplanner.model.places import Point, Stop
from busplanner.model.units import counted, format_amount, format_clock
from busplanner_ui.document import Document
from busplanner_ui.language import worded
from busplanner_ui.look import tool_button
from busplanner_ui.map.canvas import MapCanvas
from busplanner_ui.map.furniture import draw_sight
from busplanner_ui.map.scene import Selection
from busplanner_ui.map.style import Theme
from busplanner_ui.map.viewport import from_world

_DRAG_FROM = 4
_PAN_KEYS = {
    Qt.Key.Key_Left: (80, 0),
    Qt.Key.Key_Right: (-80, 0),
    Qt.Key.Key_Up: (0, 80),
    Qt.Key.Key_Down: (0, -80),
}
_BY_KEY = (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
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


class MapView(MapCanvas):
    """Pans, zooms and picks, or hands the mouse to a tool."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.tool: MouseTool | None = None
        self.grabber: Grabber | None = None
        self._on_spot: Callable[[Point, Stop | None], None] | None = None
        self._pressed: QPointF | None = None
        self._dragged = self._is_keyed = False
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(self.tr("Map"))
        self._add_buttons()

    def _paint_over(self, painter: QPainter) -> None:
        for tool in filter(None, (self.tool, self.grabber)):
            tool.paint(painter, self._theme)
        if self.hasFocus() and self._is_keyed:
            draw_sight(painter, self.view, self._theme)

    def use_tool(self, tool: MouseTool | None) -> None:
        """Let a tool draw over the map and, if it wants, take the mouse."""
        self.tool = tool
        takes = self._on_spot is not None or (tool is not None and tool.takes_mouse)
        self.setCursor(Qt.CursorShape.CrossCursor if takes else Qt.CursorShape.ArrowCursor)
        self.update()

    def ask_for_spot(self, answer: Callable[[Point, Stop | None], None] | None) -> None:
        """Hand each click to `answer`, with the stop under it, until None is given."""
        self._on_spot = answer
        self.use_tool(self.tool)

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

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            stop = self.scene.stop_near(
                self.view, *(n / self._magnified for n in (event.x(), event.y()))
            )
            QToolTip.showText(event.globalPos(), self._describe(stop) if stop else "", self)
            return True
        if event.type() == QEvent.Type.DevicePixelRatioChange:
            self._redraw()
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

    def take_focus(self, with_sight: bool = True) -> None:
        """Take the keyboard, and show where it clicks or not, even if the map had it already."""
        self.setFocus()
        self._is_keyed = with_sight
        self.update()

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
            if self.tool and self.tool.takes_mouse:
                self._follows = False
                adding = bool(event.modifiers() & _ADDING)
                self.tool.press(self.view.rect.center(), adding)
                self.tool.release(self.view.rect.center(), adding)
            else:
                self.pick(self.view.rect.center())
        elif key == Qt.Key.Key_Home:
            self.fit()
        else:
            super().keyPressEvent(event)

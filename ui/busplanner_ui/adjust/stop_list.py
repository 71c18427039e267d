"""The stops of the selected route in driving order, or those that no bus takes."""

from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QListWidget, QListWidgetItem

from busplanner.model.units import format_clock
from busplanner_ui.adjust.actions import Adjusting
from busplanner_ui.document import Document
from busplanner_ui.language import worded
from busplanner_ui.look import FAULTY, tip
from busplanner_ui.map.scene import Selection
from busplanner_ui.panels.table_view import TableView

_ID = Qt.ItemDataRole.UserRole


class StopList(QListWidget):
    """A stop is dragged to another position here, or onto a bus in the table of `routes`."""

    def __init__(self, document: Document, adjusting: Adjusting, routes: TableView) -> None:
        super().__init__()
        self._document, self._adjusting, self._routes = document, adjusting, routes
        self._listed: object = None
        self._pressed: QPoint | None = None
        self._gap: int | None = None
        self.setAccessibleName(self.tr("Stops of the route"))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.currentRowChanged.connect(self._lead)
        document.shown_changed.connect(self._refresh)
        document.selection_changed.connect(self._refresh)

    def _refresh(self) -> None:
        shown, selection = self._document.shown, self._document.selection
        with QSignalBlocker(self):
            if self._listed != (shown, selection.route):
                self._listed, scrolled = (shown, selection.route), self.verticalScrollBar().value()
                self.clear()
                self._fill()
                self.verticalScrollBar().setValue(scrolled)
            rows = (k for k in range(self.count()) if self.item(k).data(_ID) == selection.stop)
            self.setCurrentRow(next(rows, -1))
        self.setVisible(self.count() > 0)

    def _fill(self) -> None:
        shown, number = self._document.shown, self._document.selection.route
        if shown is None or shown.passing:
            return
        faults = {v.stop: v.message for v in shown.result.violations}
        pins = dict(self._document.project.rules.pins)
        lines = [(stop, self.tr("No bus:"), stop.children) for stop in shown.result.unserved]
        if number is not None:
            visits = shown.result.routes[number].stops
            lines = [
                (v.stop, "" if v.time is None else format_clock(v.time), v.children) for v in visits
            ]
        for stop, time, children in lines:
            pinned = self.tr(", pinned") if stop.id in pins else ""
            item = QListWidgetItem(f"{time}  ({children}{pinned})  {stop.title}".strip(), self)
            item.setData(_ID, stop.id)
            item.setToolTip(
                tip(worded(faults.get(stop.id, "")) or self.tr("Drag it up or down, or onto a bus"))
            )
            if stop.id in faults:
                item.setBackground(FAULTY)

    def _lead(self, row: int) -> None:
        if row >= 0:
            self._document.select(
                Selection(self._document.selection.route, self.item(row).data(_ID))
            )

    def _bus_under(self, event: QMouseEvent) -> str | None:
        view = self._routes.viewport()
        at = view.mapFromGlobal(self.viewport().mapToGlobal(event.position().toPoint()))
        index = self._routes.indexAt(at)
        return (
            self._routes.rows.rows[index.row()].route.bus.name
            if view.rect().contains(at) and index.isValid()
            else None
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        at = event.position().toPoint()
        self._pressed = (
            at if event.button() == Qt.MouseButton.LeftButton and self.itemAt(at) else None
        )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.position().toPoint()
        if (
            self._pressed is None
            or (at - self._pressed).manhattanLength() < QApplication.startDragDistance()
        ):
            return
        inside = self.viewport().rect().contains(at) and self._document.selection.route is not None
        middles = (self.visualItemRect(self.item(k)).center().y() for k in range(self.count()))
        self._gap = sum(y < at.y() for y in middles) if inside else None
        if self._gap is not None:
            self.scrollToItem(self.item(min(self._gap, self.count() - 1)))
            self.scrollToItem(self.item(max(self._gap - 1, 0)))
        takes = inside or self._bus_under(event)
        self.setCursor(Qt.CursorShape.DragMoveCursor if takes else Qt.CursorShape.ForbiddenCursor)
        self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gap, pressed, row = self._gap, self._pressed, self.currentRow()
        self._gap = self._pressed = None
        self.unsetCursor()
        self.viewport().update()
        if pressed is None or row < 0:
            return
        stop, route = self.item(row).data(_ID), self._adjusting.route
        if bus := self._bus_under(event):
            self._adjusting.move(stop, bus)
        elif gap is not None and route:
            self._adjusting.move(stop, route.bus, gap - (gap > row))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._gap is not None:
            box = self.visualItemRect(self.item(min(self._gap, self.count() - 1)))
            y = box.top() if self._gap < self.count() else box.bottom()
            with QPainter(self.viewport()) as painter:
                painter.fillRect(
                    0, y - 1, self.width(), 3, QColor(self.palette().highlight().color())
                )

"""The tabs of a district: its schools, and each vehicle's morning or afternoon."""

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QToolTip

from busplanner.model.places import School
from busplanner.model.result import Duty, Shift
from busplanner.model.units import counted, format_amount, format_clock
from busplanner.reports.tables import in_a_column
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.gantt import HEADING, ROW, Gantt
from busplanner_ui.language import tr, worded
from busplanner_ui.look import is_dark, tip
from busplanner_ui.map.scene import Selection
from busplanner_ui.map.style import DARK, LIGHT
from busplanner_ui.panels.listing import RecordTable

_STEPS = {
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Down: (1, 0),
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
}


class SchoolsTable(RecordTable[School]):
    """A row for each school. Activating one shows that school alone."""

    def __init__(self, document: Document, commands: Commands) -> None:
        super().__init__(tr("Schools"), figures_from=1)
        self._document = document
        self.setToolTip(self.tr("Double-click a school to see it alone, and to set its bell."))
        self.activated.connect(lambda index: commands.choose_school(self.records[index.row()].id))
        document.project_changed.connect(self._refresh)

    def _refresh(self) -> None:
        project, shown = self._document.project, self._document.shown
        if not project.is_district:
            return
        parts = {part.school.id: part for part in (shown.result.parts if shown else ())}
        children = dict.fromkeys((school.id for school in project.schools), 0)
        for stop in project.stops:
            children[stop.school or ""] += stop.children

        def amount(school: School, figure: str) -> str:
            part = parts.get(school.id)
            return in_a_column(getattr(part, figure), part.timed) if part else ""

        way = project.settings.direction
        self.fill(
            project.schools,
            {
                self.tr("School"): lambda school: school.title,
                self.tr("Bell"): lambda s: format_clock(s.bell(way).time) * project.timed,
                self.tr("Children"): lambda school: str(children[school.id]),
                self.tr("Trips"): lambda s: str(len(parts[s.id].routes)) if s.id in parts else "",
                self.tr("Longest ride"): lambda school: amount(school, "longest_ride"),
                self.tr("Worst regret"): lambda school: amount(school, "worst_regret"),
            },
        )


class VehiclesChart(QAbstractScrollArea):
    """A Gantt chart. A click or the arrow keys select a trip."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setAccessibleName(self.tr("Each vehicle's trips"))
        document.shown_changed.connect(self._refresh)
        document.selection_changed.connect(self._refresh)

    @property
    def _duties(self) -> tuple[Duty, ...]:
        return self._document.shown.result.duties if self._document.shown else ()

    @property
    def _rows(self) -> int:
        return max((self.viewport().height() - HEADING) // ROW, 1)

    def _in_view(self) -> tuple[Gantt, tuple[Duty, ...]] | None:
        shown, top = self._document.shown, self.verticalScrollBar().value()
        if not (shown and self._duties):
            return None
        return Gantt(shown.result, self.viewport().width()), self._duties[
            top : top + self._rows + 1
        ]

    def _chosen(self) -> tuple[int, int] | None:
        route = self._document.selection.route
        places = ((row, k, s) for row, d in enumerate(self._duties) for k, s in enumerate(d.shifts))
        return next(((row, k) for row, k, shift in places if shift.route == route), None)

    def _refresh(self) -> None:
        bar = self.verticalScrollBar()
        bar.setRange(0, max(len(self._duties) - self._rows, 0))
        bar.setPageStep(self._rows)
        if chosen := self._chosen():
            bar.setValue(min(max(bar.value(), chosen[0] - self._rows + 1), chosen[0]))
        self.viewport().update()

    def _shift_at(self, at: QPointF) -> Shift | None:
        bars = view[0].bars(view[1]) if (view := self._in_view()) else ()
        return next((shift for shift, box in bars if box.adjusted(-2, -2, 2, 2).contains(at)), None)

    def _describe(self, shift: Shift) -> str:
        assert self._document.shown
        route = self._document.shown.result.routes[shift.route]
        text = self.tr("{0}, {1} to {2}: {3} at {4}.").format(
            route.school.title if route.school else "",
            format_clock(shift.begins),
            format_clock(shift.ends),
            worded(counted(route.children, "child", "children")),
            worded(counted(len(route.stops), "stop")),
        )
        if shift.slack is not None:
            drive, spare = (format_amount(time, True) for time in (shift.empty_drive, shift.slack))
            text += " " + self.tr("The empty drive takes {0}, with {1} to spare.").format(
                drive, spare
            )
        return tip(text)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if view := self._in_view():
                theme = DARK if is_dark(self) else LIGHT
                view[0].draw(painter, view[1], theme, format_clock, self._document.selection.route)
            else:
                text = self.tr("Press Solve to see each vehicle's trips.")
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, text)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        shift = self._shift_at(event.position())
        self._document.select(Selection(shift.route if shift else None))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._duties and (step := _STEPS.get(Qt.Key(event.key()))):
            row, k = self._chosen() or (-step[0], -step[1])
            shifts = self._duties[min(max(row + step[0], 0), len(self._duties) - 1)].shifts
            self._document.select(
                Selection(shifts[min(max(k + step[1], 0), len(shifts) - 1)].route)
            )
        else:
            super().keyPressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            shift = self._shift_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), self._describe(shift) if shift else "", self)
            return True
        return super().viewportEvent(event)

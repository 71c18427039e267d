"""The tab Pupils: the roster, with each child's stop, walk, buses and times."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from busplanner.model.globe import format_metres
from busplanner.model.pupils import Pupil
from busplanner.model.units import format_clock
from busplanner.publishing import partner_of
from busplanner_ui.document import Document
from busplanner_ui.map.scene import Selection
from busplanner_ui.panels.listing import RecordTable


class PupilsPanel(QWidget):
    """It lists the school that is being planned."""

    place_wanted = Signal(object)
    removal_wanted = Signal(object)
    looked_at = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._listed = document, object()
        self.table: RecordTable[Pupil] = RecordTable(self.tr("Pupils"))
        self.place = QPushButton(self.tr("Move the home"))
        self.place.setEnabled(False)
        self.place.clicked.connect(lambda: self.place_wanted.emit(self.table.picked[0]))
        self.remove = QPushButton(self.tr("Remove"))
        self.remove.setEnabled(False)
        self.remove.clicked.connect(lambda: self.removal_wanted.emit(self.table.picked[0]))
        column = QVBoxLayout()
        column.addWidget(self.place)
        column.addWidget(self.remove)
        column.addStretch()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 9, 0)
        layout.addWidget(self.table, 1)
        layout.addLayout(column)
        self.table.selectionModel().selectionChanged.connect(self._look)
        self.table.model().modelReset.connect(self._look)
        document.project_changed.connect(self._refresh)

    def _look(self) -> None:
        self.place.setEnabled(bool(picked := self.table.picked))
        self.remove.setEnabled(bool(picked))
        if picked:
            self._select_stop_of(picked[0])
            self.looked_at.emit(picked[0])

    def _select_stop_of(self, pupil: Pupil) -> None:
        shown = self._document.shown
        for number, route in enumerate(shown.result.routes if shown else ()):
            if any(pupil in visit.pupils for visit in route.stops):
                self._document.select(Selection(number, pupil.stop))

    def _needs(self, pupil: Pupil) -> str:
        needs = [self.tr("wheelchair")] * pupil.wheelchair + [self.tr("at the door")] * pupil.door
        return ", ".join(needs)

    def _refresh(self) -> None:
        project, school = self._document.project, self._document.project.settings.school
        if not self.isVisible() or self._listed == (
            listed := (project.pupils, project.stops, school, self._document.shown)
        ):
            return
        self._listed = listed
        journeys = self._journeys()
        stops = {stop.id: stop.title for stop in project.stops}
        self.table.fill(
            project.planned_pupils,
            {
                self.tr("Name"): lambda pupil: pupil.title,
                self.tr("Class"): lambda pupil: pupil.group,
                self.tr("Address"): lambda pupil: pupil.address,
                self.tr("Stop"): lambda pupil: stops.get(pupil.stop or "", self.tr("(none)")),
                self.tr("Walk"): lambda pupil: format_metres(pupil.walk) if pupil.walk else "",
                self.tr("Needs"): self._needs,
                self.tr("Morning"): lambda pupil: journeys.get((pupil.id, "am"), ""),
                self.tr("Afternoon"): lambda pupil: journeys.get((pupil.id, "pm"), ""),
            },
        )

    def _journeys(self) -> dict[tuple[str, str], str]:
        """Each pupil's bus and time, by the plan on show and the other direction's."""
        if (version := self._document.version) is None:
            return {}
        return {
            (pupil.id, result.plan.settings.direction): self.tr("Bus {0}, {1}").format(
                route.bus.name, format_clock(visit.time or 0)
            )
            for result in filter(None, (version.result, partner_of(*version)))
            for route in result.routes
            for visit in route.stops
            for pupil in visit.pupils
        }

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

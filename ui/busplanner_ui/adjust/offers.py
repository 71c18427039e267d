"""A choice between a few ways to change the plan, each with what it means for the children."""

import math
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from busplanner import planning
from busplanner.adjusting.edits import Version
from busplanner.model.globe import format_metres
from busplanner.model.pupils import Pupil
from busplanner.model.units import format_amount, format_clock
from busplanner.reports.changes import changes, changes_summary
from busplanner_ui.document import Contents, Document
from busplanner_ui.language import worded
from busplanner_ui.look import fault_label
from busplanner_ui.map.scene import Selection
from busplanner_ui.map.view import MapView
from busplanner_ui.panels.form_dialog import FormDialog
from busplanner_ui.panels.listing import RecordTable


class Offer(NamedTuple):
    """The project as it would be, the stop that it is about, and its row of the table."""

    contents: Contents
    stop: str | None
    cells: dict[str, str]
    warning: str


class OffersDialog(FormDialog):
    """The first offer is the best. `chosen` gives the contents, and the stop to select."""

    chosen = Signal(object, object)

    def __init__(
        self,
        parent: QWidget,
        title: str,
        document: Document,
        found: list[Contents],
        about: Callable[[Version], str | Pupil] | None,
    ) -> None:
        super().__init__(parent, title)
        assert document.shown
        self._before, self._preview = planning.stamped(document.shown.result), Document()
        self._document = document
        offers = [self._offer(contents, about) for contents in found]
        self.table: RecordTable[Offer] = RecordTable(title)
        self.table.setFixedHeight((len(offers) + 2) * (self.fontMetrics().height() + 8))
        titles = dict.fromkeys(title for offer in offers for title in offer.cells)
        self.table.fill(offers, {title: _cell(title) for title in titles})
        self.map, self.warning = MapView(self._preview), fault_label()
        room = QHBoxLayout()
        room.addWidget(self.map)
        self.form.addRow(self.table)
        self.form.addRow(self.warning)
        self.form.addRow(room)
        self.ok.setText(self.tr("Take this one"))
        self.table.selectionModel().selectionChanged.connect(self._show)
        self.table.doubleClicked.connect(self.accept)
        self.resize(
            self.screen().availableSize().boundedTo(self.size().expandedTo(parent.size() * 0.8))
        )
        self.table.selectRow(0)

    def _offer(self, contents: Contents, about: Callable[[Version], str | Pupil] | None) -> Offer:
        assert contents.shown and contents.times
        result, cells = contents.shown.result, {}
        subject = about(Version(contents.project, contents.times, result)) if about else None
        stop = subject.stop if isinstance(subject, Pupil) else subject

        def amount(value: float) -> str:
            return format_amount(value, result.timed, math.ceil)

        for route in result.routes:
            for place, visit in enumerate(route.stops, 1):
                if visit.stop.id == stop and (
                    not isinstance(subject, Pupil) or subject in visit.pupils
                ):
                    walk = subject.walk if isinstance(subject, Pupil) else None
                    cells = {
                        self.tr("Bus"): route.bus.name,
                        self.tr("Stop"): f"{place}. {visit.stop.title}",
                        self.tr("Walk"): format_metres(walk) if walk else "",
                        self.tr("Time"): "" if visit.time is None else format_clock(visit.time),
                        self.tr("Regret"): amount(visit.regret),
                        self.tr("Worst on the bus"): amount(route.worst_regret),
                    }
        cells[self.tr("Worst of all")] = amount(result.worst_regret)
        known = {(v.kind, v.bus, v.stop) for v in self._before.violations}
        broken = [v.message for v in result.violations if (v.kind, v.bus, v.stop) not in known]
        cells[self.tr("Broken rules")] = str(len(broken) or "")
        if result.timed:
            found = [change for change in changes(self._before.plan, result) if change.before]
            cells[self.tr("For the others")] = worded(changes_summary(found).capitalize())
        if changes_nothing(self._document, contents):
            cells[self.tr("For the others")] = self.tr("This is where it is now")
        return Offer(contents, stop, cells, worded(" ".join(broken[:3])))

    def _show(self) -> None:
        for offer in self.table.picked:
            self._preview.selection = Selection(None, offer.stop)
            self._preview.open(offer.contents)
            if offer.stop and self.isVisible():
                self.map.zoom_to_selection()
            self.warning.setText(offer.warning)
            self.warning.setVisible(bool(offer.warning))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        QTimer.singleShot(0, self, self._show)

    def apply(self) -> None:
        for offer in self.table.picked:
            self.chosen.emit(offer.contents, offer.stop)


def changes_nothing(document: Document, offer: Contents) -> bool:
    """Whether an offer has the very stops, children and routes that are on show."""
    now, then = document.project, offer.project
    same_routes = (
        document.plan and offer.shown and document.plan.routes == offer.shown.result.plan.routes
    )
    return bool(same_routes) and (now.stops, now.pupils) == (then.stops, then.pupils)


def _cell(title: str) -> Callable[[Offer], str]:
    return lambda offer: offer.cells.get(title, "")

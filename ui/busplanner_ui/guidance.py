"""Telling the user what is in the way, and offering what helps."""

import logging
import traceback

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QMessageBox

from busplanner.errors import BusplannerError, ImpossibleError, InputError
from busplanner.model.findings import Finding, refuse
from busplanner.model.places import Place, Point
from busplanner.review.fixes import placed
from busplanner_ui.adjust.actions import Adjusting
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.language import worded
from busplanner_ui.look import for_window
from busplanner_ui.map.view import MapView
from busplanner_ui.panels.details import DetailsPanel
from busplanner_ui.panels.headline import Notice
from busplanner_ui.panels.steps import StepsPanel
from busplanner_ui.recovery import Autosave


class Guidance(QObject):
    """It speaks through the notice above the map."""

    def __init__(
        self,
        document: Document,
        commands: Commands,
        notice: Notice,
        map_: MapView,
        steps: StepsPanel,
        details: DetailsPanel,
        adjusting: Adjusting,
        autosave: Autosave,
    ) -> None:
        super().__init__(notice)
        self._document, self._commands, self._notice = document, commands, notice
        self._map, self._steps, self._details = map_, steps, details
        self._adjusting, self._autosave, self._stale = adjusting, autosave, False
        self._told: tuple[Finding, ...] = ()
        for panel in (details.checks, details.pupils):
            panel.place_wanted.connect(self.ask_where)
            panel.removal_wanted.connect(lambda pupil: adjusting.remove_child(None, pupil))
            panel.looked_at.connect(map_.look_at)
        document.project_changed.connect(self._tell_findings)
        document.project_changed.connect(self._tell_staleness)
        notice.closed.connect(lambda: map_.ask_for_spot(None))

    def report(self, error: BaseException) -> None:
        """Tell the user what went wrong. The project stays as it is."""
        if not isinstance(error, BusplannerError):
            self._confess(error)
            return
        self._notice.say(for_window(str(error)))
        self._document.flag(error.stops)
        if isinstance(error, ImpossibleError) and "wheelchair place" in str(error):
            self._notice.offer(self.tr("Enter wheelchair places…"), self._steps.buses.edit_fleet)
        elif isinstance(error, ImpossibleError) and self._document.project.settings.max_ride:
            self._offer_exemption(error.stops)
        elif str(error) == self._refusal() and (remedy := self._details.checks.remedy()):
            self._notice.offer(*remedy)

    def _confess(self, error: BaseException) -> None:
        """One dialog at a time, since a fault in painting comes again and again."""
        logging.getLogger(__name__).error("Unexpected error", exc_info=error)
        self._autosave.write()
        window = self._notice.window()
        if any(box.isVisible() for box in window.findChildren(QMessageBox)):
            return
        text = self.tr("busplanner ran into a fault of its own. Your project is as it was.")
        box = QMessageBox(QMessageBox.Icon.Critical, self.tr("Unexpected error"), "", parent=window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(f"{text}\n\n{type(error).__name__}: {error!s:.300}")
        box.setDetailedText("".join(traceback.format_exception(error)))
        box.setStandardButtons(QMessageBox.StandardButton.Close)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()

    def _tell_staleness(self) -> None:
        version = self._document.version
        stale = bool(version and version.result.out_of_date)
        if stale and not self._stale and self._notice.isHidden():
            text = self.tr("Stops, children or roads have changed since this plan was made.")
            self._notice.say(text, alarm=False)
            self._notice.offer(self.tr("Bring it up to date"), self._adjusting.bring_up_to_date)
        elif self._stale and not stale:
            self._notice.hide()
        self._stale = stale

    def ask_where(self, place: Place) -> None:
        """Let the next click on the map place a stop, a school or a home."""

        def put(spot: Point, _: object) -> None:
            self._notice.hide()
            self._commands.change(lambda project: placed(project, place, spot))

        who = f"{place.label}, {place.address}" if place.address else place.label
        self._notice.say(self.tr("Click the map to place {0}.").format(who), alarm=False)
        self._notice.offer(self.tr("Cancel"), self._notice.hide)
        self._map.ask_for_spot(put)
        self._map.go_to_town_of("" if place.position else place.address)
        self._map.setFocus()

    def _refusal(self) -> str:
        try:
            refuse(self._document.findings, self._document.project.settings.direction)
        except InputError as error:
            return str(error)
        return ""

    def _tell_findings(self) -> None:
        findings, told = self._document.findings, self._told
        self._told = findings
        if findings == told:
            return
        self._notice.hide()
        if not self._document.faults:
            return
        if {finding.line for finding in findings} - {finding.line for finding in told}:
            self._details.setCurrentWidget(self._details.checks)
        if remedy := self._details.checks.remedy():
            swapped = [worded(finding.line) for finding in findings if finding.kind == "swapped"]
            looks = self.tr("Latitude and longitude look swapped: {0}.").format(
                "; ".join(swapped[:5])
            )
            stuck = self.tr(
                "No bus can serve some stops. They are ringed, and listed under Checks."
            )
            self._notice.say(looks if swapped else stuck)
            self._notice.offer(*remedy)

    def _offer_exemption(self, ids: tuple[str, ...]) -> None:
        def exempt() -> None:
            self._document.edit(self._document.project.with_exempt(ids))
            self._steps.solve_or_stop()

        if any(stop.id in ids and not stop.exempt for stop in self._document.project.stops):
            self._notice.offer(self.tr("Exempt them and solve"), exempt)

"""The step Buses."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QPushButton

from busplanner.formats.tables.cells import parse_count
from busplanner.model.fleet import Fleet
from busplanner.model.project import Project
from busplanner.reports.summary import fleet_summary
from busplanner_ui.adjust.fleet import FleetDialog
from busplanner_ui.document import Document
from busplanner_ui.language import tr, worded
from busplanner_ui.look import plain_label
from busplanner_ui.panels.fields import Field
from busplanner_ui.panels.step import Choice, Step


class BusesStep(Step):
    """The fleet, as a list of seats or as a number of identical buses."""

    def __init__(self, document: Document, choose_file: Callable[[], None]) -> None:
        super().__init__(document, tr("3  Buses"))
        self.kind = Choice(self.tr("Kind of fleet"))
        kinds = {"listed": self.tr("Seats of each bus"), "same": self.tr("Identical buses")}
        self.kind.offer(kinds, "listed")
        self.kind.activated.connect(self._switch)
        self.open_button = QPushButton(self.tr("Open…"))
        self.open_button.setToolTip(self.tr("A table of buses and their seats"))
        self.open_button.clicked.connect(choose_file)
        self.edit_button = QPushButton(self.tr("Names and drivers…"))
        self.edit_button.clicked.connect(self.edit_fleet)
        self.form.addRow(self.kind)
        self.seat_list = self.add_field(
            self.tr("Seats"),
            Field(document, _read_list, _write_list, self.tr("like 47, 22, 45 or 8x70")),
            self.tr("The seats of each bus. 8x70 means eight buses of 70 seats."),
            wide=True,
        )
        self.count = self.add_field(
            self.tr("Buses"),
            Field(document, _read_count, _write_count, self.tr("as many as needed")),
            self.tr("How many buses there are"),
        )
        self.seats = self.add_field(
            self.tr("Seats each"),
            Field(document, _read_seats, _write_seats, self.tr("no limit")),
            self.tr("How many children a bus holds"),
        )
        self.reuse = QCheckBox(self.tr("A bus may serve several schools"))
        self.reuse.setToolTip(self.tr("Chain trips across bell times, onto the fewest buses"))
        self.reuse.clicked.connect(self._reuse)
        self.form.addRow(self.reuse)
        self.summary = plain_label()
        buttons = QHBoxLayout()
        buttons.addWidget(self.edit_button, 1)
        buttons.addWidget(self.open_button)
        self.form.addRow(self.summary)
        self.form.addRow(buttons)
        document.opened.connect(self._choose_kind)

    def edit_fleet(self) -> None:
        """Ask for each bus's name, seats, wheelchair places and driver."""
        FleetDialog(self, self.document).open()

    def refresh(self) -> None:
        fleet = self.document.project.settings.fleet
        if not _is_listed(fleet) or len({bus.seats for bus in fleet.buses}) > 1:
            self._choose_kind()
        listed = self.kind.currentData() == "listed"
        self.show_field(self.seat_list, listed)
        self.show_field(self.count, not listed)
        self.show_field(self.seats, not listed)
        project = self.document.project
        children = sum(stop.children for stop in project.planned_stops)
        self.form.setRowVisible(self.reuse, project.is_district and project.timed)
        self.reuse.setChecked(project.settings.reuse_buses)
        prompt = self.tr("Enter the seats of your buses.")
        self.summary.setText(
            prompt if listed and not fleet.buses else worded(fleet_summary(fleet, children))
        )

    def _reuse(self, on: bool) -> None:
        """Reuse has one goal, the fewest buses."""
        self.change(reuse_buses=on, **({"problem": "sbp"} if on else {}))

    def _choose_kind(self) -> None:
        project = self.document.project
        listed = _is_listed(project.settings.fleet) and (
            project.timed or project.settings.fleet.buses
        )
        self.kind.setCurrentIndex(self.kind.findData("listed" if listed else "same"))

    def _switch(self) -> None:
        """Make the fleet what the fields now on show say."""
        fleet = self.document.project.settings.fleet
        if self.kind.currentData() == "listed":
            self.change(fleet=fleet if _is_listed(fleet) else Fleet())
        else:
            self.change(
                fleet=Fleet.identical(len(fleet.buses) or None, fleet.largest).named_like(fleet)
            )


def _with_seats(project: Project, fleet: Fleet) -> Project:
    return project.with_settings(fleet=fleet.named_like(project.settings.fleet))


def _is_listed(fleet: Fleet) -> bool:
    return fleet == Fleet() or (bool(fleet.buses) and fleet.largest is not None)


def _read_list(project: Project) -> str:
    return project.settings.fleet.seat_list() if _is_listed(project.settings.fleet) else ""


def _write_list(project: Project, text: str) -> Project:
    return _with_seats(project, Fleet.parse(text) if text else Fleet())


def _read_count(project: Project) -> str:
    return str(len(project.settings.fleet.buses) or "")


def _write_count(project: Project, text: str) -> Project:
    count = parse_count(text, "The number of buses") if text else None
    return _with_seats(project, Fleet.identical(count, project.settings.fleet.largest))


def _read_seats(project: Project) -> str:
    return str(project.settings.fleet.largest or "")


def _write_seats(project: Project, text: str) -> Project:
    seats = parse_count(text, "The number of seats") if text else None
    count = len(project.settings.fleet.buses) or None
    return _with_seats(project, Fleet.identical(count, seats))

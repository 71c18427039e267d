"""The dialogs for the buses with their drivers, and for the depot."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from busplanner.adjusting.buses import with_fleet
from busplanner.errors import InputError
from busplanner.formats.tables.cells import parse_count
from busplanner.inputs import with_depot
from busplanner.model.fleet import Bus, Fleet
from busplanner.model.places import Place
from busplanner_ui.adjust.newcomers import SpotDialog
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.language import tr
from busplanner_ui.look import plain_label
from busplanner_ui.panels.form_dialog import FormDialog

_FORMER_NAME = Qt.ItemDataRole.UserRole


class FleetDialog(FormDialog):
    """A row for each bus. An open-ended fleet starts as the buses of the plan on show."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, tr("Buses and drivers"))
        self._document = document
        self.table = QTableWidget(0, 4)
        self.table.setAccessibleName(self.tr("Buses"))
        titles = [
            self.tr("Name"),
            self.tr("Seats"),
            self.tr("Wheelchair places"),
            self.tr("Driver"),
        ]
        self.table.setHorizontalHeaderLabels(titles)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.setTabKeyNavigation(False)
        self.add_button = QPushButton(self.tr("Add a bus"))
        self.remove_button = QPushButton(self.tr("Remove"))
        self.add_button.clicked.connect(self._add_another)
        self.remove_button.clicked.connect(lambda: self.table.removeRow(self.table.currentRow()))
        buttons = QHBoxLayout()
        for button in (self.add_button, self.remove_button):
            button.setAutoDefault(False)
            buttons.addWidget(button)
        buttons.addWidget(plain_label(self.tr("Wheelchair places come on top of the seats.")), 1)
        self.form.addRow(self.table)
        self.form.addRow(buttons)
        running = [route.bus for route in document.shown.result.routes] if document.shown else []
        for bus in document.project.settings.fleet.buses or running:
            self._add(bus, bus.name)
        self.resize(620, 480)

    def _add(self, bus: Bus, former: str | None) -> None:
        row = self.table.rowCount()
        self.table.insertRow(row)
        for column, value in enumerate((bus.name, bus.seats, bus.wheelchairs, bus.driver)):
            cell = QTableWidgetItem(str(value or ""))
            cell.setData(_FORMER_NAME, former)
            self.table.setItem(row, column, cell)

    def _add_another(self) -> None:
        names = {self._cell(row, 0).text() for row in range(self.table.rowCount())}
        fleet = self._document.project.settings.fleet
        self._add(Bus(next(fleet.free_names(names)), fleet.largest), None)
        self.table.setCurrentCell(self.table.rowCount() - 1, 1)

    def _cell(self, row: int, column: int) -> QTableWidgetItem:
        cell = self.table.item(row, column)
        assert cell
        return cell

    def apply(self) -> None:
        buses, renamed = [], {}
        for row in range(self.table.rowCount()):
            name, seats, places, driver = (self._cell(row, k).text().strip() for k in range(4))
            if not name:
                raise InputError(f"The bus in row {row + 1} needs a name.")
            size = parse_count(seats, f"The number of seats of {name}") if seats else None
            chairs = parse_count(places or "0", f"The number of wheelchair places of {name}")
            buses.append(Bus(name, size, chairs, driver))
            if former := self._cell(row, 0).data(_FORMER_NAME):
                renamed[former] = name
        self._document.edit(with_fleet(self._document.project, Fleet(tuple(buses)), renamed))


class DepotDialog(SpotDialog):
    """An empty place means that there is no depot."""

    def __init__(self, parent: QWidget, document: Document, commands: Commands) -> None:
        super().__init__(parent, tr("Depot"), document)
        self._commands, depot = commands, document.project.depot
        self.name.setText(depot.name if depot else self.tr("Depot"))
        if depot and depot.position:
            self.where.setText(depot.address or f"{depot.position.y:.6f}, {depot.position.x:.6f}")
            self.map.point_at(depot)
        about = self.tr(
            "It sets when each driver starts, and adds no regret. Leave it empty for none."
        )
        self.form.addRow(self.tr("Place"), self.where)
        self.form.addRow(plain_label(about))
        self.form.addRow(self.map)

    def apply(self) -> None:
        (position, address), project = self.spot(), replace(self.project, depot=None)
        if position or address:
            id_ = self.project.depot.id if self.project.depot else "depot"
            depot = Place(id=id_, name=self.name.text().strip(), position=position, address=address)
            project = with_depot(project, depot)
        self._commands.change(lambda _: project)

"""The steps Stops and Roads."""

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QHBoxLayout, QPushButton

from busplanner.model.network import StraightLines
from busplanner.model.units import counted
from busplanner.reports.summary import network_summary
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.look import plain_label
from busplanner_ui.panels.step import Choice, Step


class StopsStep(Step):
    """The stop list, and which of its schools to plan."""

    def __init__(self, document: Document, commands: Commands) -> None:
        super().__init__(document, QCoreApplication.translate("Step", "1  Stops"))
        self.summary = plain_label()
        self.school = Choice(self.tr("School"))
        self.school.activated.connect(lambda: commands.choose_school(self.school.currentData()))
        self.open_button = QPushButton(self.tr("Open stops…"))
        self.open_button.setToolTip(self.tr("A table of id, name, kind, lat, lon, children"))
        self.open_button.clicked.connect(commands.choose_stops)
        self.form.addRow(self.summary)
        self.form.addRow(self.tr("School"), self.school)
        self.form.addRow(self.open_button)

    def refresh(self) -> None:
        project, school = self.document.project, self.document.school
        self.form.setRowVisible(self.school, len(project.schools) > 1)
        if school is None:
            self.summary.setText(self.tr("A CSV table with id, name, kind, lat, lon, children."))
            return
        self.school.offer({each.id: each.title for each in project.schools}, school.id)
        stops = project.stops_of(school)
        children = counted(sum(stop.children for stop in stops), "child", "children")
        invented = self.tr(" (all invented)") if self.document.example else ""
        self.summary.setText(f"{counted(len(stops), 'stop')}, {children}{invented}")


class RoadsStep(Step):
    """Where the travel times come from."""

    def __init__(self, document: Document, commands: Commands) -> None:
        super().__init__(document, QCoreApplication.translate("Step", "2  Roads"))
        self.summary = plain_label()
        self.open_button = QPushButton(self.tr("Open map or matrix…"))
        self.open_button.setToolTip(
            self.tr("An OpenStreetMap extract (.pbf, .osm, .gz, .bz2), or a table of travel times")
        )
        self.open_button.clicked.connect(commands.choose_network)
        self.remove_button = QPushButton(self.tr("Remove"))
        self.remove_button.setToolTip(self.tr("Estimate the times from straight lines instead"))
        self.remove_button.clicked.connect(commands.use_straight_lines)
        buttons = QHBoxLayout()
        buttons.addWidget(self.open_button, 1)
        buttons.addWidget(self.remove_button)
        self.form.addRow(self.summary)
        self.form.addRow(buttons)

    def refresh(self) -> None:
        project = self.document.project
        self.remove_button.setVisible(not isinstance(project.network, StraightLines))
        text = network_summary(project)
        if isinstance(project.network, StraightLines) and not all(
            p.position for p in project.places
        ):
            text = self.tr("Some stops have no coordinates. Open a matrix of travel times.")
        self.summary.setText(text)

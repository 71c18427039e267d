"""The steps Stops and Roads."""

from PySide6.QtWidgets import QHBoxLayout, QPushButton

from busplanner.model.network import RoadMap, StraightLines
from busplanner.model.units import counted
from busplanner.reports.summary import network_summary, pupils_summary
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.importing.actions import Importing
from busplanner_ui.language import tr, worded
from busplanner_ui.look import plain_label
from busplanner_ui.manual import show_manual
from busplanner_ui.panels.step import Choice, Step
from busplanner_ui.panels.walking import WalkingDialog


class StopsStep(Step):
    """The stops and pupils, and which school to plan."""

    def __init__(self, document: Document, commands: Commands, importing: Importing) -> None:
        super().__init__(document, tr("1  Stops"))
        self.summary = plain_label()
        self.school = Choice(self.tr("School"))
        self.school.activated.connect(
            lambda: commands.choose_school(self.school.currentData() or None)
        )
        self.open_button = QPushButton(self.tr("Open stops…"))
        self.open_button.setToolTip(
            self.tr("A spreadsheet, a file of points, or a map's bus stops")
        )
        self.open_button.clicked.connect(importing.choose_stops)
        self.pupils_button = QPushButton(self.tr("Open pupils…"))
        self.pupils_button.setToolTip(self.tr("A roster with addresses, coordinates or stops"))
        self.pupils_button.clicked.connect(importing.choose_pupils)
        self.walking_button = QPushButton(self.tr("Give pupils their stops…"))
        self.walking_button.clicked.connect(self.choose_walking)
        self._commands = commands
        buttons = QHBoxLayout()
        buttons.addWidget(self.open_button)
        buttons.addWidget(self.pupils_button)
        self.form.addRow(self.summary)
        self.form.addRow(self.tr("School"), self.school)
        self.form.addRow(buttons)
        self.form.addRow(self.walking_button)

    def choose_walking(self) -> None:
        """Ask how pupils are to get their stops."""
        WalkingDialog(self, self.document.project, self._commands).open()

    def refresh(self) -> None:
        project, school = self.document.project, self.document.school
        self.form.setRowVisible(self.school, len(project.schools) > 1)
        self.form.setRowVisible(
            self.walking_button, bool(project.pupils) and not self.document.awaits_roads
        )
        if school is None:
            self.summary.setText(self.tr("Open a spreadsheet of stops or of pupils."))
            return
        schools = {"": self.tr("All schools")} | {each.id: each.title for each in project.schools}
        self.school.offer(schools, "" if project.is_district else school.id)
        stops, pupils = project.planned_stops, project.planned_pupils
        children = counted(sum(stop.children for stop in stops), "child", "children")
        invented = self.tr(" (all invented)") if self.document.example else ""
        text = pupils_summary(pupils) if pupils else f"{counted(len(stops), 'stop')}, {children}"
        if pupils and self.document.awaits_roads:
            text = counted(len(pupils), "pupil")
        self.summary.setText(worded(text) + invented)


class RoadsStep(Step):
    """Where the travel times come from."""

    def __init__(self, document: Document, commands: Commands, importing: Importing) -> None:
        super().__init__(document, tr("2  Roads"))
        self.summary = plain_label()
        self.open_button = QPushButton(self.tr("Open map or times…"))
        self.open_button.setToolTip(
            self.tr("An OpenStreetMap extract (.pbf, .osm, .gz, .bz2), or a table of travel times")
        )
        self.open_button.clicked.connect(importing.choose_network)
        self.remove_button = QPushButton(self.tr("Remove"))
        self.remove_button.setToolTip(self.tr("Estimate the times from straight lines instead"))
        self.remove_button.clicked.connect(commands.use_straight_lines)
        buttons = QHBoxLayout()
        buttons.addWidget(self.open_button, 1)
        buttons.addWidget(self.remove_button)
        self.help = QPushButton(self.tr("Where do I get a map?"))
        self.help.clicked.connect(lambda: show_manual(self, "roads.md#getting-a-map"))
        self.form.addRow(self.summary)
        self.form.addRow(buttons)
        self.form.addRow(self.help)

    def refresh(self) -> None:
        project = self.document.project
        needs_map = isinstance(project.network, StraightLines) and project.geographic
        self.form.setRowVisible(self.help, needs_map)
        self.remove_button.setVisible(not isinstance(project.network, StraightLines))
        text = worded(network_summary(project))
        if self.document.awaits_roads:
            text = self.tr("Some stops have no coordinates. Open a table of travel times.")
            if any(p.address and not p.position for p in (*project.places, *project.pupils)):
                text = self.tr("Open a map, so that the addresses can be found.")
        if project.driving.pace != 1 and project.timed:
            text += self.tr("; drives take {0:g} times as long").format(project.driving.pace)
        if works := len(project.driving.roadworks) * isinstance(project.network, RoadMap):
            text += self.tr("; {0} closed or slowed").format(works)
        self.summary.setText(text)

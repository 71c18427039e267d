"""The dialog in which pupils are given their stops."""

from dataclasses import replace

from PySide6.QtWidgets import QLineEdit, QWidget

from busplanner.model.globe import parse_length
from busplanner.model.network import RoadMap
from busplanner.model.project import Project
from busplanner.model.pupils import Walking
from busplanner.pupils.assignment import can_make_stops
from busplanner_ui.commands import Commands
from busplanner_ui.language import tr
from busplanner_ui.look import plain_label
from busplanner_ui.panels.form_dialog import FormDialog
from busplanner_ui.panels.step import Choice


class WalkingDialog(FormDialog):
    """Accepting it chooses every pupil's stop anew."""

    def __init__(self, parent: QWidget, project: Project, commands: Commands) -> None:
        super().__init__(parent, tr("Give pupils their stops"))
        self._commands, rules = commands, project.walking
        self.method, self.beyond = Choice(self.tr("Pupils go to")), Choice(self.tr("No stop near"))
        methods = {
            "nearest": self.tr("The nearest stop"),
            "few": self.tr("As few stops as can be found"),
            "door": self.tr("No stop: the bus comes to each door"),
        }
        otherwise = {
            "propose": self.tr("Propose new stops"),
            "door": self.tr("Pick the child up at the door"),
            "leave": self.tr("List the child under Checks"),
        }
        can_make = can_make_stops(project)
        self.method.offer(methods, rules.method)
        self.beyond.offer(otherwise, rules.beyond if can_make else "leave")
        for choice in (self.method, self.beyond):
            choice.setMinimumContentsLength(32)
            choice.grey_out(() if can_make else ("door", "propose"))
        self.limit = QLineEdit(f"{rules.limit:.0f} m")
        form = self.form
        form.addRow(self.tr("Pupils go to"), self.method)
        form.addRow(self.tr("Longest walk"), self.limit)
        form.addRow(self.tr("With no stop near"), self.beyond)
        form.addRow(plain_label(self._remarks(project)))
        self.method.currentIndexChanged.connect(self._offer_walk)
        self._offer_walk()

    def _offer_walk(self) -> None:
        for field in (self.limit, self.beyond):
            field.setEnabled(self.method.currentData() != "door")

    def _remarks(self, project: Project) -> str:
        remarks = [self.tr("With no map, walks are measured in a straight line.")]
        if isinstance(project.network, RoadMap):
            remarks = [self.tr("Walks follow the map's streets and foot paths.")]
        elif any(pupil.walks for pupil in project.pupils):
            remarks = [self.tr("Walks are those that the file has measured.")]
        if any(p.walk_limit is not None or p.named_stop or p.door for p in project.pupils):
            remarks.append(self.tr("A pupil's own stop or limit in the roster comes first."))
        remarks.append(
            self.tr("For stops to choose from, open a stop list or the map with “Open stops”.")
        )
        return " ".join(remarks)

    def apply(self) -> None:
        walking = Walking(
            limit=parse_length(self.limit.text(), "m"),
            method=self.method.currentData(),
            beyond=self.beyond.currentData(),
        )
        self._commands.change(lambda project: replace(project, walking=walking), afresh=True)

"""The options that most plans leave alone."""

from PySide6.QtWidgets import QCheckBox

from busplanner.model.settings import Settings
from busplanner.model.units import format_exact
from busplanner_ui.document import Document
from busplanner_ui.panels.fields import duration_field, margin_field, number_field
from busplanner_ui.panels.step import Step


class MoreOptions(Step):
    """Further limits, the margin and the dwell times."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, "")
        self.max_stops = self.add_field(
            self.tr("Stops per route"),
            number_field(
                document, "max_stops", self.tr("The number of stops"), True, self.tr("any")
            ),
            self.tr("The most stops that one bus calls at"),
        )
        self.margin = self.add_field(
            self.tr("Margin to bell"),
            margin_field(document),
            self.tr("Buses arrive this long before the bell, or leave this long after it"),
        )
        self.turnaround = self.add_field(
            self.tr("Time at school"),
            duration_field(document, "turnaround", "min", self.tr("the margin")),
            self.tr("How long a bus stays at a school before it can go on to another"),
        )
        self.dwell = self.add_field(
            self.tr("Time per stop"),
            duration_field(document, "dwell", "s"),
            self.tr("The time that a bus loses by stopping"),
        )
        self.dwell_per_child = self.add_field(
            self.tr("Time per child"),
            duration_field(document, "dwell_per_child", "s"),
            self.tr("The time that each child takes to get on or off"),
        )
        self.dwell_per_wheelchair = self.add_field(
            self.tr("Per wheelchair"),
            duration_field(document, "dwell_per_wheelchair", "min"),
            self.tr("The further time that a child in a wheelchair takes"),
        )
        self.split = QCheckBox(self.tr("Several buses may share a stop"))
        self.split.clicked.connect(lambda checked: self.change(split_stops=checked))
        self.form.addRow(self.split)

    def refresh(self) -> None:
        project = self.document.project
        usual = (*Settings().dwell_times(project.timed), Settings().wheelchair_dwell(project.timed))
        fields = (self.dwell, self.dwell_per_child, self.dwell_per_wheelchair)
        for field, value in zip(fields, usual, strict=True):
            field.setPlaceholderText(format_exact(value, project.timed))
        self.show_field(self.margin, project.timed)
        self.show_field(self.turnaround, project.is_district and project.settings.reuse_buses)
        self.split.setChecked(project.settings.split_stops)

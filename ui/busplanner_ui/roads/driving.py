"""The dialog for the buses' speeds, size and manners."""

from dataclasses import replace

from PySide6.QtWidgets import (
    QCheckBox,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QGridLayout,
    QGroupBox,
    QHBoxLayout,
    QLabel,
    QVBoxLayout,
    QWidget,
)

from busplanner.model.driving import DELAYS, ROAD_CLASSES, TOWN, Driving
from busplanner.model.network import RoadMap, StraightLines
from busplanner.model.project import Project
from busplanner_ui.commands import Commands
from busplanner_ui.language import tr
from busplanner_ui.look import plain_label
from busplanner_ui.panels.form_dialog import FormDialog
from busplanner_ui.panels.step import Choice

_USUAL_SPEEDS = {
    name + ending: speed
    for name, (_, country, town) in ROAD_CLASSES.items()
    for ending, speed in (("", country), (TOWN, town))
}


class DrivingDialog(FormDialog):
    """A matrix has only a pace, and straight lines a speed too. The rest needs a map."""

    def __init__(self, parent: QWidget, project: Project, commands: Commands) -> None:
        super().__init__(parent, tr("Speeds and the bus"))
        self._commands, self._network = commands, project.network
        self.pace = _box(self.tr("Pace"), 0.2, 5, 3, " ×", 0.05)
        self.straight = _box(self.tr("Speed"), 1, 300, 0, " km/h")
        self.speeds = {name: _box(name, 1, 150, 0, "") for name in _USUAL_SPEEDS}
        self.delays = {name: _box(name, 0, 3600, 0, " s") for name in DELAYS}
        self.sizes = {
            "height": _box(self.tr("Height"), 1, 6, 2, " m", 0.1),
            "width": _box(self.tr("Width"), 1, 4, 2, " m", 0.05),
            "weight": _box(self.tr("Weight"), 1, 60, 1, " t"),
        }
        self.u_turns = QCheckBox(self.tr("Buses may turn round at a stop"))
        self.door = Choice(self.tr("Children board"))
        self.form.addRow(self.tr("Every drive takes"), self.pace)
        if isinstance(self._network, RoadMap):
            groups, right = QHBoxLayout(), QVBoxLayout()
            groups.addWidget(self._speed_group())
            right.addWidget(self._delay_group())
            right.addWidget(self._bus_group())
            groups.addLayout(right)
            self.form.addRow(groups)
            if self._network.signs is None:
                text = self.tr(
                    "This map has its own speeds. Only a changed one for the country counts."
                )
                self.form.addRow(plain_label(text))
        else:
            if isinstance(self._network, StraightLines) and project.geographic:
                self.form.addRow(self.tr("Speed"), self.straight)
            self.form.addRow(
                plain_label(self.tr("With a map, each kind of road has its own speed."))
            )
        self.straight.setValue(getattr(self._network, "km_per_hour", 1))
        usual = self.buttons.addButton(QDialogButtonBox.StandardButton.RestoreDefaults)
        usual.clicked.connect(lambda: self._show(Driving()))
        self._show(project.driving)

    def _speed_group(self) -> QGroupBox:
        group = QGroupBox(self.tr("km/h between junctions"))
        grid = QGridLayout(group)
        grid.addWidget(QLabel(self.tr("Country")), 0, 1)
        grid.addWidget(QLabel(self.tr("Town")), 0, 2)
        for row, (name, each) in enumerate(ROAD_CLASSES.items(), 1):
            grid.addWidget(QLabel(self.tr(each.caption)), row, 0)
            for column, (ending, where) in enumerate(
                (("", self.tr("Country")), (TOWN, self.tr("Town"))), 1
            ):
                self.speeds[name + ending].setAccessibleName(f"{self.tr(each.caption)}, {where}")
                grid.addWidget(self.speeds[name + ending], row, column)
        return group

    def _delay_group(self) -> QGroupBox:
        group = QGroupBox(self.tr("Time lost"))
        form = QFormLayout(group)
        for name, (caption, _) in DELAYS.items():
            self.delays[name].setAccessibleName(self.tr(caption))
            form.addRow(self.tr(caption), self.delays[name])
        return group

    def _bus_group(self) -> QGroupBox:
        group = QGroupBox(self.tr("The largest bus"))
        form = QFormLayout(group)
        for box in self.sizes.values():
            form.addRow(box.accessibleName(), box)
        self.door.setMinimumContentsLength(24)
        form.addRow(self.tr("Children board"), self.door)
        form.addRow(self.u_turns)
        return group

    def _show(self, driving: Driving) -> None:
        self.pace.setValue(driving.pace)
        for name, speed in (_USUAL_SPEEDS | dict(driving.speeds)).items():
            self.speeds[name].setValue(speed)
        for name, box in self.delays.items():
            box.setValue(driving.delay(name))
        for name, box in self.sizes.items():
            box.setValue(getattr(driving, name))
        self.u_turns.setChecked(driving.u_turns)
        sides = {
            "": self.tr("On either side"),
            "right": self.tr("At the door, traffic keeps right"),
            "left": self.tr("At the door, traffic keeps left"),
        }
        self.door.offer(sides, driving.door_side or "")

    def apply(self) -> None:
        speeds = ((name, box.value()) for name, box in self.speeds.items())
        delays = ((name, box.value()) for name, box in self.delays.items())
        changes = {
            "pace": self.pace.value(),
            "speeds": tuple(pair for pair in speeds if pair[1] != _USUAL_SPEEDS[pair[0]]),
            "delays": tuple(pair for pair in delays if pair[1] != DELAYS[pair[0]][1]),
            "u_turns": self.u_turns.isChecked(),
            "door_side": self.door.currentData() or None,
            **{name: box.value() for name, box in self.sizes.items()},
        }
        network = self._network
        if isinstance(network, StraightLines):
            network = replace(network, km_per_hour=self.straight.value())
        self._commands.change(lambda old: replace(old.with_driving(**changes), network=network))


def _box(
    name: str, least: float, most: float, decimals: int, unit: str, step: float = 1
) -> QDoubleSpinBox:
    box = QDoubleSpinBox(
        minimum=least, maximum=most, decimals=decimals, suffix=unit, singleStep=step
    )
    box.setMinimum(least)
    box.setAccessibleName(name)
    return box

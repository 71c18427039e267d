"""The dialog in which driven times calibrate the timetable."""

from PySide6.QtWidgets import QFrame, QGridLayout, QLineEdit, QScrollArea, QWidget

from busplanner.adjusting.edits import Version
from busplanner.calibration import Calibration, calibrated, known_timings
from busplanner.errors import InputError
from busplanner.model.units import format_amount, format_exact
from busplanner_ui.commands import Commands
from busplanner_ui.language import tr, worded
from busplanner_ui.look import plain_label
from busplanner_ui.panels.fields import parse_duration
from busplanner_ui.panels.form_dialog import FormDialog


class TimingDialog(FormDialog):
    """The fit and its remaining error follow the typing."""

    def __init__(self, parent: QWidget, version: Version, commands: Commands) -> None:
        super().__init__(parent, tr("Driven times"))
        self._version, self._commands = version, commands
        morning = self.tr("from leaving the first stop to reaching the school")
        afternoon = self.tr("from leaving the school to reaching the last stop")
        advice = self.tr("Enter how long a few routes really took, {0}. Five are enough.")
        span = morning if version.plan.settings.direction == "am" else afternoon
        rows = QWidget()
        grid, known = QGridLayout(rows), known_timings(version)
        titles = (self.tr("Bus"), self.tr("Planned"), self.tr("Took"), self.tr("Then the bus is"))
        for column, title in enumerate(titles):
            grid.addWidget(plain_label(title, bold=True), 0, column)
            grid.setColumnStretch(column, (1, 2, 2, 3)[column])
        self.fields, self.errors = dict[str, QLineEdit](), {}
        for row, route in enumerate(version.result.routes, 1):
            bus = route.bus.name
            field = self.fields[bus] = QLineEdit(
                format_exact(known[bus], True) if bus in known else ""
            )
            field.setPlaceholderText(self.tr("minutes"))
            field.setAccessibleName(self.tr("Bus {0} took").format(bus))
            field.textChanged.connect(self._preview)
            self.errors[bus] = plain_label()
            planned = plain_label(format_amount(route.longest_ride, True))
            for column, cell in enumerate((plain_label(bus), planned, field, self.errors[bus])):
                grid.addWidget(cell, row, column)
        grid.setRowStretch(len(self.fields) + 1, 1)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setWidget(rows)
        self.summary = plain_label(bold=True)
        for part in (plain_label(advice.format(span)), scroll, self.summary):
            self.form.addRow(part)
        self.resize(560, 520)
        self._preview()

    def _calibration(self) -> Calibration:
        texts = {bus: field.text().strip() for bus, field in self.fields.items()}
        took = {bus: parse_duration(text, "min", True) for bus, text in texts.items() if text}
        if not took:
            raise InputError(self.tr("Enter the time of at least one route."))
        return calibrated(self._version, took)

    def _preview(self) -> None:
        self.complaint.hide()
        try:
            found = self._calibration()
        except InputError:
            found = None
        remainders = {fit.bus: fit.remainder for fit in found.fits} if found else {}
        for bus, label in self.errors.items():
            label.setText(worded(remainders.get(bus, "")))
        self.summary.setText(worded(found.summary) if found else "")

    def apply(self) -> None:
        driving = self._calibration().project.driving
        self._commands.change(lambda p: p.with_driving(pace=driving.pace, timings=driving.timings))

"""The dialog for one stop's own limits."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QLineEdit, QSpinBox, QWidget

from busplanner.formats.tables.cells import parse_number
from busplanner.model.places import MOST_CHILDREN
from busplanner.model.units import format_exact
from busplanner_ui.document import Document
from busplanner_ui.language import tr
from busplanner_ui.panels.fields import parse_duration
from busplanner_ui.panels.form_dialog import FormDialog
from busplanner_ui.panels.step import Choice


class StopLimitsDialog(FormDialog):
    """It opens on the selected stop, and changes the stop on show when accepted."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, tr("Limits for one stop"))
        self._document = document
        stops = document.project.planned_stops
        self._stops = {stop.id: stop for stop in stops}
        self.stop = Choice(self.tr("Stop"))
        self.stop.setMinimumContentsLength(30)
        self.stop.offer({s.id: s.label for s in stops}, document.selection.stop)
        self.stop.setCurrentIndex(max(self.stop.currentIndex(), 0))
        self.stop.currentIndexChanged.connect(self._show)
        self.max_regret = QLineEdit(placeholderText=self.tr("none"))
        self.deadline = QLineEdit(placeholderText=self.tr("none"))
        self.exempt = QCheckBox(self.tr("Exempt from the general ride limit"))
        self.wheelchairs, self.count, self.profit = QSpinBox(), QSpinBox(), QLineEdit()
        self.count.setMaximum(MOST_CHILDREN)
        self.count.valueChanged.connect(self.wheelchairs.setMaximum)
        form = self.form
        form.addRow(self.tr("Stop"), self.stop)
        form.addRow(self.tr("Its own regret limit"), self.max_regret)
        form.addRow(self.tr("Its own ride limit, or deadline"), self.deadline)
        form.addRow(self.tr("Its profit"), self.profit)
        form.setRowVisible(self.profit, document.project.settings.variant.selects)
        form.addRow(self.tr("Children"), self.count)
        form.addRow(self.tr("Children in wheelchairs"), self.wheelchairs)
        form.addRow(self.exempt)
        self._show()

    def _show(self) -> None:
        if stop := self._stops.get(self.stop.currentData()):
            for field, value in (
                (self.max_regret, stop.max_regret),
                (self.deadline, stop.deadline),
            ):
                field.setText(
                    "" if value is None else format_exact(value, self._document.project.timed)
                )
            self.exempt.setChecked(stop.exempt)
            self.profit.setText(format_exact(stop.profit, timed=False))
            self.count.setMinimum(
                sum(pupil.stop == stop.id for pupil in self._document.project.pupils)
            )
            self.count.setValue(stop.children)
            self.wheelchairs.setMaximum(stop.children)
            self.wheelchairs.setValue(stop.wheelchairs)

    def apply(self) -> None:
        project = self._document.project
        if stop := self._stops.get(self.stop.currentData()):
            regret, ride = (
                parse_duration(text, "min", project.timed) if text else None
                for text in (self.max_regret.text().strip(), self.deadline.text().strip())
            )
            stop = replace(
                stop,
                max_regret=regret,
                deadline=ride,
                exempt=self.exempt.isChecked(),
                profit=parse_number(self.profit.text().strip() or "0", "The profit"),
                children=self.count.value(),
                wheelchairs=self.wheelchairs.value(),
            )
            self._document.edit(project.with_stops([stop]))

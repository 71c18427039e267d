"""The dialog in which the user chooses what to print or export."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGroupBox,
    QHBoxLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from busplanner.reports.handout import SHEETS, Handout, Style
from busplanner.reports.listings import available_tables
from busplanner.reports.sheets import printable
from busplanner_ui.language import worded
from busplanner_ui.panels.step import Choice
from busplanner_ui.status import Status
from busplanner_ui.worker import Worker


class HandoutDialog(QDialog):
    """`asked` gives the style, and `print`, `preview`, or the ending of a file to write.

    It tells how the worker gets on. A failure closes it, so that the message can be seen.
    """

    asked = Signal(object, str)

    def __init__(self, parent: QWidget, handout: Handout, worker: Worker) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(self.tr("Print or export {0}").format(handout.result.plan.name))
        self._style, self.buttons = handout.style, dict[str, QPushButton]()
        self.bus, self.clock, self.paper = (
            Choice(n) for n in (self.tr("Buses"), self.tr("Times"), self.tr("Paper"))
        )
        names = {r.bus.name: self.tr("Bus {0}").format(r.bus.name) for r in handout.result.routes}
        self.bus.offer({"": self.tr("All buses")} | names, "")
        self.clock.offer(
            {"24": self.tr("24 hours (15:30)"), "12": self.tr("12 hours (3:30 pm)")},
            "12" if self._style.twelve_hour else "24",
        )
        self.paper.offer({"a4": "A4", "letter": "Letter"}, self._style.paper)
        shared = QFormLayout()
        shared.addRow(self.tr("For"), self.bus)
        shared.addRow(self.tr("Clock"), self.clock)
        shared.addRow(self.tr("Paper"), self.paper)
        groups = QHBoxLayout()
        groups.addWidget(self._paper_group(handout))
        groups.addWidget(self._file_group(handout))
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addLayout(shared)
        layout.addLayout(groups)
        foot = QHBoxLayout()
        foot.addWidget(status := Status(worker), 1)
        status.setSizeGripEnabled(False)
        foot.addWidget(close)
        layout.addLayout(foot)
        self.buttons[".pdf"].setDefault(True)
        self._groups = self.findChildren(QGroupBox)
        worker.busy_changed.connect(self._lock)
        worker.failed.connect(self.reject)
        self._judge()

    def _paper_group(self, handout: Handout) -> QGroupBox:
        group = QGroupBox(self.tr("On paper"))
        column, row, offered = QVBoxLayout(group), QHBoxLayout(), printable(handout)
        self.sheets = {name: QCheckBox(self.tr(caption)) for name, caption in SHEETS.items()}
        for name, box in self.sheets.items():
            box.setEnabled(name in offered)
            box.setChecked(name in offered and name in self._style.sheets)
            box.setToolTip("" if name in offered else self.tr("It needs a roster, or another plan"))
            box.toggled.connect(self._judge)
            column.addWidget(box)
            box.setVisible(name != "duties" or name in offered)
        for what, caption in (
            ("print", self.tr("Print…")),
            ("preview", self.tr("Preview…")),
            (".pdf", self.tr("Save as PDF…")),
        ):
            self._button(what, caption, row.addWidget)
        column.addLayout(row)
        return group

    def _file_group(self, handout: Handout) -> QGroupBox:
        group = QGroupBox(self.tr("For other programs"))
        column = QVBoxLayout(group)
        self.table = Choice(self.tr("Table"))
        self.names = QCheckBox(self.tr("With the children's names"))
        self.table.offer(
            {name: worded(name.capitalize()) for name in available_tables(handout)}, "timetable"
        )
        self._button(".xlsx", self.tr("All tables as XLSX…"), column.addWidget)
        self._button(".csv", self.tr("One table as CSV…"), column.addWidget)
        column.addWidget(self.table)
        column.addSpacing(12)
        self._button(".html", self.tr("Web map…"), column.addWidget)
        column.addWidget(self.names)
        column.addSpacing(12)
        self._button(".geojson", self.tr("Routes as GeoJSON…"), column.addWidget)
        self._button(".gpx", self.tr("Routes as GPX…"), column.addWidget)
        column.addStretch()
        for ending in (".html", ".geojson", ".gpx"):
            self.buttons[ending].setEnabled(handout.project.geographic)
        self.names.setEnabled(bool(handout.project.pupils))
        return group

    def _button(self, what: str, caption: str, add: Callable[[QWidget], object]) -> None:
        self.buttons[what] = button = QPushButton(caption)
        button.clicked.connect(lambda: self.asked.emit(self._chosen(what), what))
        add(button)

    def _chosen(self, what: str) -> Style:
        return replace(
            self._style,
            sheets=tuple(name for name, box in self.sheets.items() if box.isChecked()),
            table=self.table.currentData() if what == ".csv" else None,
            bus=self.bus.currentData() or None,
            twelve_hour=self.clock.currentData() == "12",
            names=self.names.isChecked(),
            paper=self.paper.currentData(),
        )

    def _lock(self, busy: bool) -> None:
        for group in self._groups:
            group.setEnabled(not busy)

    def _judge(self) -> None:
        for what in self.buttons.keys() & {"print", "preview", ".pdf"}:
            self.buttons[what].setEnabled(any(box.isChecked() for box in self.sheets.values()))

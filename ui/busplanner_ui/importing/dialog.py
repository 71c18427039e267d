"""The import dialog: a list as it is understood, on a map, with all that is wrong with it."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QWidget,
)

from busplanner.formats.lists.reading import Reading
from busplanner.formats.source import Source
from busplanner.formats.tables.sheet import Row
from busplanner.model.graph import Graph
from busplanner.model.places import Point, Stop
from busplanner.model.project import Project
from busplanner.model.units import counted
from busplanner_ui.document import Contents, Document
from busplanner_ui.importing import work
from busplanner_ui.importing.form import ChoicesForm
from busplanner_ui.importing.rows import RowsPreview
from busplanner_ui.language import worded
from busplanner_ui.look import for_window, plain_label
from busplanner_ui.map.view import MapView
from busplanner_ui.worker import Worker

_MOST_REMARKS = 2000
_Icon = QStyle.StandardPixmap
_UNDONE_BY = {
    "rows_are": ("columns", "unit", "school"),
    "sheet": ("columns", "header_row", "school"),
    "header_row": ("columns", "school"),
    "school": ("school_at",),
    "school_at": ("school",),
}
"""The choices that mean nothing any more once another one has changed."""


class ImportDialog(QDialog):
    """`chosen` gives the accepted reading, and whether to add it to the project `beside`."""

    chosen = Signal(object, bool)

    def __init__(
        self, parent: QWidget, source: Source, first: work.Preview, beside: Project | None
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(self.tr("Import {0}").format(source.name))
        self._source, self._beside, self.preview = source, beside, first
        self._choices, self._pointed = first.reading.choices, list[Row | None]()
        self._is_wanted = False
        self.worker, self._places = Worker(), Document()
        self.form, self.rows = ChoicesForm(source), RowsPreview()
        self.map = MapView(self._places)
        self.map.hint = self.tr("No positions to show.")
        self.remarks = QListWidget()
        self.remarks.setWordWrap(True)
        self.remarks.setAccessibleName(self.tr("Problems and notes"))
        self.remarks.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.summary = plain_label(bold=True)
        self.adding = QCheckBox(self.tr("Add to the open project"))
        self.skip = QCheckBox()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.button = buttons.addButton(self.tr("Import"), QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.form.changed.connect(self._choose)
        self.rows.role_chosen.connect(self._give_role)
        self.remarks.currentRowChanged.connect(self._point)
        self.adding.clicked.connect(lambda: self._show(self.preview))
        self.skip.toggled.connect(self._judge)
        self.worker.busy_changed.connect(self._catch_up)
        self.worker.failed.connect(self._fail)
        self._suggest_adding()
        self._show(first)
        if not self.form.school_at.isHidden():
            self.form.school_at.setFocus()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        foot = QHBoxLayout()
        foot.addWidget(self.summary, 1)
        for part in (self.skip, self.adding, buttons):
            foot.addWidget(part)
        grid = QGridLayout(self)
        grid.addWidget(self.rows, 0, 0, 1, 3)
        for column, (widget, stretch) in enumerate(
            ((self.form, 3), (self.remarks, 4), (self.map, 4))
        ):
            grid.addWidget(widget, 1, column)
            grid.setColumnStretch(column, stretch)
        grid.setRowStretch(0, 1)
        grid.setRowStretch(1, 1)
        grid.addLayout(foot, 2, 0, 1, 3)
        self.resize(self.screen().availableSize().boundedTo(QSize(1240, 780)) - QSize(40, 80))

    def _suggest_adding(self) -> None:
        """Stops start a new project, unless pupils are waiting for them."""
        kind, beside = self.preview.reading.rows_are, self._beside
        self.adding.setVisible(beside is not None)
        self.adding.setEnabled(kind != "buses")
        self.adding.setChecked(beside is not None and (kind != "stops" or bool(beside.pupils)))

    def _choose(self, fields: dict[str, Any]) -> None:
        if replace(self._choices, **fields) != self._choices:
            undone = {name: None for field in fields for name in _UNDONE_BY.get(field, ())}
            usual: dict[str, Any] = {k: {} if k == "columns" else None for k in undone}
            self._choices = replace(self._choices, **usual | fields)
            self._catch_up()

    def _give_role(self, column: int, role: str) -> None:
        reading = self.preview.reading
        former = {name: "" for name, k in reading.columns.items() if k == column}
        given = {
            name: "" if text == str(column + 1) else text
            for name, text in self._choices.columns.items()
        }
        self._choices = replace(self._choices, rows_are=reading.rows_are)
        self._choose({"columns": given | former | ({role: str(column + 1)} if role else {})})

    def _place_school(self, spot: Point, stop: Stop | None) -> None:
        reading = self.preview.reading
        if stop and reading.rows_are == "stops" and "kind" not in reading.columns:
            self._choose({"school": stop.id})
        elif not self.form.school_at.isHidden():
            a, b = spot[::-1] if reading.geographic else spot
            self._choose({"school_at": f"{a:.6f}, {b:.6f}"})

    def _catch_up(self) -> None:
        """Read again if the choices have moved on."""
        choices, source, beside = self._choices, self._source, self._beside
        if self.isVisible() and choices != self.preview.reading.choices and not self.worker.is_busy:
            self.preview.reading.choices = choices
            self.worker.start(lambda job: work.preview(job, source, choices, beside), self._show)
        self._judge()
        if self._is_wanted and not self.worker.is_busy:
            self._is_wanted = False
            self.button.click()

    def _show(self, preview: work.Preview) -> None:
        kind, self.preview, reading = self.preview.reading.rows_are, preview, preview.reading
        if kind != reading.rows_are:
            self._suggest_adding()
        with QSignalBlocker(self.form):
            self.form.present(reading, self.adding.isChecked())
        self.rows.present(reading)
        self._places.open(Contents(preview.project, findings=preview.findings))
        chooses = not (self.form.school.isHidden() and self.form.school_at.isHidden())
        chooses &= not self.map.scene.is_empty
        ways = self.tr("its address, or click the map"), self.tr("its address or coordinates")
        self.form.school_at.setPlaceholderText(ways[self.map.scene.is_empty])
        self.map.ask_for_spot(self._place_school if chooses else None)
        self.skip.setVisible(bool(reading.faults) and not reading.obstacle)
        self.skip.setText(
            self.tr("Leave out {0}").format(worded(counted(len(reading.faults), "bad row")))
        )
        self._list_remarks()
        self._judge()

    def _list_remarks(self) -> None:
        reading = self.preview.reading
        remarks: list[tuple[_Icon, str, Row | None]] = [
            *([(_Icon.SP_MessageBoxCritical, reading.obstacle, None)] if reading.obstacle else []),
            *((_Icon.SP_MessageBoxCritical, f"{r.where}: {why}", r) for r, why in reading.faults),
            *((_Icon.SP_MessageBoxInformation, note, None) for note in reading.notes),
            *(
                (
                    _Icon.SP_MessageBoxWarning,
                    f.line,
                    reading.row_of.get(f.place.id if f.place else ""),
                )
                for f in self.preview.findings
            ),
        ]
        self.remarks.clear()
        self._pointed = [row for _, _, row in remarks[:_MOST_REMARKS]]
        for icon, text, _ in remarks[:_MOST_REMARKS]:
            line = for_window(
                text.removeprefix(f"{reading.name}: ").removeprefix(f"{reading.name}, ")
            )
            QListWidgetItem(
                self.style().standardIcon(icon), line[:1].upper() + line[1:], self.remarks
            )
        if not remarks or len(remarks) > _MOST_REMARKS:
            more = self.tr("And {0:,} more.").format(len(remarks) - _MOST_REMARKS)
            self.remarks.addItem(more if remarks else self.tr("No problems were found."))

    def _fail(self, error: Exception) -> None:
        self._is_wanted = False
        self.remarks.insertItem(0, for_window(str(error)))
        self._pointed.insert(0, None)

    def _point(self, number: int) -> None:
        if 0 <= number < len(self._pointed) and (row := self._pointed[number]):
            self.rows.point_to(row)

    def _judge(self) -> None:
        """Say what was read, or what must be settled first."""
        reading, adding, lacking = self.preview.reading, self.adding.isChecked(), ""
        if reading.obstacle:
            lacking = self.tr("Settle the first problem in the list.")
        elif reading.faults and not self.skip.isChecked():
            lacking = self.tr("Put the bad rows right in the file, or leave them out.")
        elif reading.rows_are == "buses" and not adding:
            lacking = self.tr("Open your stops or pupils first.")
        elif not (adding or reading.schools or reading.network):
            lacking = self.tr("Say where the school is, and press Enter.")
        busy = self.worker.is_busy
        self.summary.setText(
            self.tr("Reading…") if busy else f"{_counts(reading)} {lacking}".strip()
        )
        self.button.setEnabled(not lacking)

    def accept(self) -> None:
        """The click may be what ended a field's editing, so it waits until that is read."""
        self._is_wanted = self.worker.is_busy
        if not self._is_wanted:
            super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field applies that field, and does not import."""
        enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (enter and self.form.isAncestorOf(self.focusWidget() or self)):
            super().keyPressEvent(event)

    def done(self, result: int) -> None:
        reading, adding = self.preview.reading, self.adding.isChecked()
        self._is_wanted = False
        self.hide()
        self.worker.finish_now()
        super().done(result)
        if result == QDialog.DialogCode.Accepted:
            reading.choices = replace(reading.choices, skip_bad_rows=True)
            self.chosen.emit(reading, adding)


def _counts(reading: Reading) -> str:
    network = reading.network
    counts = {
        ("school", ""): len(reading.schools),
        ("stop", ""): len(reading.stops) + len(reading.spare),
        ("child", "children"): sum(stop.children for stop in reading.stops),
        ("pupil", ""): len(reading.pupils),
        ("bus", "buses"): len(reading.fleet.buses) if reading.fleet else 0,
        ("edge", ""): len(network.edges) if isinstance(network, Graph) else 0,
        ("place with times", "places with times"): len(getattr(network, "ids", ())),
    }
    parts = [worded(counted(count, *words)) for words, count in counts.items() if count]
    return f"{', '.join(parts)}." if parts else ""

"""The preview of a list: its rows, under a choice of what each column holds."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTableView, QTableWidget, QVBoxLayout, QWidget

from busplanner.formats.lists.reading import Reading
from busplanner.formats.lists.roles import ROLES
from busplanner.formats.tables.sheet import Row
from busplanner_ui.language import worded
from busplanner_ui.look import FAULTY
from busplanner_ui.panels.step import Choice
from busplanner_ui.panels.table_view import NO_PARENT, Index

_MOST_COLUMNS = 60
_Role = Qt.ItemDataRole


class _Rows(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self.headings: list[str] = []
        self._faulty: set[int] = set()
        self._used: set[int] = set()

    def show(self, reading: Reading) -> None:
        self.beginResetModel()
        table = reading.table
        shown = [
            k for k in range(len(table.header.cells)) if table.header.cell(k) or table.sample(k)
        ]
        self.rows = table.rows
        self.headings = [table.heading(k) for k in range(max(shown, default=-1) + 1)][
            :_MOST_COLUMNS
        ]
        self._faulty = {id(row) for row, _ in reading.faults}
        self._used = set(reading.columns.values())
        self.endResetModel()

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row = self.rows[index.row()]
        if role == _Role.DisplayRole:
            return row.cell(index.column())[:200]
        if role == _Role.BackgroundRole and id(row) in self._faulty:
            return FAULTY
        if role == _Role.ForegroundRole and self._used and index.column() not in self._used:
            return QColor("#808080")
        return None

    def headerData(self, section: int, way: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role != _Role.DisplayRole:
            return None
        across = way == Qt.Orientation.Horizontal
        return self.headings[section] if across else str(self.rows[section].number)


class RowsPreview(QWidget):
    """`role_chosen` gives a column and its new role, which is "" for none."""

    role_chosen = Signal(int, str)

    def __init__(self) -> None:
        super().__init__()
        self.pickers: list[Choice] = []
        self._rows, self._strip, self.table = _Rows(), QTableWidget(1, 0), QTableView()
        self.table.setAccessibleName(self.tr("Rows of the file"))
        self.table.setModel(self._rows)
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.setWordWrap(False)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self._strip.horizontalHeader().hide()
        self._strip.setVerticalHeaderLabels([self.tr("Use as")])
        self._strip.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self._strip.setFixedHeight(self.fontMetrics().height() + 16)
        self._strip.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._strip.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for view in (self._strip, self.table):
            view.setTabKeyNavigation(False)
            view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
            view.verticalHeader().setFixedWidth(self.fontMetrics().horizontalAdvance("0000000"))
            layout.addWidget(view)
        self.table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self._strip.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        bar = self.table.verticalScrollBar().sizeHint().width()
        self._strip.setStyleSheet(f"QTableWidget {{ padding-right: {bar}px }}")
        upper, lower = self._strip.horizontalScrollBar(), self.table.horizontalScrollBar()
        lower.valueChanged.connect(upper.setValue)
        upper.valueChanged.connect(lower.setValue)
        self.table.horizontalHeader().sectionResized.connect(
            lambda column, _, width: self._strip.setColumnWidth(column, width)
        )

    def present(self, reading: Reading) -> None:
        """Show a reading's rows and columns. A square matrix has no columns to choose."""
        self._rows.show(reading)
        headings = self._rows.headings
        self._strip.setVisible(bool(reading.columns) or reading.network is None)
        self._strip.setColumnCount(len(headings))
        del self.pickers[len(headings) :]
        for column in range(len(self.pickers), len(headings)):
            self.pickers.append(self._picker(column))
        captions = {name: worded(role.caption) for name, role in ROLES[reading.rows_are].items()}
        options = {"": self.tr("(not used)"), **dict(sorted(captions.items(), key=lambda r: r[1]))}
        roles, metrics = {k: role for role, k in reading.columns.items()}, self.fontMetrics()
        for column, picker in enumerate(self.pickers):
            picker.offer(options, roles.get(column, ""))
            picker.setAccessibleName(self.tr("What “{0}” holds").format(headings[column]))
            texts = [headings[column], *(row.cell(column) for row in self._rows.rows[:15])]
            cells = max(map(metrics.horizontalAdvance, texts)) + 16
            width = max(
                min(cells, 240 if len(headings) < 7 else 180),
                metrics.horizontalAdvance(picker.currentText()) + 36,
            )
            self.table.setColumnWidth(column, width)
            self._strip.setColumnWidth(column, width)

    def point_to(self, row: Row) -> None:
        """Bring a row into view."""
        self.table.selectRow(next(k for k, each in enumerate(self._rows.rows) if each is row))

    def _picker(self, column: int) -> Choice:
        picker = Choice("")
        picker.setMaxVisibleItems(30)
        picker.activated.connect(lambda: self.role_chosen.emit(column, picker.currentData()))
        self._strip.setCellWidget(0, column, picker)
        return picker

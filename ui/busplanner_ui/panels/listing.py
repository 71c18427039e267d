"""Plain lists of text: a searchable table of any records, and a dialog of lines."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QPlainTextEdit,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from busplanner.model.words import folded, natural_key
from busplanner_ui.look import plain_label, style_as_list
from busplanner_ui.panels.table_view import NO_PARENT, Index

T = TypeVar("T")

_TEXT = Qt.ItemDataRole.DisplayRole


class _Model(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.titles: list[str] = []
        self.rows: list[tuple[Any, list[str]]] = []

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def data(self, index: Index, role: int = _TEXT) -> Any:
        return self.rows[index.row()][1][index.column()] if role == _TEXT else None

    def headerData(self, section: int, way: Qt.Orientation, role: int = _TEXT) -> Any:
        return self.titles[section] if role == _TEXT and way == Qt.Orientation.Horizontal else None


class RecordTable(QTableView, Generic[T]):
    """A row for each record, sorted by a click on a heading."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._model, self._words = _Model(), list[str]()
        self._all: list[tuple[T, list[str]]] = []
        self.setModel(self._model)
        style_as_list(self, name)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSortIndicatorShown(True)
        header.sortIndicatorChanged.connect(self._arrange)

    @property
    def records(self) -> list[T]:
        """Those on show, in order."""
        return [record for record, _ in self._model.rows]

    @property
    def picked(self) -> list[T]:
        """Those that are selected."""
        spans = self.selectionModel().selection()
        rows = (
            row
            for k in range(spans.count())
            for row in range(spans.at(k).top(), spans.at(k).bottom() + 1)
        )
        return [self._model.rows[row][0] for row in sorted(set(rows))]

    def fill(self, records: Sequence[T], columns: dict[str, Callable[[T], str]]) -> None:
        """Show these records under those columns that are not empty."""
        cells = {title: [text(record) for record in records] for title, text in columns.items()}
        cells = {title: texts for title, texts in cells.items() if any(texts)}
        self._all = [
            (each, [texts[k] for texts in cells.values()]) for k, each in enumerate(records)
        ]
        self._arrange(titles=list(cells))
        for number, (title, texts) in enumerate(list(cells.items())[:-1]):
            sample = [f"{title}   ", *texts[:: len(texts) // 30 + 1]]
            width = max(map(self.fontMetrics().horizontalAdvance, sample)) + 20
            self.setColumnWidth(number, min(width, 260 if len(cells) < 6 else 190))

    def search(self, text: str) -> None:
        """Keep the rows that hold every word, accents aside."""
        self._words = folded(text).split()
        self._arrange()

    def _arrange(self, *_: object, titles: list[str] | None = None) -> None:
        model, header = self._model, self.horizontalHeader()
        model.beginResetModel()
        model.titles = model.titles if titles is None else titles
        model.rows = [
            row for row in self._all if all(w in folded(" ".join(row[1])) for w in self._words)
        ]
        if 0 <= (column := header.sortIndicatorSection()) < len(model.titles):
            descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            model.rows.sort(key=lambda row: natural_key(row[1][column]), reverse=descending)
        model.endResetModel()


class ListDialog(QDialog):
    """Lines to read or to copy."""

    def __init__(self, parent: QWidget, title: str, summary: str, lines: Sequence[str]) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.summary = plain_label(summary, bold=True)
        self.lines = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.lines.setAccessibleName(title)
        self.lines.setPlainText("\n".join(lines))
        self.lines.setVisible(bool(lines))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for part in (self.summary, self.lines, buttons):
            layout.addWidget(part)
        self.resize(720, 380 if lines else 1)

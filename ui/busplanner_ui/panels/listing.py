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
from busplanner_ui.panels.table_view import LEFT, NO_PARENT, RIGHT, Index

T = TypeVar("T")

_TEXT, _ALIGNMENT = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.TextAlignmentRole


class _Model(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.titles: list[str] = []
        self.cells: list[Callable[[Any], str]] = []
        self.rows: list[Any] = []
        self.figures_from: int | None = None

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def data(self, index: Index, role: int = _TEXT) -> Any:
        if role == _ALIGNMENT:
            return self._side(index.column())
        return self.cells[index.column()](self.rows[index.row()]) if role == _TEXT else None

    def headerData(self, section: int, way: Qt.Orientation, role: int = _TEXT) -> Any:
        if role == _ALIGNMENT:
            return self._side(section)
        return self.titles[section] if role == _TEXT and way == Qt.Orientation.Horizontal else None

    def _side(self, column: int) -> int:
        return RIGHT if self.figures_from is not None and column >= self.figures_from else LEFT


class RecordTable(QTableView, Generic[T]):
    """A row for each record, sorted by a click on a heading.

    The columns from `figures_from` on are flush right.
    """

    def __init__(self, name: str, figures_from: int | None = None) -> None:
        super().__init__()
        self._model, self._words = _Model(), list[str]()
        self._model.figures_from = figures_from
        self._all: Sequence[T] = ()
        self._texts: list[str] = []
        self.setModel(self._model)
        style_as_list(self, name)
        header = self.horizontalHeader()
        header.setStretchLastSection(figures_from is None)
        header.setSortIndicatorShown(True)
        header.sortIndicatorChanged.connect(self._arrange)

    @property
    def records(self) -> list[T]:
        """Those on show, in order."""
        return list(self._model.rows)

    @property
    def picked(self) -> list[T]:
        """Those that are selected."""
        spans = self.selectionModel().selection()
        rows = (
            row
            for k in range(spans.count())
            for row in range(spans.at(k).top(), spans.at(k).bottom() + 1)
        )
        return [self._model.rows[row] for row in sorted(set(rows))]

    def fill(self, records: Sequence[T], columns: dict[str, Callable[[T], str]]) -> None:
        """Show these records under those columns that are not empty."""
        cells = {title: text for title, text in columns.items() if any(map(text, records))}
        self._all, self._texts = records, []
        self._arrange(columns=cells)
        for number, (title, text) in enumerate(cells.items()):
            sample = [f"{title}   ", *map(text, records[:: len(records) // 30 + 1])]
            width = max(map(self.fontMetrics().horizontalAdvance, sample)) + 20
            self.setColumnWidth(number, min(width, 260 if len(cells) < 6 else 190))

    def search(self, text: str) -> None:
        """Keep the rows that hold every word, accents aside."""
        self._words = folded(text).split()
        self._arrange()

    def _arrange(self, *_: object, columns: dict[str, Callable[[T], str]] | None = None) -> None:
        """Cells are written only when they are shown, searched or sorted."""
        model, header = self._model, self.horizontalHeader()
        model.beginResetModel()
        if columns is not None:
            model.titles, model.cells = [*columns], [*columns.values()]
        model.rows = list(self._all)
        if self._words:
            rows = (" ".join(text(record) for text in model.cells) for record in self._all)
            self._texts = self._texts or [folded(row) for row in rows]
            pairs = zip(self._all, self._texts, strict=True)
            model.rows = [record for record, row in pairs if all(w in row for w in self._words)]
        if 0 <= (column := header.sortIndicatorSection()) < len(model.titles):
            descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            model.rows.sort(
                key=lambda row: natural_key(model.cells[column](row)), reverse=descending
            )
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

"""A small read-only table with headings on both sides."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from busplanner_ui.language import worded


class Grid(QTableWidget):
    """For a handful of rows; long tables use `TableView`."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setEditTriggers(Grid.EditTrigger.NoEditTriggers)
        self.setSelectionMode(Grid.SelectionMode.SingleSelection)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)

    def fill(
        self,
        across: Sequence[str],
        down: Sequence[str],
        rows: Sequence[Sequence[str]],
        bold: Collection[tuple[int, int]] = (),
    ) -> None:
        """Show these cells. A row with too few lets its first cell span them all."""
        self.setRowCount(0)
        self.setRowCount(len(down))
        self.setColumnCount(len(across))
        self.setHorizontalHeaderLabels([worded(text) for text in across])
        self.setVerticalHeaderLabels([worded(text) for text in down])
        for row, cells in enumerate(rows):
            for column, text in enumerate(cells):
                cell, font = QTableWidgetItem(worded(text)), self.font()
                font.setBold((row, column) in bold)
                cell.setFont(font)
                cell.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                self.setItem(row, column, cell)
            if len(cells) < len(across):
                self.setSpan(row, 0, 1, len(across))
        self.resizeColumnsToContents()

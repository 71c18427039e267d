"""A sortable, searchable view of one of the core's tables, sharing the map's selection."""

from collections.abc import Callable, Container
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from busplanner.adjusting.edits import locked_buses
from busplanner.model.result import Result
from busplanner.model.words import folded
from busplanner.reports.palette import route_colour, shades
from busplanner.reports.tables import Row, Table
from busplanner_ui.document import Document
from busplanner_ui.language import worded
from busplanner_ui.look import FAULTY, colour_chip, is_dark, style_as_list, tip
from busplanner_ui.map.scene import Selection

Index = QModelIndex | QPersistentModelIndex

_TEXT = Qt.ItemDataRole.DisplayRole.value
_CHIP = Qt.ItemDataRole.DecorationRole.value
_ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole.value
_TIP = Qt.ItemDataRole.ToolTipRole.value
_GROUND = Qt.ItemDataRole.BackgroundRole.value
LEFT, RIGHT = (
    (side | Qt.AlignmentFlag.AlignVCenter).value
    for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
NO_PARENT = QModelIndex()
_SAMPLE = 12
_LIVE_ROWS = 1000


class TableModel(QAbstractTableModel):
    """The rows that match the search, in the chosen order."""

    def __init__(self, is_dark: Callable[[], bool]) -> None:
        super().__init__()
        self.table = Table()
        self.rows: list[Row] = []
        self.faults: Callable[[Row], str] = lambda row: ""
        self.locked: Container[str] = ()
        self.shades: list[int] = []
        self._is_dark = is_dark
        self._words: list[str] = []
        self._order = (-1, Qt.SortOrder.AscendingOrder)

    def show(self, table: Table) -> None:
        """Show another table, searched and sorted like the last."""
        self.beginResetModel()
        self.table = table
        self.rows = [row for row in table.rows if not self._words or self._matches(row)]
        column, order = self._order
        if 0 <= column < len(table.columns):
            descending = order == Qt.SortOrder.DescendingOrder
            self.rows.sort(key=table.columns[column].key, reverse=descending)
        self.endResetModel()

    def search(self, text: str) -> None:
        """Keep the rows of `bus 3`, or those with every word in their stop or child."""
        self._words = folded(text).split()
        self.show(self.table)

    def _matches(self, row: Row) -> bool:
        if self._words in (["bus", bus := folded(row.route.bus.name)], [bus]):
            return True
        child = row.pupil.name if row.pupil else ""
        school = row.route.school.title if row.route.school else ""
        text = folded(f"{row.visit.stop.name} {row.visit.stop.id} {child} {school}")
        return all(word in text for word in self._words)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order
        self.show(self.table)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: Index, role: int = _TEXT) -> Any:
        if role == _TEXT:
            row = self.rows[index.row()]
            text = self.table.columns[index.column()].text(row)
            text = worded(text) if self.table.columns[index.column()].numeric else text
            is_locked = index.column() == 0 and row.route.bus.name in self.locked
            return self.tr("{0}, locked").format(text) if is_locked else text
        if role in (_GROUND, _TIP) and (fault := self.faults(self.rows[index.row()])):
            return FAULTY if role == _GROUND else tip(worded(fault))
        if role == _ALIGNMENT:
            return RIGHT if self.table.columns[index.column()].numeric else LEFT
        if role == _CHIP and index.column() == 0:
            shade = self.shades[self.rows[index.row()].number]
            return colour_chip(route_colour(shade, self._is_dark()))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _TEXT) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.table.columns):
            return None
        column = self.table.columns[section]
        side = RIGHT if column.numeric else LEFT
        room = "    " if section == self._order[0] else ""  # for the arrow
        return {
            _TEXT: worded(column.title) + room,
            _TIP: worded(column.meaning),
            _ALIGNMENT: side,
        }.get(role)


class TableView(QTableView):
    """Its rows are visits or, with `of_routes`, whole routes."""

    def __init__(
        self,
        document: Document,
        name: str,
        make: Callable[[Result], Table],
        of_routes: bool = False,
    ) -> None:
        super().__init__()
        self._document, self._make, self._of_routes = document, make, of_routes
        self._following = False
        self._stale = True
        self.rows = TableModel(lambda: is_dark(self))
        self.setModel(self.rows)
        style_as_list(self, name)
        header = self.horizontalHeader()
        self.setSortingEnabled(True)
        self.selectionModel().selectionChanged.connect(self._lead)
        self.rows.modelReset.connect(self._follow)
        header.sortIndicatorChanged.connect(self.scrollToTop)
        document.shown_changed.connect(self._reload)
        document.selection_changed.connect(self._follow)

    def _reload(self) -> None:
        """A table out of sight waits until it is looked at; a long one, until the solver ends."""
        self._stale = not self.isVisible()
        if self._stale:
            return
        shown, scrolled = self._document.shown, self.verticalScrollBar().value()
        if shown and shown.passing and not self._of_routes and shown.result.children > _LIVE_ROWS:
            shown = None
        self._mark(shown.result if shown else None)
        self.rows.shades = shades(shown.result) if shown else []
        self.rows.show(self._make(shown.result) if shown else Table())
        if not self.selectedIndexes():
            self.verticalScrollBar().setValue(scrolled)
        self._size_columns()

    def _mark(self, result: Result | None) -> None:
        """A route is marked for any rule that it breaks; a visit, for one that its stop breaks."""
        faults: dict[tuple[str | None, str | None], str] = {}
        for each in result.violations if result else ():
            faults.setdefault((each.bus, None if self._of_routes else each.stop), each.message)
        self.rows.faults = lambda row: faults.get(
            (row.route.bus.name, self._selection_of(row).stop), ""
        )
        version = self._document.version
        self.rows.locked = locked_buses(version.problem) if version and self._of_routes else ()

    def _size_columns(self) -> None:
        header, metrics, table = self.horizontalHeader(), self.fontMetrics(), self.rows.table
        sample = table.rows[:: len(table.rows) // _SAMPLE + 1]
        has_names = any(column.title == "Stop" for column in table.columns)
        for number, column in enumerate(table.columns):
            widths = [metrics.horizontalAdvance(column.text(row)) + 22 for row in sample]
            width = max([header.sectionSizeHint(number), *widths]) + (
                10 + 50 * bool(self.rows.locked)
            ) * (number == 0)
            stretches = (
                column.title == "Stop" if has_names else number > 0 and len(table.columns) > 4
            )
            mode = (
                QHeaderView.ResizeMode.Stretch if stretches else QHeaderView.ResizeMode.Interactive
            )
            header.setSectionResizeMode(number, mode)
            header.resizeSection(number, min(width, 220))
        header.setStretchLastSection(not has_names)

    def _selection_of(self, row: Row) -> Selection:
        return Selection(row.number, None if self._of_routes else row.visit.stop.id)

    def _lead(self) -> None:
        chosen = self.selectionModel().selectedRows()
        if not self._following:
            row = self.rows.rows[chosen[0].row()] if chosen else None
            self._document.select(self._selection_of(row) if row else Selection())

    def _follow(self) -> None:
        route, stop = self._document.selection.route, self._document.selection.stop
        wanted = Selection(route, None if self._of_routes else stop)
        rows, chosen = self.rows.rows, self.selectionModel().selectedRows()
        if chosen and self._selection_of(rows[chosen[0].row()]) == wanted:
            return
        on_route = [k for k, row in enumerate(rows) if row.number == route]
        exact = [k for k in on_route if self._selection_of(rows[k]) == wanted]
        self._following = True
        self.clearSelection()
        if exact:
            self.selectRow(exact[0])
            self.scrollTo(self.rows.index(exact[0], 0))
        elif on_route:
            self.scrollTo(
                self.rows.index(on_route[0], 0), QAbstractItemView.ScrollHint.PositionAtTop
            )
        self._following = False

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self._reload()

"""The lower panel: checks, pupils, children, timetable, buses, charts, plans, and notes."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QTableView,
    QTabWidget,
    QWidget,
)

from busplanner.drawing.nodes import is_drawing
from busplanner.reports.tables import bus_table, children_table, timetable
from busplanner_ui.classroom.contest import ContestPanel
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.look import EmptyHint, for_window
from busplanner_ui.panels.changes import ChangesPanel
from busplanner_ui.panels.checks import ChecksPanel
from busplanner_ui.panels.comparison import ComparisonTable
from busplanner_ui.panels.curve import CurvePanel
from busplanner_ui.panels.progress_chart import ProgressChart
from busplanner_ui.panels.pupils import PupilsPanel
from busplanner_ui.panels.regret_chart import RegretChart
from busplanner_ui.panels.table_view import TableView
from busplanner_ui.panels.vehicles import SchoolsTable, VehiclesChart
from busplanner_ui.worker import Worker


class DetailsPanel(QTabWidget):
    """The search box serves the pupils, the children and the timetable."""

    def __init__(
        self,
        document: Document,
        commands: Commands,
        worker: Worker,
        curve: CurvePanel,
        contest: ContestPanel,
    ) -> None:
        super().__init__(documentMode=True)
        self._document = document
        self.children_table = TableView(document, self.tr("Children"), children_table)
        self.timetable = TableView(document, self.tr("Timetable"), timetable)
        self.bus_table = TableView(document, self.tr("Buses"), bus_table, of_routes=True)
        self.chart = RegretChart(document)
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setPlaceholderText(self.tr("There is nothing to point out."))
        for table in (self.children_table, self.timetable, self.bus_table):
            self.addTab(table, table.accessibleName())
        self.addTab(self.chart, self.tr("Chart"))
        self.progress, self.curve = ProgressChart(document, commands), curve
        self.comparison = ComparisonTable(document, commands)
        self.addTab(self.progress, self.tr("Proof"))
        self.addTab(self.curve, self.tr("One more bus"))
        self.addTab(self.comparison, self.tr("Compare"))
        self.changes = ChangesPanel(document)
        self.addTab(self.changes, self.tr("Changes"))
        self.contest = contest
        self.addTab(contest, self.tr("Algorithms"))
        self.addTab(self.notes, self.tr("Notes"))
        self.pupils, self.checks = PupilsPanel(document), ChecksPanel(document, commands, worker)
        self.insertTab(0, self.pupils, self.tr("Pupils"))
        self.insertTab(0, self.checks, self.tr("Checks"))
        self.schools, self.vehicles = SchoolsTable(document, commands), VehiclesChart(document)
        self.insertTab(2, self.vehicles, self.tr("Vehicles"))
        self.insertTab(2, self.schools, self.tr("Schools"))
        self.setCurrentWidget(self.children_table)
        for view in (self.children_table, self.timetable, self.bus_table, self.comparison):
            EmptyHint(view, self._hint)
        self.search = QLineEdit(clearButtonEnabled=True)
        self.search.setAccessibleName(self.tr("Search"))
        self.search.setPlaceholderText(self.tr("Find a child or stop"))
        self.search.setMinimumWidth(self.fontMetrics().averageCharWidth() * 20)
        self.search.textChanged.connect(self._search)
        self.search.returnPressed.connect(self._take_match)
        down = QShortcut(QKeySequence("Down"), self.search, self._take_match)
        down.setContext(Qt.ShortcutContext.WidgetShortcut)
        corner = QWidget()
        layout = QHBoxLayout(corner)
        layout.setContentsMargins(0, 0, 9, 2)
        layout.addWidget(self.search)
        self.setCornerWidget(corner)
        document.opened.connect(self.search.clear)
        document.shown_changed.connect(self._show_notes)
        document.project_changed.connect(self._offer_tabs)
        document.theory_changed.connect(self._offer_tabs)
        commands.solve_started.connect(self._make_way)

    @property
    def needs_height(self) -> bool:
        """Whether the tab on show is best seen whole."""
        return self.currentWidget() in (self.contest, self.comparison, self.vehicles)

    def _offer_tabs(self) -> None:
        """Checks, Pupils and Changes show only while they have something to list."""
        document, current = self._document, self.currentWidget()
        by_roster = bool(document.project.pupils) and not document.shown
        if by_roster and not self.isTabVisible(self.indexOf(self.pupils)):
            current = self.pupils
        title = self.tr("Checks ({0:,})").format(len(document.findings))
        self.setTabText(self.indexOf(self.checks), title)
        self.setTabVisible(self.indexOf(self.checks), bool(document.faults))
        self.setTabVisible(self.indexOf(self.pupils), bool(document.project.pupils))
        self.setTabVisible(
            self.indexOf(self.changes), bool(self.changes.earlier) and document.project.timed
        )
        district = document.project.is_district
        if district and not self.isTabVisible(self.indexOf(self.schools)):
            current = self.schools
        self.setTabVisible(self.indexOf(self.schools), district)
        self.setTabVisible(self.indexOf(self.vehicles), district and document.project.timed)
        for tab in (self.chart, self.progress, self.curve, self.comparison):
            self.setTabVisible(self.indexOf(tab), bool(document.school) and not district)
        self.setTabVisible(self.indexOf(self.contest), document.theory and not district)
        if not self.isTabVisible(self.indexOf(current)):
            current = self.pupils if by_roster else self.children_table
        self.setCurrentWidget(current)

    def _hint(self) -> str:
        document = self._document
        if document.school is None and is_drawing(document.project):
            return self.tr("Draw a network, then press Solve.")
        if document.school is None:
            return self.tr("Open your stops or pupils, at step 1.")
        if document.shown is None:
            return self.tr("Press Solve to make a plan.")
        if document.shown.passing:
            return self.tr("This fills when solving ends.")
        return self.tr("Nothing matches. Clear the search to see all.")

    def _make_way(self) -> None:
        project = self._document.project
        if project.is_district and project.settings.reuse_buses:
            self.setCurrentWidget(self.vehicles)
        elif self.currentWidget() is self.pupils:
            self.setCurrentWidget(self.children_table)

    def _search(self, text: str) -> None:
        searched = (self.children_table, self.timetable)
        if text and self.currentWidget() not in (*searched, self.pupils):
            by_roster = self._document.project.pupils
            self.setCurrentWidget(self.pupils if by_roster else self.children_table)
        self.pupils.table.search(text)
        for table in searched:
            table.rows.search(text)

    def _take_match(self) -> None:
        """Select the first row that the search has left, and go on from there."""
        tab = self.currentWidget()
        table = self.pupils.table if tab is self.pupils else tab
        if isinstance(table, QTableView) and table.model().rowCount():
            table.setFocus()
            table.selectRow(0)

    def _show_notes(self) -> None:
        document = self._document
        notes = [*document.project.notes, *(document.times.notes if document.times else ())]
        if document.shown:
            result = document.shown.result
            notes = [*(violation.message for violation in result.violations), *result.notes]
            if result.lp_value is not None:
                notes.append(
                    self.tr("The covering LP needs {0:.4g} buses.").format(result.lp_value)
                )
        self.notes.setPlainText("\n\n".join(map(for_window, notes)))
        title = self.tr("Notes") + (f" ({len(notes)})" if notes else "")
        self.setTabText(self.indexOf(self.notes), title)

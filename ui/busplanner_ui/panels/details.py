"""The lower panel: children, timetable, buses, charts, plans side by side, and notes."""

from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPlainTextEdit, QTabWidget, QWidget

from busplanner.reports.tables import bus_table, children_table, timetable
from busplanner_ui.classroom.contest import ContestPanel
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.panels.comparison import ComparisonTable
from busplanner_ui.panels.curve import CurvePanel
from busplanner_ui.panels.progress_chart import ProgressChart
from busplanner_ui.panels.regret_chart import RegretChart
from busplanner_ui.panels.table_view import TableView


class DetailsPanel(QTabWidget):
    """The search box serves the children and the timetable."""

    def __init__(
        self, document: Document, commands: Commands, curve: CurvePanel, contest: ContestPanel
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
        self.addTab(self.chart, self.tr("Regret chart"))
        self.progress, self.curve = ProgressChart(document, commands), curve
        self.comparison = ComparisonTable(document, commands)
        self.addTab(self.progress, self.tr("Proof"))
        self.addTab(self.curve, self.tr("One more bus"))
        self.addTab(self.comparison, self.tr("Compare"))
        self.contest = contest
        self.addTab(contest, self.tr("Algorithms"))
        self.addTab(self.notes, self.tr("Notes"))
        self.search = QLineEdit(clearButtonEnabled=True)
        self.search.setAccessibleName(self.tr("Search"))
        self.search.setPlaceholderText(self.tr("Search for a stop, or “bus 3”"))
        self.search.setMinimumWidth(self.fontMetrics().averageCharWidth() * 30)
        self.search.textChanged.connect(self._search)
        corner = QWidget()
        layout = QHBoxLayout(corner)
        layout.setContentsMargins(0, 0, 9, 2)
        layout.addWidget(self.search)
        self.setCornerWidget(corner)
        document.opened.connect(self.search.clear)
        document.shown_changed.connect(self._show_notes)

    def _search(self, text: str) -> None:
        searched = (self.children_table, self.timetable)
        if text and self.currentWidget() not in searched:
            self.setCurrentWidget(self.children_table)
        for table in searched:
            table.rows.search(text)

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
        self.notes.setPlainText("\n\n".join(notes))
        title = self.tr("Notes") + (f" ({len(notes)})" if notes else "")
        self.setTabText(self.indexOf(self.notes), title)

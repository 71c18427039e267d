"""The right panel: the project's plans, and the routes of the one on show."""

import html

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from busplanner.model.units import counted
from busplanner.reports.tables import route_list
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.look import tool_button
from busplanner_ui.map.scene import Selection
from busplanner_ui.panels.step import Choice
from busplanner_ui.panels.table_view import TableView
from busplanner_ui.worker import Worker


class RoutesPanel(QWidget):
    """Each route with its load and worst regret."""

    def __init__(self, document: Document, commands: Commands, worker: Worker) -> None:
        super().__init__()
        self._document, self._commands, self._worker = document, commands, worker
        self.plans = Choice(self.tr("Plan"))
        self.plans.setPlaceholderText(self.tr("No plan yet"))
        self.plans.activated.connect(self._show_chosen)
        self.delete_button = tool_button(self.tr("Delete"), self.tr("Delete this plan"))
        self.delete_button.clicked.connect(self._delete)
        self.routes = TableView(document, self.tr("Routes"), route_list, of_routes=True)
        self.all_button = QPushButton(self.tr("Show all routes"))
        self.all_button.clicked.connect(lambda: document.select(Selection()))
        top = QHBoxLayout()
        top.addWidget(self.plans, 1)
        top.addWidget(self.delete_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 9, 9, 0)
        layout.addLayout(top)
        layout.addWidget(self.routes)
        layout.addWidget(self.all_button)
        for signal in (document.project_changed, document.selection_changed, worker.busy_changed):
            signal.connect(self._refresh)

    def _refresh(self) -> None:
        document, school = self._document, self._document.school
        on_show = document.shown.result.plan if document.shown else None
        options, current = {}, None
        for number, plan in enumerate(document.project.plans):
            if school and plan.settings.school in (None, school.id):
                way = (
                    self.tr("morning") if plan.settings.direction == "am" else self.tr("afternoon")
                )
                options[str(number)] = (
                    f"{plan.name}, {way}, {counted(len(plan.routes), 'bus', 'buses')}"
                )
                current = str(number) if plan is on_show else current
        self.plans.offer(options, current)
        self.plans.setToolTip(f"<p>{html.escape(self.plans.currentText())}</p>")
        self.plans.setEnabled(bool(options) and not self._worker.is_busy)
        self.delete_button.setEnabled(current is not None and not self._worker.is_busy)
        self.all_button.setEnabled(document.selection != Selection())

    def _show_chosen(self) -> None:
        self._commands.show_plan(self._document.project.plans[int(self.plans.currentData())])

    def _delete(self) -> None:
        if self._document.shown:
            self._commands.delete_plan(self._document.shown.result.plan)

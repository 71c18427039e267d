"""The right panel: the project's plans, and the routes of the one on show."""

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from busplanner.errors import listing
from busplanner.reports.tables import route_list
from busplanner_ui.adjust.actions import Adjusting
from busplanner_ui.adjust.stop_list import StopList
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.language import worded
from busplanner_ui.look import EmptyHint, fault_label, tool_button
from busplanner_ui.map.scene import Selection
from busplanner_ui.panels.plans import PlanChoice
from busplanner_ui.panels.table_view import TableView
from busplanner_ui.worker import Worker


class RoutesPanel(QWidget):
    """Each route with its figures, the stops of the selected one, and what is broken."""

    def __init__(
        self, document: Document, commands: Commands, worker: Worker, adjusting: Adjusting
    ) -> None:
        super().__init__()
        self._document, self._commands, self._worker = document, commands, worker
        self.plans = PlanChoice(document, commands, worker)
        self.delete_button = tool_button(self.tr("Delete"), self.tr("Delete this plan"))
        self.delete_button.clicked.connect(self._delete)
        self.routes = TableView(document, self.tr("Routes"), route_list, of_routes=True)
        EmptyHint(self.routes, lambda: self.tr("The routes are listed here once you press Solve."))
        self.print_button = QPushButton(self.tr("Print or export…"))
        self.print_button.setToolTip(
            self.tr("Driver sheets, rosters, cards for families, and more")
        )
        self.all_button = QPushButton(self.tr("Show all"))
        self.all_button.clicked.connect(lambda: document.select(Selection()))
        self.stops, self.faults = StopList(document, adjusting, self.routes), fault_label()
        self.lock_button = QPushButton()
        self.lock_button.clicked.connect(adjusting.toggle_lock)
        self._adjusting, foot = adjusting, QHBoxLayout()
        foot.addWidget(self.lock_button)
        foot.addWidget(self.all_button)
        foot.addWidget(self.print_button, 1)
        top = QHBoxLayout()
        top.addWidget(self.plans, 1)
        top.addWidget(self.delete_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 9, 9, 0)
        layout.addLayout(top)
        layout.addWidget(self.routes, 1)
        layout.addWidget(self.stops, 1)
        layout.addWidget(self.faults)
        layout.addLayout(foot)
        for signal in (document.project_changed, document.selection_changed, worker.busy_changed):
            signal.connect(self._refresh)

    def _refresh(self) -> None:
        document = self._document
        self.delete_button.setEnabled(self.plans.currentIndex() >= 0 and not self._worker.is_busy)
        self.all_button.setEnabled(document.selection != Selection())
        self.print_button.setEnabled(document.shown is not None and not self._worker.is_busy)
        route, adjusting = self._adjusting.route, self._adjusting
        self.lock_button.setEnabled(route is not None)
        self.lock_button.setText(self.tr("Unlock") if adjusting.is_locked else self.tr("Lock"))
        violations = document.shown.result.violations if document.shown else ()
        faults = [v.message for v in violations if route is None or v.bus == route.bus]
        self.faults.setText(worded(listing(faults, 1, " ")))
        self.faults.setVisible(bool(faults))

    def _delete(self) -> None:
        if self._document.shown:
            self._commands.delete_plan(self._document.shown.result.plan)

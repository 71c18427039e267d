"""The left panel: the steps in order, and the one Solve button."""

from PySide6.QtCore import QElapsedTimer, QSettings, Qt, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from busplanner.model.fleet import Fleet
from busplanner.model.posing import NEEDS
from busplanner.planning import Effort
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.importing.actions import Importing
from busplanner_ui.jobs.solving import SOLVING
from busplanner_ui.language import worded
from busplanner_ui.look import tool_button
from busplanner_ui.panels.buses import BusesStep
from busplanner_ui.panels.fields import Field
from busplanner_ui.panels.goal import GoalStep
from busplanner_ui.panels.inputs import RoadsStep, StopsStep
from busplanner_ui.panels.more import MoreOptions
from busplanner_ui.remembered import is_on
from busplanner_ui.worker import Worker

_FULL = 1000
_BUTTON_STYLE = """
QPushButton {{ background: {0}; color: white; font-weight: bold; padding: 8px;
               border: 2px solid {0}; border-radius: 4px; }}
QPushButton:hover, QPushButton:focus {{ border-color: palette(window-text); }}
QPushButton:disabled {{ background: #80808080; border-color: transparent; color: #c8c8c8; }}
"""


class StepsPanel(QWidget):
    """While a job runs the steps are locked, and the button stops it."""

    def __init__(
        self, document: Document, commands: Commands, importing: Importing, worker: Worker
    ) -> None:
        super().__init__()
        self._document, self._commands, self._worker = document, commands, worker
        self.stops = StopsStep(document, commands, importing)
        self.roads = RoadsStep(document, commands, importing)
        self.buses = BusesStep(document, importing.choose_buses)
        self.goal = GoalStep(document, commands.choose_direction)
        self.more = MoreOptions(document)
        self.more_button = tool_button(self.tr("More options"), self.tr("More options"))
        self.more_button.setCheckable(True)
        self.more_button.setAutoRaise(True)
        self.more_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.more_button.toggled.connect(self._unfold)
        self._steps = QWidget()
        self._left: QWidget | None = None
        column = QVBoxLayout(self._steps)
        for part in (self.stops, self.roads, self.buses, self.goal, self.more_button, self.more):
            column.addWidget(part)
        column.addStretch()
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setWidget(self._steps)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedHeight(6)
        self.button = QPushButton()
        self.button.clicked.connect(self.solve_or_stop)
        foot = QVBoxLayout()
        foot.setContentsMargins(9, 0, 9, 4)
        foot.addWidget(self.progress)
        foot.addWidget(self.button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._scroll)
        layout.addLayout(foot)
        self.setMinimumWidth(self.fontMetrics().averageCharWidth() * 42)

        self._clock, self._ticker = QElapsedTimer(), QTimer(self, interval=50)
        self._ticker.timeout.connect(self._tick)
        worker.progressed.connect(self._show_progress)
        worker.busy_changed.connect(self._refresh)
        document.project_changed.connect(self._refresh)
        self.more_button.setChecked(is_on("more"))
        self.more_button.clicked.connect(lambda shown: QSettings().setValue("more", shown))
        self._unfold(self.more_button.isChecked())

    def solve_or_stop(self) -> None:
        """Solve, unless a field is at fault; or stop what is running."""
        if self._worker.is_busy:
            self._worker.stop()
        elif effort := self.effort():
            self._commands.solve(effort)

    def effort(self) -> Effort | None:
        """The algorithm and time to solve with, or None while a step is unfinished."""
        return self.goal.effort() if self._document.school and self.fields_are_sound() else None

    def fields_are_sound(self) -> bool:
        """Take in what is typed, and lead the user to the first field that needs a change."""
        self.commit_fields()
        seat_list = self.buses.seat_list
        settings = self._document.project.settings
        no_fleet = settings.fleet == Fleet() and not settings.variant.tours
        if no_fleet and not seat_list.isHidden() and not seat_list.fault:
            seat_list.set_fault(self.tr("List the seats of each bus, or choose Identical buses."))
        needs = settings.variant.needs
        if needs and getattr(settings, needs) is None and not getattr(self.goal, needs).fault:
            getattr(self.goal, needs).set_fault(
                self.tr("This goal needs {0}.").format(worded(NEEDS[needs]))
            )
        faulty = next((field for field in self.findChildren(Field) if field.fault), None)
        if faulty:
            if self.more.isAncestorOf(faulty):
                self.more_button.setChecked(True)
            faulty.setFocus()
            self._scroll.ensureWidgetVisible(faulty)
        return faulty is None

    def commit_fields(self) -> None:
        """Take in text that is still being typed."""
        for field in self.findChildren(Field):
            if field.isModified():
                field.commit()

    def _unfold(self, shown: bool) -> None:
        self.more.setVisible(shown)
        self.more_button.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)
        if shown and self.isVisible():
            QTimer.singleShot(30, self, lambda: self._scroll.ensureWidgetVisible(self.more))

    def _refresh(self) -> None:
        busy, has_stops = self._worker.is_busy, self._document.school is not None
        self.button.setEnabled(busy or has_stops)
        if busy and self._steps.isAncestorOf(QApplication.focusWidget() or self):
            self._left = self.focusWidget()
            self.button.setFocus()
        self._steps.setEnabled(not busy)
        if self._left and not busy:
            if self.button.hasFocus():
                self._left.setFocus()
            self._left = None
        for step in (self.roads, self.buses, self.goal, self.more):
            step.setEnabled(has_stops)
        self.button.setText(self.tr("Stop") if busy else self.tr("Solve"))
        self.button.setStyleSheet(_BUTTON_STYLE.format("#a8431c" if busy else "#0b66a3"))
        self.progress.setVisible(busy)
        if not busy:
            self._ticker.stop()

    def _show_progress(self, doing: str, share: float) -> None:
        self.progress.setRange(0, _FULL if share >= 0 or doing == SOLVING else 0)
        self.progress.setValue(round(max(share, 0) * _FULL))
        if doing == SOLVING and self._worker.is_busy:
            self._clock.start()
            self._ticker.start()

    def _tick(self) -> None:
        share = self._clock.elapsed() / 1000 / self.goal.seconds.value()
        self.progress.setValue(round(min(share, 1) * _FULL))

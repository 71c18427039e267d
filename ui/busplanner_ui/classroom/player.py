"""Stepping forward, back and playing through a run."""

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSlider, QVBoxLayout, QWidget

from busplanner.solvers.catalogue import CATALOGUE
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.language import worded
from busplanner_ui.look import plain_label, tool_button

_MS_PER_LETTER, _LEAST_MS = 30, 1500


class Player(QWidget):
    """The place after the last step shows the plan itself. It is hidden for ordinary plans."""

    def __init__(self, document: Document, commands: Commands) -> None:
        super().__init__()
        self._document = document
        self.caption, self.counter = plain_label(), plain_label()
        self.caption.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.counter.setWordWrap(False)
        self.first_button = tool_button(self.tr("Start"), self.tr("Go to the first step"))
        self.back_button = tool_button(self.tr("Back"), self.tr("One step back (Page Up)"))
        self.next_button = tool_button(self.tr("Next"), self.tr("One step on (Page Down)"))
        self.play_button = tool_button(self.tr("Play"), self.tr("Play through the steps"))
        self.play_button.setCheckable(True)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName(self.tr("Step"))
        self.improve_button = QPushButton(self.tr("Improve by search"))
        self.improve_button.setToolTip(self.tr("Makes a second plan, and keeps this one as it is"))
        self._timer = QTimer(self, singleShot=True)
        row = QHBoxLayout()
        self._controls = (
            self.first_button,
            self.back_button,
            self.next_button,
            self.play_button,
            self.counter,
            self.slider,
        )
        row.setSpacing(8)
        for part in self._controls:
            row.addWidget(part)
        row.addWidget(self.improve_button, alignment=Qt.AlignmentFlag.AlignRight)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 2)
        column.setSpacing(2)
        column.addWidget(self.caption)
        column.addLayout(row)

        self.first_button.clicked.connect(lambda: self.slider.setValue(0))
        self.back_button.clicked.connect(lambda: self.advance(-1))
        self.next_button.clicked.connect(lambda: self.advance(1))
        self.play_button.toggled.connect(self._play)
        self.slider.valueChanged.connect(document.go_to_step)
        self.improve_button.clicked.connect(commands.improve)
        self._timer.timeout.connect(lambda: self.advance(1))
        document.shown_changed.connect(self._refresh)
        document.step_changed.connect(self._refresh)

    def advance(self, by: int) -> None:
        """Go on or back. From the plan, going on starts at the first step."""
        at_plan = self._document.step is None
        self.slider.setValue(0 if at_plan and by > 0 else self.slider.value() + by)

    def _play(self, playing: bool) -> None:
        self.play_button.setText(self.tr("Pause") if playing else self.tr("Play"))
        self._timer.stop()
        if playing:
            self.advance(1)

    def _refresh(self) -> None:
        shown, step = self._document.shown, self._document.step
        steps = shown.result.steps if shown else ()
        algorithm = shown.result.plan.algorithm if shown and not shown.passing else None
        self.setVisible(
            bool(steps) or any(a.name == algorithm and not a.goes_on for a in CATALOGUE)
        )
        for part in self._controls:
            part.setVisible(bool(steps))
        number = len(steps) if step is None else self._document.step_number
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, len(steps))
            self.slider.setValue(number)
        of = self.tr("Step {0} of {1}").format(number + 1, len(steps))
        self.counter.setText(self.tr("The result") if step is None else of)
        hint = (
            self.tr("Press Next to follow the run.")
            if steps
            else self.tr("Solve again to step through.")
        )
        self.caption.setText(worded(step.caption) if step else hint)
        self.caption.setMinimumHeight(self.caption.fontMetrics().lineSpacing() * (3 if step else 1))
        self.back_button.setEnabled(number > 0)
        if step is None:
            self.play_button.setChecked(False)
        elif self.play_button.isChecked():
            self._timer.start(max(_LEAST_MS, _MS_PER_LETTER * len(step.caption)))

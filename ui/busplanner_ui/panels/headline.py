"""Above the map: the result in one sentence, and what went wrong, if anything did."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from busplanner.drawing.nodes import is_drawing
from busplanner.examples import EXAMPLES
from busplanner.model.network import StraightLines
from busplanner.reports.summary import headline, key_figures
from busplanner_ui.document import Document
from busplanner_ui.language import worded
from busplanner_ui.look import plain_label, tool_button

_MOST_LINES = 7


class Headline(QWidget):
    """The sentence, with the key figures or the next step beneath it."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.sentence, self.detail = plain_label(bold=True, scale=1.15), plain_label()
        self.sentence.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 8, 2, 2)
        layout.setSpacing(2)
        layout.addWidget(self.sentence)
        layout.addWidget(self.detail)
        document.shown_changed.connect(self._refresh)
        document.step_changed.connect(self._refresh)
        document.project_changed.connect(self._refresh)

    def _refresh(self) -> None:
        document, project = self._document, self._document.project
        differs = False
        if document.shown and document.school:
            result = document.shown.result
            sentence = worded(headline(result))
            detail = "   ".join(
                f"{worded(name)}: {value}" for name, value in key_figures(result)[1:]
            )
            differs = (
                replace(result.plan.settings, school=project.settings.school) != project.settings
            )
            if differs:
                detail += "\n" + self.tr("The settings have changed. Press Solve to apply them.")
            elif (
                result.plan.district
                and result.plan.settings.reuse_buses
                and (result.plan.parent or result.out_of_date)
            ):
                detail += "\n" + self.tr(
                    "These buses serve other schools too. "
                    "See under All schools whether they are still on time."
                )
            elif isinstance(project.network, StraightLines) and project.geographic:
                detail += "   " + self.tr("(estimated times)")
        elif document.example and not document.is_reshaped:
            example = EXAMPLES[document.example]
            sentence = self.tr("{0}: press Solve.").format(worded(example.title))
            detail = worded(example.explanation)
        elif is_drawing(project):
            sentence = self.tr("Draw a network, set a goal on the left, and press Solve.")
            detail = self.tr("Pick nodes or edges with Select to change their values.")
        elif document.school:
            sentence = self.tr("No plan yet for {0}.").format(
                self.tr("all schools") if project.is_district else document.school.title
            )
            detail = self.tr("Go through the steps on the left, then press Solve.")
            if document.awaits_roads:
                detail = self.tr("Next, open a map or travel times at step 2.")
        else:
            sentence, detail = self.tr("No stops yet."), self.tr("Start at step 1.")
        self.sentence.setText(sentence)
        self.detail.setText(detail)
        self.sentence.setVisible(document.step is None)
        self.detail.setVisible(document.step is None or differs)


class Notice(QFrame):
    """A message that stays until it is closed or the next job starts, and blocks nothing."""

    closed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("notice")
        self._text = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self._text.setAccessibleName(self.tr("Message"))
        close = tool_button("×", self.tr("Close the message"))
        close.setAutoRaise(True)
        close.clicked.connect(self.hide)
        self.button = QPushButton()
        self.button.clicked.connect(lambda: self._remedy())
        self._remedy: Callable[[], None] = self.hide
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 2, 2, 2)
        row.addWidget(self._text, 1)
        row.addWidget(self.button)
        row.addWidget(close, alignment=Qt.AlignmentFlag.AlignTop)
        self._text.document().documentLayout().documentSizeChanged.connect(self._fit)
        self.hide()

    @property
    def message(self) -> str:
        """The message on show, or ""."""
        return "" if self.isHidden() else self._text.toPlainText()

    def say(self, message: str, alarm: bool = True) -> None:
        """Show a message: in red, or else in blue."""
        colour = "224, 52, 63" if alarm else "11, 102, 163"
        self.setStyleSheet(
            f"#notice {{ background: rgba({colour}, 36); border: 1px solid rgb({colour});"
            " border-radius: 4px; } QPlainTextEdit { background: transparent; border: none; }"
        )
        self.closed.emit()
        self.button.hide()
        self.show()
        self._text.setPlainText(message)
        self._fit()

    def offer(self, text: str, remedy: Callable[[], None]) -> None:
        """Put a button beside the message."""
        self._remedy = remedy
        self.button.setText(text)
        self.button.show()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.closed.emit()

    def _fit(self) -> None:
        lines = min(max(self._text.document().lineCount(), 2), _MOST_LINES)
        self._text.setFixedHeight(lines * (self.fontMetrics().lineSpacing() + 1) + 12)

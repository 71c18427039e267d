"""The line at the window's foot."""

from PySide6.QtWidgets import QStatusBar

from busplanner_ui.language import worded
from busplanner_ui.look import plain_label
from busplanner_ui.worker import Worker


class Status(QStatusBar):
    """What the worker is doing, or the last remark."""

    def __init__(self, worker: Worker) -> None:
        super().__init__()
        self._label, self._said = plain_label(), ""
        self._label.setWordWrap(False)
        self._label.setMinimumWidth(1)
        self.addWidget(self._label, 1)
        worker.progressed.connect(self._tell)
        worker.said.connect(self.say)
        worker.busy_changed.connect(self._note_job)

    def text(self) -> str:
        """What is on show."""
        return self._label.text()

    def say(self, text: str) -> None:
        """Show a remark. One made as a job ends outlasts that job's progress."""
        self._said = text
        self._label.setText(text)

    def _tell(self, doing: str, share: float) -> None:
        self._label.setText(worded(doing) + f" {share:.0%}" * (share > 0))

    def _note_job(self, busy: bool) -> None:
        self._label.setText("" if busy else self._said)
        self._said = ""

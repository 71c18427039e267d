"""The base of the panels that start solves of their own."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from busplanner.planning import Effort
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.worker import Worker


class SolvingPanel(QWidget):
    """`effort` gives the algorithm and time chosen on the left, or None while a step is faulty."""

    def __init__(
        self,
        document: Document,
        commands: Commands,
        worker: Worker,
        effort: Callable[[], Effort | None],
    ) -> None:
        super().__init__()
        self._document = document
        self._commands = commands
        self._worker = worker
        self._effort = effort
        self._build()

    def _build(self) -> None:
        raise NotImplementedError

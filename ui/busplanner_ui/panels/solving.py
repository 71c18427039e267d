"""The bases of the panels that start solves of their own."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtWidgets import QPushButton, QWidget

from busplanner.planning import Effort
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.worker import Worker

T = TypeVar("T")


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


class SeriesPanel(SolvingPanel, Generic[T]):
    """Its button starts a series of solves. What they find stays while the `_basis` does."""

    def _offer_series(
        self, caption: str, run: Callable[[Effort, Callable[[T], None]], None]
    ) -> None:
        def start() -> None:
            if effort := self._effort():
                self.found.clear()
                run(effort, self._add)

        self.found: list[T] = []
        self._found_on: object = None
        self.button = QPushButton(caption)
        self.button.clicked.connect(start)
        self._document.project_changed.connect(self._refresh)
        self._worker.busy_changed.connect(self._refresh)

    def _basis(self) -> object:
        raise NotImplementedError

    def _show_found(self) -> None:
        raise NotImplementedError

    def _add(self, found: T) -> None:
        self.found.append(found)
        self._found_on = self._basis()
        self._refresh()

    def _refresh(self) -> None:
        idle = not self._worker.is_busy
        if idle and self.found and self._found_on != self._basis():
            self.found.clear()
        self.button.setEnabled(idle and self._document.school is not None)
        self._show_found()

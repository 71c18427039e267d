"""The menu bar, whose actions follow what can be done at the moment."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar
from shiboken6 import isValid

from busplanner_ui.document import Document
from busplanner_ui.worker import Worker

Condition = Callable[[], bool]
Key = QKeySequence.StandardKey


class Add(Protocol):
    """Adds an action to one menu."""

    def __call__(
        self, text: str, command: Callable[[], object], when: Condition = ..., key: str | Key = ...
    ) -> QAction: ...


class Bar(QMenuBar):
    """Each action is enabled by a condition, which is looked at again whenever anything changes.

    `before` runs ahead of every command, to take in what is still being typed.
    """

    def __init__(self, document: Document, worker: Worker, before: Callable[[], None]) -> None:
        super().__init__()
        self.document, self.worker, self._before = document, worker, before
        self._conditions: dict[QAction, Condition] = {}
        worker.busy_changed.connect(self.refresh)
        document.history.indexChanged.connect(self.refresh)
        for signal in (
            document.project_changed,
            document.shown_changed,
            document.selection_changed,
        ):
            signal.connect(self.refresh)

    def menu(self, title: str) -> tuple[QMenu, Add]:
        """A new menu, and the function that fills it."""
        menu = self.addMenu(title)
        return menu, partial(self._add, menu)

    def idle(self) -> bool:
        """Whether no job runs."""
        return not self.worker.is_busy

    def has_stops(self) -> bool:
        """Idle, with a school."""
        return self.idle() and self.document.school is not None

    def has_plan(self) -> bool:
        """Idle, with a plan on show."""
        return self.idle() and self.document.shown is not None

    def has_version(self) -> bool:
        """Idle, with one school's plan on show."""
        return self.idle() and self.document.version is not None

    def is_timed(self) -> bool:
        """Idle, with a school and times of day."""
        return self.has_stops() and self.document.project.timed

    def has_network(self, kind: type) -> Condition:
        """The condition of being idle on such a network."""
        return lambda: self.has_stops() and isinstance(self.document.project.network, kind)

    def refresh(self) -> None:
        """Look at every condition."""
        if not isValid(self.document.history):
            return  # An undo stack also reports a change while it is being destroyed.
        for action, when in self._conditions.items():
            action.setEnabled(when())

    def _add(
        self,
        menu: QMenu,
        text: str,
        command: Callable[[], object],
        when: Condition = lambda: True,
        key: str | Key = "",
    ) -> QAction:
        def run() -> None:
            self._before()
            if when():
                command()
            self.refresh()

        action = menu.addAction(text)
        action.setShortcut(QKeySequence(key))
        action.triggered.connect(run)
        self._conditions[action] = when
        return action

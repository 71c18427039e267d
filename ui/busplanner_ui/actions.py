"""The base of the classes that hold a group of the window's commands."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from busplanner_ui.document import Document
from busplanner_ui.worker import Worker


class Actions(QObject):
    """A command that fails leaves the document as it was, and the worker reports why."""

    def __init__(self, parent: QWidget, document: Document, worker: Worker) -> None:
        super().__init__(parent)
        self._parent, self._document, self._worker = parent, document, worker

"""What is picked in the drawing, and the edits that act on it."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QObject, Signal

from busplanner.drawing import edits
from busplanner.drawing.nodes import edges_of, nodes_of
from busplanner.model.project import Project
from busplanner_ui.document import Document


class Editor(QObject):
    """`nodes` holds ids, and `edges` places in the graph's list."""

    picked = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.nodes: frozenset[str] = frozenset()
        self.edges: frozenset[int] = frozenset()
        self._edge_count = 0
        document.opened.connect(self.pick)
        document.project_changed.connect(self._drop_what_is_gone)

    def pick(
        self, nodes: Iterable[str] = (), edges: Iterable[int] = (), toggle: bool = False
    ) -> None:
        """Pick these, or with `toggle` add them to what is picked or take them out of it."""
        self.nodes = frozenset(nodes) ^ (self.nodes if toggle else frozenset())
        self.edges = frozenset(edges) ^ (self.edges if toggle else frozenset())
        self.picked.emit()

    def pick_all(self) -> None:
        """Pick every node and edge."""
        project = self.document.project
        self.pick(nodes_of(project), range(len(edges_of(project))))

    def apply(self, name: str, edit: Callable[[Project], Project]) -> None:
        """Make one edit that can be undone."""
        self.document.reshape(edit(self.document.project), name)

    def delete(self) -> None:
        """Delete what is picked."""
        nodes, edges = self.nodes, self.edges
        if nodes or edges:
            self.pick()
            self.apply(self.tr("Delete"), lambda project: edits.delete(project, nodes, edges))

    def _drop_what_is_gone(self) -> None:
        """Edges are known by their place, which is lost when their number changes."""
        project = self.document.project
        count = len(edges_of(project))
        edges = self.edges if count == self._edge_count else ()
        self._edge_count = count
        self.pick(self.nodes & nodes_of(project).keys() if self.nodes else (), edges)

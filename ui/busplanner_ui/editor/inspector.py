"""The values of the picked nodes and edges."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QPushButton, QWidget

from busplanner.drawing import edits
from busplanner.drawing.nodes import edges_of, nodes_of
from busplanner.errors import InputError
from busplanner.formats.tables.cells import parse_count, parse_number
from busplanner.model.places import School
from busplanner.model.project import Project
from busplanner.model.units import counted, format_exact
from busplanner_ui.editor.editor import Editor
from busplanner_ui.language import worded
from busplanner_ui.look import fault_label, plain_label


class Inspector(QWidget):
    """What is typed goes to all that is picked. It shows only while something is."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 4, 0, 0)
        self._form.setVerticalSpacing(3)
        self.heading, self.complaint = plain_label(bold=True), fault_label()
        self._form.addRow(self.heading)
        self.fields = {
            "name": self._field(self.tr("Name"), "name", lambda text, _: text),
            "children": self._field(self.tr("Children"), "children", parse_count),
            "profit": self._field(self.tr("Profit"), "profit", parse_number),
            "deadline": self._field(self.tr("Deadline"), "deadline", _optional_number),
            "length": self._field(self.tr("Length"), "length", parse_number),
        }
        self.school_button = QPushButton(self.tr("Put the school here"))
        self.school_button.clicked.connect(self._set_school)
        self.follows = QCheckBox(self.tr("Length follows the drawing"))
        self.follows.clicked.connect(lambda on: self._set("follows", on))
        self.one_way = QCheckBox(self.tr("One-way"))
        self.one_way.clicked.connect(lambda on: self._set("one_way", on))
        self.turn_button = QPushButton(self.tr("Turn round"))
        self.turn_button.clicked.connect(
            lambda: self._apply(lambda project: edits.turn_edges(project, editor.edges))
        )
        self._form.addRow(self.follows)
        self._form.addRow(self.one_way, self.turn_button)
        self._form.addRow(self.school_button)
        self._form.addRow(self.complaint)
        editor.picked.connect(self._refresh)
        self.hide()

    def _field(self, caption: str, key: str, parse: Callable[[str, str], Any]) -> QLineEdit:
        field = QLineEdit()
        field.setAccessibleName(caption)

        def commit() -> None:
            if field.isModified():
                field.setModified(False)
                try:
                    self._set(key, parse(field.text().strip(), caption))
                except InputError as error:
                    self.complaint.setText(worded(str(error)))
                    self._form.setRowVisible(self.complaint, True)

        field.editingFinished.connect(commit)
        self._form.addRow(caption, field)
        return field

    def _set(self, key: str, value: object) -> None:
        editor = self._editor
        if key in ("length", "follows", "one_way"):
            self._apply(lambda project: edits.set_edges(project, editor.edges, **{key: value}))
        else:
            self._apply(lambda project: edits.set_nodes(project, editor.nodes, **{key: value}))

    def _set_school(self) -> None:
        self._apply(lambda project: edits.set_school(project, min(self._editor.nodes)))

    def _apply(self, edit: Callable[[Project], Project]) -> None:
        self._editor.apply(self.tr("Change"), edit)

    def _refresh(self) -> None:
        editor, form = self._editor, self._form
        self.setVisible(bool(editor.nodes or editor.edges))
        if not (editor.nodes or editor.edges):
            return
        project = editor.document.project
        known = nodes_of(project)
        nodes = [known[id_] for id_ in editor.nodes]
        edges = [edges_of(project)[k] for k in editor.edges]
        stops = [node for node in nodes if not isinstance(node, School)]
        parts = [
            counted(len(some), what) for some, what in ((nodes, "node"), (edges, "edge")) if some
        ]
        if len(nodes) + len(edges) == 1:
            parts = [f"Node {nodes[0].id}" if nodes else f"Edge {edges[0].start} – {edges[0].end}"]
        self.heading.setText(worded(", ".join(parts)))
        self._show("name", [node.name for node in nodes] if len(nodes) == 1 else [])
        for key, blank in (("children", 0), ("profit", 0), ("deadline", None)):
            self._show(key, (getattr(n, key, blank) for n in (nodes if key == "profit" else stops)))
        self._show("length", (edge.length for edge in edges))
        self.follows.setChecked(all(edge.follows for edge in edges))
        self.one_way.setChecked(all(edge.one_way for edge in edges))
        self.turn_button.setEnabled(any(edge.one_way for edge in edges))
        for part in (self.follows, self.turn_button):
            form.setRowVisible(part, bool(edges))
        form.setRowVisible(self.school_button, len(nodes) == len(stops) == 1)
        form.setRowVisible(self.complaint, False)

    def _show(self, key: str, values: Iterable[str | float | None]) -> None:
        field, distinct = self.fields[key], set(values)
        self._form.setRowVisible(field, bool(distinct))
        field.setPlaceholderText(self.tr("various") if len(distinct) > 1 else self.tr("none"))
        value = distinct.pop() if len(distinct) == 1 else None
        field.setText(format_exact(value, False) if isinstance(value, int | float) else value or "")


def _optional_number(text: str, what: str) -> float | None:
    return parse_number(text, what) if text else None

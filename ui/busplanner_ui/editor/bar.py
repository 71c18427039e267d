"""The editor's tools, and what kind of network the drawing is."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QToolButton, QWidget

from busplanner.drawing.nodes import is_drawing
from busplanner.drawing.shape import shape_of
from busplanner_ui.editor.editor import Editor
from busplanner_ui.editor.tools import DrawTool, EraseTool, SelectTool, SplitTool, Tool
from busplanner_ui.language import worded
from busplanner_ui.look import plain_label, tool_button
from busplanner_ui.map.view import MapView
from busplanner_ui.worker import Worker


class EditorBar(QWidget):
    """It shows for drawings only."""

    def __init__(self, editor: Editor, map_: MapView, worker: Worker) -> None:
        super().__init__()
        self._editor, self._map, self._worker = editor, map_, worker
        self.buttons: dict[type[Tool], QToolButton] = {}
        self._group = QButtonGroup(self)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(2)
        for kind, text, purpose in (
            (Tool, self.tr("Look"), self.tr("Drag the map, and click routes and stops")),
            (
                DrawTool,
                self.tr("Draw"),
                self.tr("Click to add a node; drag from a node, or Shift-click, to join it"),
            ),
            (
                SelectTool,
                self.tr("Select"),
                self.tr("Click or box to pick, Shift for more; drag to move"),
            ),
            (SplitTool, self.tr("Split"), self.tr("Click an edge to put a junction on it")),
            (EraseTool, self.tr("Erase"), self.tr("Click a node or an edge to delete it")),
        ):
            button = self.buttons[kind] = tool_button(text, purpose)
            button.setCheckable(True)
            self._group.addButton(button)
            row.addWidget(button)
        for button in self.buttons.values():
            button.setStyleSheet("QToolButton:checked { background: #0b66a3; color: white; }")
        self.shape = plain_label()
        row.addSpacing(8)
        row.addWidget(self.shape, 1)
        self._group.buttonToggled.connect(self._hand_over_tool)
        editor.picked.connect(map_.update)
        editor.document.opened.connect(self._start)
        editor.document.project_changed.connect(self._refresh)
        editor.document.step_changed.connect(self._make_way)
        editor.document.shown_changed.connect(self._make_way)
        worker.busy_changed.connect(self._hand_over_tool)

    def _make_way(self) -> None:
        """A step of a run needs the room, and a stray click must not change the drawing."""
        is_stepping = self._editor.document.step is not None
        if is_stepping != (self.maximumHeight() == 0):
            self.setMaximumHeight(0 if is_stepping else 1000)
            self._hand_over_tool()

    def _start(self) -> None:
        self.buttons[Tool if self._editor.document.project.schools else DrawTool].setChecked(True)

    def _refresh(self) -> None:
        project = self._editor.document.project
        if self.isHidden() == is_drawing(project) or (self._map.tool is None) == is_drawing(
            project
        ):
            self.setVisible(is_drawing(project))
            self._hand_over_tool()
        if is_drawing(project):
            self.shape.setText(worded(shape_of(project).words))

    def _hand_over_tool(self) -> None:
        """While a job runs or a step is on show, the drawing can only be looked at."""
        chosen = (kind for kind, button in self.buttons.items() if button.isChecked())
        kind = Tool if self._worker.is_busy or self._editor.document.step else next(chosen, Tool)
        drawing = is_drawing(self._editor.document.project)
        menu = Qt.ContextMenuPolicy
        self._map.setContextMenuPolicy(
            menu.NoContextMenu if drawing and kind.takes_mouse else menu.CustomContextMenu
        )
        self._map.use_tool(kind(self._editor, self._map) if drawing else None)

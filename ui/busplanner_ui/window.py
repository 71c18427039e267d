"""The main window. It lays the panels out and passes messages on; the panels do the rest."""

from pathlib import Path
from typing import cast

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDialog, QMainWindow, QSplitter, QVBoxLayout, QWidget

from busplanner.drawing.nodes import is_drawing
from busplanner_ui.adjust.actions import Adjusting
from busplanner_ui.adjust.drag import StopDrag
from busplanner_ui.classroom.contest import ContestPanel
from busplanner_ui.classroom.limit_slider import LimitSlider
from busplanner_ui.classroom.player import Player
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.editor.bar import EditorBar
from busplanner_ui.editor.editor import Editor
from busplanner_ui.editor.inspector import Inspector
from busplanner_ui.guidance import Guidance
from busplanner_ui.importing.actions import Importing
from busplanner_ui.look import plain_label
from busplanner_ui.map.view import MapView
from busplanner_ui.menus import Menus
from busplanner_ui.panels.chart import Chart
from busplanner_ui.panels.curve import CurvePanel
from busplanner_ui.panels.details import DetailsPanel
from busplanner_ui.panels.headline import Headline, Notice
from busplanner_ui.panels.routes import RoutesPanel
from busplanner_ui.panels.steps import StepsPanel
from busplanner_ui.printing.actions import Printing
from busplanner_ui.recovery import Autosave
from busplanner_ui.roads.works import Roadworking
from busplanner_ui.worker import Worker

_PROJECTED = 1.6


class MainWindow(QMainWindow):
    """Steps on the left, the map in the centre, routes on the right, and details below."""

    def __init__(self) -> None:
        super().__init__()
        self.document, self.worker = Document(), Worker()
        self.commands = Commands(self, self.document, self.worker)
        self.adjusting = Adjusting(self, self.document, self.commands, self.worker)
        self.autosave = Autosave(self.document)
        self.importing = Importing(self, self.document, self.commands, self.worker)
        self.steps = StepsPanel(self.document, self.commands, self.importing, self.worker)
        self.headline, self.notice = Headline(self.document), Notice()
        self.map = MapView(self.document)
        self.map.grabber = StopDrag(self.map, self.adjusting)
        self.routes = RoutesPanel(self.document, self.commands, self.worker, self.adjusting)
        curve = CurvePanel(self.document, self.commands, self.worker, self.steps.effort)
        contest = ContestPanel(self.document, self.commands, self.worker, self.steps.effort)
        self.editor = Editor(self.document)
        self.editor_bar = EditorBar(self.editor, self.map, self.worker)
        self.inspector = Inspector(self.editor)
        self.player = Player(self.document, self.commands)
        self.slider = LimitSlider(self.document, self.commands, self.worker, self.steps.effort)
        self.details = DetailsPanel(self.document, self.commands, self.worker, curve, contest)
        self.printing = Printing(
            self, self.document, self.commands, lambda: self.details.changes.earlier
        )
        self.report = Guidance(
            self.document,
            self.commands,
            self.notice,
            self.map,
            self.steps,
            self.details,
            self.adjusting,
            self.autosave,
        ).report
        self.roadworks = Roadworking(
            self.document, self.worker, self.map, self.notice, self.adjusting.bring_up_to_date
        )
        self.status, self._said = plain_label(), ""
        self.status.setWordWrap(False)
        self.status.setMinimumWidth(1)
        self.statusBar().addWidget(self.status, 1)
        self._sized_by_user = False
        self._lay_out()
        self.setAcceptDrops(True)
        Menus(self)

        self.worker.failed.connect(self.report)
        self.printing.failed.connect(self.report)
        self.worker.progressed.connect(lambda doing, _: self.status.setText(doing))
        self.worker.busy_changed.connect(self._note_job)
        self.commands.said.connect(self._say)
        self.autosave.failed.connect(
            lambda why: self._say(self.tr("Autosave failed: {0}").format(why))
        )
        self.map.tiles.failed.connect(
            lambda why: self._say(self.tr("The background did not load: {0}").format(why))
        )
        self.details.pupils.removal_wanted.connect(lambda p: self.adjusting.remove_child(None, p))
        self.document.project_changed.connect(self._retitle)
        self.routes.routes.activated.connect(self.map.zoom_to_selection)
        self.document.opened.connect(self._make_room)
        self.details.currentChanged.connect(self._make_room)
        self._upper_and_lower.splitterMoved.connect(self._leave_room_alone)
        self.commands.new()

    def set_projector(self, on: bool) -> None:
        """Fill the window with the map and its words, drawn large."""
        for panel in (self.steps, self.routes, self.details):
            panel.setVisible(not on)
        self._upper_and_lower.setContentsMargins(*[12 * on, 0] * 2)
        self.map.magnify(_PROJECTED if on else 1)
        size = f"* {{ font-size: {self.font().pointSizeF() * _PROJECTED:.0f}pt; }}"
        for part in (self.headline, self.player, self.slider, self.editor_bar):
            part.setStyleSheet(size if on else "")

    def _leave_room_alone(self) -> None:
        self._sized_by_user = True

    def _make_room(self) -> None:
        """A drawing needs the height more than the long tables do, but less than the short ones."""
        lower = 150 if is_drawing(self.document.project) else 200
        if self.details.currentWidget() in (
            self.details.contest,
            self.details.comparison,
            self.details.vehicles,
        ):
            lower = 240
        if not self._sized_by_user:
            self._upper_and_lower.setSizes(
                [max(self._upper_and_lower.height(), 680) - lower, lower]
            )

    def _lay_out(self) -> None:
        centre = QWidget()
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.headline)
        column.addWidget(self.notice)
        column.addWidget(self.editor_bar)
        column.addWidget(self.map, 1)
        column.addWidget(self.player)
        column.addWidget(self.slider)
        cast(QVBoxLayout, self.routes.layout()).addWidget(self.inspector)
        upper = _split(Qt.Orientation.Horizontal, centre, self.routes, [730, 320], grows=0)
        right = _split(Qt.Orientation.Vertical, upper, self.details, [480, 200], grows=0)
        whole = _split(Qt.Orientation.Horizontal, self.steps, right, [300, 1050], grows=1)
        self._upper_and_lower = right
        self.setCentralWidget(whole)
        self.resize(self.screen().availableSize().boundedTo(QSize(1500, 940)) - QSize(8, 36))

    def _say(self, text: str) -> None:
        """Show a remark. One made as a job ends outlasts that job's progress."""
        self._said = text
        self.status.setText(text)

    def _note_job(self, busy: bool) -> None:
        self.status.setText("" if busy else self._said)
        self._said = ""
        self.inspector.setEnabled(not busy)
        if busy:
            self.notice.hide()

    def _retitle(self) -> None:
        document = self.document
        name = document.path.stem if document.path else document.project.name
        self.setWindowTitle(
            f"{name.replace('[*]', '')}[*] – busplanner" if name else "busplanner[*]"
        )
        self.setWindowModified(document.has_unsaved_work)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        event.setAccepted(bool(urls) and urls[0].isLocalFile() and not self.worker.is_busy)

    def dropEvent(self, event: QDropEvent) -> None:
        self.importing.drop(Path(event.mimeData().urls()[0].toLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        while self.worker.is_busy:
            self.worker.finish_now()
        for dialog in self.findChildren(QDialog):
            dialog.reject()
        for chart in self.findChildren(Chart):
            chart.finish()
        self.steps.commit_fields()
        event.setAccepted(self.commands.may_discard())
        if event.isAccepted():
            self.autosave.finish()


def _split(
    way: Qt.Orientation, first: QWidget, second: QWidget, sizes: list[int], grows: int
) -> QSplitter:
    splitter = QSplitter(way, childrenCollapsible=False)
    splitter.addWidget(first)
    splitter.addWidget(second)
    splitter.setStretchFactor(grows, 1)
    splitter.setSizes(sizes)
    return splitter

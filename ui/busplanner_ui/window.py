"""The main window. It makes the parts, and gives each those that it works with."""

from pathlib import Path
from typing import cast

from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDialog, QMainWindow, QVBoxLayout, QWidget

from busplanner.drawing.nodes import is_drawing
from busplanner_ui.adjust.actions import Adjusting
from busplanner_ui.adjust.drag import StopDrag
from busplanner_ui.arrangement import Arrangement
from busplanner_ui.classroom.contest import ContestPanel
from busplanner_ui.classroom.limit_slider import LimitSlider
from busplanner_ui.classroom.player import Player
from busplanner_ui.classroom.projector import Projector
from busplanner_ui.commands import Commands
from busplanner_ui.document import Document
from busplanner_ui.editor.actions import NetworkActions
from busplanner_ui.editor.bar import EditorBar
from busplanner_ui.editor.editor import Editor
from busplanner_ui.editor.inspector import Inspector
from busplanner_ui.files import Files
from busplanner_ui.guidance import Guidance
from busplanner_ui.importing.actions import Importing
from busplanner_ui.language import keep_names_of
from busplanner_ui.map.view import MapView
from busplanner_ui.menus.adjust import AdjustMenu
from busplanner_ui.menus.bar import Bar
from busplanner_ui.menus.file import edit_menu, file_menu
from busplanner_ui.menus.network import network_menu, roads_menu
from busplanner_ui.menus.plan import plan_menu
from busplanner_ui.menus.view import help_menu, view_menu
from busplanner_ui.panels.chart import Chart
from busplanner_ui.panels.curve import CurvePanel
from busplanner_ui.panels.details import DetailsPanel
from busplanner_ui.panels.headline import Headline, Notice
from busplanner_ui.panels.plans import PlanChoice
from busplanner_ui.panels.routes import RoutesPanel
from busplanner_ui.panels.steps import StepsPanel
from busplanner_ui.printing.actions import Printing
from busplanner_ui.recovery import Autosave
from busplanner_ui.roads.works import Roadworking
from busplanner_ui.status import Status
from busplanner_ui.worker import Worker


class MainWindow(QMainWindow):
    """Steps on the left, the map in the centre, routes on the right, and details below."""

    def __init__(self) -> None:
        super().__init__()
        document, worker = self.document, self.worker = Document(), Worker()
        for signal in (document.opened, document.shown_changed, document.project_changed):
            signal.connect(lambda: keep_names_of(document.project))
        self.files = Files(self, document, worker)
        commands = self.commands = Commands(self, document, worker)
        self.adjusting = Adjusting(self, document, commands, worker)
        self.importing = Importing(self, document, self.files, worker)
        self.autosave = Autosave(document)
        self.steps = StepsPanel(document, commands, self.importing, worker)
        self.headline, self.notice, self.map = Headline(document), Notice(), MapView(document)
        self.map.grabber = StopDrag(self.map, self.adjusting)
        self.routes = RoutesPanel(document, commands, worker, self.adjusting)
        self.editor = Editor(document)
        self.editor_bar = EditorBar(self.editor, self.map, worker)
        self.inspector = Inspector(self.editor)
        self.player = Player(document, commands)
        solving = document, commands, worker, self.steps.effort
        self.slider = LimitSlider(*solving)
        self.details = DetailsPanel(
            document, commands, worker, CurvePanel(*solving), ContestPanel(*solving)
        )
        self.printing = Printing(self, document, worker, lambda: self.details.changes.earlier)
        self.roadworks = Roadworking(
            document, worker, self.map, self.notice, self.adjusting.bring_up_to_date
        )
        self.status = Status(worker)
        self.projector = Projector(
            self.map,
            (self.steps, self.routes, self.details),
            (self.headline, self.player, self.slider, self.editor_bar),
            PlanChoice(document, commands, worker),
            self.steps.solve_or_stop,
        )
        self.report = Guidance(
            document,
            commands,
            self.notice,
            self.map,
            self.steps,
            self.details,
            self.adjusting,
            self.autosave,
        ).report
        self.arrangement = self._lay_out()
        self._add_menus()
        self._connect()
        self.files.new()

    def _lay_out(self) -> Arrangement:
        centre = QWidget()
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        for part in (
            self.headline,
            self.notice,
            self.editor_bar,
            self.map,
            self.player,
            self.slider,
        ):
            column.addWidget(part, int(part is self.map))
        cast(QVBoxLayout, self.routes.layout()).addWidget(self.inspector)
        arrangement = Arrangement(self, self.steps, centre, self.routes, self.details)
        self.setCentralWidget(arrangement.whole)
        self.status.addPermanentWidget(self.projector)
        self.setStatusBar(self.status)
        self.projector.switched.connect(
            lambda on: arrangement.main.setContentsMargins(12 * on, 0, 12 * on, 0)
        )
        self.setAcceptDrops(True)
        return arrangement

    def _add_menus(self) -> None:
        self.setMenuBar(bar := Bar(self.document, self.worker, self.steps.commit_fields))
        adjusting, pictured = self.adjusting, (self.map, self.details)
        file_menu(bar, self.files, self.importing, adjusting.choose_routes, self.printing, pictured)
        edit_menu(bar, self.importing, self.editor)
        network_menu(bar, NetworkActions(self, self.document, self.files, self.worker))
        roads_menu(bar, self.commands, self.roadworks, self.map.tiles)
        plan_menu(bar, self.commands, self.steps, adjusting)
        AdjustMenu(bar, adjusting, (self.map, self.routes.routes, self.routes.stops))
        view_menu(
            bar,
            self.map,
            self.details.search,
            self.player,
            self.projector,
            self.arrangement.reset,
        )
        help_menu(bar)

    def _connect(self) -> None:
        unsaved = self.tr("Autosave failed: {0}")
        unloaded = self.tr("The background did not load: {0}")
        self.autosave.failed.connect(lambda why: self.status.say(unsaved.format(why)))
        self.map.tiles.failed.connect(lambda why: self.status.say(unloaded.format(why)))
        self.worker.failed.connect(self.report)
        self.worker.busy_changed.connect(self._note_job)
        self.routes.routes.activated.connect(self.map.zoom_to_selection)
        self.routes.print_button.clicked.connect(self.printing.choose)
        self.commands.solve_started.connect(self.map.fit)
        self.document.project_changed.connect(self._retitle)
        self.document.opened.connect(self._make_room)
        self.document.step_changed.connect(self._make_room)
        self.details.currentChanged.connect(self._grow_details)

    def _make_room(self) -> None:
        """A drawing needs the height more than the long tables do, but less than the short ones."""
        usual = 150 if is_drawing(self.document.project) else 200
        is_tall = self.details.needs_height and self.document.step is None
        self.arrangement.wish_below(240 if is_tall else usual)

    def _grow_details(self) -> None:
        """They never shrink on a click, which would pull the tabs from under the mouse again."""
        if self.details.needs_height:
            self._make_room()

    def _note_job(self, busy: bool) -> None:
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
            if not self.worker.finish_now():
                event.ignore()
                return
        for dialog in self.findChildren(QDialog):
            dialog.reject()
        for chart in self.findChildren(Chart):
            chart.finish()
        self.steps.commit_fields()
        event.setAccepted(self.files.may_discard())
        if event.isAccepted():
            self.autosave.finish()
            self.arrangement.save()

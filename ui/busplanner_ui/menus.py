"""The menu bar and its shortcuts."""

from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox
from shiboken6 import isValid

from busplanner.drawing.generators import GENERATORS
from busplanner.drawing.nodes import is_drawing
from busplanner.model.graph import Graph
from busplanner.model.network import Matrix, RoadMap
from busplanner_ui.adjust.fleet import DepotDialog
from busplanner_ui.adjust.menu import AdjustMenu
from busplanner_ui.classroom.gallery import Gallery
from busplanner_ui.editor.actions import NetworkActions
from busplanner_ui.map.scene import Selection
from busplanner_ui.panels.stop_limits import StopLimitsDialog
from busplanner_ui.recent import recent_projects
from busplanner_ui.roads.background import BackgroundDialog
from busplanner_ui.roads.driving import DrivingDialog
from busplanner_ui.roads.timing import TimingDialog

if TYPE_CHECKING:
    from busplanner_ui.window import MainWindow

_Key = QKeySequence.StandardKey


class Menus(QObject):
    """Each action is enabled by a condition, which is looked at again whenever anything changes."""

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self._conditions: dict[QAction, Callable[[], bool]] = {}
        self._file_menu(window.menuBar().addMenu(self.tr("&File")))
        self._edit_menu(window.menuBar().addMenu(self.tr("&Edit")))
        self._network_menu(window.menuBar().addMenu(self.tr("&Network")))
        self._roads_menu(window.menuBar().addMenu(self.tr("&Roads")))
        self._plan_menu(window.menuBar().addMenu(self.tr("&Plan")))
        AdjustMenu(window, window.menuBar().addMenu(self.tr("&Adjust")), self._add)
        self._view_menu(window.menuBar().addMenu(self.tr("&View")))
        self._add(window.menuBar().addMenu(self.tr("&Help")), self.tr("&About"), self._about)
        window.worker.busy_changed.connect(self._refresh)
        window.document.project_changed.connect(self._refresh)
        window.document.shown_changed.connect(self._refresh)
        window.document.selection_changed.connect(self._refresh)

    def _idle(self) -> bool:
        return not self._window.worker.is_busy

    def _has_stops(self) -> bool:
        return self._idle() and self._window.document.school is not None

    def _has_plan(self) -> bool:
        return self._idle() and self._window.document.shown is not None

    def _file_menu(self, menu: QMenu) -> None:
        window, add = self._window, self._add
        commands, printing, importing = window.commands, window.printing, window.importing
        add(menu, self.tr("&New"), commands.new, _Key.New, self._idle)
        add(menu, self.tr("&Open project…"), commands.choose_project, _Key.Open, self._idle)
        recent = menu.addMenu(self.tr("Open &recent"))
        menu.aboutToShow.connect(partial(self._list_recent, recent))
        add(menu, self.tr("Open s&tops…"), importing.choose_stops, "Ctrl+L", self._idle)
        add(menu, self.tr("Open p&upils…"), importing.choose_pupils, "Ctrl+U", self._idle)
        add(
            menu,
            self.tr("Open &map or matrix…"),
            importing.choose_network,
            "Ctrl+M",
            self._has_stops,
        )
        add(menu, self.tr("Open &buses…"), importing.choose_buses, "", self._has_stops)
        add(
            menu,
            self.tr("Open to&day's routes…"),
            window.adjusting.choose_routes,
            "",
            self._has_stops,
        )
        add(menu, self.tr("Import wit&h a preview…"), importing.choose_any, "Ctrl+I", self._idle)
        add(
            menu,
            self.tr("E&xamples…"),
            lambda: Gallery(window, commands).open(),
            "Ctrl+G",
            self._idle,
        )
        menu.addSeparator()
        add(menu, self.tr("&Save"), commands.save, _Key.Save, self._has_stops)
        add(menu, self.tr("Save &as…"), commands.save_as, "Ctrl+Shift+S", self._has_stops)
        menu.addSeparator()
        add(menu, self.tr("&Print or export…"), printing.choose, _Key.Print, self._has_plan)
        add(
            menu,
            self.tr("Print pre&view…"),
            partial(printing.produce, "preview"),
            "Ctrl+Shift+P",
            self._has_plan,
        )
        add(
            menu,
            self.tr("&Export PDF…"),
            partial(printing.produce, ".pdf"),
            "Ctrl+E",
            self._has_plan,
        )
        picture, panel = (
            self.tr("Export the map or step as a p&icture…"),
            self.tr("Export the &lower tab as a picture…"),
        )
        add(menu, picture, lambda: printing.export_map(window.map), "", self._has_stops)
        add(
            menu,
            panel,
            lambda: printing.export_panel(window.details.currentWidget()),
            "",
            lambda: self._has_stops() and not window.details.isHidden(),
        )
        menu.addSeparator()
        add(menu, self.tr("&Quit"), self._window.close, "Ctrl+Q")

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in recent_projects():
            action = menu.addAction(f"{path.stem}  ({path.parent})".replace("&", "&&"))
            action.triggered.connect(
                lambda _=False, name=str(path): self._window.commands.open(name)
            )
        menu.setEnabled(self._idle() and not menu.isEmpty())

    def _is_drawing(self) -> bool:
        return self._idle() and is_drawing(self._window.document.project)

    def _has_network(self, kind: type) -> bool:
        return self._has_stops() and isinstance(self._window.document.project.network, kind)

    def _edit_menu(self, menu: QMenu) -> None:
        editor, history, add = self._window.editor, self._window.document.history, self._add
        add(
            menu,
            self.tr("&Undo"),
            history.undo,
            _Key.Undo,
            lambda: self._idle() and history.canUndo(),
        )
        redo = add(
            menu, self.tr("&Redo"), history.redo, "", lambda: self._idle() and history.canRedo()
        )
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        history.indexChanged.connect(self._refresh)
        menu.addSeparator()
        add(menu, self.tr("&Paste a table…"), self._window.importing.paste, _Key.Paste, self._idle)
        add(menu, self.tr("Select &all"), editor.pick_all, _Key.SelectAll, self._is_drawing)
        add(menu, self.tr("&Delete"), editor.delete, _Key.Delete, self._is_drawing)

    def _network_menu(self, menu: QMenu) -> None:
        window, add = self._window, self._add
        network = NetworkActions(window, window.document, window.commands, window.worker)
        has_graph = partial(self._has_network, Graph)
        add(menu, self.tr("New &drawing"), network.new_drawing, "Ctrl+D", self._idle)
        for kind in GENERATORS:
            add(
                menu,
                self.tr("Generate: {0}…").format(kind.lower()),
                partial(network.generate, kind),
                "",
                self._idle,
            )
        add(
            menu, self.tr("&Import an edge list or GraphML…"), network.choose_import, "", self._idle
        )
        menu.addSeparator()
        add(menu, self.tr("&Lay out anew"), network.rearrange, "", has_graph)
        add(
            menu,
            self.tr("&Turn the matrix into a drawing"),
            network.draw_matrix,
            "",
            partial(self._has_network, Matrix),
        )
        menu.addSeparator()
        add(menu, self.tr("Export &GraphML…"), network.export_graphml, "", has_graph)
        add(menu, self.tr("Export the &edge list…"), network.export_edges, "", has_graph)
        add(menu, self.tr("Export the &matrix…"), network.export_matrix, "", self._has_stops)
        add(menu, self.tr("Export the &stop list…"), network.export_stops, "", self._has_stops)

    def _roads_menu(self, menu: QMenu) -> None:
        window, add = self._window, self._add
        document, commands, works = window.document, window.commands, window.roadworks
        has_map = partial(self._has_network, RoadMap)

        def time_routes() -> None:
            if version := document.version:
                TimingDialog(window, version, commands).open()

        def can_time() -> bool:
            return self._has_plan() and bool(document.version) and document.project.timed

        def has_works() -> bool:
            return has_map() and bool(document.project.driving.roadworks)

        add(
            menu,
            self.tr("&Speeds and the bus…"),
            lambda: DrivingDialog(window, document.project, commands).open(),
            "",
            lambda: self._has_stops() and document.project.timed,
        )
        add(menu, self.tr("&Driven times…"), time_routes, "", can_time)
        menu.addSeparator()
        add(menu, self.tr("&Close a road"), partial(works.ask, None), "", has_map)
        add(menu, self.tr("Slow a road to &half speed"), partial(works.ask, 2), "", has_map)
        add(menu, self.tr("Slow a road to a c&rawl"), partial(works.ask, 5), "", has_map)
        add(menu, self.tr("&Open a road again"), partial(works.ask, 1), "", has_works)
        add(menu, self.tr("Open &all roads again"), works.clear, "", has_works)
        menu.addSeparator()
        add(
            menu,
            self.tr("Map &background…"),
            lambda: BackgroundDialog(window, window.map.tiles).open(),
        )

    def _plan_menu(self, menu: QMenu) -> None:
        window = self._window
        self._add(menu, self.tr("&Solve"), window.steps.solve_or_stop, "F5", self._has_stops)
        self._add(menu, self.tr("S&top"), window.worker.stop, "Shift+F5", lambda: not self._idle())
        menu.addSeparator()
        self._add(
            menu,
            self.tr("&Give pupils their stops…"),
            window.steps.stops.choose_walking,
            "",
            lambda: self._idle() and bool(window.document.project.pupils),
        )
        limits = self.tr("&Limits for one stop…")
        self._add(menu, limits, self._edit_limits, "Ctrl+Shift+L", self._has_stops)
        self._add(menu, self.tr("&Rename this plan…"), self._rename, "F2", self._has_plan)
        adjusting, document = window.adjusting, window.document
        for text, command in (
            (self.tr("&Copy it backwards, for the other direction"), adjusting.copy_backwards),
            (self.tr("&Keep it, and go on with a copy"), adjusting.branch),
        ):
            self._add(menu, text, command, "", lambda: adjusting.version is not None)
        menu.addSeparator()
        self._add(
            menu, self.tr("&Buses and drivers…"), window.steps.buses.edit_fleet, "", self._has_stops
        )
        self._add(
            menu,
            self.tr("&Depot…"),
            lambda: DepotDialog(window, document, window.commands).open(),
            "",
            lambda: self._has_stops() and document.project.timed,
        )

    def _edit_limits(self) -> None:
        StopLimitsDialog(self._window, self._window.document).open()

    def _rename(self) -> None:
        if shown := self._window.document.shown:
            self._window.commands.rename_plan(shown.result.plan)

    def _view_menu(self, menu: QMenu) -> None:
        window, add = self._window, self._add
        add(menu, self.tr("Zoom &in"), lambda: window.map.zoom(1), _Key.ZoomIn)
        add(menu, self.tr("Zoom &out"), lambda: window.map.zoom(-1), _Key.ZoomOut)
        add(menu, self.tr("Zoom to &everything"), window.map.fit, "Ctrl+0")
        add(menu, self.tr("Zoom to the selected &route"), window.map.zoom_to_selection, "Ctrl+R")
        add(menu, self.tr("Show &all routes"), lambda: window.document.select(Selection()), "Esc")
        add(menu, self.tr("&Find a stop or a child"), window.details.search.setFocus, _Key.Find)
        menu.addSeparator()
        add(
            menu, self.tr("&Next step"), lambda: window.player.advance(1), "PgDown", self._has_steps
        )
        add(
            menu,
            self.tr("&Previous step"),
            lambda: window.player.advance(-1),
            "PgUp",
            self._has_steps,
        )
        projector = add(
            menu,
            self.tr("Pro&jector mode"),
            lambda: window.set_projector(projector.isChecked()),
            "F11",
        )
        projector.setCheckable(True)

    def _has_steps(self) -> bool:
        shown = self._window.document.shown
        return bool(shown and shown.result.steps)

    def _add(
        self,
        menu: QMenu,
        text: str,
        command: Callable[[], object],
        key: str | QKeySequence.StandardKey = "",
        when: Callable[[], bool] = lambda: True,
    ) -> QAction:
        def run() -> None:
            self._window.steps.commit_fields()
            command()
            self._refresh()

        action = menu.addAction(text)
        action.setShortcut(QKeySequence(key))
        action.triggered.connect(run)
        self._conditions[action] = when
        return action

    def _refresh(self) -> None:
        if not isValid(self._window.document.history):
            return  # An undo stack also reports a change while it is being destroyed.
        for action, when in self._conditions.items():
            action.setEnabled(when())

    def _about(self) -> None:
        text = self.tr(
            "busplanner {0}\n\nPlans school buses by regret: how much longer a child rides than "
            "the direct drive would take. After Adrian Bock's thesis of 2014.\n\n"
            "Your data stays on this computer."
        )
        QMessageBox.about(self._window, self.tr("About"), text.format(version("busplanner")))

"""The Adjust menu, which a right click on the map or on the routes opens too."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Protocol

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from busplanner_ui.adjust.newcomers import ChildDialog, StopDialog
from busplanner_ui.adjust.rules import RulesDialog

if TYPE_CHECKING:
    from busplanner_ui.window import MainWindow


class Add(Protocol):
    """Adds an action with its shortcut, and the condition under which it is enabled."""

    def __call__(
        self,
        menu: QMenu,
        text: str,
        command: Callable[[], object],
        key: str = ...,
        when: Callable[[], bool] = ...,
    ) -> QAction: ...


class AdjustMenu(QObject):
    """The submenus are filled as they open."""

    def __init__(self, window: "MainWindow", menu: QMenu, add: Add) -> None:
        super().__init__(window)
        self._window, self._menu = window, menu
        self._adjusting = adjusting = window.adjusting
        document = window.document

        def has_plan() -> bool:
            return adjusting.version is not None

        def has_route() -> bool:
            return adjusting.route is not None

        def has_stop() -> bool:
            return has_plan() and adjusting.stop is not None

        def on_route() -> bool:
            return has_route() and has_stop()

        def has_school() -> bool:
            has_one = document.school is not None and not document.project.is_district
            return has_one and not window.worker.is_busy

        add(
            menu, self.tr("&Best places for this stop…"), adjusting.offer_places, "Ctrl+B", has_stop
        )
        self._buses = menu.addMenu(self.tr("&Move this stop to bus"))
        add(menu, self.tr("Call here &earlier"), partial(adjusting.shift, -1), "Alt+Up", on_route)
        add(menu, self.tr("Call here &later"), partial(adjusting.shift, 1), "Alt+Down", on_route)
        menu.addSeparator()
        self._lock = add(
            menu, self.tr("Loc&k this route"), adjusting.toggle_lock, "Ctrl+K", has_route
        )
        self._pin = add(
            menu, self.tr("&Pin this stop to its bus"), adjusting.toggle_pin, "", on_route
        )
        add(
            menu,
            self.tr("&Rules: together, apart…"),
            lambda: RulesDialog(window, document, adjusting).open(),
            "",
            has_school,
        )
        menu.addSeparator()
        add(
            menu,
            self.tr("Add a &child…"),
            lambda: ChildDialog(window, document, adjusting).open(),
            "Ctrl+Shift+A",
            has_school,
        )
        add(
            menu,
            self.tr("Add a &stop…"),
            lambda: StopDialog(window, document, adjusting).open(),
            "",
            has_school,
        )
        self._children = menu.addMenu(self.tr("Remove a c&hild of this stop"))
        add(
            menu,
            self.tr("Remo&ve this stop"),
            adjusting.remove_stop,
            "",
            lambda: adjusting.stop is not None,
        )
        menu.addSeparator()
        self._out = menu.addMenu(self.tr("A bus is &out today"))
        add(menu, self.tr("Bring this plan &up to date"), adjusting.bring_up_to_date, "", has_plan)
        for action in (self._lock, self._pin):
            action.setCheckable(True)
        menu.aboutToShow.connect(self._fill)
        for widget in (window.map, window.routes.routes, window.routes.stops):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            widget.customContextMenuRequested.connect(partial(self._pop_up, widget))

    def _pop_up(self, widget: QWidget, at: QPoint) -> None:
        self._menu.popup(widget.mapToGlobal(at))

    def _fill(self) -> None:
        adjusting, project = self._adjusting, self._window.document.project
        version, stop = adjusting.version, adjusting.stop
        self._lock.setChecked(adjusting.is_locked)
        self._pin.setChecked(adjusting.is_pinned)
        running = [each.bus for each in version.plan.routes] if version else []
        self._list(
            self._out,
            {self.tr("Bus {0}").format(b): partial(adjusting.bus_is_out, b) for b in running},
        )
        moves: dict[str, Callable[[], None]] = {}
        if version and stop:
            fleet, now = version.plan.settings.fleet, adjusting.bus
            names = [bus.name for bus in fleet.buses] or [*running, next(fleet.free_names(running))]
            moves = {name: partial(adjusting.move, stop.id, name) for name in names if name != now}
        self._list(self._buses, moves)
        pupils = [pupil for pupil in project.pupils if stop and pupil.stop == stop.id]
        leavers = {
            f"{k}. {p.title}": partial(adjusting.remove_child, None, p)
            for k, p in enumerate(pupils, 1)
        }
        if stop and stop.children > len(pupils):
            leavers[self.tr("One who is not named")] = partial(
                adjusting.remove_child, stop.id, None
            )
        self._list(self._children, leavers)

    def _list(self, menu: QMenu, commands: Mapping[str, Callable[[], None]]) -> None:
        menu.clear()
        menu.setEnabled(bool(commands))
        for text, command in commands.items():
            menu.addAction(text.replace("&", "&&")).triggered.connect(
                lambda _=False, run=command: run()
            )

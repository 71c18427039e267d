"""The menu Adjust, which is also the context menu of the map and the routes."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtWidgets import QDialog, QMenu, QWidget

from busplanner_ui.adjust.actions import Adjusting
from busplanner_ui.adjust.newcomers import ChildDialog, StopDialog
from busplanner_ui.adjust.rules import RulesDialog
from busplanner_ui.document import Document
from busplanner_ui.menus.bar import Bar


class AdjustMenu(QObject):
    """The submenus are filled as they open."""

    def __init__(self, bar: Bar, adjusting: Adjusting, clickable: Sequence[QWidget]) -> None:
        super().__init__(bar)
        menu, add = bar.menu(self.tr("&Adjust"))
        self._menu, self._adjusting, self._document = menu, adjusting, bar.document

        def has_route() -> bool:
            return adjusting.route is not None

        def has_stop() -> bool:
            return adjusting.stop is not None

        def is_planned() -> bool:
            return bar.has_version() and has_stop()

        def on_route() -> bool:
            return has_route() and has_stop()

        def has_school() -> bool:
            return bar.has_stops() and not bar.document.project.is_district

        def ask(dialog: Callable[[QWidget, Document, Adjusting], QDialog]) -> Callable[[], None]:
            return lambda: dialog(bar.window(), bar.document, adjusting).open()

        add(self.tr("&Best places for this stop…"), adjusting.offer_places, is_planned, "Ctrl+B")
        self._buses = menu.addMenu(self.tr("&Move this stop to bus"))
        add(self.tr("Call here &earlier"), partial(adjusting.shift, -1), on_route, "Alt+Up")
        add(self.tr("Call here &later"), partial(adjusting.shift, 1), on_route, "Alt+Down")
        menu.addSeparator()
        self._lock = add(self.tr("Loc&k this route"), adjusting.toggle_lock, has_route, "Ctrl+K")
        self._pin = add(self.tr("&Pin this stop to its bus"), adjusting.toggle_pin, on_route)
        add(self.tr("&Rules: together, apart…"), ask(RulesDialog), has_school)
        menu.addSeparator()
        add(self.tr("Add a &child…"), ask(ChildDialog), has_school, "Ctrl+Shift+A")
        add(self.tr("Add a &stop…"), ask(StopDialog), has_school)
        self._children = menu.addMenu(self.tr("Remove a c&hild of this stop"))
        add(self.tr("Remo&ve this stop"), adjusting.remove_stop, has_stop)
        menu.addSeparator()
        self._out = menu.addMenu(self.tr("A bus is &out today"))
        add(self.tr("Bring this plan &up to date"), adjusting.bring_up_to_date, bar.has_version)
        for action in (self._lock, self._pin):
            action.setCheckable(True)
        menu.aboutToShow.connect(self._fill)
        for widget in clickable:
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            widget.customContextMenuRequested.connect(partial(self._pop_up, widget))

    def _pop_up(self, widget: QWidget, at: QPoint) -> None:
        self._menu.popup(widget.mapToGlobal(at))

    def _fill(self) -> None:
        adjusting, project = self._adjusting, self._document.project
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

"""The menus View and Help."""

from collections.abc import Callable
from functools import partial
from importlib.metadata import version

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QMessageBox, QWidget

from busplanner_ui.classroom.player import Player
from busplanner_ui.classroom.projector import Projector
from busplanner_ui.language import tr
from busplanner_ui.manual import show_manual
from busplanner_ui.map.scene import Selection
from busplanner_ui.map.view import MapView
from busplanner_ui.menus.bar import Bar, Key
from busplanner_ui.theme import chosen_theme, use_theme


def view_menu(
    bar: Bar,
    map_: MapView,
    search: QWidget,
    player: Player,
    projector: Projector,
    reset_layout: Callable[[], None],
) -> None:
    """The map, the steps of a run, and the window's looks."""
    (menu, add), document = bar.menu(tr("&View")), bar.document

    def has_steps() -> bool:
        return bool(document.shown and document.shown.result.steps)

    def step_back() -> None:
        if projector.is_on and document.selection == Selection():
            projector.switch(False)
        document.select(Selection())

    add(tr("Zoom &in"), lambda: map_.zoom(1), key=Key.ZoomIn)
    add(tr("Zoom &out"), lambda: map_.zoom(-1), key=Key.ZoomOut)
    add(tr("Zoom to &everything"), map_.fit, key="Ctrl+0")
    add(tr("Zoom to the selected &route"), map_.zoom_to_selection, key="Ctrl+R")
    add(tr("Show &all routes"), step_back, key="Esc")
    add(tr("&Find a stop or a child"), search.setFocus, key=Key.Find)
    add(tr("Go to the &map"), map_.take_focus, key="F6")
    menu.addSeparator()
    theory = add(
        tr("Show the t&heory"), lambda: document.show_theory(theory.isChecked()), key="Ctrl+T"
    )
    document.theory_changed.connect(lambda: theory.setChecked(document.theory))
    add(tr("&Next step"), lambda: player.advance(1), has_steps, "PgDown")
    add(tr("&Previous step"), lambda: player.advance(-1), has_steps, "PgUp")
    mode = add(tr("Pro&jector mode"), lambda: projector.switch(not projector.is_on), key="F11")
    projector.switched.connect(mode.setChecked)
    for action in (theory, mode):
        action.setCheckable(True)
    menu.addSeparator()
    _list_themes(menu.addMenu(tr("&Theme")))
    add(tr("Reset the &layout"), reset_layout)


def help_menu(bar: Bar) -> None:
    """The guides, and what this is."""
    menu, add = bar.menu(tr("&Help"))
    add(tr("&Coordinator's guide"), partial(show_manual, bar, "coordinator.md"), key="F1")
    add(tr("Class&room guide"), partial(show_manual, bar, "classroom.md"))
    add(tr("Where to get a &map"), partial(show_manual, bar, "roads.md#getting-a-map"))
    add(tr("&Algorithms and their guarantees"), partial(show_manual, bar, "algorithms.md"))
    add(tr("&Limits"), partial(show_manual, bar, "limits.md"))
    menu.addSeparator()
    text = tr(
        "busplanner {0}\n\nPlans school buses by regret: how much longer a child rides than "
        "the direct drive would take. After Adrian Bock's thesis of 2014.\n\n"
        "Your data stays on this computer."
    )
    add(
        tr("A&bout"),
        lambda: QMessageBox.about(bar.window(), tr("About"), text.format(version("busplanner"))),
    )


def _list_themes(menu: QMenu) -> None:
    group = QActionGroup(menu)
    for name, text in (("", tr("As the &system")), ("light", tr("&Light")), ("dark", tr("&Dark"))):
        action = group.addAction(menu.addAction(text))
        action.setCheckable(True)
        action.setChecked(name == chosen_theme())
        action.triggered.connect(lambda _=False, name=name: use_theme(name))

"""The menus File and Edit."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QTabWidget

from busplanner.drawing.nodes import is_drawing
from busplanner_ui.classroom.gallery import Gallery
from busplanner_ui.editor.editor import Editor
from busplanner_ui.files import Files
from busplanner_ui.importing.actions import Importing
from busplanner_ui.language import tr
from busplanner_ui.map.view import MapView
from busplanner_ui.menus.bar import Bar, Key
from busplanner_ui.printing.actions import Printing
from busplanner_ui.remembered import recent_projects


def file_menu(
    bar: Bar,
    files: Files,
    importing: Importing,
    choose_routes: Callable[[], None],
    printing: Printing,
    pictured: tuple[MapView, QTabWidget],
) -> None:
    """Opening, saving and printing."""
    (menu, add), (map_, tabs) = bar.menu(tr("&File")), pictured
    add(tr("&New"), files.new, bar.idle, Key.New)
    add(tr("&Open project…"), files.choose_project, bar.idle, Key.Open)
    recent = menu.addMenu(tr("Open &recent"))
    menu.aboutToShow.connect(partial(_list_recent, recent, bar, files))
    add(tr("E&xamples…"), lambda: Gallery(bar.window(), files).open(), bar.idle, "Ctrl+G")
    menu.addSeparator()
    add(tr("Open s&tops…"), importing.choose_stops, bar.idle, "Ctrl+L")
    add(tr("Open p&upils…"), importing.choose_pupils, bar.idle, "Ctrl+U")
    add(tr("Open &map or times…"), importing.choose_network, bar.has_stops, "Ctrl+M")
    add(tr("Open &buses…"), importing.choose_buses, bar.has_stops)
    add(tr("Open to&day's routes…"), choose_routes, bar.has_stops)
    add(tr("Import wit&h a preview…"), importing.choose_any, bar.idle, "Ctrl+I")
    menu.addSeparator()
    add(tr("&Save"), files.save, bar.has_stops, Key.Save)
    add(tr("Save &as…"), files.save_as, bar.has_stops, "Ctrl+Shift+S")
    menu.addSeparator()
    add(tr("&Print or export…"), printing.choose, bar.has_plan, Key.Print)
    add(tr("Print pre&view…"), partial(printing.produce, "preview"), bar.has_plan, "Ctrl+Shift+P")
    add(tr("&Export PDF…"), partial(printing.produce, ".pdf"), bar.has_plan, "Ctrl+E")
    add(
        tr("Export the map or step as a p&icture…"),
        lambda: printing.export_map(map_),
        bar.has_stops,
    )
    add(
        tr("Export the &lower tab as a picture…"),
        lambda: printing.export_panel(tabs.currentWidget()),
        lambda: bar.has_stops() and not tabs.isHidden(),
    )
    menu.addSeparator()
    add(tr("&Quit"), lambda: bar.window().close(), key="Ctrl+Q")


def edit_menu(bar: Bar, importing: Importing, editor: Editor) -> None:
    """Undo, paste, and a drawing's selection."""
    (menu, add), history = bar.menu(tr("&Edit")), bar.document.history

    def is_drawn() -> bool:
        return bar.idle() and is_drawing(bar.document.project)

    add(tr("&Undo"), history.undo, lambda: bar.idle() and history.canUndo(), Key.Undo)
    redo = add(tr("&Redo"), history.redo, lambda: bar.idle() and history.canRedo())
    redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    menu.addSeparator()
    add(tr("&Paste a table…"), importing.paste, bar.idle, Key.Paste)
    add(tr("Select &all"), editor.pick_all, is_drawn, Key.SelectAll)
    add(tr("&Delete"), editor.delete, is_drawn, Key.Delete)


def _list_recent(menu: QMenu, bar: Bar, files: Files) -> None:
    menu.clear()
    for path in recent_projects():
        action = menu.addAction(f"{path.stem}  ({path.parent})".replace("&", "&&"))
        action.triggered.connect(lambda _=False, name=str(path): files.open(name))
    menu.setEnabled(bar.idle() and not menu.isEmpty())

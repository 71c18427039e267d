"""Starting the application and its window."""

import gc
import signal
import sys
from importlib.resources import files
from pathlib import Path

from PySide6.QtGui import QFontDatabase, QIcon
from PySide6.QtWidgets import QApplication

from busplanner_ui.language import install_language
from busplanner_ui.printing.fonts import load_bundled_font
from busplanner_ui.remembered import recent_projects
from busplanner_ui.theme import chosen_theme, use_theme
from busplanner_ui.window import MainWindow
from busplanner_ui.worker import lasting_objects


def start_application() -> QApplication:
    """The application, set up to stay responsive beside a worker thread."""
    application = QApplication.instance() or QApplication(["busplanner"])
    assert isinstance(application, QApplication)
    application.setOrganizationName("busplanner")
    application.setApplicationName("busplanner")
    application.setWindowIcon(QIcon(str(files("busplanner_resources") / "icon.svg")))
    application.setDesktopFileName("busplanner")
    install_language()
    if chosen_theme():
        use_theme(chosen_theme())
    if not QFontDatabase.families():
        load_bundled_font()
    # A repaint takes the GIL hundreds of times, and waits this long each time a worker has it.
    sys.setswitchinterval(0.0002)
    # A full collection stalls the window for longer than an edit takes, so let them be rare.
    gc.set_threshold(700, 10, 200)
    return application


def open_window(source: str | None, network: Path | None = None) -> MainWindow:
    """Show a window and start opening a file in it, or else the example."""
    with lasting_objects():
        window = MainWindow()
    window.show()
    if window.files.offer_recovery(window.autosave):
        return window
    if source:
        window.importing.open(source, network)
    else:
        window.files.open_example()
        if recent := recent_projects():
            text = window.tr("This is an example. Your last project was {0}.")
            window.notice.say(text.format(recent[0].name), alarm=False)
            window.notice.offer(window.tr("Open it"), lambda: _reopen(window, recent[0]))
    return window


def _reopen(window: MainWindow, path: Path) -> None:
    window.worker.finish_now()
    window.files.open(str(path))


def run_window(source: str | None, network: Path | None) -> int:
    """Run the window until it is closed."""
    application = start_application()
    window = open_window(source, network)
    sys.excepthook = lambda _, error, __: window.report(error)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return application.exec()

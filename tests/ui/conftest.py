import numpy as np
import pytest
from PySide6.QtCore import QPoint, QSettings, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox

from busplanner_ui.application import open_window, start_application
from busplanner_ui.map.viewport import to_world


@pytest.fixture(autouse=True)
def application(qapp, tmp_path, monkeypatch):
    """The application, with settings of its own that start empty."""
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path))
    return start_application()


class User:
    """Works the window with mouse and keyboard. Only the system's own dialogs are stood in for."""

    def __init__(self, qtbot, monkeypatch, window):
        self.qtbot, self.window, self.document = qtbot, window, window.document
        self.file, self.answer, self.questions = "", QMessageBox.StandardButton.Discard, []
        for dialog in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, dialog, lambda *_: (str(self.file), ""))
        monkeypatch.setattr(QMessageBox, "question", self._reply)
        self.wait()

    def _reply(self, _parent, title, *_):
        self.questions.append(title)
        return self.answer

    def wait(self):
        idle = lambda: not self.window.worker.is_busy and self.window.map.is_drawn  # noqa: E731
        self.qtbot.waitUntil(idle, timeout=120_000)

    def click(self, button, file=""):
        self.file = file
        self.qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
        self.wait()

    def menu(self, text, file=""):
        self.file = file
        menus = [entry.menu() for entry in self.window.menuBar().actions()]
        for each in menus:
            each.aboutToShow.emit()
        if " > " in text:
            title, text = text.split(" > ")
            menus = [
                a.menu() for m in menus for a in m.actions() if a.text().replace("&", "") == title
            ]
        (action,) = [a for m in menus for a in m.actions() if a.text().replace("&", "") == text]
        assert action.isEnabled()
        action.trigger()
        self.wait()

    def type(self, field, text):
        field.selectAll()
        self.qtbot.keyClick(field, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(field, text)
        self.qtbot.keyClick(field, Qt.Key.Key_Return)

    def choose(self, choice, value):
        choice.setCurrentIndex(choice.findData(value))
        choice.activated.emit(choice.currentIndex())
        self.wait()

    def dialog(self, kind):
        """The open dialog of a kind, once it has nothing left to read."""
        (dialog,) = [each for each in self.window.findChildren(kind) if each.isVisible()]
        if hasattr(dialog, "worker"):
            self.qtbot.waitUntil(
                lambda: not dialog.worker.is_busy and dialog.map.is_drawn, timeout=60_000
            )
        return dialog

    def spot(self, map_, position):
        x, y = map_.view.to_screen(to_world(np.array([position]), geographic=True))[0]
        return QPoint(round(x), round(y))

    def click_map(self, map_, position):
        self.qtbot.mouseClick(map_, Qt.MouseButton.LeftButton, pos=self.spot(map_, position))
        self.wait()

    def drag(self, widget, start, end):
        self.qtbot.mousePress(widget, Qt.MouseButton.LeftButton, pos=start)
        for at in ((start + end) / 2, end):
            self.qtbot.mouseMove(widget, at)
            widget.repaint()
        self.qtbot.mouseRelease(widget, Qt.MouseButton.LeftButton, pos=end)
        self.wait()

    def solve(self, seconds=0.3):
        self.window.steps.goal.seconds.setValue(seconds)
        self.click(self.window.steps.button)
        return self.document.shown and self.document.shown.result


@pytest.fixture
def user(qtbot, monkeypatch):
    window = open_window(None)
    window.resize(1358, 730)
    user = User(qtbot, monkeypatch, window)
    yield user
    user.answer = QMessageBox.StandardButton.Discard
    assert window.close()
    window.deleteLater()

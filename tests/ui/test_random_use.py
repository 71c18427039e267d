"""A seeded user who does anything at any moment.

The bell is the witness for lost edits: it must be what was last typed, or what undo, redo or
opening a file has to bring back.
"""

import random

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QPoint, Qt, QThread
from PySide6.QtWidgets import QDialog, QFileDialog, QInputDialog, QMessageBox

from busplanner import Fleet, load, save
from busplanner.errors import BusplannerError
from busplanner.model.units import format_clock
from busplanner_ui.application import open_window
from busplanner_ui.worker import Job
from tests.districts import STOPS_CSV
from tests.ui.conftest import User

ACTIONS = 1000
WEIGHTS = {"type_bell": 8, "type_limit": 6, "choose": 8, "click_map": 8, "drag": 4, "tab": 5}
WEIGHTS |= {"solve": 8, "stop": 5, "wait": 16, "menu": 14}
WEIGHTS |= {"undo": 8, "redo": 4, "save": 3, "open": 1, "close": 0.7}
_SAFE_MENUS = ("Plan", "Adjust", "View", "Roads")


class Monkey:
    def __init__(self, qtbot, monkeypatch, path, seed):
        self.qtbot, self.monkeypatch, self.path = qtbot, monkeypatch, path
        self.chance = random.Random(seed)
        self.faults = []
        self.done = dict.fromkeys(WEIGHTS, 0)
        self.start()

    def start(self):
        self.window = open_window(str(self.path))
        self.user = User(self.qtbot, self.monkeypatch, self.window)
        self.monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("Other", True))
        self.document, self.worker = self.window.document, self.window.worker
        self.worker.failed.connect(
            lambda e: isinstance(e, BusplannerError) or self.faults.append(e)
        )
        self.opened()

    def opened(self):
        self.bells = self.saved = self.bells_of(load(self.path))
        self.at_step = {0: self.bells}

    @staticmethod
    def bells_of(project):
        return {(s.id, way): s.bell(way).time for s in project.schools for way in ("am", "pm")}

    def step(self):
        (name,) = self.chance.choices(list(WEIGHTS), WEIGHTS.values())
        bells, first = self.bells, self.document.history.index()
        self.done[name] += getattr(self, name)() is not False
        QCoreApplication.processEvents()
        for dialog in [each for each in self.window.findChildren(QDialog) if each.isVisible()]:
            assert not isinstance(dialog, QMessageBox), dialog.text()
            self.chance.choice([dialog.accept, dialog.reject])()
            dialog.isVisible() and dialog.reject()
        assert not self.faults
        assert self.bells_of(self.document.project) == self.bells, name
        last = self.document.history.index()
        self.at_step |= dict.fromkeys(range(first + 1, last), bells) | {last: self.bells}

    def trigger(self, text):
        actions = (a for top in self.window.menuBar().actions() for a in top.menu().actions())
        action = next(a for a in actions if a.text().replace("&", "") == text)
        return action.isEnabled() and action.trigger() is None

    def type_bell(self):
        field, time = self.window.steps.goal.bell, 60 * self.chance.randrange(420, 600)
        if not (field.isEnabled() and field.isVisible()):
            return False
        key = self.document.school.id, self.document.project.settings.direction
        self.user.type(field, format_clock(time))
        self.bells = self.bells | {key: time}
        return True

    def type_limit(self):
        goal, buses = self.window.steps.goal, self.window.steps.buses
        field, texts = self.chance.choice(
            [
                (goal.max_ride, ["", "90", "1"]),
                (goal.max_regret, ["", "20", "x"]),
                (buses.seat_list, ["6x50", "4x50,30", "5"]),
            ]
        )
        if not (field.isEnabled() and field.isVisible()):
            return False
        self.user.type(field, self.chance.choice(texts))
        self.user.type(field, texts[0]) if field.fault or self.chance.random() < 0.5 else None
        return True

    def choose(self):
        steps = self.window.steps
        choice = self.chance.choice(
            [steps.goal.direction, steps.stops.school, self.window.routes.plans, steps.goal.goal]
        )
        if not (choice.isEnabled() and choice.isVisible() and choice.count()):
            return False
        choice.setCurrentIndex(self.chance.randrange(min(choice.count(), 3)))
        choice.activated.emit(choice.currentIndex())
        return True

    def solve(self):
        self.window.steps.goal.seconds.setValue(0.1)
        return self.trigger("Solve")

    def stop(self):
        return self.trigger("Stop")

    def undo(self, text="Undo"):
        if done := self.trigger(text):
            self.bells = self.at_step[self.document.history.index()]
        return done

    def redo(self):
        return self.undo("Redo")

    def save(self):
        if done := self.trigger("Save"):
            assert load(self.path).plans == self.document.project.plans
            self.saved = self.bells
        return done

    def open(self):
        self.user.file = self.path
        self.user.answer = answer = self.chance.choice([QMessageBox.Save, QMessageBox.Discard])
        expected = self.bells if answer == QMessageBox.Save else self.saved
        if done := self.trigger("Open project…"):
            self.wait()
            self.opened()
            assert self.bells == expected
        return done

    def close(self):
        self.wait()
        self.window.steps.goal.seconds.setValue(60)
        self.trigger("Solve")
        self.qtbot.wait(self.chance.randrange(30))
        self.finish()
        self.start()

    def finish(self):
        self.user.answer = QMessageBox.Save
        assert self.window.close() and not self.worker.is_busy and not self.faults
        assert self.bells_of(load(self.path)) == self.bells
        assert load(self.path).plans == self.document.project.plans
        self.window.deleteLater()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def spot(self):
        map_ = self.window.map
        points = map_.view.to_screen(map_.scene.stop_points).round().astype(int).tolist()
        return QPoint(*self.chance.choice([*points, (40, 40)]))

    def click_map(self):
        self.qtbot.mouseClick(self.window.map, Qt.MouseButton.LeftButton, pos=self.spot())

    def drag(self):
        map_, start, end = self.window.map, self.spot(), self.spot()
        self.qtbot.mousePress(map_, Qt.MouseButton.LeftButton, pos=start)
        self.qtbot.mouseMove(map_, end)
        self.qtbot.mouseRelease(map_, Qt.MouseButton.LeftButton, pos=end)

    def tab(self):
        tabs = self.window.details
        tabs.setCurrentIndex(
            self.chance.choice([k for k in range(tabs.count()) if tabs.isTabVisible(k)])
        )

    def menu(self):
        title = self.chance.choice(_SAFE_MENUS)
        menu = next(
            a.menu() for a in self.window.menuBar().actions() if a.text().replace("&", "") == title
        )
        menu.aboutToShow.emit()
        action = self.chance.choice([a for a in menu.actions() if a.text()])
        if action.menu() and action.menu().actions() and "Theme" not in action.text():
            action = self.chance.choice(action.menu().actions())
        skipped = ("background", "jector", "Solve", "Remo&ve this")
        if (
            action.menu()
            or not action.isEnabled()
            or any(word in action.text() for word in skipped)
        ):
            return False
        action.trigger()
        return True

    def wait(self):
        self.qtbot.waitUntil(lambda: not self.worker.is_busy, timeout=60_000)


def town():
    project = load("example:lakeside")
    return type(project)(
        schools=project.schools, stops=project.stops[::12], network=project.network
    ).with_settings(fleet=Fleet.parse("6x50"))


@pytest.mark.parametrize("seed", range(3))
def test_a_thousand_random_actions_lose_nothing(qtbot, monkeypatch, tmp_path, write, seed):
    project = town() if seed < 2 else load(write("stops.csv", STOPS_CSV))
    save(
        project.with_settings(fleet=Fleet.parse("6x50"), reuse_buses=seed == 2),
        tmp_path / "a.busplan",
    )
    jobs, start = [], Job.start
    monkeypatch.setattr(Job, "start", lambda job: (jobs.append(job), start(job)))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", None)
    monkey = Monkey(qtbot, monkeypatch, tmp_path / "a.busplan", seed)
    while sum(monkey.done.values()) < ACTIONS:
        monkey.step()
    monkey.finish()
    assert min(monkey.done.values()) > 0
    assert not any(map(QThread.isRunning, jobs))

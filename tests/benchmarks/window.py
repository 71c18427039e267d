"""How quickly the window starts, loads Malta, answers while it works, and stops.

xvfb-run -a -s "-screen 0 1366x768x24" python -m tests.benchmarks.window
"""

import itertools
import random
import subprocess
import sys
import time
from dataclasses import replace
from statistics import median

from PySide6.QtCore import QCoreApplication, QEventLoop, QTimer

from busplanner import Fleet
from busplanner_ui.application import open_window, start_application
from tests.benchmarks.common import data_folder, keep_apart, print_header, print_row, verdict

START = """
import gc, os
gc.disable()  # as `run` does, which comes too late for the import below
from busplanner_ui.__main__ import run
from busplanner_ui.map.view import MapView

paint = MapView.paintEvent
def leave_once_drawn(self, event):
    paint(self, event)
    if self.is_drawn and not self.scene.is_empty:
        os._exit(0)
MapView.paintEvent = leave_once_drawn
run()
"""
MATRIX = """
import resource, sys
from busplanner import load
from busplanner.travel.measure import measure

project = load(sys.argv[1], network=sys.argv[2])
assert measure(project, project.school()).ticks.shape == (1001, 1001)
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def timed_process(code, *arguments):
    began = time.perf_counter()
    done = subprocess.run([sys.executable, "-c", code, *arguments], check=True, capture_output=True)
    return time.perf_counter() - began, done.stdout


def run_until(condition):
    """Run the event loop. Returns its longest gap in ms, as a 2 ms timer sees it."""
    loop, timer, beats = QEventLoop(), QTimer(interval=2), [time.perf_counter()]

    def beat():
        beats.append(time.perf_counter())
        if condition():
            loop.quit()

    timer.timeout.connect(beat)
    timer.start()
    loop.exec()
    timer.stop()
    return 1000 * max(after - before for before, after in itertools.pairwise(beats))


def edit_times(window, tab):
    """From moving a stop to another bus until tables and routes are drawn again, in ms."""
    window.details.setCurrentIndex(tab)
    run_until(lambda: window.map.is_drawn)
    chance, took = random.Random(tab), []
    for _ in range(10):
        giver, taker = chance.sample(window.document.plan.routes, 2)
        began = time.perf_counter()
        window.adjusting.move(chance.choice(giver.stops), taker.bus)
        run_until(lambda: window.map.shows_plan)
        QCoreApplication.processEvents()
        took.append(1000 * (time.perf_counter() - began))
        run_until(lambda: window.map.is_drawn)
    return took


def main():
    data = data_folder()
    keep_apart()
    stops, roads = data / "regret/malta-1000/stops.csv", data / "osm/malta.osm.pbf"
    timed_process(START)
    start = max(timed_process(START)[0] for _ in range(3))
    matrix_seconds, peak = timed_process(MATRIX, stops, roads)

    start_application()
    window = open_window(None)

    def idle():
        return not window.worker.is_busy and window.map.is_drawn

    def solve(seconds):
        window.document.edit(window.document.project.with_settings(fleet=Fleet.parse("50x53")))
        window.steps.goal.seconds.setValue(seconds)
        window.steps.button.click()

    run_until(idle)
    gaps = {}
    window.files.open(str(stops))
    gaps["opening 1,000 stops"] = run_until(idle)
    window.files.open_network(stops.with_name("times.csv"))
    gaps["opening their matrix"] = run_until(idle)
    window.files.open_network(roads)
    gaps["opening Malta's map"] = run_until(idle)
    solve(5)
    gaps["solving them"] = run_until(idle)
    assert window.document.shown.result.children == 2400

    window.details.setCurrentWidget(window.details.progress)
    run_until(idle)
    solve(5)
    gaps["solving them with the live chart on show"] = run_until(idle)
    window.details.setCurrentIndex(0)

    details = window.details
    tabs = (details.children_table, details.changes)
    edits = [ms for tab in tabs for ms in edit_times(window, details.indexOf(tab))]
    window.details.setCurrentIndex(0)

    answers = []
    for wait in (0.05, 0.15, 0.3, 0.5, 2):
        window.document.edit(replace(window.document.project, plans=()))
        solve(60)
        pressed = time.perf_counter() + wait
        run_until(lambda at=pressed: time.perf_counter() >= at)
        window.steps.button.click()
        run_until(lambda: not window.worker.is_busy)
        answers.append(time.perf_counter() - pressed)

    figures = [
        ("Warm start, until the example is drawn (worst of 3)", start, 2, "s"),
        ("Malta's map to a 1,000-stop matrix, in a new process", matrix_seconds, 15, "s"),
        ("Peak memory of that process", int(peak) / 1024, 1024, "MB"),
        *((f"Longest gap of the event loop while {k}", ms, 100, "ms") for k, ms in gaps.items()),
        ("Moving a stop to another bus, until it shows (median of 20)", median(edits), 100, "ms"),
        ("The same (worst of 20)", max(edits), 100, "ms"),
        ("Stop, until the plan is shown (worst of 5 moments)", 1000 * max(answers), 300, "ms"),
    ]
    print_header("What", "Measured", "Target")
    for what, value, target, unit in figures:
        print_row(what, f"{value:.{int(unit == 's')}f} {unit}", f"{target} {unit}")
    return verdict({what: value < target for what, value, target, _ in figures})


if __name__ == "__main__":
    sys.exit(main())

"""Park's benchmark, and Boston from its spreadsheet.

python -m tests.benchmarks.district trips|vehicles [SECONDS [RSRB01 ...]]
python -m tests.benchmarks.district boston|window
"""

import csv
import json
import resource
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer

from busplanner import Fleet, load, solve
from busplanner.planning import Effort
from busplanner_ui.application import open_window, start_application
from busplanner_ui.map.scene import Selection
from tests.benchmarks.common import data_folder, keep_apart, print_header, print_row, verdict
from tests.benchmarks.window import run_until


def park(reuse, seconds=60, *only):
    folder, column = data_folder() / "sbrp-park", "best_buses" if reuse else "chen_trips"
    with (folder / "best_known.csv").open(encoding="utf-8") as file:
        cases = [row for row in csv.DictReader(file) if not only or row["instance"] in only]
    print_header("Instance", "Ride limit", "Ours", "Proven bound", column, "Seconds")
    ours = theirs = 0
    for case in cases:
        project = load(folder / case["instance"] / "Stops.txt")
        project = project.with_settings(max_ride=int(case["max_ride_s"]), reuse_buses=reuse)
        result = solve(project, time_limit=float(seconds))
        ours, theirs = ours + result.objective, theirs + int(case[column])
        figures = (result.objective, f"{result.bound:g}", case[column])
        print_row(
            case["instance"], case["max_ride_s"], *figures, f"{result.plan.solve_seconds:.0f}"
        )
    print_row("All", "", ours, "", theirs, "")
    claim = "within 3% of best_buses" if reuse else "no more trips than Chen's"
    return verdict({claim: ours <= theirs * (1.03 if reuse else 1)})


def boston():
    with tempfile.TemporaryDirectory() as folder:
        target, began = Path(folder, "result.json"), time.perf_counter()
        command = [sys.executable, "-m", "busplanner_ui", "solve"]
        command += [data_folder() / "boston-simulated" / "students.xlsx", "--reuse-buses"]
        command += ["--capacity", "71", "--max-ride", "60min", "--margin", "5min", "--json", target]
        subprocess.run(command, check=True, capture_output=True)
        seconds, result = time.perf_counter() - began, json.loads(target.read_text("utf-8"))
    megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    visits = [stop for route in result["routes"] for stop in route["stops"]]
    print_header("Children", "Stops", "Trips", "Vehicles", "Proven bound", "Seconds", "MB")
    counts = (
        sum(v["children"] for v in visits),
        len({v["id"] for v in visits}),
        len(result["routes"]),
    )
    print_row(*counts, result["objective"], result["bound"], f"{seconds:.0f}", f"{megabytes:.0f}")
    return verdict({"under 5 minutes": seconds < 300, "under 2 GB": megabytes < 2000})


def window():
    """Boston in the window: the event loop's longest gap during each action."""
    keep_apart()
    start_application()
    window = open_window(None)
    commands, document, details = window.commands, window.document, window.details

    def gap(action):
        QTimer.singleShot(5, action)
        began = time.perf_counter() + 0.05
        return run_until(
            lambda: (
                time.perf_counter() > began and not window.worker.is_busy and window.map.is_drawn
            )
        )

    def solve_all():
        document.edit(
            document.project.with_settings(fleet=Fleet(seats=71), max_ride=3600, reuse_buses=True)
        )
        commands.solve(Effort(time_limit=20))

    gap(lambda: None)
    roster = data_folder() / "boston-simulated" / "students.xlsx"
    gaps = {"Opening": gap(lambda: window.files.open(str(roster))), "Solving": gap(solve_all)}
    tabs = (details.pupils, details.children_table, details.timetable, details.vehicles)
    gaps["Turning to a tab"] = max(gap(partial(details.setCurrentWidget, tab)) for tab in tabs)
    gaps["Selecting a route"] = gap(lambda: document.select(Selection(30)))
    gaps["Zooming"] = gap(lambda: window.map.zoom(3))
    gaps["Turning to one school"] = gap(
        lambda: commands.choose_school(document.project.schools[3].id)
    )
    gaps["Turning to all"] = gap(lambda: commands.choose_school(None))
    print_header("While", "Longest gap")
    for what, ms in gaps.items():
        print_row(what, f"{ms:.0f} ms")
    return verdict({"no gap of a quarter of a second": max(gaps.values()) < 250})


if __name__ == "__main__":
    what, *rest = sys.argv[1:]
    sys.exit(
        {"boston": boston, "window": window}.get(what, partial(park, what == "vehicles", *rest))()
    )

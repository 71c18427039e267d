"""Park's benchmark, and Boston from its spreadsheet.

python -m tests.benchmarks.district trips|vehicles [SECONDS [RSRB01 ...]]
python -m tests.benchmarks.district boston
"""

import csv
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from busplanner import load, solve
from tests.benchmarks.common import data_folder, print_header, print_row, verdict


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


if __name__ == "__main__":
    what, *rest = sys.argv[1:]
    sys.exit(boston() if what == "boston" else park(what == "vehicles", *rest))

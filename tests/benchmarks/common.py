"""What the benchmarks share: the public data, and Markdown tables."""

import atexit
import csv
import os
import platform
import shutil
import sys
import tempfile
from pathlib import Path

from busplanner import Fleet, load
from busplanner.jit import usable_cores


def keep_apart():
    """Let no window find the user's settings, or work to recover."""
    for name in ("XDG_CONFIG_HOME", "XDG_DATA_HOME"):
        os.environ[name] = tempfile.mkdtemp()
        atexit.register(shutil.rmtree, os.environ[name])


def data_folder():
    folder = os.environ.get("BUSPLANNER_DATA")
    if not folder:
        print("Skipped: BUSPLANNER_DATA does not name the folder of public data sets.")
        sys.exit(0)
    return Path(folder).resolve()


def regret_cases(only=()):
    """Each least-regret case as (name, project without dwell, best known value)."""
    folder = data_folder() / "regret"
    with (folder / "reference.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if not only or row["case"] in only]
    for row in rows:
        case = folder / row["case"]
        project = load(case / "stops.csv", network=case / "times.csv")
        project = project.with_settings(fleet=Fleet.parse(row["fleet"]), dwell=0, dwell_per_child=0)
        yield row["case"], project, float(row["best_known"])


def print_header(*titles):
    print(f"\n{platform.machine()}, {usable_cores()} cores, Python {platform.python_version()}\n")
    print_row(*titles)
    print_row(*["---"] * len(titles))


def print_row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def verdict(claims):
    """Print each claim with whether it held, and return the exit status."""
    print()
    for claim, held in claims.items():
        print("met:   " if held else "MISSED:", claim)
    return int(not all(claims.values()))

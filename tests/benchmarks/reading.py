"""How fast a district's roster loads, and how well retyped addresses are placed.

python -m tests.benchmarks.reading [SEEDS]
"""

import csv
import difflib
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import openpyxl

from busplanner.inputs import read_network
from busplanner.model.globe import metres_between
from tests.benchmarks.common import data_folder, print_header, print_row, verdict
from tests.retyping import retyped

PEER = (
    "import openpyxl, sys; list(openpyxl.load_workbook(sys.argv[1], read_only=True).active.values)"
)


def timed(*command):
    start = time.perf_counter()
    done = subprocess.run([sys.executable, *map(str, command)], capture_output=True, check=True)
    return time.perf_counter() - start, done.stdout


def inspected(*arguments):
    seconds, out = timed("-m", "busplanner_ui", "inspect", *arguments, "--json", "-")
    return seconds, json.loads(out)


def tenfold(source, target):
    """Each copy's homes lie 10 m further north, so that none is a repeat."""
    header, *rows = openpyxl.load_workbook(source, read_only=True).active.values
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(header)
    for copy in range(10):
        for row in rows:
            sheet.append([*row[:4], round(row[4] + copy * 0.00009, 5), *row[5:]])
    book.save(target)
    return target


def loading(folder):
    boston = data_folder() / "boston-simulated/students.xlsx"
    print_header("Rows", "`busplanner inspect`, s", "openpyxl, cells only, s")
    medians = []
    for path in (boston, tenfold(boston, folder / "tenfold.xlsx")):
        runs = [inspected(path) for _ in range(3)]
        medians.append(statistics.median(seconds for seconds, _ in runs))
        rows = sum(stop["children"] for stop in runs[0][1]["stops"])
        print_row(f"{rows:,}", f"{medians[-1]:.1f}", f"{timed('-c', PEER, path)[0]:.1f}")
    return {
        "Boston loads in under 5 s": medians[0] < 5,
        "ten times the rows take at most 12 times as long": medians[1] <= 12 * medians[0],
    }


def addresses(folder, seeds):
    extract = data_folder() / "osm/liechtenstein.osm.pbf"
    houses = read_network(extract).addresses
    written = {f"{s} {n}, {p} {t}".lower(): k for k, (s, n, p, t) in enumerate(houses.parts)}
    print_header("Seed", "Within 50 m", "Certain", "Wrong yet certain", "difflib, within 50 m")
    shares, wrong = [], 0
    for seed in range(seeds):
        chance = random.Random(seed)
        drawn = chance.sample(range(len(houses.parts)), 300)
        texts = [retyped(houses.parts[k], chance) for k in drawn]
        with (roster := folder / "roster.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(
                [("pupil", "address"), *((f"P{k}", t) for k, t in enumerate(texts))]
            )
        pupils = inspected(roster, "--network", extract)[1]["pupils"]
        found = np.array([(p["lon"] or 0, p["lat"] or 0) for p in pupils])
        near = metres_between(found, houses.points[drawn]) <= 50
        certain = np.array([p["lat"] is not None and not p["doubt"] for p in pupils])
        peer = ""
        if not seed:
            best = [
                written[difflib.get_close_matches(t.lower(), written, 1, 0.3)[0]] for t in texts
            ]
            peer = f"{(metres_between(houses.points[best], houses.points[drawn]) <= 50).mean():.1%}"
        shares.append(near.mean())
        wrong += (certain & ~near).sum()
        print_row(
            seed, f"{near.mean():.1%}", f"{certain.mean():.1%}", (certain & ~near).sum(), peer
        )
    return {
        "95% are placed within 50 m, in every draw": min(shares) >= 0.95,
        "no wrong match is certain": not wrong,
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        claims = loading(Path(name)) | addresses(Path(name), int((sys.argv[1:] or [5])[0]))
    sys.exit(verdict(claims))

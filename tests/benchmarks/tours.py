"""Orienteering and round trips against their published values, with PyVRP beside them.

python -m tests.benchmarks.tours

`auto` and PyVRP each get one thread, and run at the same time.
"""

import csv
import math
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import mean

import numpy as np

from busplanner import Plan, evaluate, load, solve
from busplanner.model.units import TICKS
from busplanner.planning import pose
from busplanner.solvers.orienteering.quest import Quest
from busplanner.travel.measure import measure
from tests.benchmarks.common import data_folder, print_header, print_row, verdict

SAMPLE = 30
RESCORED = {f"{name}-gen3-50" for name in ("a280", "rat99", "rat195", "tsp225")}


def published(folder):
    return list(
        csv.DictReader((data_folder() / folder / "best_known.csv").read_text().splitlines())
    )


def evenly(cases):
    return [cases[round(k * (len(cases) - 1) / (SAMPLE - 1))] for k in range(SAMPLE)]


def oplib():
    """Evenly spaced, by size."""
    paths = {path.stem: path for path in (data_folder() / "op-oplib").glob("gen*/*")}
    rows = [r for r in published("op-oplib") if r["instance"] in paths.keys() - RESCORED]
    cases = [(paths[row["instance"]], float(row["best_known"])) for row in rows]
    return evenly(sorted(cases, key=lambda case: (len(load(case[0]).stops), case)))


def teams():
    """Evenly spaced, by name, among those in which anything can be reached."""
    rows = (r for r in published("top-chao") if r["file"][1] in "456")
    cases = [(data_folder() / "top-chao" / r["file"], float(r["reference_score"])) for r in rows]
    return evenly(sorted(case for case in cases if case[1]))


def classic():
    """The published 275 belongs to another version of its points."""
    folder = "op-tsiligirides-chao"
    return [
        (
            data_folder() / folder / r["file"],
            270 if "1_budget_75" in r["file"] else float(r["best_published"]),
        )
        for r in published(folder)
    ]


def cmt():
    rows = (
        r for r in published("cvrplib") if r["instance"].startswith("CMT") and r["distance_limit"]
    )
    return [(data_folder() / f"cvrplib/{r['instance']}.vrp", float(r["best_known"])) for r in rows]


def peer(path, seconds):
    """PyVRP's objective by the evaluator, or NaN if it finds no valid plan."""
    import pyvrp
    from pyvrp.stop import MaxRuntime

    project = load(path)
    quest = Quest.of(pose(project, measure(project, project.school()), project.settings))
    step = math.gcd(quest.time_grid, TICKS) if quest.time_grid >= TICKS else TICKS // 1000
    drive, limit = -(-quest.drive // step), quest.limit // step
    np.fill_diagonal(drive, 0)
    model = pyvrp.Model()
    spots = [model.add_location(x=0, y=0) for _ in quest.rows]
    start, end = model.add_depot(spots[0]), model.add_depot(spots[-1])
    weight = 20 * limit * len(quest.seats) / max(quest.profit.sum(), 1)
    for v in quest.stops:
        model.add_client(
            spots[v],
            delivery=[int(quest.demand[v])],
            service_duration=int(quest.service[v] // step),
            prize=round(weight * quest.profit[v]) * quest.selects,
            required=not quest.selects,
        )
    model.add_vehicle_type(
        len(quest.seats), [quest.seats[0]], start_depot=start, end_depot=end, shift_duration=limit
    )
    data = model.data().replace(distance_matrices=[drive], duration_matrices=[drive])
    best = pyvrp.solve(data, MaxRuntime(seconds), display=False).best
    tours = [quest.whole([a.idx + 1 for a in route if a.is_client()]) for route in best.routes()]
    result = evaluate(project, Plan(routes=quest.routes(tours), settings=project.settings))
    return math.nan if result.violations else result.objective


def gaps(cases, seconds, pool):
    """In percent, for `auto`, its bound and PyVRP."""
    rows = []
    for path, best in cases:
        theirs = pool.submit(peer, path, seconds)
        ours = solve(load(path), time_limit=seconds, threads=1)
        sign = ours.plan.settings.variant.objective.sign
        own, other = (100 * sign * (v - best) / best for v in (ours.objective, theirs.result()))
        rows.append((own, 100 * abs(ours.bound - ours.objective) / ours.objective, other))
        print(path.stem, *(f"{gap:.2f}" for gap in rows[-1]), file=sys.stderr, flush=True)
    return rows


def main():
    sets = {
        "OPLib": (oplib(), 10),
        "Chao's teams 4 to 6": (teams(), 10),
        "Tsiligirides and Chao": (classic(), 1),
        "CMT with a length limit": (cmt(), 30),
    }
    print_header(
        "Set",
        "Cases",
        "Seconds",
        "Mean gap",
        "Worst",
        "Reached",
        "Median proven gap",
        "PyVRP's mean gap",
        "PyVRP reached",
    )
    means, reached = [], []
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        for name, (cases, seconds) in sets.items():
            ours, proven, theirs = np.array(gaps(cases, seconds, pool)).T
            means.append(mean(ours))
            reached.append(int((ours < 1e-3).sum()))
            lacking = f" ({np.isnan(theirs).sum()} invalid)" * bool(np.isnan(theirs).any())
            shares = (f"{gap:.2f}%" for gap in (means[-1], max(ours)))
            print_row(
                name,
                len(cases),
                seconds,
                *shares,
                reached[-1],
                f"{np.median(proven):.1f}%",
                f"{np.nanmean(theirs):.2f}%{lacking}",
                int((theirs < 1e-3).sum()),
            )
    return verdict(
        {
            "OPLib within 0.5%": means[0] <= 0.5,
            "Teams within 0.5%": means[1] <= 0.5,
            "85 classic values reached": reached[2] >= 85,
            "CMT within 1%": means[3] <= 1,
        }
    )


if __name__ == "__main__":
    sys.exit(main())

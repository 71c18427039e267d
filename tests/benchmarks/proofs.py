"""How close plan and bound come, what `exact` proves, and whether Stop and the time limit hold.

python -m tests.benchmarks.proofs gaps|exact|sum|stop [CASE ...]
"""

import csv
import math
import random
import resource
import statistics
import sys
import threading
import time
from dataclasses import replace

import numpy as np

from busplanner import Cancel, Fleet, Project, School, Settings, Stop, solve
from busplanner.model.network import Matrix
from busplanner.model.units import TICKS
from tests.benchmarks.common import data_folder, print_header, print_row, regret_cases, verdict


def gap(result):
    return 1 - (result.bound or 0) / result.objective


def gaps(cases):
    print_header("Case", "Plan", "Bound", "Gap", "Optimal", "Seconds")
    small, valid = [], True
    for name, project, best_known in regret_cases(cases):
        result = solve(project, time_limit=60, threads=2)
        optimal, seconds = "yes" if result.optimal else "no", f"{result.plan.solve_seconds:.0f}"
        print_row(
            name,
            f"{result.objective:g}",
            f"{result.bound:g}",
            f"{gap(result):.1%}",
            optimal,
            seconds,
        )
        small += [gap(result)] if len(project.stops) < 1000 else []
        valid &= 0 < result.bound <= best_known
    median = statistics.median(small or [0])
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return {
        f"the small cases' median gap is at most 5% ({median:.1%})": median <= 0.05,
        "every case has a bound, and none passes the best known plan": valid,
        f"the peak memory is under 2 GB ({peak / 2**20:.2f} GB)": peak < 2 * 2**20,
    }


def sample(project, seed, buses):
    """25 of the stops. The fleet is the largest bus, as often as the children need or more."""
    stops = random.Random(seed).sample(project.stops, 25)
    seats = project.settings.fleet.largest
    needed = math.ceil(1.1 * sum(stop.children for stop in stops) / seats)
    fleet = Fleet.identical(max(buses, needed), seats)
    return replace(project, stops=tuple(stops)).with_settings(fleet=fleet)


def exact(cases):
    fleets = (2, 3, 5)
    print_header("Case", *(f"At least {buses} buses" for buses in fleets))
    times = []
    for name, project, _ in regret_cases(cases):
        if len(project.stops) < 1000:
            for seed, buses in enumerate(fleets):
                result = solve(sample(project, seed, buses), algorithm="exact", time_limit=30)
                times.append(result.plan.solve_seconds if result.optimal else math.inf)
            print_row(name, *(f"{t:.1f} s" if t < math.inf else "unproven" for t in times[-3:]))
    median = statistics.median(times)
    return {f"the median time to a proof is at most 10 s ({median:.1f} s)": median <= 10}


def least_driving(_):
    def rows(name):
        with (data_folder() / "sbrp-hcmc" / name).open(encoding="utf-16") as file:
            return [row for row in csv.reader(file, delimiter="\t") if row and row[0].isdigit()]

    places = rows("bus-stops.txt")
    ticks = np.zeros((len(places), len(places)), np.int64)
    for start, end, _, seconds in rows("dmat.txt"):
        ticks[int(start), int(end)] = round(float(seconds) * TICKS)
    project = Project(
        schools=(School(id="0"),),
        stops=tuple(Stop(id=row[0], children=int(row[3])) for row in places[1:]),
        network=Matrix("dmat.txt", tuple(row[0] for row in places), ticks, timed=True),
        settings=Settings(problem="sbp-sum", fleet=Fleet(seats=30), dwell=0, dwell_per_child=0),
    )
    print_header("Fleet", "Buses", "Plan", "Bound", "Seconds")
    reached = True
    for name, fleet in (("Any number", Fleet(seats=30)), ("7 buses", Fleet.parse("7x30"))):
        result = solve(project.with_settings(fleet=fleet), time_limit=10)
        minutes = (f"{value / 60:.1f} min" for value in (result.objective, result.bound))
        print_row(name, len(result.routes), *minutes, f"{result.plan.solve_seconds:.0f}")
        reached &= result.objective <= 153.6 * 60
    return {"the total driving is at most 153.6 min": reached}


def stop(cases):
    """Each run ends at another moment, so as to meet every phase."""
    print_header("Case", "Algorithm", "Latest after the time limit", "Latest after Stop")
    latest = 0
    for name, project, _ in regret_cases(cases or ("canberra", "malta-1000")):
        solve(project, time_limit=0.1)
        for algorithm in ("auto", "exact", "column-generation"):
            over, after = [], []
            for seconds in (0.3, 1.1, 3.7):
                result = solve(project, algorithm=algorithm, time_limit=seconds)
                over.append(result.plan.solve_seconds - seconds)
                cancel = Cancel()
                threading.Timer(seconds * 1.3, cancel.set).start()
                pressed = time.perf_counter() + seconds * 1.3
                solve(project, algorithm=algorithm, time_limit=8, cancel=cancel)
                after.append(time.perf_counter() - pressed)
            print_row(
                name, algorithm, *(f"{1000 * max(0, *late):.0f} ms" for late in (over, after))
            )
            latest = max(latest, *over, *after)
    return {f"every run ends within 0.3 s ({latest:.2f} s)": latest <= 0.3}


if __name__ == "__main__":
    parts = {"gaps": gaps, "exact": exact, "sum": least_driving, "stop": stop}
    sys.exit(verdict(parts[sys.argv[1]](sys.argv[2:])))

"""Travel times on Malta's map against those of Bing Maps.

python -m tests.benchmarks.roads          the error on each town
python -m tests.benchmarks.roads --fit    fit the speeds and delays on the towns for fitting
"""

import random
import sys
from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

from busplanner import Driving, Fleet, Project, Stop, load, solve
from busplanner.adjusting.edits import Version
from busplanner.calibration import calibrated
from busplanner.formats.maps.osm import read_osm
from busplanner.model.driving import DELAYS, ROAD_CLASSES, TOWN
from busplanner.model.units import NO_LINK, TICKS
from busplanner.travel.measure import measure
from tests.benchmarks.common import data_folder, print_header, print_row, verdict

FITTED_ON, LEFT_OUT = ("Handaq", "Mellieha", "Senglea"), ("Mgarr", "Pembroke", "Qrendi")
APART = 120


def town(name, roads, most=None):
    """The town's stops on the map, and Bing's seconds between them."""
    given = load(data_folder() / "sbrp-malta" / f"{name}.bus")
    stops = [Stop(id=s.id, position=s.position) for s in (*given.stops, *given.spare)]
    stops = random.Random(0).sample(stops, min(most or len(stops), len(stops)))
    project = Project(schools=given.schools, stops=tuple(stops), network=roads)
    rows = [given.network.ids.index(place.id) for place in project.places]
    return project, given.network.ticks[np.ix_(rows, rows)] / TICKS


def ratios(project, bing):
    """Ours over Bing's, for the pairs that are far enough apart. No way counts as endless."""
    ticks = measure(project, project.school()).ticks
    return np.where(ticks < NO_LINK, ticks / TICKS, np.inf)[bing > APART] / bing[bing > APART]


def after_five_routes(project, bing, seed):
    """The project calibrated on five routes of a plan, as Bing times them."""
    stops = tuple(random.Random(seed).sample(project.stops, 40))
    part = replace(project, stops=stops)
    times = measure(part, part.school())
    stops = tuple(s for s, ticks in zip(stops, times.ticks[1:, 0], strict=True) if ticks < NO_LINK)
    part = replace(part, stops=stops).with_settings(
        fleet=Fleet.identical(5), dwell=0, dwell_per_child=0
    )
    plan = solve(part, algorithm="search", iterations=5000, threads=1, seed=seed).plan
    row = {place.id: k for k, place in enumerate(project.places)}
    calls = {route.bus: [*(row[stop] for stop in route.stops), 0] for route in plan.routes}
    took = {bus: bing[rows[:-1], rows[1:]].sum() for bus, rows in calls.items()}
    version = Version.of(part, measure(part, part.school()), plan)
    return calibrated(version, took).project.driving.pace


def report(roads):
    print_header(
        "Town",
        "In the fit",
        "U-turns",
        "Pairs",
        "Ours / Bing",
        "Median error",
        "Calibrated, median (worst) of 5 draws",
    )
    plain, fitted = [], []
    for name in (*FITTED_ON, *LEFT_OUT):
        project, bing = town(name, roads)
        for u_turns in (False, True):
            project = project.with_driving(u_turns=u_turns)
            found = ratios(project, bing)
            error = np.median(abs(found - 1))
            paces = [after_five_routes(project, bing, seed) for seed in range(5)]
            errors = [np.median(abs(found * pace - 1)) for pace in paces]
            after = f"{np.median(errors):.1%} ({max(errors):.1%})"
            cells = (name in FITTED_ON, u_turns)
            print_row(
                name,
                *(["no", "yes"][c] for c in cells),
                len(found),
                f"{np.median(found):.2f}",
                f"{error:.1%}",
                after,
            )
            # Bing's car may set off either way, so only with U-turns does it drive our legs.
            plain += [error] * (name in LEFT_OUT)
            fitted += [np.median(errors)] * (name in LEFT_OUT and u_turns)
    return verdict(
        {
            "at most 20% uncalibrated": max(plain) <= 0.2,
            "at most 10% calibrated": max(fitted) <= 0.1,
        }
    )


def fit(roads):
    """Robust least squares on the logarithms, drawn towards the figures that it starts from."""
    towns = [town(name, roads, 60) for name in FITTED_ON]
    speeds = {n + end: c[k] for n, c in ROAD_CLASSES.items() for k, end in ((1, ""), (2, TOWN))}
    speeds = {n: v for n, v in speeds.items() if not n.startswith(("motorway", "living", "serv"))}
    delays = {name: seconds for name, (_, seconds) in DELAYS.items() if name != "turn_round"}
    start = np.log([*speeds.values(), *delays.values()])

    def residuals(logs):
        values = dict(zip([*speeds, *delays], np.exp(logs).tolist(), strict=True))
        usual = dict(ROAD_CLASSES)
        for name, each in usual.items():
            ROAD_CLASSES[name] = each._replace(
                country=values.get(name, each.country), town=values.get(name + TOWN, each.town)
            )
        driving = Driving(delays=tuple((name, values[name]) for name in delays), u_turns=True)
        found = [ratios(replace(project, driving=driving), bing) for project, bing in towns]
        ROAD_CLASSES.update(usual)
        errors = np.log(np.concatenate(found).clip(0.2, 5))
        return np.r_[errors, 1.5 * (logs - start)]

    logs = least_squares(
        residuals, start, loss="soft_l1", f_scale=0.1, diff_step=0.02, max_nfev=6
    ).x
    for name, value in zip([*speeds, *delays], np.exp(logs), strict=True):
        print(f"{name}: {value:.1f}")
    return 0


if __name__ == "__main__":
    malta = read_osm(data_folder() / "osm" / "malta.osm.pbf")
    sys.exit(fit(malta) if "--fit" in sys.argv else report(malta))

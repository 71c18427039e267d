"""Invented districts, and the fewest vehicles by enumeration."""

import itertools
import random

from busplanner import Bell, Fleet, Point, Project, School, Settings, Stop
from busplanner.model.network import StraightLines

STOPS_CSV = """id,name,kind,lat,lon,children,school,bell
A,Ash School,school,0.00,10.00,0,,07:30
B,Beech School,school,0.00,10.04,0,,08:30
a1,Mill,stop,0.01,10.00,20,A,
a2,Ford,stop,0.02,10.01,25,A,
a3,Barn,stop,-0.01,10.01,20,A,
b1,Well,stop,0.01,10.04,30,B,
b2,=1+1,stop,-0.02,10.05,30,B,
"""


def district(seed, schools=3, stops=2, **settings):
    """In a plane that is crossed at one unit a second."""
    chance = random.Random(seed)

    def spot():
        return Point(float(chance.randrange(500)), float(chance.randrange(500)))

    bells = [Bell(8 * 3600 + 600 * k + chance.randrange(500), 30) for k in range(schools)]
    return Project(
        schools=tuple(
            School(id=f"s{k}", position=spot(), morning=b, afternoon=b) for k, b in enumerate(bells)
        ),
        stops=tuple(
            Stop(id=f"s{k}-{n}", school=f"s{k}", position=spot(), children=chance.randint(1, 6))
            for k in range(schools)
            for n in range(stops)
        ),
        geographic=False,
        network=StraightLines(block_speed=1),
        settings=Settings(
            **{"fleet": Fleet(seats=10), "max_ride": 1100, "reuse_buses": True} | settings
        ),
    )


def gap(a, b):
    return abs(a.position.x - b.position.x) + abs(a.position.y - b.position.y)


def span(project, school, stops):
    """When a bus is first and last needed for a trip, and where; None if it breaks a limit."""
    settings, morning = project.settings, project.settings.direction == "am"
    outwards = [school, *(stops[::-1] if morning else stops)]
    dwells = [19 + 2.6 * stop.children for stop in outwards[1:]]
    busy = sum(itertools.starmap(gap, itertools.pairwise(outwards))) + sum(dwells)
    if (
        busy - dwells[-1] > settings.max_ride + 1e-6
        or sum(s.children for s in stops) > settings.fleet.largest
    ):
        return None
    bell = school.bell(settings.direction)
    if morning:
        return bell.time - bell.margin - busy, stops[0], bell.time, school
    return bell.time, school, bell.time + bell.margin + busy, stops[-1]


def follows(first, second):
    return first[2] + gap(first[3], second[1]) <= second[0] + 1e-6


def _ways_to_serve(stops):
    for order in itertools.permutations(stops):
        for cuts in itertools.product([0, 1], repeat=len(stops) - 1):
            ends = [0, *(k + 1 for k, cut in enumerate(cuts) if cut), len(stops)]
            yield frozenset(order[a:b] for a, b in itertools.pairwise(ends))


def fewest_vehicles(project):
    def chains(spans, tails=()):
        if not spans:
            return len(tails)
        places = [len(tails), *(k for k, tail in enumerate(tails) if follows(tail, spans[0]))]
        return min(chains(spans[1:], (*tails[:k], spans[0], *tails[k + 1 :])) for k in places)

    choices = [
        [
            each
            for trips in set(_ways_to_serve(project.stops_of(s)))
            if None not in (each := [span(project, s, t) for t in trips])
        ]
        for s in project.schools
    ]
    return min(
        chains(sorted(itertools.chain(*each), key=lambda s: s[0]))
        for each in itertools.product(*choices)
    )

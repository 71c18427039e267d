"""Small invented cases that several tests share."""

import itertools
import math
import random
from dataclasses import replace
from xml.sax.saxutils import quoteattr

import numpy as np

from busplanner import Fleet, Plan, Project, Route, School, Settings, Stop, Visit
from busplanner.model.findings import refuse
from busplanner.model.network import Matrix
from busplanner.model.units import NO_LINK, TICKS
from busplanner.planning import prepare
from busplanner.review.checks import review
from busplanner.solvers.instance import Instance
from busplanner.solvers.screening import screen
from busplanner.travel.measure import measure

STOPS = """id,name,kind,lat,lon,children
school,Invented School,school,47.1,9.5,0
A,Mühle,stop,47.11,9.51,3
B,"Oak Lane, east",stop,47.12,9.505,2
007,Pond,stop,47.09,9.52,4
"""

ONE_WAY = [[0, 500, 200], [300, 0, 60], [320, 400, 0]]
"""School, A, B. The morning is best as A, B with regret 80; the afternoon as B, A with 100."""


def on_matrix(times, children=None, timed=True, **settings):
    """A project of a school and stops A, B, C... with no dwell. None is no link."""
    ids = ("school", *(chr(ord("A") + k) for k in range(len(times) - 1)))
    ticks = [[NO_LINK if t is None else round(t * TICKS) for t in row] for row in times]
    counts = children or [1] * (len(times) - 1)
    return Project(
        schools=(School(id="school"),),
        stops=tuple(Stop(id=id_, children=n) for id_, n in zip(ids[1:], counts, strict=True)),
        network=Matrix("times.csv", ids, np.array(ticks, np.int64), timed),
        settings=Settings(**{"dwell": 0, "dwell_per_child": 0, **settings}),
    )


def star(edges, **settings):
    """Stops at the ends of these edges, which all meet at the school."""
    arms = [0, *edges]
    times = [[(a + b) * (i != j) for j, b in enumerate(arms)] for i, a in enumerate(arms)]
    return on_matrix(times, timed=False, **settings)


def plan_of(project, *routes):
    """A plan from routes such as "AB", driven by buses 1, 2..."""
    return Plan(
        routes=tuple(Route(str(k), tuple(map(Visit, stops))) for k, stops in enumerate(routes, 1)),
        settings=project.settings,
    )


def random_project(seed, problem):
    """Up to six stops, asymmetric, with any mix of dwell, fleet, limits and zero distances."""
    chance = random.Random(f"{problem} {seed}")
    split = chance.random() < 0.3
    size = chance.randint(2, 4 if split else 6)
    spots = [(chance.randint(0, 6), chance.randint(0, 6)) for _ in range(size + 1)]
    times = [[0] * (size + 1) for _ in spots]
    for (i, a), (j, b) in itertools.permutations(enumerate(spots), 2):
        times[i][j] = round(math.dist(a, b) * chance.uniform(20, 40))
        if i and j and chance.random() < 0.1:
            times[i][j] = None
    children = [chance.randint(1, 3 if split else 4) for _ in range(size)]
    if chance.random() < 0.15:
        children[0] = chance.choice([0, 7])
    seats = [chance.randint(3, 8) for _ in range(chance.randint(2, 4))]
    fleets = [Fleet.of(seats), Fleet.of(seats), Fleet.identical(chance.randint(1, 3))]
    if not problem.startswith("sbp-r"):
        fleets += [Fleet.identical(seats=seats[0]), Fleet()]

    def maybe(value, often=0.2):
        return value if chance.random() < often else None

    project = on_matrix(
        times,
        children,
        problem=problem,
        fleet=chance.choice(fleets),
        max_regret=maybe(chance.randint(0, 250), 0.8 if problem in ("sbp", "sbp-sum") else 0.2),
        max_ratio=maybe(chance.randint(10, 30) / 10, 1 if problem in _RATIO_LIMITED else 0.2),
        max_ride=maybe(chance.randint(200, 400)),
        max_stops=maybe(chance.randint(2, 3)),
        dwell=chance.choice([0, 19]),
        dwell_per_child=chance.choice([0, 2.6, 15]),
        split_stops=split,
        direction=chance.choice(["am", "pm"]),
    )
    stops = tuple(
        replace(
            stop,
            deadline=maybe(chance.randint(150, 400), 0.05),
            max_regret=maybe(chance.randint(0, 100), 0.05),
            exempt=chance.random() < 0.1,
        )
        for stop in project.stops
    )
    return replace(project, stops=stops)


_RATIO_LIMITED = ("sbp-mult", "sbp-sum-mult")


def osm_xml(nodes, ways, tagged=(), relations=()):
    """An extract. Nodes are metres east and north of 0°N 10°E, and perhaps tags; a way is its nodes
    and tags, and is numbered from 1.

    `tagged` adds nodes, each as east, north and its tags. A relation is its members, each as role,
    type and id, and its tags.
    """
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    points = [(id_, *spot, {})[:4] for id_, spot in nodes.items()]
    for id_, east, north, tags in [*points, *((k, *node) for k, node in enumerate(tagged, 1000))]:
        lon, lat = degrees(east, north)
        lines.append(
            f'<node id="{id_}" version="1" lat="{lat:.7f}" lon="{lon:.7f}">{_tags(tags)}</node>'
        )
    for id_, (refs, tags) in enumerate(ways, 1):
        parts = "".join(f'<nd ref="{ref}"/>' for ref in refs)
        lines.append(
            f'<way id="{id_}" version="1">{parts}{_tags({"highway": "residential", **tags})}</way>'
        )
    for id_, (members, tags) in enumerate(relations, 1):
        parts = "".join('<member role="{}" type="{}" ref="{}"/>'.format(*each) for each in members)
        lines.append(f'<relation id="{id_}" version="1">{parts}{_tags(tags)}</relation>')
    return "\n".join([*lines, "</osm>"])


def _tags(tags):
    return "".join(f'<tag k="{k}" v={quoteattr(v)}/>' for k, v in tags.items() if v)


def degrees(east, north):
    return 10 + east / 111_194.93, north / 111_194.93


def check_reachable(project, times, direction):
    refuse(review(project, project.school(), times), direction)


def instance_of(project):
    instance = Instance.of(prepare(project, measure(project, project.school())).rest)
    screen(instance)
    return instance

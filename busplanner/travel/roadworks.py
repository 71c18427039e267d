"""The stretch of road that a click means."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from busplanner.errors import InputError
from busplanner.model.driving import Roadworks
from busplanner.model.globe import METRES_PER_DEGREE
from busplanner.model.network import RoadMap
from busplanner.model.places import Point
from busplanner.model.project import Project
from busplanner.travel.kernels.nearest import nearest_segment

WITHIN = 100
"""Metres from a road within which a spot means that road."""


class Stretch(NamedTuple):
    """A road from one junction to the next, as spans of the map's points."""

    spans: tuple[tuple[int, int], ...]
    name: str


@lru_cache(maxsize=64)
def stretch_at(roads: RoadMap, spot: Point) -> Stretch | None:
    """The stretch nearest to a spot, if one is near."""
    points, road_at = roads.roads.points, roads.roads.line_at()
    starts = np.flatnonzero(road_at[:-1] == road_at[1:])
    ends, east = np.hstack([points[starts], points[starts + 1]]), math.cos(math.radians(spot.y))
    row, _, degrees = nearest_segment(ends, float(spot.x), float(spot.y), east)
    if degrees * METRES_PER_DEGREE > WITHIN:
        return None
    nodes, bounds = roads.nodes, roads.roads.starts
    arms = np.bincount(nodes[np.r_[starts, starts + 1]])
    spans, waiting = set(), [int(starts[row])]
    while waiting:
        first = waiting.pop()
        last, road = first + 1, road_at[first]
        while first > bounds[road] and arms[nodes[first]] == 2:
            first -= 1
        while last + 1 < bounds[road + 1] and arms[nodes[last]] == 2:
            last += 1
        if (first, last) not in spans:
            spans.add((first, last))
            for node in (node for node in nodes[[first, last]] if arms[node] == 2):
                waiting += starts[(nodes[starts] == node) | (nodes[starts + 1] == node)].tolist()
    names = (roads.names[road_at[first]] for first, _ in sorted(spans))
    return Stretch(tuple(sorted(spans)), next(filter(None, names), "a road with no name"))


def find_stretch(project: Project, spot: Point) -> Stretch:
    """The same on a project's map, where there must be one."""
    if not isinstance(project.network, RoadMap):
        raise InputError("Only a road of a map can be closed or slowed. Open a map (--network).")
    if stretch := stretch_at(project.network, spot):
        return stretch
    raise InputError(f"There is no road within {WITHIN} m of {spot.y:.5f}, {spot.x:.5f}.")


def works_at(project: Project, spot: Point) -> Roadworks | None:
    """The roadworks on the stretch at a spot."""
    roads, stretch = project.network, find_stretch(project, spot)
    assert isinstance(roads, RoadMap)
    found = (w for w in project.driving.roadworks if stretch_at(roads, w.position) == stretch)
    return next(found, None)


def with_works(project: Project, works: Roadworks) -> Project:
    """With these roadworks in place of any on their stretch. A slowing of 1 opens it again."""
    old = works_at(project, works.position)
    others = (each for each in project.driving.roadworks if each != old)
    roadworks = (*others, *[works] * (works.slowing != 1))
    return project.with_driving(roadworks=roadworks)

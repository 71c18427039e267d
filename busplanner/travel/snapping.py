"""Joining each place to the nearest point on a road that a bus can use."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from busplanner.cancel import Cancel
from busplanner.errors import InputError
from busplanner.model.globe import METRES_PER_DEGREE, format_metres, metres_between
from busplanner.model.network import RoadKind, RoadMap
from busplanner.model.places import Place
from busplanner.model.project import Project
from busplanner.model.units import Flags, Floats, Ints
from busplanner.travel.kernels.nearest import nearest_segment
from busplanner.travel.streets import Streets, as_mapped
from busplanner.travel.times import positions

FARTHEST = 1000
"""Metres from any road beyond which a place is off the map."""

_SIDESTEP = 150
"""Metres further that a place is moved from a cut-off road to one that is joined to the school."""

_AT_THE_CORNER = 3
"""Metres within which a stop is at a junction, and not a step into one of its one-way streets."""

_ON_THE_ROAD = 10


class Snap(NamedTuple):
    """A spot `share` of the way from the map's point `segment` to the next, `metres` off."""

    segment: int
    share: float
    metres: float

    @property
    def is_off_the_map(self) -> bool:
        """Whether it is too far to be the place's stop."""
        return self.metres > FARTHEST


class Segments:
    """Some of a map's segments, each named by the point at which it starts."""

    def __init__(self, roads: RoadMap, starts: Ints) -> None:
        self.starts = starts
        self.ends = np.hstack([roads.roads.points[starts], roads.roads.points[starts + 1]])

    def nearest(self, point: Floats) -> Snap:
        """The nearest spot on them, or their end if that is next to it."""
        if not len(self.starts):
            return Snap(0, 0, math.inf)
        x, y = float(point[0]), float(point[1])
        row, share, degrees = nearest_segment(self.ends, x, y, math.cos(math.radians(y)))
        length = float(metres_between(self.ends[row, :2], self.ends[row, 2:]))
        if min(share, 1 - share) * length <= _AT_THE_CORNER:
            share = round(share)
        metres = degrees * METRES_PER_DEGREE
        if metres > 10 * FARTHEST:
            a, b = self.ends[row, :2], self.ends[row, 2:]
            metres = float(metres_between(a + share * (b - a), point))
        return Snap(int(self.starts[row]), share, metres)


def covers(roads: RoadMap, project: Project) -> bool:
    """Whether a project's places may belong on this map: by address, as they are, or swapped."""
    every = (*project.places, *project.spare, *project.pupils)
    placed = [place for place in every if place.position]
    if not (placed and project.geographic):
        return project.geographic and any(place.address for place in every)
    points = positions(placed[:: len(placed) // 5 + 1])
    gaps = (metres_between(roads.roads.points, p).min() for p in (*points, *points[:, ::-1]))
    return any(gap <= FARTHEST for gap in gaps)


def road_gaps(roads: RoadMap, points: Floats) -> Floats:
    """Metres from each point to the nearest road on which a bus may stop."""
    road_at = roads.roads.line_at()
    starts = np.flatnonzero((road_at[:-1] == road_at[1:]) & roads.stoppable[road_at[1:]])
    usable = Segments(roads, starts)
    return np.array([usable.nearest(point).metres for point in points])


def snap_places(streets: Streets, places: tuple[Place, ...], cancel: Cancel) -> list[Snap]:
    """Where each place, the school first, joins the roads.

    Maps are full of scraps that lead nowhere, such as a car park behind a private drive. A place
    nearest to one joins the school's roads instead, if those pass close by. A stop that lies right
    on a public one-way street stays on it, to be reported if the map leaves that street a dead end.
    """
    points, roads, part = positions(places), streets.roads, streets.parts()
    road_at, starts = roads.roads.line_at(), streets.stoppable(streets.starts)
    usable = Segments(roads, starts)
    school = usable.nearest(points[0])
    if school.metres > FARTHEST:
        raise _off_the_map(roads, places[0], school, usable.nearest(points[0, ::-1]))

    inner = starts[part[starts] == part[starts + 1]]
    home = _home_part(roads, inner, part, points[0], school.metres + _SIDESTEP)
    joined = Segments(roads, inner[part[inner] == home])

    @cache
    def linked_as_mapped() -> Flags:
        parts = as_mapped(roads).parts()
        return np.isin(parts, parts[part == home][:1])

    snaps = []
    for row, point in enumerate(points):
        cancel.check()
        snap = usable.nearest(point)
        if not part[snap.segment] == part[snap.segment + 1] == home:
            road = road_at[snap.segment]
            stays = row > 0 and snap.metres <= _ON_THE_ROAD and _is_public_one_way(roads, road)
            stays = stays and not linked_as_mapped()[snap.segment : snap.segment + 2].all()
            if not stays and (other := joined.nearest(point)).metres <= snap.metres + _SIDESTEP:
                snap = other
        snaps.append(snap)
    return snaps


def _is_public_one_way(roads: RoadMap, road: int) -> bool:
    return bool(roads.kinds[road] != RoadKind.SERVICE and not roads.speeds[road].all())


def _home_part(roads: RoadMap, inner: Ints, part: Ints, school: Floats, within: float) -> int:
    """The largest part that comes within so many metres of the school, or -1."""
    labels, sizes = np.unique(part[inner], return_counts=True)
    for label in labels[np.argsort(-sizes, kind="stable")]:
        if Segments(roads, inner[part[inner] == label]).nearest(school).metres <= within:
            return int(label)
    return -1


def _off_the_map(roads: RoadMap, school: Place, snap: Snap, swapped: Snap) -> InputError:
    if math.isinf(snap.metres):
        return InputError(f"{roads.source} has no road on which a bus may stop.")
    remedy = "Check its coordinates, or choose an extract that covers it."
    if swapped.metres <= FARTHEST:
        remedy = "Latitude and longitude look swapped: swap them (--swap-coordinates)."
    return InputError(
        f"The school {school.label} is {format_metres(snap.metres)} from the nearest road in "
        f"{roads.source}. {remedy}",
        stops=[school.id],
    )

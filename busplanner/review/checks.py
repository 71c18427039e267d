"""Looking over one school's places and pupils, for all that may be wrong at once."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from busplanner.cancel import Cancel
from busplanner.errors import InputError
from busplanner.model.findings import Finding
from busplanner.model.globe import format_metres, in_space, metres_between
from busplanner.model.graph import Graph
from busplanner.model.network import Matrix, RoadMap
from busplanner.model.places import Direction, Place, School, Stop
from busplanner.model.project import Project
from busplanner.model.pupils import Pupil
from busplanner.model.tree import direct_times
from busplanner.model.units import NO_LINK, Floats, counted
from busplanner.model.words import bare
from busplanner.travel.measure import measure
from busplanner.travel.snapping import FARTHEST, road_gaps
from busplanner.travel.straight import TOO_FAR
from busplanner.travel.times import Progress, TravelTimes, positions

_BOTH: tuple[Direction, ...] = ("am", "pm")
_WAYS = {"am": "to the school", "pm": "from the school"}
_OFF_ROAD, _REMOTE_FROM, _SAME_SPOT, _SAME_NAME_WITHIN = 150, 30_000, 3, 10
_FAR_IN_A_WHEELCHAIR = 100
"""All in metres."""


class Survey(NamedTuple):
    """`times` is None if some finding keeps them from being measured."""

    times: TravelTimes | None
    findings: tuple[Finding, ...]


def survey(
    project: Project,
    school: School,
    cancel: Cancel | None = None,
    progress: Progress = lambda share: None,
    measure: Callable[[Project, School, Cancel | None, Progress], TravelTimes] = measure,
) -> Survey:
    """Measure the school's travel times, and check everything even if that cannot be done."""
    placed = tuple(stop for stop in project.stops_of(school) if stop.position)
    needs_positions = not isinstance(project.network, Matrix | Graph)
    whole = not needs_positions or len(placed) == len(project.stops_of(school))
    try:
        part = project if whole else replace(project, stops=placed)
        times = measure(part, school, cancel, progress)
    except InputError:
        findings = review(project, school, None)
        if not any(finding.blocks for finding in findings):
            raise
        return Survey(None, findings)
    return Survey(times if whole else None, review(project, school, times))


def review(project: Project, school: School, times: TravelTimes | None) -> tuple[Finding, ...]:
    """The findings. Without `times`, it is not known what a bus can reach."""
    return _review(project, [school], project.stops_of(school), project.pupils_of(school), times)


def review_all(project: Project) -> list[Finding]:
    """What can be found without travel times, for every school or for none."""
    if len(project.schools) < 2:
        return list(_review(project, project.schools, project.stops, project.pupils, None))
    stops: dict[str | None, list[Stop]] = defaultdict(list)
    pupils: dict[str | None, list[Pupil]] = defaultdict(list)
    for stop in project.stops:
        stops[stop.school].append(stop)
    for pupil in project.pupils:
        pupils[pupil.school].append(pupil)
    groups = [(s.id, [s]) for s in project.schools if stops[s.id] or pupils[s.id]]
    return [
        finding
        for id_, schools in (*groups, (None, []))
        for finding in _review(project, schools, stops[id_], pupils[id_], None)
    ]


def _review(
    project: Project,
    school: Sequence[School],
    stops: Sequence[Stop],
    pupils: Sequence[Pupil],
    times: TravelTimes | None,
) -> tuple[Finding, ...]:
    """`school` holds one school, or none."""
    found = list(_unplaced(project, (*school, *stops)))
    if project.geographic and not isinstance(project.network, Graph):
        found += _misplaced(project, [p for p in (*school, *stops) if p.position], pupils, times)
        found += _duplicates([s for s in stops if s.position and s.origin == "listed"])
    explained = {finding.place for finding in found if finding.blocks or finding.kind == "swapped"}
    if times and None not in explained:
        found += (each for each in _unreachable(times) if each.place not in explained)
    for place in (*school, *stops, *pupils) if project.geographic else ():
        if place.doubt and place.position:
            found.append(Finding("doubtful", place, f"“{place.address}”: {place.doubt}"))
    found += (
        Finding("wheelchair", pupil, f"{format_metres(pupil.walk)} from home to the stop")
        for pupil in pupils
        if pupil.wheelchair and pupil.walk and pupil.walk > _FAR_IN_A_WHEELCHAIR
    )
    found += (
        Finding("no-stop", pupil, _why_no_stop(project, pupil))
        for pupil in pupils
        if pupil.stop is None and not explained & {pupil, None}
    )
    found += (
        Finding("left-out", stop, counted(stop.children, "child", "children"))
        for stop in project.left_out
        if stop.children and stop.school in (None, *(each.id for each in school))
    )
    return tuple(found)


def _unplaced(project: Project, places: Sequence[Place]) -> Iterator[Finding]:
    if not isinstance(project.network, Matrix | Graph):
        for place in places:
            if place.position is None:
                yield Finding("no-position", place, _why_no_position(place), _BOTH)


def _why_no_position(place: Place) -> str:
    if not place.address:
        return "no coordinates are given"
    return f"“{place.address}”: {place.doubt or 'an address needs a map (--network)'}"


def _why_no_stop(project: Project, pupil: Pupil) -> str:
    if pupil.school is None and len(project.schools) > 1:
        return "no school is given"
    if pupil.named_stop and not pupil.position:
        return f"no stop in use, or more than one, is called “{pupil.named_stop}”"
    if not pupil.position:
        return _why_no_position(pupil) if pupil.address else "no home or stop is given"
    if pupil.door:
        return "no stop can be put at the door"
    walk = format_metres(project.walking.limit_of(pupil))
    if isinstance(project.network, RoadMap) and project.walking.beyond == "propose":
        return (
            f"no stop, and no road on which a bus can stop, within a walk of {walk}; allow a "
            "longer walk, or check where the home is"
        )
    return f"no stop within a walk of {walk}; allow a longer walk, or add a stop near the home"


def _misplaced(
    project: Project,
    places: list[Place],
    pupils: Sequence[Pupil],
    times: TravelTimes | None,
) -> Iterator[Finding]:
    """Swapped coordinates, and points that are far from any road or from the rest."""
    homes = [pupil for pupil in pupils if pupil.position]
    if not places:
        return
    roads = project.network if isinstance(project.network, RoadMap) else None
    points = positions(places)
    gaps = np.zeros(len(places))
    if roads:
        known = times and len(times.road_gaps) == len(places)
        gaps = times.road_gaps if times and known else road_gaps(roads, points)
        if (gaps > FARTHEST).mean() > 0.5 and _most_fit(roads, points[:, ::-1]):
            text = f"with all of them swapped, the places lie on the roads of {roads.source}"
            yield Finding("swapped", None, text, _BOTH)
            return
    centre = _centre(points, gaps)
    away, mirrored = (metres_between(centre, each) for each in (points, points[:, ::-1]))
    usual = max(_REMOTE_FROM, 10 * float(np.median(away)))
    for row in np.flatnonzero((away > min(usual, TOO_FAR)) | (gaps > _OFF_ROAD)).tolist():
        place, off = places[row], f"{format_metres(gaps[row])} from the nearest road"
        lost = gaps[row] > FARTHEST if roads else away[row] > TOO_FAR
        has_times = isinstance(project.network, Matrix) or not getattr(place, "children", 1)
        blocks = _BOTH if lost and not has_times else ()
        where = off if gaps[row] > _OFF_ROAD else f"{format_metres(away[row])} from the rest"
        if away[row] > _REMOTE_FROM and mirrored[row] < away[row] / 10:
            yield Finding("swapped", place, f"{where}, but near them when swapped", blocks)
        elif lost:
            zero = "; its coordinates are 0, 0" if not points[row].any() else ""
            yield Finding("unreachable" if blocks else "remote", place, where + zero, blocks)
        else:
            yield Finding("off-road" if gaps[row] > _OFF_ROAD else "remote", place, where)
    yield from _swapped_homes(homes, centre)


def _centre(points: Floats, gaps: Floats) -> Floats:
    """The first point, which is the school's if there is one, unless it is the odd one out."""
    sound = points[gaps <= FARTHEST] if (gaps <= FARTHEST).any() else points
    middle: Floats = np.median(sound, axis=0)
    spread = float(np.median(metres_between(middle, sound)))
    is_odd = metres_between(middle, points[0]) > max(TOO_FAR, 10 * spread) or gaps[0] > FARTHEST
    return middle if is_odd and len(points) > 2 else points[0]


def _most_fit(roads: RoadMap, points: Floats) -> bool:
    sample = points[:: len(points) // 50 + 1]
    return bool((road_gaps(roads, sample) <= FARTHEST).mean() > 0.5)


def _swapped_homes(homes: list[Pupil], centre: Floats) -> Iterator[Finding]:
    points = positions(homes).reshape(-1, 2)
    away, mirrored = (metres_between(centre, each) for each in (points, points[:, ::-1]))
    for row in np.flatnonzero((away > _REMOTE_FROM) & (mirrored < away / 10)).tolist():
        text = f"the home is {format_metres(away[row])} from the school, but near it when swapped"
        yield Finding("swapped", homes[row], text)


def _duplicates(stops: list[Stop]) -> Iterator[Finding]:
    """Stops on one spot, or with one name and nearer than the two sides of a road."""
    cells: dict[tuple[int, ...], list[int]] = defaultdict(list)
    points = in_space(positions(stops))
    corners = (points // (2 * _SAME_NAME_WITHIN), (points / _SAME_NAME_WITHIN - 1) // 2)
    for row, (own, low) in enumerate(zip(*(c.astype(int).tolist() for c in corners), strict=True)):
        around = itertools.product(*((k, k + 1) for k in low))
        for other in sorted(other for cell in around for other in cells.get(cell, ())[:20]):
            metres = float(np.linalg.norm(points[row] - points[other]))
            twins = bare(stops[row].title) == bare(stops[other].title)
            if metres <= (_SAME_NAME_WITHIN if twins else _SAME_SPOT):
                text = f"{format_metres(metres)} from {stops[other].label}"
                yield Finding("duplicate", stops[row], text, other=stops[other])
                break
        else:
            cells[tuple(own)].append(row)


def _unreachable(times: TravelTimes) -> Iterator[Finding]:
    cut_off = {way: direct_times(times.ticks, way == "am") >= NO_LINK for way in _BOTH}
    rows = np.flatnonzero(cut_off["am"] | cut_off["pm"]).tolist()
    if times.tracer and len(rows) - len(times.stranded) > max(len(times.places) / 2, 3):
        text = "most stops are not linked to it. Check its position, or use a larger map"
        yield Finding("remote", times.places[0], text)
    for row in rows:
        stop, ways = times.places[row], tuple(way for way in _BOTH if cut_off[way][row])
        if isinstance(stop, Stop) and stop.children:
            text = f"no way leads {'to or from the school' if ways[1:] else _WAYS[ways[0]]}"
            yield Finding("unreachable", stop, times.stranded.get(stop.id, text), ways)

"""From any network to one school's travel times and driven paths."""

import itertools
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache, partial

import numpy as np

from busplanner.cancel import Cancel
from busplanner.errors import InputError
from busplanner.jit import usable_cores
from busplanner.model.graph import Graph
from busplanner.model.network import Matrix, RoadMap, StraightLines
from busplanner.model.places import Direction, Place, School
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.tree import MOST_STOPS, as_matrix
from busplanner.model.units import NO_LINK, Floats, Ints
from busplanner.travel.closure import matrix_times
from busplanner.travel.graphs import graph_times
from busplanner.travel.kernels.nearest import nearest_segment
from busplanner.travel.kernels.paths import Arcs, Search, close_paths, dijkstra, spread, walk_back
from busplanner.travel.pace import paced, paced_times
from busplanner.travel.roads import Router, road_times
from busplanner.travel.straight import straight_times
from busplanner.travel.times import Progress, TravelTimes, too_many_stops

_LEGS_FOR_ALL_CORES = 300


def measure(
    project: Project,
    school: School,
    cancel: Cancel | None = None,
    progress: Progress = lambda share: None,
) -> TravelTimes:
    """The times between a school and its stops on the project's network."""
    places, way = (school, *project.stops_of(school)), project.settings.direction
    times = _one_way(project, places, way, cancel or Cancel(), progress)
    if times.only_for is None:
        return times
    other: Direction = "pm" if way == "am" else "am"
    bare = replace(project, plans=(), pupils=())
    return replace(times, turned=cache(partial(_one_way, bare, places, other, Cancel(), _quiet)))


def empty_drives(project: Project, school: School, cancel: Cancel) -> Ints:
    """Ticks from each of the project's schools to each row of this one; in the afternoon, back."""
    own, way = (school, *project.stops_of(school)), project.settings.direction
    others = [each for each in project.schools if each is not school and each.id != school.id]
    places, rows = (*own, *others), iter(range(len(own), len(own) + len(others)))
    schools = [0 if each.id == school.id else next(rows) for each in project.schools]
    if isinstance(project.network, RoadMap):
        router = Router(project.network, project.driving, places, way, cancel)
        ticks = router.rows(schools, way == "am", cancel, _quiet)
        ticks[[router.snaps[row].is_off_the_map for row in schools]] = NO_LINK
        return paced(ticks[:, : len(own)], project.driving.pace)
    ticks = as_matrix(_between(project, places, way, cancel, _quiet).ticks)
    return (ticks if way == "am" else ticks.T)[schools, : len(own)]


def _quiet(share: float) -> None:
    pass


def _one_way(
    project: Project, places: tuple[Place, ...], way: Direction, cancel: Cancel, progress: Progress
) -> TravelTimes:
    depot, network = project.depot, project.network
    if depot is None or not project.timed:
        return _between(project, places, way, cancel, progress)
    known = depot.id in network.ids if isinstance(network, Matrix) else depot.position
    times = _between(project, (*places, depot) if known else places, way, cancel, progress)
    size, ticks = len(places), as_matrix(times.ticks)
    if known:
        out, back = ticks[size, :size].copy(), ticks[:size, size].copy()
        times = replace(
            times, places=places, ticks=ticks[:size, :size].copy(), road_gaps=times.road_gaps[:size]
        )
        if max(out[0], back[0]) < NO_LINK:
            return replace(times, depot_ticks=(out, back))
    note = f"No drive is known between the school and the depot {depot.label}, so it is not used."
    return replace(times, notes=(*times.notes, note))


def _between(
    project: Project, places: tuple[Place, ...], way: Direction, cancel: Cancel, progress: Progress
) -> TravelTimes:
    network = project.network
    if isinstance(network, Graph):
        return graph_times(network, places, project.places, cancel)
    if len(places) > MOST_STOPS + 1:
        raise too_many_stops(places)
    if isinstance(network, StraightLines):
        times = straight_times(network, places, project.geographic)
    elif isinstance(network, Matrix):
        times = matrix_times(network, places, cancel)
    elif project.geographic:
        times = road_times(Router(network, project.driving, places, way, cancel), cancel, progress)
    else:
        raise InputError(
            f"The map {network.source} needs a stop list with the columns lat and lon."
        )
    return paced_times(times, project.driving.pace) if project.timed else times


def compile_travel() -> None:
    """Compile the kernels behind travel times, or load them from the cache."""
    ints = np.zeros(2, np.int64)
    dijkstra(Arcs(ints, ints, ints), Search(ints, ints, ints, ints), 0, ints, 0)
    spread(Arcs(*np.zeros((3, 2), np.int64)), Search(*np.zeros((4, 2), np.int64)), 0, 0)
    walk_back(ints, ints, 0, 0, ints)
    close_paths(np.zeros((1, 1), np.int64), ints, ints)
    nearest_segment(np.zeros((1, 4)), 0.0, 0.0, 1.0)


def driven_paths(times: TravelTimes, result: Result) -> tuple[Floats, ...]:
    """For each route, the points that its bus passes, in driving order."""
    times = times.going(result.plan.settings.direction)
    rows = {place.id: row for row, place in enumerate(times.places)}
    known: dict[tuple[int, ...], Floats] = times.memo.get("paths", {})
    calls = [tuple(rows[place.id] for place, _ in result.itinerary(r)) for r in result.routes]
    new = [each for each in calls if each not in known]

    def trace(calls: tuple[int, ...]) -> Floats:
        legs = itertools.starmap(times.leg, itertools.pairwise(calls))
        return np.concatenate([np.empty((0, 2)), *legs])

    with ThreadPoolExecutor(usable_cores(), "paths") as pool:
        is_long = times.streets and sum(map(len, new)) > _LEGS_FOR_ALL_CORES
        known = known | dict(zip(new, (pool.map if is_long else map)(trace, new), strict=True))
    times.memo["paths"] = {each: known[each] for each in calls}
    return tuple(known[each] for each in calls)

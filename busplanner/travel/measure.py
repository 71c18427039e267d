"""From any network to one school's travel times and driven paths."""

import itertools
from dataclasses import replace

import numpy as np

from busplanner.cancel import Cancel
from busplanner.errors import InputError
from busplanner.model.graph import Graph
from busplanner.model.network import Matrix, StraightLines
from busplanner.model.places import Place, School
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.tree import MOST_STOPS, as_matrix
from busplanner.model.units import NO_LINK, Floats
from busplanner.travel.closure import matrix_times
from busplanner.travel.graphs import graph_times
from busplanner.travel.kernels.nearest import nearest_segment
from busplanner.travel.kernels.paths import Arcs, Search, close_paths, dijkstra, spread, walk_back
from busplanner.travel.roads import road_times
from busplanner.travel.straight import straight_times
from busplanner.travel.times import Progress, TravelTimes, too_many_stops


def measure(
    project: Project,
    school: School,
    cancel: Cancel | None = None,
    progress: Progress = lambda share: None,
) -> TravelTimes:
    """The times between a school and its stops on the project's network."""
    places, depot, network = (school, *project.stops_of(school)), project.depot, project.network
    if depot is None or not project.timed:
        return _between(project, places, cancel, progress)
    known = depot.id in network.ids if isinstance(network, Matrix) else depot.position
    times = _between(project, (*places, depot) if known else places, cancel, progress)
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
    project: Project, places: tuple[Place, ...], cancel: Cancel | None, progress: Progress
) -> TravelTimes:
    network = project.network
    if isinstance(network, Graph):
        return graph_times(network, places, project.places, cancel or Cancel())
    if len(places) > MOST_STOPS + 1:
        raise too_many_stops(places)
    if isinstance(network, StraightLines):
        return straight_times(network, places, project.geographic)
    if isinstance(network, Matrix):
        return matrix_times(network, places, cancel or Cancel())
    if not project.geographic:
        raise InputError(
            f"The map {network.source} needs a stop list with the columns lat and lon."
        )
    return road_times(network, places, cancel or Cancel(), progress)


def compile_travel() -> None:
    """Compile the kernels behind travel times, or load them from the cache."""
    ints = np.zeros(2, np.int64)
    dijkstra(Arcs(ints, ints, ints), Search(ints, ints, ints, ints), 0, ints, 0)
    spread(Arcs(*np.zeros((3, 2), np.int64)), Search(*np.zeros((4, 2), np.int64)), 0, 0)
    walk_back(ints, ints, ints, ints, 0, 0, ints)
    close_paths(np.zeros((1, 1), np.int64), ints, ints)
    nearest_segment(np.zeros((1, 4)), 0.0, 0.0, 1.0)


def driven_paths(times: TravelTimes, result: Result) -> tuple[Floats, ...]:
    """For each route, the points that its bus passes, in driving order."""
    rows = {place.id: row for row, place in enumerate(times.places)}
    paths, known = [], times.memo.get("paths", {})
    for route in result.routes:
        calls = [rows[place.id] for place, _ in result.itinerary(route)]
        if (path := known.get(key := tuple(calls))) is None:
            legs = [times.leg(start, end) for start, end in itertools.pairwise(calls)]
            path = np.concatenate([np.empty((0, 2)), *legs])
        paths.append((key, path))
    times.memo["paths"] = dict(paths)
    return tuple(path for _, path in paths)

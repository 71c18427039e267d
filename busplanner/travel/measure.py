"""From any network to one school's travel times and driven paths."""

import itertools

import numpy as np

from busplanner.cancel import Cancel
from busplanner.errors import InputError
from busplanner.model.graph import Graph
from busplanner.model.network import Matrix, StraightLines
from busplanner.model.places import School
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.tree import MOST_STOPS
from busplanner.model.units import Floats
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
    places, network = (school, *project.stops_of(school)), project.network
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
    paths = []
    for route in result.routes:
        calls = [rows[visit.stop.id] for visit in route.stops]
        calls = [*calls, 0] if result.plan.settings.direction == "am" else [0, *calls]
        legs = [times.leg(start, end) for start, end in itertools.pairwise(calls)]
        paths.append(np.concatenate([np.empty((0, 2)), *legs]))
    return tuple(paths)

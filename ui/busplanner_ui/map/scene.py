"""A project's places and a plan's routes in world coordinates, ready to draw."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from busplanner.model.graph import Graph
from busplanner.model.network import Matrix, RoadMap, StraightLines, Town
from busplanner.model.places import Place, School, Stop
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.model.units import Floats
from busplanner.reports.palette import shades
from busplanner_ui.language import tr
from busplanner_ui.map.polylines import nearest_segment
from busplanner_ui.map.viewport import Viewport, to_world

_BLANK_SCALE = 40


@dataclass(frozen=True, slots=True)
class Selection:
    """A route, by its place in the plan, and a stop, by its id. Either may be None."""

    route: int | None = None
    stop: str | None = None


class Scene:
    """The places that have a position, and for each route its line and its stops.

    `calls[r]` maps a stop's id to its number along route r.
    """

    def __init__(
        self, project: Project, result: Result | None = None, paths: tuple[Floats, ...] = ()
    ) -> None:
        self.geographic = project.geographic
        self.result = result
        chosen = project.settings.school
        school = project.school(chosen) if chosen and not result else None
        school = result.school if result and not result.parts else school
        self.schools: list[School] = [
            s for s in ([school] if school else project.schools) if s.position
        ]
        stops = project.stops_of(school) if school else project.stops
        self.homes = [
            p for p in (project.pupils_of(school) if school else project.pupils) if p.position
        ]
        self.depot = project.depot if project.depot and project.depot.position else None
        self.depot_points = self._world([self.depot] if self.depot else [])
        self.home_points = self._world(self.homes)
        unused = () if result else (*project.spare, *project.left_out)
        self.spare_points = self._world([stop for stop in unused if stop.position])
        self.stops: list[Stop] = [stop for stop in stops if stop.position]
        self.school_points, self.stop_points = self._world(self.schools), self._world(self.stops)
        self.row_of = {stop.id: row for row, stop in enumerate(self.stops)}
        self.lines = [to_world(path, self.geographic) for path in paths]
        self.calls = [
            {visit.stop.id: number for number, visit in enumerate(route.stops, 1)}
            for route in (result.routes if result else ())
        ]
        self.shades = shades(result) if result else []
        self.route_of = {id_: r for r, calls in enumerate(self.calls) for id_ in calls}
        self.unserved = {stop.id for stop in result.unserved} if result else set()
        settings = result.plan.settings if result else project.settings
        self._variant = settings.variant
        ends = ((settings.end, tr("end")), (settings.start, tr("start")))
        self.ends = {id_: word for id_, word in ends if id_ and settings.variant.tours}
        network = project.network
        self.roads = network if isinstance(network, RoadMap) else None
        self.towns: list[Town] = []
        self.credit = "Straight lines between stops; times from the matrix"
        if isinstance(network, RoadMap):
            self.towns = sorted(network.towns, key=lambda town: town.rank)
            self.credit = network.attribution
        elif isinstance(network, StraightLines):
            self.credit = "Straight lines; times are estimates" if self.geographic else ""
        self.is_drawn = not project.timed and not isinstance(network, Matrix)
        self.junction_points = np.empty((0, 2))
        if isinstance(network, Graph):
            self.credit = ""
            self.junction_points = self._world([j for j in network.junctions if j.position])
        elif isinstance(network, Matrix) and not self.geographic:
            self.credit = "A sketch; times from the matrix"
        self.has_scale = self.geographic or isinstance(network, StraightLines)
        self.town_points = self._world(self.towns)

    @property
    def is_empty(self) -> bool:
        """Whether there is nothing to draw."""
        return not (
            self.schools or self.stops or self.homes or self.towns or len(self.spare_points)
        )

    def facts(self, stop: Stop) -> list[str]:
        """A stop's profit and deadline, where the goal looks at them."""
        gains, is_due = self._variant.selects, self._variant.name == "opd"
        return [
            *[f"+{stop.profit:g}"] * (gains and stop.profit > 0),
            *[tr("by {0:g}").format(stop.deadline or 0)] * (is_due and stop.deadline is not None),
        ]

    def fitted(self, width: float, height: float, route: int | None = None) -> Viewport:
        """A view of everything, or of one route."""
        parts = [self.school_points, self.stop_points, self.junction_points, *self.lines]
        if not self.stops:
            parts += [self.home_points] if self.homes else [self.spare_points]
        if route is not None:
            rows = [self.row_of[id_] for id_ in self.calls[route] if id_ in self.row_of]
            parts = [self.stop_points[rows], self.lines[route]]
        points = np.concatenate(parts)
        points = points if len(points) else self.town_points
        least_span = 300 if self.geographic else (len(points) and np.ptp(points) * 1e-6) or 1
        if not self.geographic and len(points) < 2:
            x, y = points[0].tolist() if len(points) else (0, 0)
            return Viewport(x, y, _BLANK_SCALE, width, height)
        return Viewport.fitting(points, width, height, float(least_span))

    def stop_near(self, view: Viewport, x: float, y: float) -> Stop | None:
        """The stop under a pixel."""
        gaps = np.hypot(*(view.to_screen(self.stop_points) - (x, y)).T)
        return self.stops[int(gaps.argmin())] if len(gaps) and gaps.min() <= 10 else None

    def route_near(self, view: Viewport, x: float, y: float) -> int | None:
        """The route under a pixel."""
        found, least = None, 8.0
        for route, line in enumerate(self.lines):
            if len(line) > 1:
                points = view.to_screen(line) - (x, y)
                gap = nearest_segment(points[:-1], points[1:])[2]
                if gap <= least:
                    found, least = route, gap
        return found

    def _world(self, places: Sequence[Place | Town]) -> Floats:
        values = itertools.chain.from_iterable(place.position or () for place in places)
        points = np.fromiter(values, np.float64).reshape(-1, 2)
        return to_world(points, self.geographic)

"""Taking in routes that were made elsewhere, such as those in use today."""

import math
from collections import Counter
from dataclasses import replace

from busplanner.adjusting.edits import Routes
from busplanner.model.fleet import Fleet
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.route import Route
from busplanner.model.words import bare
from busplanner.review.fixes import taken_back


def adopted(project: Project, routes: Routes, name: str = "") -> tuple[Project, Plan]:
    """The routes as a plan, and the project with any spare stop at which they call put to use.

    Stops may go by their names, and the school and the depot may be listed. If the routes are not
    named after the fleet's buses, the fullest gets the largest bus, and so on.
    """
    school = project.school(project.settings.school)
    stops = [*project.stops_of(school), *project.spare]
    ends = [school, *filter(None, [project.depot])]
    names = Counter(bare(stop.name) for stop in project.stops_of(school))
    ids = {bare(s.name): s.id for s in stops[::-1] if s.name and names[bare(s.name)] < 2}
    ids |= {bare(text): "" for place in ends for text in (place.id, place.name, "school") if text}
    exact = {stop.id for stop in stops}

    def resolved(route: Route) -> Route:
        visits = (
            v if v.stop in exact else replace(v, stop=ids.get(bare(v.stop), v.stop))
            for v in route.visits
        )
        return Route(route.bus, tuple(visit for visit in visits if visit.stop))

    routes = tuple(map(resolved, routes))
    called = {stop for route in routes for stop in route.stops}
    if spare := called & {stop.id for stop in project.spare}:
        project = taken_back(project, spare)
    settings = replace(
        project.settings, fleet=_fleet_for(project, routes), problem=project.settings.variant.name
    )
    return project, Plan(routes=routes, settings=settings, name=name)


def _fleet_for(project: Project, routes: Routes) -> Fleet:
    fleet = project.settings.fleet
    if all(fleet.find(route.bus) for route in routes):
        return fleet
    at = {stop.id: stop.children for stop in project.stops}
    loads = {r.bus: sum(v.children or at.get(v.stop, 0) for v in r.visits) for r in routes}
    names = sorted(loads, key=loads.__getitem__, reverse=True)
    buses = sorted(fleet.buses, key=lambda bus: -(bus.seats or math.inf))
    return Fleet(
        tuple(replace(bus, name=n, driver="") for n, bus in zip(names, buses, strict=False))
    )

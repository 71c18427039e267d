"""Taking in routes that were made elsewhere, such as those in use today."""

import math
from collections import Counter
from dataclasses import replace

from busplanner.adjusting.buses import with_fleet
from busplanner.adjusting.edits import Routes
from busplanner.errors import listing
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
    if project.settings.variant.tours:
        tips = {project.settings.start or school.id, project.settings.end or ""}
        exact, ids = (exact | {school.id}) - tips, ids | dict.fromkeys(map(bare, tips), "")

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
    project, routes = _on_buses(project, routes)
    settings = replace(project.settings, problem=project.settings.variant.name)
    return project, Plan(routes=routes, settings=settings, name=name)


def _on_buses(project: Project, routes: Routes) -> tuple[Project, Routes]:
    """Buses that are only numbered take the routes' names; else the routes take the buses'."""
    fleet = project.settings.fleet
    if all(fleet.find(route.bus) for route in routes):
        return project, routes
    matches = _matches(project, routes)
    if not all(bus.name.isdecimal() for bus in fleet.buses):
        told = listing([f"{route} as bus {bus}" for route, bus in matches.items() if route != bus])
        notes = (*project.notes, *[f"These routes are taken by size: {told}."] * bool(told))
        return replace(project, notes=notes), tuple(
            Route(matches.get(route.bus, route.bus), route.visits) for route in routes
        )
    renamed = {bus: route for route, bus in matches.items()}
    taken = {route.bus for route in routes}
    spare = fleet.free_names(taken)
    renamed |= {b.name: next(spare) for b in fleet.buses if b.name in taken - renamed.keys()}
    buses = tuple(replace(bus, name=renamed.get(bus.name, bus.name)) for bus in fleet.buses)
    return with_fleet(project, replace(fleet, buses=buses), renamed), routes


def _matches(project: Project, routes: Routes) -> dict[str, str]:
    """Each route's bus: its namesake, or one with the wheelchair places, or the largest left."""
    stops, free = {stop.id: stop for stop in project.stops}, list(project.settings.fleet.buses)
    free.sort(key=lambda bus: -(bus.seats or math.inf))
    needs = {
        route.bus: (
            sum(stops[id_].wheelchairs for id_ in route.stops if id_ in stops),
            sum(v.children or stops[v.stop].children for v in route.visits if v.stop in stops),
        )
        for route in routes
    }
    named = {bare(bus.name): bus for bus in free if not bus.name.isdecimal()}
    matches = {name: named.pop(bare(name)) for name in needs if bare(name) in named}
    free = [bus for bus in free if bus not in matches.values()]
    for name in sorted(needs, key=needs.__getitem__, reverse=True):
        if free and name not in matches:
            chairs, load = needs[name]
            fit = [
                b
                for b in free
                if 0 < chairs <= b.wheelchairs and (b.seats or load) >= load - chairs
            ]
            free.remove(matches.setdefault(name, fit[-1] if fit else free[0]))
    return {name: bus.name for name, bus in matches.items()}

"""Changing the fleet of a project that has plans."""

from collections.abc import Mapping
from dataclasses import replace

from busplanner.model.fleet import Fleet
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.route import Route
from busplanner.model.rules import Lock, Rules


def with_fleet(project: Project, fleet: Fleet, renamed: Mapping[str, str]) -> Project:
    """Names and drivers follow into every plan and rule; seats, into the old fleet's plans."""
    drivers = {bus.name: bus.driver for bus in fleet.buses}

    def new(name: str) -> str:
        return renamed.get(name, name)

    def route(old: Route) -> Route:
        return Route(new(old.bus), old.visits)

    def rules(old: Rules) -> Rules:
        locks = tuple(Lock(direction, route(locked)) for direction, locked in old.locks)
        return replace(old, locks=locks, pins=tuple((stop, new(bus)) for stop, bus in old.pins))

    def plan(old: Plan) -> Plan:
        listed = old.settings.fleet.buses
        names = {*(bus.name for bus in listed), *(each.bus for each in old.routes)}
        if len({*map(new, names)}) < len(names):
            return old
        buses = (
            replace(b, name=new(b.name), driver=drivers.get(new(b.name), b.driver)) for b in listed
        )
        own = replace(old.settings.fleet, buses=tuple(buses))
        return replace(
            old,
            routes=tuple(map(route, old.routes)),
            settings=replace(
                old.settings, fleet=fleet if old.settings.fleet == project.settings.fleet else own
            ),
            proven_under=rules(old.proven_under),
            calls=tuple(call._replace(bus=new(call.bus)) for call in old.calls),
        )

    project = replace(project, rules=rules(project.rules), plans=tuple(map(plan, project.plans)))
    return project.with_settings(fleet=fleet)

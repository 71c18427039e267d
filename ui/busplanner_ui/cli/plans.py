"""The options that name a plan, lay down rules, or change a plan by hand."""

import re
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from busplanner import planning
from busplanner.adjusting import comings
from busplanner.adjusting.adoption import adopted
from busplanner.adjusting.edits import Version, afternoon_of
from busplanner.adjusting.outage import without_bus
from busplanner.adjusting.placing import moved
from busplanner.adjusting.repair import up_to_date
from busplanner.errors import InputError, listing
from busplanner.formats.lists.schools import spot_at
from busplanner.formats.plan_file import Routes, read_routes
from busplanner.model.places import find_place
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.pupils import Pupil
from busplanner.model.rules import Rules
from busplanner_ui.cli.reading import request_of

CHANGES = ("update", "remove_child", "remove_stop", "add_child", "move", "bus_out", "backwards")


def add_rules(parser: ArgumentParser) -> None:
    """Add the rules that every plan must keep."""
    add = parser.add_argument_group("rules; each may be repeated").add_argument
    for name, value, help_ in (
        ("lock", "BUS", "keep this bus's route of --plan, or of the newest plan"),
        ("pin", "STOP=BUS", "keep a stop on a bus"),
        ("together", "STOP,STOP", "keep two stops on one bus"),
        ("apart", "STOP,STOP", "keep two stops on different buses"),
    ):
        add(f"--{name}", metavar=value, action="append", default=[], help=help_)
    add("--no-rules", action="store_true", help="drop the project's own rules first")


def add_changes(parser: ArgumentParser) -> None:
    """Add the changes to a plan."""
    add = parser.add_argument_group("changes, made in this order").add_argument
    add("--update", action="store_true", help="drop stops that are gone, and place new ones")
    add("--remove-child", metavar="NAME", action="append", default=[], help="by name or id")
    add("--remove-stop", metavar="STOP", action="append", default=[], help="its pupils get others")
    add("--add-child", metavar="NAME", help="in the best place; needs --home or --at")
    add("--home", metavar="PLACE", help="the new child's LAT,LON or address")
    add("--at", metavar="STOP", help="the new child's stop")
    add("--wheelchair", action="store_true", help="the new child needs a wheelchair place")
    add("--move", metavar="STOP=BUS[@N]", action="append", default=[], help="as Nth stop, or best")
    add("--bus-out", metavar="BUS", help="plan without this bus, with few changes")
    add("--backwards", action="store_true", help="copy the plan to the other direction")


def plan_file(options: Namespace) -> Routes | None:
    """The routes in the file that `--plan` names; None if it may name a plan of the project."""
    if options.plan and (Path(options.plan).exists() or Path(options.plan).suffix[1:2].isalpha()):
        return read_routes(Path(options.plan), request_of(options).choices_for("plan"))
    return None


def plan_named(project: Project, name: str | None) -> Plan:
    """The school's plan of this name or, for None, its newest in the settings' direction."""
    plans = planning.plans_of_school(project)
    if name is None and plans:
        return (planning.plans_at_hand(project) or plans)[-1]
    for plan in plans:
        if plan.name.casefold() == (name or "").casefold():
            return plan
    if parts := [plan for plan in plans if name and plan.district.casefold() == name.casefold()]:
        return parts[-1]
    known = f"Choose from {listing([plan.name for plan in plans])}." if plans else "Solve first."
    raise InputError(f"There is no plan or file{f' “{name}”' if name else ' to work on'}. {known}")


def with_routes(project: Project, routes: Routes, file: str) -> tuple[Project, Plan]:
    """A file's routes as a plan that is not in the project yet."""
    project = replace(project, notes=(*project.notes, *routes.notes))
    return adopted(project, routes.routes, Path(file).stem)


def with_rules(project: Project, options: Namespace, plan: Plan | None) -> Project:
    """The project with the options' rules. Locks hold the routes of `plan`."""
    rules, fleet = Rules() if options.no_rules else project.rules, project.settings.fleet
    for text in options.pin:
        stop, bus = _stop_and_bus(project, text, "--pin")
        if fleet.find(bus) is None:
            raise InputError(f"--pin: there is no bus “{bus}” in the fleet.")
        rules = rules.with_pin(stop, bus)
    said: dict[frozenset[str], bool] = {}
    for together, texts in ((True, options.together), (False, options.apart)):
        for one, _, other in (text.partition(",") for text in texts):
            stops = [find_place(project.stops, text.strip(), "stop") for text in (one, other)]
            if len(project.schools) > 1 and stops[0].school != stops[1].school:
                raise InputError(
                    f"{one} and {other} serve different schools, so they share no trip."
                )
            ids = (stop.id for stop in stops)
            if said.setdefault(frozenset(pair := tuple(ids)), together) != together:
                raise InputError(f"{one} and {other} cannot be both together and apart.")
            rules = rules.with_pair(pair[0], pair[1], together)
    for bus in options.lock:
        plan = plan or plan_named(project, None)
        route = next((route for route in plan.routes if route.bus == bus), None)
        if route is None or fleet.find(bus) is None:
            raise InputError(f"--lock: no bus “{bus}” of the fleet has a route in {plan.name}.")
        rules = rules.with_lock(plan.settings.direction, route)
    return replace(project, rules=rules)


def changed(version: Version, options: Namespace) -> Version:
    """The plan after the options' changes."""
    if options.update:
        version = up_to_date(version)
    for name in options.remove_child:
        pupil = find_place(version.project.pupils, name, "pupil")
        version = comings.without_leavers(
            version, comings.without_child(version.project, None, pupil)
        )
    for name in options.remove_stop:
        stop = find_place(version.problem.stops, name, "stop")
        version = comings.followed(version, comings.without_stop(version.project, stop.id))
    if options.add_child:
        version = comings.offers_for_child(version, _newcomer(version.project, options))[0]
    for text in options.move:
        at = re.fullmatch(r"(.*)@(\d+)", text)
        stop_id, bus = _stop_and_bus(version.project, at[1] if at else text, "--move")
        last = 1 + sum(s != stop_id for r in version.plan.routes if r.bus == bus for s in r.stops)
        if at and not 1 <= int(at[2]) <= last:
            raise InputError(f"--move: bus {bus} has the places 1 to {last}, not {at[2]}.")
        version = moved(version, stop_id, bus, int(at[2]) - 1 if at else None)
    if options.bus_out:
        out = without_bus(version, options.bus_out)[0]
        version = out._replace(project=replace(out.project, settings=version.project.settings))
    return afternoon_of(version) if options.backwards else version


def _newcomer(project: Project, options: Namespace) -> Pupil:
    position, address = spot_at(options.home, project.geographic) if options.home else (None, "")
    stop = find_place((*project.stops, *project.spare), options.at, "stop") if options.at else None
    return Pupil(
        id="",
        name=options.add_child,
        position=position,
        address=address,
        named_stop=(stop.site or stop.id) if stop else "",
        wheelchair=options.wheelchair,
    )


def _stop_and_bus(project: Project, text: str, option: str) -> tuple[str, str]:
    stop, _, bus = text.rpartition("=")
    if not (stop and bus):
        raise InputError(f"{option}: write STOP=BUS, like S12=3, not “{text}”.")
    return find_place(project.stops, stop.strip(), "stop").id, bus.strip()

"""Laying the command line's options over a project's own settings."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from busplanner.drawing.edits import with_ends
from busplanner.errors import InputError, listing
from busplanner.formats.lists.schools import spot_at
from busplanner.inputs import with_depot
from busplanner.model.fleet import Fleet
from busplanner.model.network import StraightLines
from busplanner.model.places import Place
from busplanner.model.project import Project
from busplanner.model.settings import DURATIONS, Settings
from busplanner.model.units import parse_amount, parse_clock
from busplanner.model.variants import VARIANTS, Variant
from busplanner.review.fixes import left_out
from busplanner_ui.cli.driving import with_driving
from busplanner_ui.cli.output import blaming
from busplanner_ui.cli.reading import fleet_file

_PLAIN = ("problem", "max_ratio", "max_stops", "quota", "direction")


def with_options(project: Project, options: Namespace) -> Project:
    """The project as the options change it. What they leave out stays as it is."""
    own, project = project.settings, with_driving(_with_schools(project, options), options)
    if own.variant.tours and options.problem not in (None, own.problem):
        project = project.with_settings(**dict.fromkeys(_left_behind(VARIANTS[options.problem])))
    for name in (*_PLAIN, *DURATIONS):
        if (value := getattr(options, name)) is not None:
            with blaming(name):
                value = parse_amount(value, project.timed) if name in DURATIONS else value
                project = project.with_settings(**{name: value})
    ends = {end: getattr(options, end) for end in ("start", "end") if getattr(options, end)}
    project = with_ends(project, **ends) if ends else project
    if options.split_stops:
        project = project.with_settings(split_stops=True)
    is_park = isinstance(project.network, StraightLines) and bool(project.network.block_speed)
    if fleet := _fleet(options, own, is_park):
        project = project.with_settings(fleet=fleet)
    if (places := options.wheelchair_places) is not None:
        fleet = project.settings.fleet
        buses = tuple(replace(bus, wheelchairs=places) for bus in fleet.buses)
        project = project.with_settings(fleet=replace(fleet, buses=buses, wheelchairs=places))
    if options.depot:
        with blaming("depot"):
            project = with_depot(project, _depot(project, options.depot))
    project = project.with_exempt(_known_stops(project, options, "exempt"))
    return _with_bell(left_out(project, _known_stops(project, options, "leave_out")), options)


def _left_behind(variant: Variant) -> Iterator[str]:
    """The settings of a file's own problem that are no part of another one."""
    if variant.rooted or variant.needs == "quota" or variant.needs_bus_count or not variant.tours:
        yield "max_length"
    if variant.rooted or not variant.tours:
        yield "end"


def _fleet(options: Namespace, own: Settings, keeps_seats: bool) -> Fleet | None:
    """Tours and Park's benchmark keep their seats, and orienteering its buses, unless given."""
    identical = options.buses is not None or options.capacity is not None
    if options.fleet is None:
        buses, seats = options.buses, options.capacity
        if (own.variant.tours or keeps_seats) and seats is None:
            seats = own.fleet.largest
        if (
            own.variant.selects
            and buses is None
            and options.problem in (None, own.problem, "sdctop")
        ):
            buses = len(own.fleet.buses) or None
        return Fleet.identical(buses, seats) if identical else None
    if identical:
        raise InputError("Give either --fleet, or --buses and --capacity, but not both.")
    with blaming("fleet"):
        return None if fleet_file(options) else Fleet.parse(options.fleet)


def _depot(project: Project, text: str) -> Place:
    if text in getattr(project.network, "ids", ()):
        return Place(id=text, name="Depot")
    position, address = spot_at(text, project.geographic)
    return Place(id="depot", name="Depot", position=position, address=address)


def _known_stops(project: Project, options: Namespace, option: str) -> set[str]:
    ids = set(getattr(options, option))
    with blaming(option):
        if unknown := sorted(ids - {stop.id for stop in project.stops}):
            raise InputError(f"there is no stop with the id {listing(unknown)}.")
    return ids


def _with_schools(project: Project, options: Namespace) -> Project:
    wants_all = options.all_schools or options.reuse_buses
    if options.school is not None:
        if wants_all and len(project.schools) > 1:
            raise InputError(
                "--all-schools and --reuse-buses plan every school, so leave out --school. "
                "To export one school of a saved plan, give --school to busplanner adjust."
            )
        project = project.with_settings(school=project.school(options.school).id)
    elif wants_all:
        project = project.with_settings(school=None)
    if options.reuse_buses is not None:
        project = project.with_settings(reuse_buses=options.reuse_buses)
    if options.reuse_buses and not (options.problem or project.settings.problem):
        project = project.with_settings(problem="sbp")
    return project


def _with_bell(project: Project, options: Namespace) -> Project:
    changes: dict[str, Any] = {}
    if options.bell is not None:
        with blaming("bell"):
            changes["time"] = parse_clock(options.bell)
    if options.margin is not None:
        with blaming("margin"):
            changes["margin"] = parse_amount(options.margin, project.timed)
    return project.with_bells(**changes)

"""The options for how the buses drive."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from typing import Any

from busplanner.errors import InputError
from busplanner.formats.lists.schools import spot_at
from busplanner.formats.tables.cells import parse_number
from busplanner.model.driving import DELAYS, ROAD_CLASSES, Roadworks
from busplanner.model.network import RoadMap
from busplanner.model.project import Project
from busplanner.model.units import parse_amount
from busplanner.travel.roadworks import find_stretch, with_works
from busplanner_ui.cli.output import blaming, tell

_SIZES = {"height": "metres (3.2)", "width": "metres (2.5)", "weight": "tonnes (12)"}
_WORKS = {"close": "Closed", "slow": "Slowed", "reopen": "Opened"}


def add_driving(parser: ArgumentParser, with_plan: bool) -> None:
    """Add them. Only a plan at hand can be timed."""
    add = parser.add_argument_group("driving").add_argument
    add("--pace", metavar="X", type=float, help="every drive takes X times as long")
    if with_plan:
        add(
            "--driven",
            metavar="BUS=T",
            action="append",
            help="what a route really took; sets the pace",
        )
    for name, value, help_ in (
        ("speed", "CLASS=KMH", f"{', '.join(ROAD_CLASSES)}; CLASS:town in built-up areas"),
        ("delay", "CAUSE=T", ", ".join(DELAYS)),
        ("close", "LAT,LON", "close the road there, from junction to junction"),
        ("slow", "LAT,LON=X", "that road takes X times as long"),
        ("reopen", "LAT,LON", "undo either"),
    ):
        add(f"--{name}", metavar=value, action="append", default=[], help=help_)
    for name, unit in _SIZES.items():
        add(f"--bus-{name}", metavar="X", type=float, help=unit)
    add(
        "--u-turns",
        action=BooleanOptionalAction,
        help="whether a bus may turn round at a stop (no)",
    )
    add(
        "--door-side",
        choices=["right", "left", "either"],
        help="the side that traffic keeps to, if children must not cross (either)",
    )


def with_driving(project: Project, options: Namespace) -> Project:
    """The project with the options' speeds and bus."""
    changes: dict[str, Any] = {name: getattr(options, f"bus_{name}") for name in _SIZES}
    changes = {k: v for k, v in (changes | {"u_turns": options.u_turns}).items() if v is not None}
    if options.door_side:
        changes["door_side"] = None if options.door_side == "either" else options.door_side
    with blaming("speed"):
        if speeds := {name: parse_number(text, "the speed") for name, text in pairs(options.speed)}:
            changes["speeds"] = tuple((dict(project.driving.speeds) | speeds).items())
    with blaming("delay"):
        if delays := {name: parse_amount(text, True) for name, text in pairs(options.delay)}:
            changes["delays"] = tuple((dict(project.driving.delays) | delays).items())
    if changes and not isinstance(project.network, RoadMap):
        tell("Note: Speeds, delays, the bus's size and its door need a road map (--network).")
    if options.pace is not None:
        changes["pace"] = options.pace
    return project.with_driving(**changes) if changes else project


def with_roadworks(project: Project, options: Namespace) -> Project:
    """The project with the options' closed and slowed roads."""
    for option, verb in _WORKS.items():
        for text in getattr(options, option):
            with blaming(option):
                where, factor = pairs([text])[0] if option == "slow" else (text, "1")
                if (spot := spot_at(where, True)[0]) is None:
                    raise InputError(f"“{where}” is no spot. Write it like 47.155,9.504.")
                slowing = None if option == "close" else parse_number(factor, "the factor")
                project = with_works(project, Roadworks(spot, slowing))
                tell(f"{verb} {find_stretch(project, spot).name}.")
    return project


def pairs(texts: list[str]) -> list[tuple[str, str]]:
    """Both sides of each `NAME=VALUE`."""
    parts = [text.rpartition("=") for text in texts]
    for name, _, value in parts:
        if not (name and value):
            raise InputError(f"“{name or value}” needs an = with a value behind it.")
    return [(name.strip(), value.strip()) for name, _, value in parts]

"""The options that say which files to read and how: the import dialog's choices."""

from argparse import ArgumentParser, Namespace
from collections import defaultdict
from pathlib import Path
from typing import Any, get_args

from busplanner.errors import InputError
from busplanner.formats.choices import Choices, RowsAre
from busplanner.formats.lists.durations import ABSTRACT
from busplanner.loading import Part, Request
from busplanner.model.globe import METRES_IN, parse_length
from busplanner.model.network import Rounding
from busplanner.model.pupils import Beyond, Method
from busplanner.model.units import SECONDS_IN

_PARTS: tuple[Part, ...] = get_args(Part)
_PREFIXES = (
    "These are for INPUT. For another file, put pupils:, stops:, schools:, network:, fleet: or "
    "plan: before the value, as in --sheet pupils:Autumn."
)


def add_reading(parser: ArgumentParser) -> None:
    """Add the further files, the choices for each, and the rules for walking."""
    add = parser.add_argument_group("further files").add_argument
    for name, help_ in (
        (
            "network",
            "an OpenStreetMap extract, a matrix, an edge list or GraphML; else straight lines",
        ),
        ("pupils", "a roster; it replaces the children, or updates an earlier roster"),
        ("stops", "stops to add, or for pupils to choose from; a map gives its bus stops"),
        ("schools", "the schools' positions and bells"),
    ):
        add(f"--{name}", metavar="FILE", type=Path, help=help_)

    add = parser.add_argument_group("reading a table", _PREFIXES).add_argument
    for name, value, help_ in (
        ("column", "ROLE=HEADING", "which column holds what, like lat=Y or name=2; ROLE= for none"),
        ("sheet", "NAME", "a sheet's name or number; * reads all that have one header"),
        ("header-row", "N", "the row of the headings; 0 if there is none"),
        ("crs", "SYSTEM", "the coordinate system, like EPSG:2056"),
        ("encoding", "NAME", "where it is not recognised; with no prefix, of every file"),
        ("unit", "UNIT", "of bare times (seconds, minutes, units) or walks (m, km, miles)"),
    ):
        add(f"--{name}", metavar=value, action="append", default=[], help=help_)
    add("--rows-are", choices=get_args(RowsAre), help="what INPUT lists, if it is mistaken")
    add("--rounding", choices=get_args(Rounding)[:3], help="of a benchmark's distances")
    add("--no-service", action="store_true", help="ignore a benchmark's service times")
    add("--swap-coordinates", action="store_true", help="exchange lat and lon in INPUT")
    add("--swap-homes", action="store_true", help="exchange lat and lon in --pupils")
    add("--both-ways", action="store_true", help="a time given one way holds for the way back")
    add("--school", metavar="ID", help="which school, or which row is the school; or its name")
    add("--school-at", metavar="PLACE", help="add the school at LAT,LON or at an address")
    add("--school-name", metavar="NAME", help="what timetables call the only school")
    add("--children", metavar="N", type=int, help="at each stop, if no column counts them (1)")
    add("--skip-bad-rows", action="store_true", help="leave faulty rows out, and list them")

    add = parser.add_argument_group("giving pupils their stops").add_argument
    add("--walk", metavar="LENGTH", help="the walking limit, like 500m or 0.5mi (800m)")
    add("--assign", choices=get_args(Method), help="the nearest stop, few stops, or each door")
    add("--beyond", choices=get_args(Beyond), help="with no stop near: propose one, door, or leave")


def fleet_file(options: Namespace) -> Path | None:
    """`--fleet` names a file if it does not start like a list of seats, or if the file exists."""
    text = getattr(options, "fleet", None)
    return (
        Path(text) if text and (Path(text).suffix[1:2].isalpha() or Path(text).is_file()) else None
    )


def request_of(options: Namespace) -> Request:
    """What the options ask to be read."""
    named = {part: getattr(options, part, None) for part in _PARTS[1:-1]}
    named["fleet"] = fleet_file(options)
    walking = {"method": options.assign, "beyond": options.beyond}
    try:
        walking["limit"] = options.walk and parse_length(options.walk)
    except InputError as error:
        raise InputError(f"--walk: {error}") from None
    return Request(
        source=options.input,
        files={part: path for part, path in named.items() if path},
        choices=_choices(options),
        walking={name: value for name, value in walking.items() if value is not None},
        as_read=options.command == "inspect",
    )


def _choices(options: Namespace) -> dict[Part, Choices]:
    fields: dict[Part, dict[str, Any]] = defaultdict(dict)
    for part in _PARTS:
        fields[part] |= {"skip_bad_rows": options.skip_bad_rows, "both_ways": options.both_ways}
    fields["input"] |= {
        name: getattr(options, name)
        for name in (
            "rows_are",
            "school",
            "school_at",
            "school_name",
            "children",
            "rounding",
            "no_service",
        )
    }
    fields["input"]["swap"], fields["pupils"]["swap"] = options.swap_coordinates, options.swap_homes
    for name in ("sheet", "crs", "header_row", "encoding", "unit", "column"):
        for text in getattr(options, name):
            prefix, _, rest = text.partition(":")
            parts = [part for part in _PARTS if part == prefix and rest]
            value = rest if parts else text
            for part in parts or _usual_parts(name, value):
                _set(fields[part], name, value)
    return {part: Choices(**values) for part, values in fields.items()}


def _usual_parts(name: str, value: str) -> tuple[Part, ...]:
    if name == "unit":
        return ("input", "pupils" if value.lower() in METRES_IN else "network")
    return _PARTS if name == "encoding" else ("input",)


def _set(fields: dict[str, Any], name: str, value: str) -> None:
    if name == "column":
        role, equals, heading = value.partition("=")
        if not equals:
            raise InputError(f"--column: write ROLE=HEADING, like lat=Breite, not “{value}”.")
        fields.setdefault("columns", {})[role.strip().lower().replace("-", "_")] = heading.strip()
    elif name == "header_row":
        if not value.isdecimal():
            raise InputError(f"--header-row: “{value}” is not the number of a row.")
        fields[name] = int(value)
    elif name == "unit" and value.lower() not in (*METRES_IN, *SECONDS_IN, ABSTRACT):
        raise InputError(f"--unit: “{value}” is none of seconds, minutes, units, m, km and miles.")
    else:
        fields[name] = value.lower() if name == "unit" else value

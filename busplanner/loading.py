"""One project from several files, each with its own choices."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, NamedTuple

from busplanner import inputs
from busplanner.errors import InputError
from busplanner.formats.choices import GUESS, Choices, RowsAre
from busplanner.formats.lists.reading import Reading
from busplanner.formats.lists.schools import school_at
from busplanner.memory import paused_collections
from busplanner.model.project import Project
from busplanner.model.pupils import Changes
from busplanner.pupils.schools import with_schools

Part = Literal["input", "schools", "stops", "pupils", "network", "fleet", "plan"]

_LISTS: dict[Part, RowsAre] = {
    "schools": "schools",
    "stops": "stops",
    "pupils": "pupils",
    "fleet": "buses",
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    """`source` and the `files` to add to it. `walking` holds fields of `Walking` to overrule.

    With `as_read`, the pupils of a roster that stands alone are left at their homes.
    """

    source: str
    files: Mapping[Part, Path] = field(default_factory=dict)
    choices: Mapping[Part, Choices] = field(default_factory=dict)
    walking: Mapping[str, Any] = field(default_factory=dict)
    as_read: bool = False

    def choices_for(self, part: Part) -> Choices:
        """What the user has settled about one file."""
        return self.choices.get(part, GUESS)


class Loaded(NamedTuple):
    """The project, the lists that went into it, and what a newer roster has changed."""

    project: Project
    readings: list[Reading]
    changes: Changes | None


@paused_collections()
def load(request: Request) -> Loaded:
    """Read every file, then find the addresses and give the pupils their stops."""
    files, choices = request.files, request.choices_for("input")
    if "pupils" in files and choices.children is None:
        choices = replace(choices, children=0)
    project, first = inputs.open_input(request.source, choices)
    readings, changes = [first] if first else [], None
    if choices.school_at and not project.schools:
        project = with_schools(project, [school_at(choices.school_at, project.geographic)])[0]
    for part, rows_are in _LISTS.items():
        if part in files:
            if part == "pupils" and choices.school and project.schools:
                project = project.with_settings(school=project.school(choices.school).id)
            with _hinting_at(part):
                readings.append(inputs.read_list(files[part], request.choices_for(part), rows_are))
            project, changed = inputs.add_list(project, readings[-1])
            changes = changes or changed
    if "network" in files:
        with _hinting_at("network"):
            places = inputs.places_to_cover(project)
            network = inputs.read_network(files["network"], request.choices_for("network"), places)
        project = inputs.with_network(project, network, list(first.row_of) if first else ())
    walking = project.walking
    if request.walking:
        if "limit" in request.walking and walking.method == "door":
            walking = replace(walking, method="few")
        walking = replace(walking, **request.walking)
    elif request.as_read and first and walking.method == "few" and "stops" not in files:
        walking = replace(walking, method="door")
    afresh = bool(request.walking) or "stops" in files
    project = inputs.settled(replace(project, walking=walking), afresh)
    return Loaded(project, readings, changes)


@contextmanager
def _hinting_at(part: Part) -> Iterator[None]:
    """An option for a further file has that file's prefix."""
    try:
        yield
    except InputError as error:
        raise InputError(re.sub(r"(--column |--sheet '?)", rf"\1{part}:", str(error))) from None

"""What a check has found, and how several findings are told at once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from busplanner.errors import InputError, listing
from busplanner.model.places import Direction, Place, Stop

Kind = Literal[
    "swapped",
    "no-position",
    "unreachable",
    "off-road",
    "remote",
    "duplicate",
    "doubtful",
    "wheelchair",
    "no-stop",
    "left-out",
]

_OPENINGS: dict[Kind, str] = {
    "swapped": "Latitude and longitude look swapped",
    "no-position": "These have no coordinates",
    "unreachable": "These stops are unreachable",
    "off-road": "These are some way from a road that a bus may use",
    "remote": "These are far from the rest",
    "duplicate": "These may be listed twice",
    "doubtful": "These addresses are doubtful",
    "wheelchair": "These pupils have some way to their stop in a wheelchair",
    "no-stop": "These pupils have no stop, and no bus takes them",
    "left-out": "These stops are left out, and no bus takes their children",
}
_REMEDIES: dict[Kind, str] = {
    "swapped": "Swap them (--swap-coordinates, or --swap-homes for a roster).",
    "no-position": "Fill in lat and lon, or take the times from a matrix.",
    "unreachable": "Check where they are and that a road leads there, use a larger map, "
    "or leave them out "
    "(--leave-out-unreachable).",
}
_MOST_LINES = 200


@dataclass(frozen=True, slots=True)
class Finding:
    """Something about one place or pupil. No plan can be made in the directions that it `blocks`.

    `place` is None for a finding about all of them. `other` is the first of two duplicates.
    """

    kind: Kind
    place: Place | None
    text: str
    blocks: tuple[Direction, ...] = ()
    other: Stop | None = None

    @property
    def line(self) -> str:
        """The finding with the name of its place."""
        return f"{self.place.label}: {self.text}" if self.place else self.text


def as_notes(findings: Iterable[Finding], most: int = _MOST_LINES) -> list[str]:
    """A note for each kind of finding."""
    return [
        f"{_OPENINGS[kind]}. {listing(lines, most, '; ')}."
        for kind, lines in _by_kind(findings).items()
    ]


def refuse(findings: Sequence[Finding], direction: Direction) -> None:
    """If anything stands in the way of a plan, raise one error that tells all the findings."""
    if blocking := [finding for finding in findings if direction in finding.blocks]:
        parts = [
            f"{_OPENINGS[kind]}:\n  {listing(lines, _MOST_LINES, chr(10) + '  ')}\n"
            + _REMEDIES.get(kind, "")
            for kind, lines in _by_kind(blocking).items()
        ]
        others = as_notes(finding for finding in findings if direction not in finding.blocks)
        raise InputError(
            "\n".join([*map(str.strip, parts), *others]),
            stops=dict.fromkeys(finding.place.id for finding in blocking if finding.place),
        )


def _by_kind(findings: Iterable[Finding]) -> dict[Kind, list[str]]:
    lines: dict[Kind, list[str]] = {kind: [] for kind in _OPENINGS}
    for finding in findings:
        lines[finding.kind].append(finding.line)
    return {kind: found for kind, found in lines.items() if found}

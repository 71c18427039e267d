"""The steps of a run, as data that a window or another program can draw."""

from dataclasses import dataclass
from typing import Literal

Role = Literal[
    "anchor", "junction", "skeleton", "short", "ticket", "walk", "route", "cut", "label", "window"
]


@dataclass(frozen=True, slots=True)
class Mark:
    """Something to draw, by the ids of its nodes. Marks of one `group` share a colour.

    `skeleton`, `short` and `ticket` list edges, as pairs of nodes in a row. A `walk` lists every
    node that it passes, and a `route` only its stops and the school. A `window` is the
    rectangle around its nodes, and the rest mark each node.
    """

    role: Role
    nodes: tuple[str, ...]
    group: int | None = None
    text: str = ""


@dataclass(frozen=True, slots=True)
class Step:
    """What happens, in plain words, and all that is on show at that moment."""

    caption: str
    marks: tuple[Mark, ...] = ()

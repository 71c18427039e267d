"""Pupils, and the rules by which they walk to stops."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal, get_args

from busplanner.errors import InputError
from busplanner.model.checks import check_number
from busplanner.model.places import Place
from busplanner.model.words import bare

LONGEST_WALK = 10_000
UNNUMBERED = "#"
"""What the id of a pupil starts with if the roster gives none."""

Method = Literal["nearest", "few", "door"]
Beyond = Literal["propose", "door", "leave"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Pupil(Place):
    """A child; `position` is the home, and `group` the class. Lengths are metres.

    `named_stop` is the stop that the roster asks for, and `stop` the id of the one that the child
    has, `walk` away. A child with `door` is picked up at home. `walks` lists the only stops that
    the child may use, each with its length, where a file has measured them. `family` is
    a surname or a household's number.
    """

    school: str | None = None
    group: str = ""
    named_stop: str = ""
    stop: str | None = None
    walk: float | None = None
    walk_limit: float | None = None
    door: bool = False
    wheelchair: bool = False
    family: str = ""
    walks: tuple[tuple[str, float], ...] = ()

    def __post_init__(self) -> None:
        Place.__post_init__(self)
        if self.walk_limit is not None:
            check_number(f"The walk of {self.label} in metres", self.walk_limit, 0, LONGEST_WALK)

    @property
    def title(self) -> str:
        """What a roster calls the child."""
        return self.name or f"Pupil {self.id}"

    @property
    def surname(self) -> str:
        """The family as the roster gives it, or else as the name suggests."""
        written = self.name.partition(",")[0] if "," in self.name else self.name.rpartition(" ")[2]
        return self.family or written

    @property
    def household(self) -> Hashable:
        """Equal for brothers and sisters: one family at one home. In doubt a child is alone."""
        home = self.position or bare(self.address)
        is_number = any(map(str.isdigit, self.family))
        return (home, bare(self.surname)) if self.surname and (home or is_number) else self.id

    @property
    def label(self) -> str:
        """What a message calls the child."""
        numbered = self.name and not self.id.startswith(UNNUMBERED)
        return f"{self.name} ({self.id})" if numbered else self.title


@dataclass(frozen=True, slots=True, kw_only=True)
class Walking:
    """How pupils get their stops. `limit` is in metres; a pupil's own limit replaces it.

    `method` is the `nearest` stop, `few` stops, or everyone's own `door`. `beyond` is for a child
    with no stop near: `propose` one, pick the child up at the `door`, or `leave` it listed.
    """

    limit: float = 800
    method: Method = "nearest"
    beyond: Beyond = "propose"

    def __post_init__(self) -> None:
        check_number("The walking limit in metres", self.limit, 0, LONGEST_WALK)
        for value, words in ((self.method, get_args(Method)), (self.beyond, get_args(Beyond))):
            if value not in words:
                raise InputError(f"“{value}” is not one of {', '.join(words)}.")

    def limit_of(self, pupil: Pupil) -> float:
        """The furthest that this child walks."""
        return self.limit if pupil.walk_limit is None else pupil.walk_limit


@dataclass(frozen=True, slots=True)
class Changes:
    """`moved` pairs a pupil as before and as now: with another home, stop or school."""

    joined: tuple[Pupil, ...] = ()
    left: tuple[Pupil, ...] = ()
    moved: tuple[tuple[Pupil, Pupil], ...] = ()

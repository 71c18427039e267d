"""A plan: who rides which bus, in what order. Its figures come from the evaluator alone."""

from dataclasses import dataclass, field
from typing import NamedTuple

from busplanner.model.route import Route
from busplanner.model.rules import Rules
from busplanner.model.settings import Settings


class Call(NamedTuple):
    """A visit as it was when a plan was made, with the ids of the pupils who boarded there."""

    bus: str
    stop: str
    title: str
    ride: float
    pupils: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan:
    """Routes, with the settings they answer and what the solver proved about them.

    `basis` is the fingerprint of the problem that they were made for; once that has changed, the
    plan is out of date. `bound`, `guarantee` and `lp_value` count only until then, and while the
    rules that they were `proven_under` stand. `calls` is what families were told, to compare later
    plans with. A plan that was adjusted by hand names its `parent`.

    A plan for several schools has `parts`, one for each. A project holds only those, and each names
    the whole as its `district`.
    """

    routes: tuple[Route, ...]
    settings: Settings
    name: str = ""
    algorithm: str | None = None
    solve_seconds: float = 0
    bound: float | None = None
    guarantee: float | None = None
    lp_value: float | None = None
    basis: str = ""
    proven_under: Rules = field(default_factory=Rules)
    calls: tuple[Call, ...] = field(default=(), compare=False, repr=False)
    parent: str | None = None
    district: str = ""
    parts: tuple["Plan", ...] = field(default=(), repr=False)

"""Plans school buses by regret: how much longer a child rides than the direct drive would take.

The names in `__all__` are the public API. The modules beneath are internal and may change.
"""

from busplanner.api import algorithms, assign, evaluate, load, save, solve
from busplanner.cancel import Cancel
from busplanner.errors import (
    BusplannerError,
    CancelledError,
    ImpossibleError,
    InputError,
    NoPlanError,
)
from busplanner.model.driving import Driving, Roadworks
from busplanner.model.fleet import Bus, Fleet
from busplanner.model.places import Bell, Point, School, Stop
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.pupils import Pupil, Walking
from busplanner.model.result import Result
from busplanner.model.route import Route, Visit
from busplanner.model.rules import Rules
from busplanner.model.settings import Settings

__all__ = [
    "Bell",
    "Bus",
    "BusplannerError",
    "Cancel",
    "CancelledError",
    "Driving",
    "Fleet",
    "ImpossibleError",
    "InputError",
    "NoPlanError",
    "Plan",
    "Point",
    "Project",
    "Pupil",
    "Result",
    "Roadworks",
    "Route",
    "Rules",
    "School",
    "Settings",
    "Stop",
    "Visit",
    "Walking",
    "algorithms",
    "assign",
    "evaluate",
    "load",
    "save",
    "solve",
]

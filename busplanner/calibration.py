"""Fitting the pace of all drives to the times that a few routes really took."""

import statistics
from collections.abc import Mapping
from typing import NamedTuple

from busplanner.adjusting.edits import Version
from busplanner.errors import InputError, listing
from busplanner.model.driving import Timing
from busplanner.model.project import Project
from busplanner.model.result import RouteResult
from busplanner.model.units import format_amount

_SLOWEST, _QUICKEST = 3, 0.4


class Fit(NamedTuple):
    """A route's seconds between its furthest stop and the school: as it was planned, as it was
    driven, and at the new pace.
    """

    bus: str
    planned: float
    took: float
    fitted: float

    @property
    def error(self) -> float:
        """What remains, as a share of the driven time. Above 0, the timetable has time to spare."""
        return self.fitted / self.took - 1

    @property
    def remainder(self) -> str:
        """The error in words."""
        gap = format_amount(abs(self.fitted - self.took), True)
        return f"{gap} {'early' if self.error >= 0 else 'late'} ({abs(self.error):.0%})"


class Calibration(NamedTuple):
    """The project at its new pace, and how well each timed route fits it."""

    project: Project
    fits: list[Fit]

    @property
    def summary(self) -> str:
        """The pace, and the error before and after."""
        before = sum(abs(fit.planned / fit.took - 1) for fit in self.fits) / len(self.fits)
        after = sum(abs(fit.error) for fit in self.fits) / len(self.fits)
        text = f"Drives take {self.project.driving.pace:g} times as long as the network says."
        if len(self.fits) == 1:
            return f"{text} One route always fits: time a few more to see the remaining error."
        return (
            f"{text} The timed routes were {before:.0%} off on average; "
            f"now they are {after:.0%} off."
        )


def known_timings(version: Version) -> dict[str, float]:
    """For each bus of the plan, the time that was entered for its very route."""
    way = version.plan.settings.direction
    known = {t.stops: t.seconds for t in version.project.driving.timings if t.direction == way}
    return {route.bus: known[route.stops] for route in version.plan.routes if route.stops in known}


def calibrated(version: Version, took: Mapping[str, float]) -> Calibration:
    """The median of the paces at which each route takes as long as it did. Dwell stays as it is.

    Unlike a mean, that is not thrown by one bad day or one mistyped time.
    """
    project, _, result = version
    if not project.timed or result.plan.settings.variant.tours:
        raise InputError("Driven times are for routes to or from school, on a timed network.")
    routes = {route.bus.name: route for route in result.routes if route.stops}
    if unknown := [f"“{bus}”" for bus in took if bus not in routes]:
        raise InputError(
            f"No bus {listing(unknown)} has a route. Choose from {listing([*routes])}."
        )
    if not all(took.values()):
        raise InputError("A route takes more than no time.")
    timed = [(routes[bus], seconds) for bus, seconds in took.items()]
    scales = [(seconds - _dwell(route)) / route.length for route, seconds in timed if route.length]
    pace = round(project.driving.pace * statistics.median(scales or [0]), 3)
    if not _QUICKEST <= pace <= _SLOWEST:
        planned = format_amount(sum(route.longest_ride for route, _ in timed), True)
        raise InputError(
            f"These routes are planned to take {planned} in all, which is too far from "
            f"{format_amount(sum(took.values()), True)}. Check the times and their units."
        )
    way, scale = result.plan.settings.direction, pace / project.driving.pace
    new = [Timing(way, tuple(v.stop.id for v in r.stops), seconds) for r, seconds in timed]
    mine = {(way, route.stops) for route in result.plan.routes}
    kept = (old for old in project.driving.timings if old[:2] not in mine)
    fits = [
        Fit(route.bus.name, route.longest_ride, seconds, _dwell(route) + route.length * scale)
        for route, seconds in timed
    ]
    return Calibration(project.with_driving(pace=pace, timings=(*kept, *new)), fits)


def _dwell(route: RouteResult) -> float:
    return route.longest_ride - route.length

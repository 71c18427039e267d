"""The evaluator's part for a district: each vehicle's trips in turn, and whether it is on time."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from busplanner.model.places import School, Stop
from busplanner.model.plan import Plan
from busplanner.model.result import Duty, Result, RouteResult, Shift, Violation
from busplanner.model.settings import Settings
from busplanner.model.units import NO_LINK, format_amount, from_ticks, to_ticks
from busplanner.model.variants import Objective
from busplanner.model.words import natural_key

EmptyDrive = Callable[[School, School, Stop], int]
"""The ticks between one school and a stop of another, in the direction that the buses drive."""


def school_times(school: School, settings: Settings) -> tuple[int, int]:
    """When a bus must be at a school, and when it is free. The afternoon's times are negated."""
    bell = school.bell(settings.direction)
    due = to_ticks(bell.time) * (1 if settings.direction == "am" else -1) - to_ticks(bell.margin)
    return due, due + to_ticks(bell.margin if settings.turnaround is None else settings.turnaround)


def combined(plan: Plan, parts: Sequence[Result], empty_drive: EmptyDrive) -> Result:
    """The result of a plan for several schools, from those of its parts. It has no bound yet."""
    settings = plan.settings
    routes = tuple(
        replace(route, school=part.school, school_time=part.school_time)
        for part in parts
        for route in part.routes
    )
    violations = [
        replace(violation, message=f"{part.school.title}: {violation.message}")
        for part in parts
        for violation in part.violations
    ]
    duties = _duties(settings, routes, empty_drive, violations) if parts[0].timed else ()
    objectives, goal = [part.objective for part in parts], settings.variant.objective
    objective = max(objectives) if goal in (Objective.REGRET, Objective.RATIO) else sum(objectives)
    if settings.reuse_buses:
        objective = len(duties)
        routes = tuple(replace(route, depot_times=None) for route in routes)
    return replace(
        parts[0],
        plan=plan,
        routes=routes,
        objective=objective,
        total_regret=sum(part.total_regret for part in parts),
        total_length=sum(part.total_length for part in parts),
        bound=None,
        guarantee=None,
        lp_value=None,
        unserved=tuple(stop for part in parts for stop in part.unserved),
        violations=tuple(violations),
        notes=tuple(dict.fromkeys(note for part in parts for note in part.notes)),
        steps=(),
        stopless=sum(part.stopless for part in parts),
        out_of_date=any(part.out_of_date for part in parts),
        parts=tuple(parts),
        duties=duties,
    )


def _duties(
    settings: Settings,
    routes: Sequence[RouteResult],
    empty_drive: EmptyDrive,
    violations: list[Violation],
) -> tuple[Duty, ...]:
    numbers = defaultdict(list)
    for number, route in enumerate(routes):
        if route.stops:
            numbers[route.bus.name].append(number)
    rank = {bus.name: k for k, bus in enumerate(settings.fleet.buses)}
    duties = []
    for name in sorted(numbers, key=lambda name: (rank.get(name, len(rank)), natural_key(name))):
        own = sorted(numbers[name], key=lambda number: routes[number].school_time or 0)
        if own[1:] and not settings.reuse_buses:
            schools = " and ".join(dict.fromkeys(_school(routes[k]).title for k in own))
            message = f"Bus {name} drives for {schools}, but buses are not reused (--reuse-buses)."
            violations.append(Violation("fleet", message, name))
        shifts: list[Shift] = []
        for number in own:
            shift = _shift(settings, number, routes[number])
            if shifts and settings.reuse_buses:
                shift = _after(settings, routes, shifts[-1], shift, empty_drive, violations)
            shifts.append(shift)
        first, last = routes[own[0]], routes[own[-1]]
        depot = None
        if first.depot_times and last.depot_times:
            due, free = school_times(
                _school(last if settings.direction == "am" else first), settings
            )
            wait, morning = from_ticks(free - due), settings.direction == "am"
            depot = (
                first.depot_times[0] - wait * (not morning),
                last.depot_times[1] + wait * morning,
            )
        duties.append(Duty(first.bus, tuple(shifts), depot))
    return tuple(duties)


def _school(route: RouteResult) -> School:
    assert route.school
    return route.school


def _shift(settings: Settings, number: int, route: RouteResult) -> Shift:
    due, free = school_times(_school(route), settings)
    start = due - to_ticks(route.duration)
    begins, ends = (start, free) if settings.direction == "am" else (-free, -start)
    return Shift(number, from_ticks(begins), from_ticks(ends))


def _after(
    settings: Settings,
    routes: Sequence[RouteResult],
    earlier: Shift,
    shift: Shift,
    empty_drive: EmptyDrive,
    violations: list[Violation],
) -> Shift:
    """A shift with the empty drive to it."""
    came, route = routes[earlier.route], routes[shift.route]
    if settings.direction == "am":
        goal = route.stops[0].stop.label
        ticks = empty_drive(_school(came), _school(route), route.stops[0].stop)
    else:
        goal = _school(route).label
        ticks = empty_drive(_school(route), _school(came), came.stops[-1].stop)
    name, late = route.bus.name, to_ticks(earlier.ends) + ticks - to_ticks(shift.begins)
    trip = f"its trip for {_school(came).title}"
    if ticks >= NO_LINK:
        violations.append(
            Violation("no-road", f"No road takes bus {name} from {trip} to {goal}.", name)
        )
        return shift
    if late > 0:
        delay = format_amount(from_ticks(late), True, math.ceil)
        violations.append(
            Violation("late", f"After {trip}, bus {name} is {delay} late at {goal}.", name)
        )
    return replace(shift, empty_drive=from_ticks(ticks), slack=from_ticks(-late))

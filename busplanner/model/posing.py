"""Whether a problem is fully posed, and what the user should know about how it is taken."""

from collections.abc import Iterator

from busplanner.errors import InputError, listing
from busplanner.model.problem import Problem

NEEDS = {
    "max_ratio": "a ratio limit, such as 1.5",
    "max_length": "a limit on the length of a route",
    "quota": "a quota: the profit to collect",
}


def check_posed(problem: Problem) -> None:
    """Refuse a goal that lacks what it needs, or has what it cannot take."""
    settings, variant = problem.settings, problem.settings.variant
    goal = f"The goal “{variant.goal}” ({variant.name})"
    if variant.needs_bus_count and not settings.fleet.buses:
        raise InputError(
            f"{goal} needs the number of buses. List the fleet, or choose the goal of fewest buses."
        )
    if variant.needs and getattr(settings, variant.needs) is None:
        option = variant.needs.replace("_", "-")
        raise InputError(
            f"{goal} needs {NEEDS[variant.needs]}. Set one (--{option}), or choose another goal."
        )
    if not variant.tours:
        return
    for end, id_ in (("start", settings.start), ("end", settings.end)):
        if id_ is not None and id_ not in problem.index:
            raise InputError(f"The {end} “{id_}” is neither the school nor one of its stops.")
    if problem.rules or any(stop.wheelchairs for stop in problem.stops):
        raise InputError(
            f"{goal} takes no locks, pins, pairs of stops or wheelchairs. Lift them (--no-rules), "
            "or choose another goal."
        )


def remarks_on(problem: Problem) -> Iterator[str]:
    """What is left out, or has no bearing."""
    settings, variant = problem.settings, problem.settings.variant
    limits = (settings.max_regret, settings.max_ratio, settings.max_ride, settings.max_stops)
    idle = [s.label for s in problem.stops if not (s.children or (variant.tours and s.profit))]
    if idle and problem.timed and not variant.selects:
        yield f"These stops have no children and need no bus: {listing(idle)}."
    if not (variant.tours or variant.needs_bus_count) and limits == (None,) * len(limits):
        yield "No limit on regret or on the ride is set, so rides may be very long."
    words = {"max_length": "length limit", "quota": "quota", "start": "start", "end": "end"}
    unused = [
        word
        for name, word in words.items()
        if getattr(settings, name) is not None and not variant.takes(name)
    ]
    if unused:
        yield f"{variant.name} takes no notice of the {', '.join(unused)}."
    has_deadlines = any(stop.deadline is not None for stop in problem.stops)
    if has_deadlines and not variant.takes("deadline"):
        yield f"{variant.name} takes no notice of the stops' deadlines; opd does."
    if variant.name == "opd" and not has_deadlines:
        yield "No stop has a deadline of its own."
    if variant.selects and not any(place.profit for place in problem.places):
        yield "No stop has a profit, so each child counts 1."
    if variant.one_bus and len(settings.fleet.buses) > 1:
        yield (
            f"{variant.name} plans one route, for bus {problem.first_bus.name}; ctop plans for all."
        )

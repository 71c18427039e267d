"""Whether one of the thesis's algorithms applies to a project and, if not, why."""

from collections.abc import Callable, Iterator

from busplanner.drawing.shape import shape_of
from busplanner.model.graph import Graph
from busplanner.model.network import RoadMap, StraightLines
from busplanner.model.places import Stop
from busplanner.model.project import Project
from busplanner.solvers.programs.treewidth_dp import WIDEST, decomposition
from busplanner.solvers.programs.window_dp import MOST_STOPS

Check = Callable[[Project], str | None]


def first_of(*checks: Check) -> Check:
    """The first reason that any of these checks gives, worded to follow the algorithm's name."""
    return lambda project: next(filter(None, (check(project) for check in checks)), None)


def _stops(project: Project) -> tuple[Stop, ...]:
    return project.stops_of(project.school(project.settings.school))


def takes_only(words: str, *limits: str) -> Check:
    """No limit may be set but these."""

    def set_limits(project: Project) -> Iterator[str]:
        settings = project.settings
        for name in ("max_regret", "max_ratio", "max_ride", "max_stops", "max_length"):
            if getattr(settings, name) is not None:
                yield name
        if any(stop.max_regret is not None for stop in _stops(project)):
            yield "max_regret"

    return lambda project: (
        f"takes no limit but {words}" if {*set_limits(project)} - {*limits} else None
    )


def no_dwell(project: Project) -> str | None:
    """The proofs know only distances."""
    dwells = any(project.settings.dwell_times(project.timed)) or any(
        s.service for s in _stops(project)
    )
    return "needs dwell times of 0" if dwells else None


def no_seats(project: Project) -> str | None:
    """Every bus must hold everyone."""
    fleet, children = project.settings.fleet, sum(stop.children for stop in _stops(project))
    seats = [bus.seats or children for bus in fleet.buses] or [fleet.seats or children]
    least = max(seats) if project.settings.variant.one_bus else min(seats)
    return "needs buses with no limit on seats" if least < children else None


def one_size(project: Project) -> str | None:
    """Of bus."""
    sizes = {bus.seats for bus in project.settings.fleet.buses}
    return "needs buses of one size" if len(sizes) > 1 else None


def round_trips(project: Project) -> str | None:
    """Only those can be driven one after another."""
    settings = project.settings
    start = settings.start or project.school(settings.school).id
    return None if settings.end in (None, start) else "needs routes that end where they start"


def open_end(project: Project) -> str | None:
    """Algorithm 2 takes an end, or a length limit, only where R = 1."""
    settings = project.settings
    if settings.max_ratio == 1 or (settings.end, settings.max_length) == (None, None):
        return None
    return "needs a free end and no length limit, unless the ratio limit is 1"


def on_tree(project: Project) -> str | None:
    """A drawn network that is one."""
    if not isinstance(project.network, Graph):
        return "needs a tree"
    shape = shape_of(project)
    return None if shape.kind == "tree" else f"needs a tree. {shape.words.removesuffix('.')}"


def narrow(project: Project) -> str | None:
    """A network of small treewidth."""
    network = project.network
    if not isinstance(network, Graph) or any(edge.one_way for edge in network.edges):
        return "needs a network of two-way edges"
    width = decomposition(network)[0]
    return f"needs a treewidth of at most {WIDEST}, and finds {width}" if width > WIDEST else None


def few_points(project: Project) -> str | None:
    """In the plane, beside the two ends."""
    network, settings = project.network, project.settings
    if project.geographic or not isinstance(network, StraightLines):
        return "needs points in the plane"
    count = sum(stop.id not in (settings.start, settings.end) for stop in _stops(project))
    if count > MOST_STOPS:
        return f"is a demonstration on at most {MOST_STOPS} stops, and here are {count:,}"
    return None if network.rounding == "none" else "needs distances that are not rounded"


def no_rules(project: Project) -> str | None:
    """The thesis's algorithms know no side constraints."""
    if project.rules or any(stop.wheelchairs for stop in project.stops):
        return "takes no locks, pins, pairs of stops or wheelchairs"
    return None


def like_a_tree(project: Project, with_seats: bool = True) -> str | None:
    """What Chapter 3's algorithms need. On a road map, its shortest-path tree stands in."""
    settings, network = project.settings, project.network
    if not isinstance(network, Graph | RoadMap):
        return "needs a tree or a road map"
    if reason := no_rules(project):
        return reason
    if isinstance(network, Graph) and any(settings.dwell_times(timed=False)):
        return "needs dwell times of 0"
    personal = any(
        stop.deadline is not None or stop.max_regret is not None for stop in project.stops
    )
    if personal or (settings.max_ratio, settings.max_ride, settings.max_stops) != (None,) * 3:
        return "takes no limit but the one on regret"
    children = sum(stop.children for stop in _stops(project))
    if len({min(bus.seats or children, children) for bus in settings.fleet.buses}) > 1:
        return "needs buses of one size"
    if not with_seats and (reason := no_seats(project)):
        return reason
    return on_tree(project) if isinstance(network, Graph) else None

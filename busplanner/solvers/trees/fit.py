"""Whether one of the thesis's algorithms applies to a project and, if not, why."""

from busplanner.drawing.shape import shape_of
from busplanner.model.graph import Graph
from busplanner.model.network import RoadMap
from busplanner.model.project import Project


def why_not_with_rules(project: Project) -> str | None:
    """The thesis's algorithms know no side constraints."""
    if project.rules or any(stop.wheelchairs for stop in project.stops):
        return "takes no locks, pins, pairs of stops or wheelchairs"
    return None


def why_not_on_trees(project: Project, with_seats: bool = True) -> str | None:
    """The reason, worded to follow the algorithm's name, or None."""
    settings, network = project.settings, project.network
    if not isinstance(network, Graph | RoadMap):
        return "needs a tree or a road map"
    if reason := why_not_with_rules(project):
        return reason
    if isinstance(network, Graph) and any(settings.dwell_times(timed=False)):
        return "needs dwell times of 0"
    personal = any(
        stop.deadline is not None or stop.max_regret is not None for stop in project.stops
    )
    if personal or (settings.max_ratio, settings.max_ride, settings.max_stops) != (None,) * 3:
        return "takes no limit but the one on regret"
    children = sum(stop.children for stop in project.stops_of(project.school(settings.school)))
    seats = {min(bus.seats or children, children) for bus in settings.fleet.buses}
    if len(seats) > 1:
        return "needs buses of one size"
    if not with_seats and (settings.fleet.largest or children) < children:
        return "needs buses with no limit on seats"
    if isinstance(network, Graph) and (shape := shape_of(project)).kind != "tree":
        return f"needs a tree. {shape.words.removesuffix('.')}"
    return None

"""Small cases for the thesis's Chapter 2, and for the covering that rests on it."""

from dataclasses import replace
from random import Random
from typing import Any

from busplanner.drawing.generators import from_edges, grid, star_of
from busplanner.model.fleet import Fleet
from busplanner.model.places import Point, School, Stop
from busplanner.model.project import Project

_SPOTS = (
    (3, 1, 4, 1),
    (6, 2, 9, 6),
    (8, -1, 7, 2),
    (5, -3, 3, 1),
    (1, -4, 6, 5),
    (-3, -3, 5, 1),
    (-6, -1, 8, 7),
    (-5, 3, 4, 2),
    (-2, 5, 6, 2),
    (2, 4, 2, 3),
)
"""x, y, profit and children."""


def _village(name: str, count: int = len(_SPOTS), **settings: Any) -> Project:
    stops = tuple(
        Stop(id=chr(ord("a") + k), position=Point(x, y), profit=profit, children=children)
        for k, (x, y, profit, children) in enumerate(_SPOTS[:count])
    )
    school = School(id="school", position=Point(0, 0))
    return Project(name=name, schools=(school,), stops=stops, geographic=False).with_settings(
        **settings
    )


def _with(project: Project, field: str, values: list[int]) -> Project:
    changes: list[dict[str, Any]] = [{field: value} for value in values]
    return project.with_stops(replace(s, **c) for s, c in zip(project.stops, changes, strict=True))


def knapsack() -> Project:
    """Lemma 2.5.1 for the weights 2, 3, 4, 5, the values 3, 4, 6, 7 and the limit 8."""
    star = _with(star_of("Knapsack", [2, 3, 4, 5]), "profit", [3, 4, 6, 7])
    return star.with_settings(problem="op", max_length=16)


def tree_with_seats() -> Project:
    """A path from the school to e, with branches."""
    edges = "school a 2, a b 3, b e 2, a c 1, c d 2, c f 1, b g 3, school h 2"
    tree = from_edges(
        "Seats on a tree", ((a, b, int(n)) for a, b, n in map(str.split, edges.split(",")))
    )
    tree = _with(
        _with(tree, "profit", [1, 2, 0, 2, 7, 3, 8, 4]), "children", [1, 2, 0, 1, 3, 1, 4, 1]
    )
    return tree.with_settings(problem="cop", max_length=19, end="e", fleet=Fleet.identical(1, 7))


def ladder() -> Project:
    """A grid of treewidth 3."""
    project = replace(grid(8, Random(0)), name="Grid")
    project = _with(project, "profit", [1, 5, 2, 1, 3, 6, 2, 9])
    shortest = min(edge.length for edge in getattr(project.network, "edges", ()))
    return project.with_settings(problem="op", max_length=6 * shortest)


def windows() -> Project:
    """Five points."""
    return _village("Windows", 5, problem="cop", max_length=20, fleet=Fleet.identical(1, 9))


def thresholds() -> Project:
    """The best route by length alone is overfull."""
    return _village("Thresholds", problem="cop", max_length=32, fleet=Fleet.identical(1, 9))


def team() -> Project:
    """Two buses for a village that needs four."""
    return _village("Team", problem="ctop", max_length=20, fleet=Fleet.identical(2, 10))


def rings() -> Project:
    """Stops at distances from 1 to 40."""
    far = _village("Rings", problem="op-r", max_ratio=2)
    scales = (0.4, 1, 1.2, 2, 4, 0.4, 6, 3, 1, 0.6)
    return far.with_stops(
        replace(stop, position=Point(round(x * k, 1), round(y * k, 1)))
        for stop, (x, y, *_), k in zip(far.stops, _SPOTS, scales, strict=True)
    )


def deadlines() -> Project:
    """Some stops are urgent, and some can wait."""
    return _with(
        _village("Deadlines", problem="opd"), "deadline", [4, 8, 13, 18, 22, 14, 19, 30, 9, 26]
    )


def cover() -> Project:
    """Thirty children, and buses of ten."""
    return _village("Cover", problem="dvrp-plus", max_length=24, fleet=Fleet(seats=10))


def longest_trip() -> Project:
    """Three buses share the village."""
    return _village("Longest trip", problem="dvrp-d", fleet=Fleet.identical(3))

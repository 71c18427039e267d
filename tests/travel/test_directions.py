"""A roundabout of four arms and a yard, driven anticlockwise from the south."""

import numpy as np
import pytest

from busplanner import load, save
from busplanner.travel.directions import Piece, directions
from busplanner.travel.measure import measure

RING = {1: (0, -20), 9: (14, -14), 2: (20, 0), 3: (0, 20), 4: (-20, 0)}
ENDS = {5: (0, -400), 6: (400, 0), 7: (0, 400), 8: (-400, 0), 10: (60, -60)}


@pytest.fixture
def told(town, tmp_path):
    def told(school, east=None):
        ways = [
            ([1, 9, 2, 3, 4, 1], {"junction": "roundabout"}),
            ([5, 1], {"name": "South Road"}),
            ([6, 2], {"name": "East Road", **(east or {})}),
            ([3, 7], {"name": "North Road"}),
            ([8, 4], {"name": "West Road"}),
            ([9, 10], {"highway": "service"}),
        ]
        project, _ = town(RING | ENDS, ways, ENDS[school], ENDS[5])
        save(project, tmp_path / "a.busplan")
        project = load(tmp_path / "a.busplan")
        times = measure(project, project.school())
        return directions(times.leg(1, 0), times.streets(1, 0))

    return told


@pytest.mark.parametrize(
    ("end", "exit_", "street"), [(6, 1, "East"), (7, 2, "North"), (8, 3, "West")]
)
def test_the_exits_are_counted(told, end, exit_, street):
    assert told(end) == [
        "Head north on South Road, 380 m",
        f"At the roundabout take exit {exit_} into {street} Road, 380 m",
    ]


def test_a_road_that_only_leads_in_is_no_exit(told):
    assert told(8, east={"oneway": "yes"})[1].startswith("At the roundabout take exit 2 into West")


def test_the_bus_is_told_to_turn_round_on_a_spur(town):
    nodes = {1: (0, 0), 2: (500, 0), 3: (1000, 0), 4: (500, 300), 5: (500, 600)}
    ways = [
        ([1, 2], {"name": "Mill Road"}),
        ([2, 3], {"name": "Millroad"}),
        ([2, 4, 5], {"name": "Spur"}),
    ]
    _, times = town(nodes, ways, nodes[3], (500, 450), nodes[1])
    assert directions(times.leg(2, 0), times.streets(2, 0)) == ["Head east on Mill Road, 1 km"]
    assert directions(times.leg(2, 1), times.streets(2, 1))[1:] == [
        "Turn left into Spur, 600 m",
        "Turn round, and come back along Spur, 150 m",
    ]


def phrases(arrival, leg, *streets):
    """Both lines are in metres."""
    arrival, leg = (np.array(line, float) / 111_195 for line in (arrival, leg))
    return directions(leg, list(map(Piece, streets)), arrival)


def test_coming_back_round_a_block_is_no_turning_round():
    arrival = (-300, 0), (0, 0), (50, 0), (200, -80), (200, 100)
    leg = (200, 100), (100, 100), (100, 0), (50, 0), (0, 0), (-300, 0)
    assert phrases(arrival, leg, "Side", "Side", "Main", "Main", "Main") == [
        "Turn left into Side, 200 m",
        "Turn right into Main, 400 m",
    ]


def test_each_turning_round_is_told():
    leg = (0, 0), (-300, 0), (-500, 0), (-300, 0)
    assert phrases([(-300, 0), (0, 0)], leg, "Main", "Main", "Main") == [
        "Turn round, onto Main, 500 m",
        "Turn round, and come back along Main, 200 m",
    ]


def test_left_and_right_hold_after_a_short_spur_with_no_name():
    assert phrases([(-200, 0), (0, 0), (0, 30)], [(0, 30), (0, 0), (200, 0)], "", "Main") == [
        "Turn round, onto a road with no name, 30 m",
        "Turn left into Main, 200 m",
    ]
    leg = (-200, 0), (0, 0), (0, 30), (0, 0), (-90, 0)
    assert phrases([(-300, 0), (-200, 0)], leg, "Main", "", "", "Main")[1:] == [
        "Turn left into a road with no name, 30 m",
        "Turn round, and come back along a road with no name, 30 m",
        "Turn right into Main, 90 m",
    ]


def test_a_bus_that_turned_just_before_a_stop_drives_on_from_it():
    assert phrases([(-200, 0), (0, 0), (-5, 0)], [(-5, 0), (-205, 0)], "Main") == [
        "Go on along Main, 200 m"
    ]

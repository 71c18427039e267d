"""Each rule on a map of two ways to school: 1,200 m straight on, or 2,000 m round the block.

      5 ------- 6
      |         |
1 --- 2 -- 7 -- 3 --- 4
"""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

from busplanner import Driving, Fleet, InputError, Point, Roadworks, evaluate, load, save, solve
from busplanner.adjusting.edits import Version
from busplanner.calibration import calibrated, known_timings
from busplanner.model.globe import metres_between
from busplanner.model.units import NO_LINK, TICKS
from busplanner.travel.measure import driven_paths, measure
from busplanner.travel.roadworks import with_works
from tests.cases import degrees
from tests.travel.conftest import PLAIN, SECONDS_PER_METRE

NODES = {
    1: (0, 0),
    2: (300, 0),
    7: (600, 0),
    3: (900, 0),
    4: (1200, 0),
    5: (300, 400),
    6: (900, 400),
}
STRAIGHT, ROUND = 1200, 2000


def length(line):
    return metres_between(line[:-1], line[1:]).sum()


@pytest.fixture
def block(town):
    def block(way=None, node=None, relations=(), driving=PLAIN):
        ways = [([1, 2], {}), ([2, 7, 3], way or {}), ([3, 4], {}), ([2, 5, 6, 3], {})]
        nodes = NODES | {7: (*NODES[7], node or {})}
        return town(nodes, ways, NODES[4], NODES[1], driving=driving, relations=relations)

    return block


def driven(found):
    """The metres to school, on which the time and the drawn path agree."""
    times = found[1]
    metres = length(times.leg(1, 0))
    assert times.ticks[1, 0] / TICKS == pytest.approx(metres * SECONDS_PER_METRE, abs=0.5)
    return round(metres, -1)


def seconds(found):
    return found[1].ticks[1, 0] / TICKS


@pytest.mark.parametrize(
    ("tags", "metres"),
    [
        ({}, STRAIGHT),
        ({"oneway": "-1"}, ROUND),
        ({"oneway": "-1", "oneway:bus": "no"}, STRAIGHT),
        ({"oneway": "-1", "busway": "opposite_lane"}, STRAIGHT),
        ({"access": "no"}, ROUND),
        ({"access": "no", "psv": "yes"}, STRAIGHT),
        ({"motor_vehicle": "destination"}, ROUND),
        ({"motor_vehicle": "destination", "bus": "yes"}, STRAIGHT),
        ({"highway": "service"}, STRAIGHT),
        ({"highway": "service", "access": "private"}, ROUND),
        ({"highway": "service", "service": "parking_aisle"}, ROUND),
        ({"maxheight": "2.8"}, ROUND),
        ({"maxheight": "9'6\""}, ROUND),
        ({"maxheight": "3.8"}, STRAIGHT),
        ({"maxheight": "default"}, STRAIGHT),
        ({"maxheight:physical": "3"}, ROUND),
        ({"maxwidth": "2.1"}, ROUND),
        ({"maxweight": "3.5"}, ROUND),
        ({"maxweight": "18"}, STRAIGHT),
        ({"maxweight": "3.5", "maxweight:bus": "none"}, STRAIGHT),
        ({"maxweight": "3.5", "maxweight:conditional": "none @ (psv)"}, STRAIGHT),
        ({"maxweight:hgv": "3.5"}, STRAIGHT),
    ],
)
def test_a_way(block, tags, metres):
    assert driven(block(way=tags)) == metres


@pytest.mark.parametrize(
    ("tags", "metres"),
    [
        ({"barrier": "bollard"}, ROUND),
        ({"barrier": "bollard", "bus": "yes"}, STRAIGHT),
        ({"barrier": "bollard", "bicycle": "yes"}, ROUND),
        ({"barrier": "unheard_of"}, ROUND),
        ({"barrier": "gate"}, STRAIGHT),
        ({"barrier": "gate", "access": "private"}, ROUND),
        ({"barrier": "gate", "locked": "yes"}, ROUND),
        ({"barrier": "lift_gate", "access": "no", "psv": "yes"}, STRAIGHT),
        ({"barrier": "bus_trap", "motor_vehicle": "no"}, STRAIGHT),
        ({"barrier": "cattle_grid"}, STRAIGHT),
        ({"barrier": "height_restrictor", "maxheight": "2.1"}, ROUND),
    ],
)
def test_a_barrier(block, tags, metres):
    assert driven(block(node=tags)) == metres


def test_a_minibus_fits_where_a_coach_does_not(block):
    tags, small = {"maxheight": "2.8", "maxweight": "5"}, replace(PLAIN, height=2.6, weight=4)
    assert driven(block(way=tags, driving=small)) == STRAIGHT
    assert driven(block(way=tags, driving=replace(small, weight=6))) == ROUND


AT_THE_FORK = [("from", "way", 1), ("via", "node", 2)]
ON, UP = [*AT_THE_FORK, ("to", "way", 2)], [*AT_THE_FORK, ("to", "way", 4)]
THROUGH = [("from", "way", 1), ("via", "way", 2), ("to", "way", 3)]


@pytest.mark.parametrize(
    ("members", "tags", "metres"),
    [
        (ON, {"restriction": "no_straight_on"}, ROUND),
        (UP, {"restriction": "only_left_turn"}, ROUND),
        (UP, {"restriction": "no_left_turn"}, STRAIGHT),
        (ON, {"restriction": "only_straight_on"}, STRAIGHT),
        (ON, {"restriction": "no_straight_on", "except": "bicycle;psv"}, STRAIGHT),
        (ON, {"restriction": "no_straight_on", "except": "bicycle"}, ROUND),
        (ON, {"restriction:bus": "no_straight_on"}, ROUND),
        (ON, {"restriction:hgv": "no_straight_on"}, STRAIGHT),
        (ON, {"restriction:conditional": "no_straight_on @ (07:00-09:00)"}, ROUND),
        ([*AT_THE_FORK, ("to", "way", 99)], {"restriction": "only_left_turn"}, STRAIGHT),
        (THROUGH, {"restriction": "no_straight_on"}, ROUND),
        ([*THROUGH[:2], ("to", "way", 4)], {"restriction": "no_left_turn"}, STRAIGHT),
    ],
)
def test_a_turn_restriction(block, members, tags, metres):
    found = block(relations=[(members, {"type": "restriction", **tags})])
    assert driven(found) == metres
    assert round(length(found[1].going("pm").leg(0, 1)), -1) == STRAIGHT


def test_a_restriction_by_a_way_binds_only_those_who_came_from_its_start(town):
    ways = [([1, 2], {}), ([2, 7, 3], {}), ([3, 4], {}), ([2, 5, 6, 3], {})]
    rule = (THROUGH, {"type": "restriction", "restriction": "no_straight_on"})
    _, times = town(NODES, ways, NODES[4], NODES[1], (300, 100), (500, 0), relations=[rule])
    assert [round(length(times.leg(k, 0)), -1) for k in (1, 2, 3)] == [ROUND, 1000, 700]
    assert times.ticks[1, 3] + times.ticks[3, 0] >= times.ticks[1, 0]


def test_a_private_drive_and_its_gate_open_for_the_school_alone(town):
    nodes = {1: (0, 0), 2: (500, 0), 3: (500, 50, {"barrier": "gate", "access": "private"})}
    nodes |= {4: (500, 400), 5: (0, 300)}
    private = {"highway": "service", "access": "private"}
    ways = [([1, 2], {}), ([2, 3, 4], private), ([1, 5], private)]
    assert driven(town(nodes, ways, (510, 400), (0, 290))) == 900


def test_a_road_for_residents_opens_for_a_stop_on_it_or_behind_it(town):
    ways = [([1, 2], {}), ([2, 7], {"access": "destination"}), ([7, 3, 4], {})]
    assert driven(town(NODES, ways, (1200, 0), (450, 0))) == 750
    assert driven(town(NODES, ways, (1200, 0), (0, 0))) == 1200


def test_limits_signals_turns_and_towns_each_cost_time(block, town):
    usual = Driving()
    times = [seconds(block({"maxspeed": v}, driving=usual)) for v in ("20", "20 mph", "DE:urban")]
    assert times[0] > times[1] > times[2]
    lights = seconds(block(node={"highway": "traffic_signals"}, driving=usual))
    assert lights - seconds(block(driving=usual)) == pytest.approx(usual.delay("signals"))
    turning = replace(PLAIN, delays=(*PLAIN.delays, ("turn", 7)))
    assert seconds(block({"oneway": "-1"}, driving=turning)) == pytest.approx(
        ROUND * SECONDS_PER_METRE + 14, abs=0.3
    )

    nodes = {k: (50 * k, 0) for k in range(1, 22)} | {100 + k: (50 * k, 40) for k in range(1, 22)}
    main = (list(range(1, 22)), {"highway": "primary"})
    sides = [([k, 100 + k], {}) for k in range(1, 22)]
    free = Driving(delays=PLAIN.delays)
    country, built_up = (
        seconds(town(nodes, [main, *more], (50, 0), (1040, 0), driving=free))
        for more in ([], sides)
    )
    assert built_up > 1.3 * country


@pytest.mark.parametrize(("order", "left"), [([1, 2, 3, 4, 1], False), ([1, 4, 3, 2, 1], True)])
def test_roundabouts_tell_which_side_traffic_keeps_to(town, order, left):
    nodes = {1: (0, 0), 2: (30, 0), 3: (30, 30), 4: (0, 30)}
    project, _ = town(nodes, [(order, {"junction": "roundabout"})], (0, 0), (30, 30))
    assert project.network.signs.keeps_left == left


@pytest.mark.parametrize(
    ("side", "north", "metres"),
    [(None, 6, 600), ("right", -6, 600), ("right", 6, 2000), ("left", 6, 600), ("left", -6, 2000)],
)
def test_the_door_faces_the_stop(town, side, north, metres):
    ways = [([2, 7, 3], {}), ([3, 4], {}), ([2, 5, 6, 3], {})]
    assert (
        driven(town(NODES, ways, NODES[4], (600, north), driving=replace(PLAIN, door_side=side)))
        == metres
    )


def test_a_stop_across_a_one_way_street_is_named(town):
    ring = [([2, 7, 3, 6, 5, 2], {"oneway": "yes"})]
    _, times = town(
        NODES, ring, NODES[3], (600, 6), (700, -6), driving=replace(PLAIN, door_side="right")
    )
    assert times.notes[0].endswith("cross the road: S1.")


@pytest.mark.parametrize("seed", range(12))
def test_on_random_streets_no_bus_turns_round_at_a_stop_and_its_path_takes_its_time(town, seed):
    chance, side = random.Random(seed), 5
    nodes = {1 + k: (300 * (k % side), 200 * (k // side)) for k in range(side * side)}
    pairs = [(k, k + 1) for k in nodes if k % side] + [
        (k, k + side) for k in nodes if k + side in nodes
    ]
    ways = [(list(pair), {}) for pair in pairs]
    joined = [
        (a, b)
        for a, b in itertools.permutations(range(len(pairs)), 2)
        if pairs[a][1] == pairs[b][0]
    ]
    banned = chance.sample(joined, 10)
    rule = {"type": "restriction", "restriction": "no_entry"}
    rules = [
        ([("from", "way", a + 1), ("via", "node", pairs[a][1]), ("to", "way", b + 1)], rule)
        for a, b in banned
    ]
    spots = [
        np.add(nodes[a], nodes[b]) / 2 + chance.choice([-4, 4]) for a, b in chance.sample(pairs, 7)
    ]
    spots.append(nodes[chance.choice([7, 8, 9, 13])])
    driving = replace(PLAIN, door_side=chance.choice([None, "right", "left"]))
    project, times = town(nodes, ways, *spots, driving=driving, relations=rules)
    number = {tuple(np.round(degrees(*spot), 6)): node for node, spot in nodes.items()}
    for way in ("am", "pm"):
        ticks = times.going(way).ticks
        assert ticks.max() < NO_LINK
        assert all((ticks <= ticks[:, [via]] + ticks[via]).all() for via in range(1, len(ticks)))
        asked = project.with_settings(direction=way, fleet=Fleet.identical(2))
        result = solve(asked, algorithm="search", iterations=300)
        for route, path in zip(result.routes, driven_paths(times, result), strict=True):
            assert route.length == pytest.approx(length(path) * SECONDS_PER_METRE, abs=2)
            points = [point for point, _ in itertools.groupby(map(tuple, path.round(6)))]
            for before, at, after in zip(points, points[1:], points[2:], strict=False):
                assert before != after or at in number.keys() - {
                    tuple(np.round(degrees(*spots[-1]), 6))
                }
            passed = [number[point] for point in points if point in number]
            turns = set(zip(passed, passed[1:], passed[2:], strict=False))
            assert turns.isdisjoint((*pairs[a], pairs[b][1]) for a, b in banned)


def test_roadworks_close_or_slow_one_stretch_and_are_saved(block, tmp_path):
    project, _ = block()

    def worked(project, slowing, east=500):
        project = with_works(project, Roadworks(Point(*degrees(east, 5)), slowing))
        return project, measure(project, project.school())

    closed = worked(project, None)
    assert driven(closed) == ROUND
    assert seconds(worked(closed[0], 1.5, east=800)) == pytest.approx(
        1500 * SECONDS_PER_METRE, abs=0.3
    )
    assert worked(closed[0], 1)[0].driving.roadworks == ()
    with pytest.raises(InputError, match="no road within"):
        worked(project, None, east=5000)
    save(closed[0], tmp_path / "a.busplan")
    again = load(tmp_path / "a.busplan")
    assert driven((again, measure(again, again.school()))) == ROUND


def test_driven_times_set_the_pace_and_one_bad_day_does_not():
    project = load("example:lakeside")
    result = solve(project, algorithm="search", iterations=500)
    version = Version.adding(project, measure(project, project.school()), result.plan)
    took = {r.bus.name: r.longest_ride + 0.25 * r.length for r in result.routes[:5]}
    found = calibrated(version, took | {"1": took["1"] + 600})
    assert found.project.driving.pace == 1.25
    assert [round(fit.took - fit.fitted) for fit in found.fits] == [600, 0, 0, 0, 0]
    after = evaluate(found.project, result.plan)
    assert after.routes[1].longest_ride == pytest.approx(took["2"], abs=2)
    again = Version.of(found.project, measure(found.project, project.school()), result.plan)
    assert calibrated(again, known_timings(again)).project.driving.pace == pytest.approx(
        1.25, abs=0.003
    )
    with pytest.raises(InputError, match="Check the times"):
        calibrated(version, {"1": 41})


@pytest.mark.parametrize(
    "tags", [{"highway": "service", "access": "private"}, {"access": "destination"}]
)
def test_one_drive_in_and_another_out_both_open(town, tags):
    drive = tags | {"oneway": "yes"}
    ways = [
        ([1, 2, 7, 3, 4], {}),
        ([2, 5], drive),
        ([5, 6], {"highway": "service"}),
        ([6, 3], drive),
    ]
    _, times = town(NODES, ways, (600, 400), NODES[1], NODES[4])
    assert driven((None, times)) == 1000
    assert max(times.ticks.max(), times.going("pm").ticks.max()) < NO_LINK


def test_on_a_ring_with_nowhere_to_turn_every_stop_reaches_every_other(town):
    _, times = town(NODES, [([2, 7, 3, 6, 5, 2], {})], NODES[7], (300, 200), (900, 200))
    assert times.ticks.max() < NO_LINK
    assert driven((None, times)) == 500


def test_roadworks_run_on_where_a_way_ends_without_a_junction(town):
    project, _ = town(
        NODES, [([1, 2], {}), ([7, 2], {}), ([7, 3, 4], {}), ([3, 6], {})], NODES[4], NODES[1]
    )
    project = with_works(project, Roadworks(Point(*degrees(450, 0)), 2))
    assert seconds((None, measure(project, project.school()))) == pytest.approx(
        2100 * SECONDS_PER_METRE, abs=0.3
    )


def test_a_stop_on_a_one_way_street_that_a_barrier_closes_is_served_close_by(town):
    nodes = NODES | {5: (300, 400, {"barrier": "bollard"})}
    assert (
        driven(
            town(
                nodes,
                [([1, 2, 7, 3, 4], {}), ([2, 5, 6, 3], {"oneway": "yes"})],
                NODES[4],
                (300, 80),
            )
        )
        == 900
    )

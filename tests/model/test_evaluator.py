import math
import random
from dataclasses import replace

import pytest

from busplanner import Bell, Fleet, Plan, Route, Visit, evaluate, solve
from busplanner.model.units import format_clock
from tests.cases import ONE_WAY, on_matrix, plan_of, random_project
from tests.enumeration import Enumeration


def kinds(project, *routes):
    return [v.kind for v in evaluate(project, plan_of(project, *routes)).violations]


def test_a_ride_holds_the_dwell_at_later_stops_only():
    project = on_matrix(ONE_WAY, [3, 2], dwell=19, dwell_per_child=2.6)
    project = project.with_school(replace(project.schools[0], morning=Bell(8 * 3600, margin=60)))
    (route,) = evaluate(project, plan_of(project, "AB")).routes
    assert [(v.ride, v.direct, v.regret) for v in route.stops] == [
        (404.2, 300, 104.2),
        (320, 320, 0),
    ]
    assert [format_clock(v.time, with_seconds=True) for v in route.stops] == [
        "07:52:15",
        "07:53:40",
    ]
    assert route.length == 380


def test_the_afternoon_runs_from_the_bell_on_the_other_direction():
    project = on_matrix(ONE_WAY, direction="pm")
    (route,) = evaluate(project, plan_of(project, "BA")).routes
    assert [(v.regret, format_clock(v.time)) for v in route.stops] == [(0, "15:33"), (100, "15:40")]


@pytest.mark.parametrize("seed", range(150))
def test_any_order_of_stops_agrees_with_the_definitions(seed):
    project = random_project(seed, "sbp").with_settings(fleet=Fleet())
    visits = [(k, stop.children) for k, stop in enumerate(project.stops, 1) if stop.children]
    random.Random(seed).shuffle(visits)
    expected = Enumeration(project).figures(visits)
    result = evaluate(project, plan_of(project, [project.stops[k - 1].id for k, _ in visits]))
    (route,) = result.routes
    assert [(v.ride, v.direct) for v in route.stops] == [
        tuple(map(float, r)) for r in expected.rides
    ]
    assert (route.length, result.total_regret) == (float(expected.length), float(expected.total))
    assert route.worst_ratio == float(expected.ratio)
    assert (not result.violations) == expected.allowed


def test_each_broken_rule_is_named():
    assert kinds(on_matrix(ONE_WAY), "AB") == []
    assert kinds(on_matrix(ONE_WAY, max_regret=79), "AB") == ["regret"]
    assert kinds(on_matrix(ONE_WAY, max_ride=379), "AB") == ["ride"]
    assert kinds(on_matrix(ONE_WAY, max_stops=1), "AB") == ["stops"]
    assert kinds(on_matrix(ONE_WAY, fleet=Fleet.of([1])), "AB") == ["seats"]
    assert kinds(on_matrix(ONE_WAY, fleet=Fleet.of([9])), "A", "B") == ["fleet"]
    assert kinds(on_matrix(ONE_WAY), "A") == ["unserved"]
    assert kinds(on_matrix(ONE_WAY), "AB", "A") == ["overserved"]
    assert kinds(on_matrix(ONE_WAY), "AZB") == ["unknown-stop"]
    assert "no-road" in kinds(on_matrix([[0, None, None], [5, 0, None], [5, None, 0]]), "AB")


def test_a_stop_is_split_only_where_allowed():
    project = on_matrix([[0, 5], [5, 0]], [4])
    halves = (Route("1", (Visit("A", 2),)), Route("2", (Visit("A", 2),)))
    for settings, expected in (
        (project.settings, ["split"]),
        (replace(project.settings, split_stops=True), []),
        (replace(project.settings, fleet=Fleet(seats=3)), []),
    ):
        result = evaluate(project, Plan(routes=halves, settings=settings))
        assert [violation.kind for violation in result.violations] == expected


def test_where_direct_is_zero_only_a_ride_of_zero_meets_a_ratio():
    project = on_matrix([[0, 0, 9], [0, 0, 9], [9, 9, 0]], max_ratio=100)
    assert kinds(project, "BA") == []
    assert kinds(project, "AB") == ["ratio"]
    assert evaluate(project, plan_of(project, "AB")).worst_ratio == math.inf


def test_a_bound_lapses_when_the_problem_changes():
    project = on_matrix(ONE_WAY, fleet=Fleet(seats=1))
    plan = solve(project).plan
    assert evaluate(project, plan).optimal
    assert (
        evaluate(project, replace(plan, settings=replace(plan.settings, fleet=Fleet()))).bound
        is None
    )
    assert evaluate(on_matrix(ONE_WAY, [1, 0]), plan).bound is None

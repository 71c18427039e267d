import itertools
import random
from dataclasses import replace

import pytest

from busplanner import (
    Bus,
    Cancel,
    Fleet,
    ImpossibleError,
    InputError,
    Plan,
    Route,
    Rules,
    Visit,
    evaluate,
    load,
    save,
    solve,
)
from busplanner.district.atlas import Atlas
from busplanner.district.plans import district_plans
from busplanner.district.solving import solve_district
from busplanner.planning import Effort
from tests.districts import district, fewest_vehicles, follows, span


def quick(project, **more):
    return solve(project, **{"algorithm": "search", "iterations": 3000, "threads": 2} | more)


def check_by_hand(project, result):
    spans = {}
    for route in result.routes:
        spans.setdefault(route.bus.name, []).append(
            span(project, route.school, [v.stop for v in route.stops])
        )
    for own in spans.values():
        assert all(itertools.starmap(follows, itertools.pairwise(sorted(own, key=lambda s: s[0]))))
    assert sorted(v.stop.id for r in result.routes for v in r.stops) == sorted(
        s.id for s in project.stops
    )
    assert result.objective == result.buses == len(spans)


@pytest.mark.parametrize("direction", ["am", "pm"])
@pytest.mark.parametrize("seed", range(15))
def test_the_fewest_vehicles_are_found_and_the_bound_holds(seed, direction):
    project = district(seed, direction=direction)
    result = quick(project)
    check_by_hand(project, result)
    assert result.bound <= fewest_vehicles(project) == result.objective


def test_reshaping_saves_vehicles_that_chaining_alone_does_not():
    project = district(1, schools=6, stops=12)
    result = quick(project, iterations=20_000)
    check_by_hand(project, result)
    assert result.objective < quick(project, iterations=1).objective
    assert quick(project, iterations=20_000).plan.routes == result.plan.routes


@pytest.mark.parametrize("problem", ["sbp", "sbp-sum"])
def test_without_reuse_each_school_gets_its_own_optimum_on_buses_of_its_own(problem):
    project = district(2, stops=4, reuse_buses=False, problem=problem)
    result = solve(project, algorithm="exact")
    alone = [solve(project.with_settings(school=s.id), algorithm="exact") for s in project.schools]
    assert result.optimal and result.objective == pytest.approx(sum(r.objective for r in alone))
    assert len({route.bus.name for route in result.routes}) == len(result.routes)


def test_a_listed_fleet_is_shared_out_for_the_fairest_rides():
    project = district(3, stops=4, reuse_buses=False, fleet=Fleet.parse("2x20,6x8"))
    result = quick(project)
    assert sorted(route.bus.name for route in result.routes) == list("12345678")
    assert result.objective == result.worst_regret and result.bound is None
    with pytest.raises(ImpossibleError, match=r"seats short.*--reuse-buses"):
        quick(project.with_settings(fleet=Fleet.parse("3x8")))


@pytest.mark.parametrize("seed", range(12))
def test_rules_wheelchairs_split_stops_and_a_mixed_fleet_hold(seed):
    chance, project = random.Random(seed), district(seed, schools=4, stops=6)
    stops = project.stops
    buses = tuple(Bus(f"B{k}", chance.choice([8, 10, 14]), k % 2) for k in range(18))
    rules = Rules(pins=(("s0-0", "B3"),), together=(("s1-0", "s1-1"),), apart=(("s2-0", "s2-1"),))
    project = project.with_stops([replace(stops[3], children=20), replace(stops[9], wheelchairs=1)])
    project = replace(project, rules=rules.with_lock("am", Route("B5", (Visit("s3-0"),))))
    project = project.with_settings(fleet=Fleet(buses), max_ride=2000, max_stops=4)
    result = quick(project)
    assert not evaluate(project, result.plan).violations
    assert result.children == sum(stop.children for stop in project.stops)
    assert result.objective == result.buses < len(result.routes)


def test_a_bus_that_cannot_be_there_in_time_is_a_violation():
    project = district(0, schools=2, stops=1)
    routes = (Route("1", (Visit("s0-0"),)), Route("1", (Visit("s1-0"),)))
    for bell, kinds in ((8 * 3600 + 600, ["late"]), (9 * 3600, [])):
        second = project.schools[1]
        asked = project.with_school(replace(second, morning=replace(second.morning, time=bell)))
        assert [
            v.kind for v in evaluate(asked, Plan(routes=routes, settings=asked.settings)).violations
        ] == kinds
    apart = Plan(routes=routes, settings=replace(project.settings, reuse_buses=False))
    assert [v.kind for v in evaluate(asked, apart).violations] == ["fleet"]


def test_too_few_buses_for_bells_at_one_time_is_impossible():
    project = district(0, fleet=Fleet.parse("2x20")).with_bells(time=8 * 3600)
    with pytest.raises(ImpossibleError, match="need 3 buses"):
        quick(project)


def test_an_error_names_its_school():
    with pytest.raises(ImpossibleError, match=r"^s\d: Impossible"):
        quick(district(0, max_ride=1))


def test_stop_keeps_a_plan_for_every_school():
    project, cancel = district(1, schools=6, stops=12), Cancel()

    def tell(doing, _):
        if doing.startswith("Solving"):
            cancel.set()

    check_by_hand(
        project, solve_district(project, Atlas(), Effort(time_limit=600), cancel=cancel, tell=tell)
    )


def test_a_district_is_saved_whole_and_never_gets_worse(tmp_path):
    project = district(1, schools=6, stops=12)
    result = quick(project, iterations=20_000)
    save(project.with_plan(result.plan), tmp_path / "a.busplan")
    again = load(tmp_path / "a.busplan")
    (plan,) = district_plans(again)
    found = evaluate(again, plan)
    assert (plan.name, found.duties, found.bound) == ("Plan 1", result.duties, result.bound)
    assert quick(again, iterations=1, start=plan).objective <= result.objective
    assert [p.name for p in district_plans(again.with_plan(plan))] == ["Plan 1", "Plan 1 (2)"]


SCHOOLS = "ID\tX\tY\tAMEARLY\tAMLATE\r\n200001\t0\t0\t510\t540\r\n200002\t8800\t0\t1005\t1030\r\n"
STOPS = "ID\tX_COORD\tY_COORD\tEP_ID\tSTUDENT_COUNT\r\n"
STOPS += "007\t880\t1760\t200001\t10\r\n8\t8800\t880\t200002\t70\r\n"


def test_parks_files_come_with_their_rules(write):
    path = write("Stops.txt", STOPS)
    with pytest.raises(InputError, match=r"needs Schools\.txt"):
        load(path)
    other = write("Schools.txt", SCHOOLS)
    assert load(path) == load(other) == load(path.parent)
    result = quick(load(path).with_settings(reuse_buses=True))
    visit = result.routes[0].stops[0]
    assert (visit.stop.id, visit.ride, visit.time) == (
        "007",
        90,
        pytest.approx(18_600 - 154.4 - 90),
    )
    assert (len(result.routes), result.objective, result.optimal) == (3, 2, True)
    with pytest.raises(InputError, match=r"Stops\.txt, row 3: .*STUDENT_COUNT"):
        load(write("Stops.txt", STOPS.replace("70", "many")))


def test_the_smallest_real_instance_reaches_its_best_known_value(data):
    project = load(data / "sbrp-park" / "RSRB01" / "Stops.txt").with_settings(reuse_buses=True)
    assert quick(project, iterations=30_000).objective <= 32


def test_seats_are_shared_out_where_the_largest_bus_must_not_go_to_the_largest_school():
    project = district(
        0, stops=1, reuse_buses=False, fleet=Fleet.parse("55,30,30,25,25"), max_ride=None
    )
    project = project.with_stops(
        replace(s, children=n) for s, n in zip(project.stops, (60, 50, 55), strict=True)
    )
    assert quick(project.with_settings(split_stops=True)).children == 165

"""Changing a plan by hand: moves, newcomers, leavers, a bus that is out, and who must be told."""

from dataclasses import replace

import pytest

from busplanner import Bus, Fleet, InputError, NoPlanError, Pupil, Route, Rules, Stop, Visit, solve
from busplanner.adjusting import comings
from busplanner.adjusting.adoption import adopted
from busplanner.adjusting.buses import with_fleet
from busplanner.adjusting.edits import Version, afternoon_of
from busplanner.adjusting.outage import without_bus
from busplanner.adjusting.placing import best_places, moved
from busplanner.adjusting.repair import up_to_date
from busplanner.planning import is_out_of_date
from busplanner.publishing import partner_of
from busplanner.reports.changes import changes
from busplanner.travel.measure import measure
from tests.cases import ONE_WAY, on_matrix, plan_of, random_project


def version_of(project, plan):
    return Version.adding(project, measure(project, project.school()), plan)


def changed_buses(before, after):
    return {route.bus for route in {*before.plan.routes} ^ {*after.plan.routes}}


def beside(stop, degrees=0.0004):
    return stop.position._replace(x=stop.position.x + degrees)


def test_a_move_is_made_on_a_copy_and_shows_what_it_breaks():
    project = on_matrix(ONE_WAY, [2, 2], fleet=Fleet.of([3, 3]))
    before = version_of(project, plan_of(project, "A", "B"))
    after = moved(before, "B", "1")
    assert [route.stops for route in after.plan.routes] == [("A", "B")]
    assert (after.result.objective, [v.kind for v in after.result.violations]) == (80, ["seats"])
    assert after.project.plans == (before.plan, after.plan)
    assert len(moved(after, "B", "1", 0).project.plans) == 2


@pytest.mark.parametrize("seed", range(40))
def test_the_first_place_offered_is_the_best_of_all_places(seed):
    project = random_project(seed, "sbp-r").with_settings(
        split_stops=False, fleet=Fleet.of([30, 30]), max_stops=None
    )
    try:
        version = version_of(project, solve(project, iterations=20).plan)
    except NoPlanError:
        return
    stop = version.plan.routes[0].stops[0]
    every = [moved(version, stop, bus, k).result for bus in "12" for k in range(6)]
    best = next(best_places(version, stop)).result
    assert best.violations == ()
    assert best.objective == min(result.objective for result in every if not result.violations)


def test_a_locked_route_neither_gives_nor_takes(town):
    locked, other = town.plan.routes[:2]
    rules = town.project.rules.with_lock("am", locked)
    version = Version.of(replace(town.project, rules=rules), town.times, town.plan)
    for stop, bus in ((locked.stops[0], other.bus), (other.stops[0], locked.bus)):
        with pytest.raises(InputError, match="is locked"):
            moved(version, stop, bus)
    assert all(
        locked in each.plan.routes for each in best_places(version, other.stops[0], count=20)
    )


@pytest.mark.parametrize("door", [False, True])
def test_a_new_child_changes_only_the_receiving_route_and_the_new_times_are_listed(town, door):
    near = town.result.routes[0].stops[-2].stop
    child = Pupil(id="", name="Ada Invented", position=beside(near), door=door)
    offers = comings.offers_for_child(town, child)
    known = {stop for route in town.plan.routes for stop in route.stops}
    for offer in offers:
        (route,) = [r for r in offer.result.routes if any(v.pupils for v in r.stops)]
        old = next((r.stops for r in town.plan.routes if r.bus == route.bus.name), ())
        if known.intersection(v.stop.id for v in route.stops) - {*old}:
            assert offer is not offers[0]  # Its bus is full, so the whole stop is offered a move.
            continue
        found = changes(town.plan, offer.result)
        was = {v.stop.id: v.time // 60 for r in town.result.routes for v in r.stops}
        retimed = {
            v.stop.id for v in route.stops if v.time // 60 != was.get(v.stop.id, v.time // 60)
        }
        assert changed_buses(town, offer) <= {route.bus.name}
        assert [change.who for change in found if change.what == "new"] == ["Ada Invented"]
        assert {change.after.stop for change in found if change.what == "time"} == retimed
    assert (offers[0].result.children, offers[0].result.violations) == (284, ())


def test_a_stop_comes_and_goes(town):
    stop = Stop(id="", name="New", children=2, position=beside(town.project.stops[5], 0.002))
    added = comings.offers_for_stop(town, stop)[0]
    assert (added.result.children, len(changed_buses(town, added))) == (285, 1)
    assert is_out_of_date(added.project, added.times, town.plan)
    assert not added.result.out_of_date
    back = comings.followed(added, comings.without_stop(added.project, added.project.stops[-1].id))
    assert back.plan.routes == town.plan.routes


def test_changed_inputs_date_a_plan_and_names_do_not(town):
    stop, problem = town.project.stops[0], town.project
    renamed = comings.carried_over(town, problem.with_stops([replace(stop, name="Other")]))
    emptied = comings.carried_over(town, problem.with_stops([replace(stop, children=0)]))
    assert (renamed.result.out_of_date, emptied.result.out_of_date) == (False, True)
    mended = up_to_date(emptied)
    assert not mended.result.out_of_date
    assert all(stop.id not in route.stops for route in mended.plan.routes)


def test_without_a_bus_the_gentlest_plan_moves_little_more_than_its_children(town):
    out = min(town.result.routes, key=lambda route: route.children)
    offers = without_bus(town, out.bus.name, seconds=0.6)

    def movers(offer):
        return sum(change.children for change in changes(town.plan, offer.result) if change.by_bus)

    for offer in offers:
        assert out.bus.name not in [route.bus for route in offer.plan.routes]
        assert (offer.result.children, offer.result.violations) == (283, ())
        assert town.plan in offer.project.plans
    assert min(map(movers, offers)) == out.children


def test_a_missing_bus_that_leaves_too_few_seats_is_said():
    project = on_matrix(ONE_WAY, [2, 2], fleet=Fleet.of([3, 3]))
    with pytest.raises(NoPlanError, match="1 seat short"):
        without_bus(version_of(project, plan_of(project, "A", "B")), "2", seconds=0.1)


def test_the_afternoon_copied_from_the_morning_is_timed_on_its_own_roads():
    project = on_matrix(ONE_WAY, fleet=Fleet.identical(1))
    afternoon = afternoon_of(version_of(project, plan_of(project, "AB")))
    assert [(v.stop.id, v.ride) for v in afternoon.result.routes[0].stops] == [
        ("B", 200),
        ("A", 600),
    ]
    assert afternoon.result.objective == 100
    assert [plan.settings.direction for plan in afternoon.project.plans] == ["am", "pm"]


def test_todays_routes_may_name_their_stops_and_buses_in_their_own_way():
    project = on_matrix(ONE_WAY, [1, 4], fleet=Fleet.of([2, 5]))
    project = project.with_stops([replace(project.stops[0], name="Mühle")])
    routes = Route("Red", (Visit("muhle"), Visit("School"))), Route("Blue", (Visit("B"),))
    result = version_of(*adopted(project, routes)).result
    assert {route.bus.name: route.bus.seats for route in result.routes} == {"Red": 2, "Blue": 5}
    assert result.violations == ()


def test_a_renamed_bus_keeps_its_route_and_its_rules():
    project = on_matrix(ONE_WAY, fleet=Fleet.of([3, 3]))
    project = replace(project, rules=project.rules.with_pin("A", "1"))
    version = version_of(project, plan_of(project, "A", "B"))
    fleet = Fleet((Bus("Red", 3, driver="Invented Driver"), Bus("2", 3)))
    renamed = with_fleet(version.project, fleet, {"1": "Red"})
    result = Version.of(renamed, version.times, renamed.plans[0]).result
    assert (result.routes[0].bus, renamed.rules.pins) == (fleet.buses[0], (("A", "Red"),))
    assert (result.violations, result.out_of_date) == ((), False)


def test_a_lock_on_one_of_todays_routes_holds_in_the_next_solve():
    project = on_matrix(ONE_WAY, fleet=Fleet.of([2, 5]))
    project, plan = adopted(project, (Route("Line", (Visit("B"), Visit("A"))),))
    project = replace(project, rules=project.rules.with_lock("am", plan.routes[0]))
    assert solve(project, iterations=50).plan.routes == plan.routes


def test_todays_routes_go_to_named_buses_that_have_their_wheelchair_places():
    project = on_matrix(ONE_WAY, [1, 4], fleet=Fleet((Bus("Big", 9, 1), Bus("Small", 4))))
    project = project.with_stops([replace(project.stops[0], wheelchairs=1)])
    _, plan = adopted(project, (Route("L1", (Visit("A"),)), Route("L2", (Visit("B"),))))
    assert [route.bus for route in plan.routes] == ["Big", "Small"]


def test_two_routes_that_share_a_stop_can_both_be_locked():
    one, other = (Route(bus, (Visit("A", 2),)) for bus in "12")
    assert len(Rules().with_lock("am", one).with_lock("am", other).locks) == 2


def test_the_other_direction_follows_a_new_child(town):
    afternoon = afternoon_of(town)
    child = Pupil(id="", name="Ada Invented", position=beside(town.project.stops[3]), door=True)
    after = comings.offers_for_child(afternoon, child)[0]
    assert partner_of(*after).children == 284


def test_a_child_in_a_wheelchair_takes_its_stop_to_a_bus_with_a_place():
    project = on_matrix(ONE_WAY, fleet=Fleet((Bus("1", 5), Bus("2", 5, 1))))
    child = Pupil(id="", name="Ada Invented", named_stop="A", wheelchair=True)
    best = comings.offers_for_child(version_of(project, plan_of(project, "A", "B")), child)[0]
    assert (best.result.violations, [route.bus for route in best.plan.routes]) == ((), ["2"])


def test_fewer_seats_show_in_the_plans_of_that_fleet():
    project = on_matrix(ONE_WAY, [3, 1], fleet=Fleet.of([3, 3]))
    version = version_of(project, plan_of(project, "A", "B"))
    smaller = with_fleet(version.project, Fleet.of([2, 3]), {})
    result = Version.of(smaller, version.times, smaller.plans[0]).result
    assert ([v.kind for v in result.violations], result.out_of_date) == (["seats"], True)

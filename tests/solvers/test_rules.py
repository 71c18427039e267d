"""Locks, pins, pairs and wheelchair places: plans keep them, and bounds hold under them."""

import os
import random
from dataclasses import replace

import pytest

from busplanner import (
    Fleet,
    ImpossibleError,
    InputError,
    NoPlanError,
    Route,
    Rules,
    Visit,
    evaluate,
    load,
    solve,
)
from busplanner.model.variants import SCHOOL_BUS
from tests.cases import plan_of, random_project, star
from tests.enumeration import RuledEnumeration

SEEDS = range(int(os.environ.get("BUSPLANNER_SEEDS", 30)))


def ruled_project(seed, problem, split=False):
    chance, project = random.Random(f"rules {problem} {seed}"), random_project(seed, problem)
    stops = tuple(
        replace(s, children=n, wheelchairs=int(chance.random() < 0.2))
        for s in project.stops
        for n in [max(s.children, 1) if split else min(max(s.children, 1), 3)]
    )
    fleet, ids, rules = project.settings.fleet, [stop.id for stop in stops], Rules()
    buses = tuple(replace(b, wheelchairs=chance.randint(0, 2)) for b in fleet.buses if b.seats)
    fleet = Fleet(buses) if buses else fleet if fleet.buses else replace(fleet, wheelchairs=1)
    if not fleet.buses and not split and len(stops) > 4:
        stops = (*stops[:4], *(replace(s, children=0, wheelchairs=0) for s in stops[4:]))
        ids = ids[:4]
    names = [bus.name for bus in fleet.buses] or ["1", "2"]
    for _ in range(chance.randint(1, 2)):
        a, b = chance.sample(ids, 2)
        route = Route(names[0], tuple(map(Visit, [a, b][: chance.randint(1, 2)])))
        rules = chance.choice(
            [
                rules.with_pin(a, chance.choice(names)),
                rules.with_pair(a, b, True),
                rules.with_pair(a, b, False),
                replace(rules, locks=()).with_lock(project.settings.direction, route),
            ]
        )
    project = replace(project, stops=stops, rules=rules)
    return project.with_settings(
        fleet=fleet, split_stops=split, dwell_per_wheelchair=chance.choice([0, 60])
    )


@pytest.mark.parametrize("problem", SCHOOL_BUS)
@pytest.mark.parametrize("seed", {*SEEDS, 90})
def test_plans_and_bounds_agree_with_enumeration(problem, seed):
    project = ruled_project(seed, problem)
    expected = RuledEnumeration(project).optimum()
    if expected is None:
        with pytest.raises(ImpossibleError):
            solve(project, algorithm="exact", iterations=100_000, threads=1)
        return
    exact = solve(project, algorithm="exact", iterations=100_000, threads=1)
    assert (exact.objective, exact.optimal) == (pytest.approx(float(expected)), True)
    for algorithm in ("search", "auto"):
        found = solve(project, algorithm=algorithm, iterations=3000, threads=1)
        assert found.objective == pytest.approx(float(expected))
        assert (found.bound or 0) <= float(expected) + 1e-9
        assert found.violations == ()


@pytest.mark.parametrize("problem", SCHOOL_BUS)
@pytest.mark.parametrize("seed", SEEDS[:12])
def test_with_shared_stops_the_search_and_the_exact_solver_agree(problem, seed):
    project = ruled_project(seed, problem, split=True)
    try:
        exact = solve(project, algorithm="exact", iterations=100_000, threads=1)
    except ImpossibleError:
        with pytest.raises(NoPlanError):
            solve(project, algorithm="search", iterations=500, threads=1)
        return
    found = solve(project, algorithm="search", iterations=3000, threads=1)
    assert (found.bound or 0) <= exact.objective <= found.objective + 1e-9


def test_a_town_keeps_many_rules_at_once():
    project = load("example:lakeside")
    first = solve(project, algorithm="search", iterations=3000).plan
    a, b, c, d = first.routes[:4]
    rules = Rules(
        pins=((b.stops[0], c.bus),),
        together=((c.stops[0], d.stops[0]),),
        apart=((d.stops[1], d.stops[2]),),
    ).with_lock("am", a)
    result = solve(replace(project, rules=rules), algorithm="search", iterations=3000, start=first)
    on = {stop: route.bus for route in result.plan.routes for stop in route.stops}
    assert a in result.plan.routes
    assert on[b.stops[0]] == c.bus
    assert on[c.stops[0]] == on[d.stops[0]]
    assert on[d.stops[1]] != on[d.stops[2]]


def test_a_bound_proven_under_a_rule_is_dropped_with_the_rule():
    project = star([10, 10], fleet=Fleet.identical(2))
    tied = solve(replace(project, rules=Rules(together=(("A", "B"),))), algorithm="exact")
    assert (tied.objective, tied.bound) == (20, 20)
    assert not evaluate(project, tied.plan).bound
    assert solve(project, start=tied.plan, iterations=200).objective == 0


@pytest.mark.parametrize(
    ("rules", "kind"),
    [
        (Rules(pins=(("A", "2"),)), "pin"),
        (Rules(together=(("A", "C"),)), "together"),
        (Rules(apart=(("A", "B"),)), "apart"),
        (Rules().with_lock("am", Route("1", (Visit("B"), Visit("A")))), "lock"),
    ],
)
def test_a_plan_that_breaks_a_rule_shows_it(rules, kind):
    project = replace(star([1, 2, 3], fleet=Fleet.identical(2)), rules=rules)
    assert {v.kind for v in evaluate(project, plan_of(project, "AB", "C")).violations} == {kind}


def test_rules_that_clash_are_named():
    rules = Rules(together=(("A", "B"), ("B", "C")), apart=(("A", "C"),))
    with pytest.raises(ImpossibleError, match=r"stay apart must also share a bus: A.* C"):
        solve(replace(star([1, 2, 3], fleet=Fleet.identical(2)), rules=rules))


def test_an_algorithm_that_knows_no_rules_refuses_them():
    project = replace(star([1, 2], fleet=Fleet.identical(2)), rules=Rules(apart=(("A", "B"),)))
    with pytest.raises(InputError, match="takes no locks"):
        solve(project, algorithm="column-generation")

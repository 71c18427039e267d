from dataclasses import replace
from itertools import pairwise

import pytest

from busplanner import (
    Cancel,
    Fleet,
    ImpossibleError,
    InputError,
    NoPlanError,
    load,
    solve,
)
from busplanner.model.variants import SCHOOL_BUS
from tests.cases import ONE_WAY, on_matrix, plan_of, random_project, star
from tests.enumeration import Enumeration


def search(project, **options):
    return solve(project, **{"algorithm": "search", "iterations": 3000, "threads": 1, **options})


@pytest.fixture(scope="module")
def lakeside():
    return load("example:lakeside")


@pytest.mark.parametrize("problem", SCHOOL_BUS)
@pytest.mark.parametrize("seed", range(100))
def test_it_finds_what_enumeration_finds(problem, seed):
    project = random_project(seed, problem)
    expected = Enumeration(project).optimum()
    if expected is None:
        with pytest.raises(NoPlanError):
            search(project)
        return
    result = search(project, iterations=30_000, seed=seed)
    assert (result.objective, result.total_regret) == tuple(map(float, expected))
    assert result.bound is None or result.bound <= result.objective


@pytest.mark.parametrize("threads", [1, 3])
def test_a_seed_repeats(lakeside, threads):
    first, again, other = (search(lakeside, seed=s, threads=threads).plan.routes for s in (1, 1, 2))
    assert first == again != other


def test_a_generous_time_limit_does_not_change_a_counted_run(lakeside):
    assert search(lakeside).plan.routes == search(lakeside, time_limit=600).plan.routes


def test_each_report_is_better_and_stop_keeps_the_best(lakeside):
    cancel, seen = Cancel(), []

    def watch(result):
        seen.append((result.objective, result.total_regret))
        if len(seen) == 2:
            cancel.set()

    result = search(lakeside, iterations=None, time_limit=600, cancel=cancel, on_result=watch)
    assert len(seen) >= 2
    assert all(later < earlier for earlier, later in pairwise(seen))
    assert (result.objective, result.total_regret) <= seen[-1]


def test_the_result_is_no_worse_than_the_start(lakeside):
    good = search(lakeside, iterations=20_000)
    assert search(lakeside, iterations=1, start=good.plan).objective <= good.objective


def test_routes_keep_the_buses_of_the_start():
    project = star([5, 7], fleet=Fleet.of([9, 9]))
    for routes in (("A", "B"), ("B", "A")):
        result = search(project, start=plan_of(project, *routes))
        assert tuple(route.stops[0].stop.id for route in result.routes) == routes


def test_a_start_that_no_longer_fits_is_set_aside(lakeside):
    smaller = lakeside.with_settings(fleet=Fleet.parse("6x60"))
    assert len(search(smaller, start=search(lakeside).plan).routes) <= 6


@pytest.mark.parametrize(
    ("edges", "limit", "buses"),
    [([1] * 6, 8, 2), ([3, 1, 1, 2, 2, 1, 10, 10], 10, 2), ([3, 3, 4, 10, 10], 10, 3)],
)
def test_the_stars_of_the_thesis(edges, limit, buses):
    assert search(star(edges, max_regret=limit)).objective == buses


def test_least_regret_needs_a_number_of_buses():
    with pytest.raises(InputError, match="number of buses"):
        search(on_matrix(ONE_WAY, problem="sbp-r"))


def test_stops_without_children_are_passed_over_with_a_note():
    result = search(on_matrix(ONE_WAY, [0, 2]))
    assert [visit.stop.id for visit in result.routes[0].stops] == ["B"]
    assert any("no children" in note for note in result.notes)


def test_impossible_is_told_from_none_found():
    with pytest.raises(ImpossibleError, match="packed"):
        search(
            replace(star([1, 1, 1]), stops=on_matrix([[0] * 4] * 4, [3, 3, 3]).stops).with_settings(
                fleet=Fleet.of([5, 5])
            )
        )
    with pytest.raises(NoPlanError, match="none found in this time") as raised:
        search(on_matrix(ONE_WAY, fleet=Fleet.identical(1), max_regret=79))
    assert not isinstance(raised.value, ImpossibleError)

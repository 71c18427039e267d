"""Whatever is called a bound, optimal or impossible, enumeration agrees."""

import os
import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from busplanner import Cancel, Fleet, ImpossibleError, NoPlanError, Plan, evaluate, load, solve
from busplanner.model.units import TICKS
from busplanner.model.variants import SCHOOL_BUS, Objective
from busplanner.solvers.board import Board
from busplanner.solvers.covering import labelling, neighbourhoods
from busplanner.solvers.covering.integer import recombine
from busplanner.solvers.covering.prover import prove_by_covering
from busplanner.solvers.exact.circuits import circuits_below
from busplanner.solvers.exact.exact import close_gap_by
from busplanner.solvers.exact.partition import partition_below
from busplanner.solvers.naming import named_routes
from busplanner.solvers.quick_bounds import least_legs, prove_quick_bounds
from busplanner.solvers.run import Run
from busplanner.solvers.search.search import improve
from tests.cases import instance_of, on_matrix, random_project, star
from tests.enumeration import Enumeration

SEEDS = range(int(os.environ.get("BUSPLANNER_SEEDS", 100)))
PLENTY = 100_000


def board_of(project):
    instance = instance_of(project)
    return Board(instance, Run(iterations=PLENTY))


def inner(value, project):
    in_ticks = project.settings.variant.objective in (Objective.REGRET, Objective.LENGTH)
    return value * TICKS if in_ticks else value


@pytest.mark.parametrize("problem", SCHOOL_BUS)
@pytest.mark.parametrize("seed", SEEDS)
def test_each_proof_by_itself_agrees_with_enumeration(problem, seed, monkeypatch):
    """The bounds get only a poor plan to start from, so that one which is too high would show."""
    project = random_project(seed, problem)
    expected = Enumeration(project).optimum()
    optimum = expected and inner(expected[0], project)
    try:
        boards = [board_of(project) for _ in range(4)]
    except ImpossibleError:
        assert expected is None
        return
    monkeypatch.setattr(neighbourhoods, "_AT_FIRST", seed % 4)
    quick, covering, circuits, listing = boards
    prove_quick_bounds(quick, Run(iterations=PLENTY))
    if seed % 5:
        improve(covering, Run(iterations=1))
    prove_by_covering(covering, Run(iterations=PLENTY))
    close_gap_by(circuits_below, circuits, Run(iterations=PLENTY))
    if listing.instance.splittable.any():
        listing = circuits
    close_gap_by(partition_below, listing, Run(iterations=PLENTY))
    if expected is None:
        assert circuits.impossible
        assert listing.impossible
        return
    assert not any(board.impossible for board in boards)
    assert quick.bound <= optimum
    assert covering.bound <= optimum
    assert circuits.bound == circuits.best.score[0] == optimum
    assert listing.bound == listing.best.score[0] == optimum
    plan = Plan(
        routes=named_routes(listing.instance, listing.best.tours), settings=project.settings
    )
    assert evaluate(project, plan).violations == ()


@pytest.mark.parametrize("problem", SCHOOL_BUS)
@pytest.mark.parametrize("algorithm", ["exact", "auto", "column-generation"])
@pytest.mark.parametrize("seed", SEEDS[:25])
def test_each_algorithm_agrees_with_enumeration(problem, algorithm, seed):
    project = random_project(10_000 + seed, problem)
    expected, proves = Enumeration(project).optimum(), algorithm != "column-generation"
    try:
        result = solve(project, algorithm=algorithm, iterations=8000, threads=1)
    except NoPlanError as error:
        assert isinstance(error, ImpossibleError) <= (expected is None)
        assert isinstance(error, ImpossibleError) or not proves
        return
    assert (result.bound or 0) <= float(expected[0]) <= result.objective
    assert result.optimal or not proves


def middling(seed, problem):
    """Fourteen stops in a few clusters: too many to enumerate, and enough for routes to circle."""
    chance = random.Random(seed)
    centres = [complex(chance.randint(0, 400), chance.randint(0, 400)) for _ in range(4)]
    spots = [chance.choice(centres) + complex(*chance.choices(range(60), k=2)) for _ in range(15)]
    times = [[round(abs(a - b) * chance.uniform(1, 1.3)) for b in spots] for a in spots]
    return on_matrix(
        times,
        chance.choices(range(1, 5), k=14),
        problem=problem,
        fleet=Fleet.of([18, 14, 12, 9]),
        max_regret=None if problem.startswith("sbp-r") else 400,
        max_stops=chance.choice([None, 5]),
        dwell=chance.choice([0, 10]),
    )


@pytest.mark.parametrize("problem", ["sbp-r", "sbp-r-mult", "sbp", "sbp-sum"])
@pytest.mark.parametrize("seed", range(4))
def test_the_covering_bound_is_below_a_good_plan_and_near_it(problem, seed):
    project = middling(seed, problem)
    good, board = board_of(project), board_of(project)
    improve(good, Run(iterations=20_000))
    improve(board, Run(iterations=30))
    prove_by_covering(board, Run(iterations=PLENTY))
    optimum = good.best.score[0]
    assert Fraction(6, 10) * optimum <= board.bound <= optimum
    close_gap_by(partition_below, board, Run(iterations=PLENTY))
    assert board.is_closed()
    assert board.bound <= optimum


@pytest.mark.parametrize("most", [3, 200])
def test_too_little_memory_gives_a_weaker_bound_and_no_wrong_one(most, monkeypatch):
    project = middling(0, "sbp-r")
    roomy, cramped = board_of(project), board_of(project)
    for board in (roomy, cramped):
        improve(board, Run(iterations=5000))
        prove_by_covering(board, Run(iterations=PLENTY))
        monkeypatch.setattr(labelling, "MOST_LABELS", most)
    assert cramped.bound <= roomy.bound


@pytest.mark.parametrize("n", [3, 5, 8, 12])
def test_the_star_of_the_integrality_gap(n):
    project = star([1] * n, max_regret=2 * (n - 2))
    result = solve(project, algorithm="column-generation", iterations=PLENTY)
    assert (result.objective, result.optimal) == (2, True)
    assert result.lp_value == pytest.approx(n / (n - 1))


def test_the_partition_star_with_a_delay_factor():
    project = star([6, 6, 8, 6, 7, 7, 10, 10], problem="sbp-mult", max_ratio=5)
    result = solve(project, algorithm="exact", iterations=PLENTY)
    assert (result.objective, result.optimal) == (2, True)


@pytest.mark.parametrize("seed", range(40))
def test_the_assignment_agrees_with_scipy(seed):
    chance = np.random.default_rng(seed)
    size, routes = chance.integers(2, 25), int(chance.integers(1, 4))
    cost = chance.integers(0, 30, (size, size)).astype(float)
    first = chance.integers(0, 9, size) * 1.0
    cost[chance.random((size, size)) < seed / 45] = np.inf
    choices = np.hstack([cost.T, *[first[:, None]] * routes])
    try:
        expected = choices[linear_sum_assignment(choices)].sum()
    except ValueError:
        expected = np.inf
    assert least_legs(cost, first, routes, Run()) == expected


def test_recombination_makes_a_plan_that_no_single_source_had():
    board = board_of(star([1, 1, 1, 1], fleet=Fleet.identical(2)))
    board.offer_tours([((1, 1), (2, 1), (3, 1)), ((4, 1),)])
    routes = [((1, 1), (3, 1)), ((1, 1), (2, 1)), ((4, 1), (2, 1))]
    recombine(board, Run(iterations=PLENTY), routes)
    assert sorted(board.best.tours) == [routes[0], routes[2]]


def test_labelling_finds_the_best_route_where_only_one_stop_has_a_limit():
    arms = [0, 10, 10, 10, 9, 9, 9, 11, 12]
    times = [[(a + b) * (i != j) for j, b in enumerate(arms)] for i, a in enumerate(arms)]
    times[7][8] = times[8][7] = 1
    project = on_matrix(times, timed=False, problem="sbp-sum", max_stops=5)
    instance = board_of(project.with_stops([replace(project.stops[-1], max_regret=54)])).instance
    gain = np.array([0, 1022, 1022, 1022, 1000, 1000, 1000, 1000, 10_000]) * (TICKS // 10)
    pricing = labelling.Labelling(instance)
    priced = pricing.price(gain, instance.allowance, labelling.ALL_BITS, Run(), tolled=True)
    assert priced.profits[0] >= 1334 * TICKS


def test_stops_larger_than_a_very_large_bus():
    project = star([1] * 41, fleet=Fleet(seats=500), max_stops=1)
    project = project.with_stops(replace(stop, children=600) for stop in project.stops)
    assert solve(project, algorithm="column-generation", iterations=5000).objective == 82


def test_stops_at_the_school_s_door_have_no_ratio_when_they_share_a_bus():
    project = star([0, 0, 0], problem="sbp-r-mult", fleet=Fleet.identical(2), dwell=19)
    with pytest.raises(ImpossibleError, match="There is a plan with the goal of least regret"):
        solve(project, iterations=2000)


def test_impossible_comes_with_changes_that_help():
    project = star([5, 5, 5], fleet=Fleet.identical(2), max_regret=9)
    with pytest.raises(ImpossibleError, match=r"A, B, C.*1 more bus, or with a regret limit of 10"):
        solve(project, iterations=2000)


@pytest.mark.parametrize("algorithm", ["auto", "exact", "column-generation"])
def test_stop_keeps_plan_and_bound(algorithm):
    cancel = Cancel()

    def watch(result):
        if result.bound:
            cancel.set()

    project = load("example:lakeside")
    result = solve(project, algorithm=algorithm, time_limit=3600, cancel=cancel, on_result=watch)
    assert 0 < result.bound < result.objective


def test_auto_repeats_with_a_seed():
    project = load("example:lakeside")
    project = replace(project, stops=project.stops[::3]).with_settings(fleet=Fleet.parse("4x30"))
    first, again = (solve(project, iterations=3000, threads=2, seed=5) for _ in range(2))
    assert (first.plan.routes, first.bound) == (again.plan.routes, again.bound)

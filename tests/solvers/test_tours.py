"""Orienteering and round trips: every solver, bound and factor against enumeration."""

import os
import random
from dataclasses import replace

import pytest

from busplanner import Fleet, ImpossibleError, InputError, NoPlanError, evaluate, load, solve
from busplanner.planning import pose
from busplanner.solvers.approximations import routine
from busplanner.solvers.board import Ledger
from busplanner.solvers.orienteering.bounds import quick_bound
from busplanner.solvers.orienteering.circuits import close_gap
from busplanner.solvers.orienteering.cuts import prove_by_cuts
from busplanner.solvers.orienteering.screening import screened
from busplanner.solvers.orienteering.search import improve
from busplanner.solvers.programs.scaling import Values
from busplanner.solvers.run import Run
from busplanner.travel.measure import measure
from tests.cases import on_matrix, plan_of, random_project, star
from tests.enumeration import Enumeration
from tests.tours import TOURS, TourEnumeration, network, random_tours

SEEDS = range(int(os.environ.get("BUSPLANNER_SEEDS", 20)))
PLENTY = {"iterations": 100_000, "threads": 1}


def optimum_of(project):
    """Where there is no plan, the exact solver must say so, and the test has nothing more to do."""
    optimum = TourEnumeration(project).optimum()
    if optimum is None:
        with pytest.raises(ImpossibleError):
            solve(project, algorithm="exact", **PLENTY)
    return optimum if optimum is None else float(optimum)


def check_claims(result, optimum):
    sign = result.plan.settings.variant.objective.sign
    worse, better = (result.objective, optimum)[::sign]
    assert result.violations == ()
    assert worse >= better - 1e-9
    assert result.bound is None or sign * result.bound <= sign * optimum + 1e-9
    assert result.guarantee is None or worse <= result.guarantee * better + 1e-9


@pytest.mark.parametrize("problem", TOURS)
@pytest.mark.parametrize("seed", SEEDS)
def test_the_practical_solvers_find_the_optimum(problem, seed):
    project = random_tours(seed, problem)
    if (optimum := optimum_of(project)) is not None:
        exact = solve(project, algorithm="exact", **PLENTY)
        assert (exact.objective, exact.optimal) == (pytest.approx(optimum), True)
        found = solve(project, algorithm="search", iterations=5000, threads=1)
        check_claims(found, optimum)
        if not (project.settings.split_stops or getattr(project.network, "as_given", False)):
            assert found.objective == pytest.approx(optimum)


@pytest.mark.parametrize("problem", TOURS)
@pytest.mark.parametrize("seed", SEEDS)
def test_each_proof_by_itself_agrees_with_enumeration(problem, seed):
    """They get only a poor plan to start from, so that a bound which is too strong would show."""
    project = random_tours(1000 + seed, problem)
    if (optimum := optimum_of(project)) is None:
        return
    quest = screened(pose(project, measure(project, project.school()), project.settings))
    sign, run = quest.objective.sign, Run(**PLENTY)
    cuts, circuits = (Ledger(quest, run, -(10**18)) for _ in range(2))
    improve(quest, cuts, Run(iterations=1))
    prove_by_cuts(quest, cuts, run)
    for bound in (quest.rounded_up(quick_bound(quest)), cuts.bound):
        assert sign * quest.in_units(bound) <= sign * optimum + 1e-9
    if quest.holds([]):
        circuits.offer_tours([])
    if quest.size:
        close_gap(quest, circuits, run)
        assert circuits.is_closed()
        assert quest.in_units(circuits.bound) == pytest.approx(optimum)


@pytest.mark.parametrize(
    ("algorithm", "kind", "problem"),
    [
        *(("tree-dp", "tree", problem) for problem in ("op", "cop", "q-path", "mep")),
        *(("treewidth-dp", "graph", problem) for problem in ("op", "q-path", "mep")),
    ],
)
@pytest.mark.parametrize("seed", SEEDS)
def test_the_dynamic_programs_are_exact_or_keep_their_error(algorithm, kind, problem, seed):
    project = random_tours(seed, problem, kind, plain=True)
    if (optimum := optimum_of(project)) is not None:
        result = solve(project, algorithm=algorithm, steps=True)
        assert (result.objective, result.optimal) == (pytest.approx(optimum), True)
        for epsilon in (0.2, 0.9):
            scaled = solve(project, algorithm=algorithm, epsilon=epsilon, steps=True)
            check_claims(scaled, optimum)
            assert (
                scaled.guarantee
                <= (
                    1 + epsilon
                    if "p" not in problem[1:3] or problem == "mep"
                    else 1 / (1 - epsilon)
                )
                + 1e-4
            )


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("epsilon", [0.5, 0.95])
def test_fine_demands_are_scaled_after_a_guess_and_still_fit(seed, epsilon, monkeypatch):
    chance, project = random.Random(seed), random_tours(seed, "cop", "tree", plain=True)
    project = project.with_stops(replace(s, children=chance.randint(1, 30)) for s in project.stops)
    project = project.with_settings(fleet=Fleet.identical(1, 70), max_length=45)
    monkeypatch.setattr(Values, "need_scaled_demands", lambda *_: True)
    if (optimum := optimum_of(project)) is not None:
        result = solve(project, algorithm="tree-dp", epsilon=epsilon)
        check_claims(result, optimum)
        assert result.guarantee == pytest.approx(1 / (1 - epsilon))


CLAIMS = [
    ("capacity-thresholds", "cop", None, 2.5),
    ("greedy-team", "ctop", None, 1.582),
    ("greedy-team", "sdctop", None, 3.164),
    ("window-dp", "cop", "plane", 2),
    ("delay-rings", "op-r", "graph", 32),
    ("deadline-classes", "opd", None, 12),
    ("deadline-classes", "op-r", None, 12),
    ("greedy-cover", "dvrp", None, 2.45),
    ("greedy-cover", "dvrp-plus", None, 2.72),
    ("dvrp-d-by-dvrp", "dvrp-d", None, 3),
]


@pytest.mark.parametrize(("algorithm", "problem", "kind", "factor"), CLAIMS)
@pytest.mark.parametrize("seed", SEEDS)
def test_each_approximation_keeps_its_factor(algorithm, problem, kind, factor, seed, monkeypatch):
    """On odd seeds its routine is a short search, and the factor is what that proved."""
    project = random_tours(seed, problem, kind, plain=True, most=5 if kind == "plane" else 6)
    if algorithm in ("delay-rings", "dvrp-d-by-dvrp") and project.settings.max_ratio != 1:
        project = project.with_settings(end=None)
    if problem.endswith("ctop"):
        project = project.with_settings(start=None, end=None)
    if (optimum := optimum_of(project)) is None:
        return
    if seed % 2:
        monkeypatch.setattr(routine, "_LISTED_UP_TO", 1)
    result = solve(project, algorithm=algorithm, iterations=1, threads=1, steps=True)
    check_claims(result, optimum)
    assert result.steps
    if not (seed % 2 or getattr(project.network, "as_given", False)):
        assert result.guarantee <= factor


@pytest.mark.parametrize("problem", ["cop", "ctop", "sdctop", "dvrp-plus"])
@pytest.mark.parametrize("seed", SEEDS)
def test_beyond_the_thesis_an_approximation_claims_only_what_holds(problem, seed):
    project = random_tours(2000 + seed, problem)
    algorithm = {"cop": "capacity-thresholds", "dvrp-plus": "greedy-cover"}.get(
        problem, "greedy-team"
    )
    if problem == "dvrp-plus":
        project = project.with_settings(fleet=Fleet(seats=project.settings.fleet.largest))
    if (optimum := optimum_of(project)) is not None:
        check_claims(solve(project, algorithm=algorithm, iterations=1), optimum)


@pytest.mark.parametrize("seed", range(2 * len(SEEDS)))
def test_greedy_cover_on_the_school_bus_problem(seed):
    project = random_project(seed, "sbp")
    project = project.with_settings(fleet=Fleet(seats=project.settings.fleet.largest))
    if expected := Enumeration(project).optimum():
        result = solve(project, algorithm="greedy-cover", iterations=1)
        check_claims(result, expected[0])
        assert (
            1 <= result.bound <= expected[0] <= result.objective <= result.guarantee * result.bound
        )


def test_the_star_of_a_knapsack_has_its_optimum():
    assert solve(load("example:knapsack"), algorithm="tree-dp").objective == 11


def test_a_ratio_of_one_is_solved_exactly():
    project = star([2, 3]).with_settings(problem="op-r", max_ratio=1)
    result = solve(project, algorithm="delay-rings")
    assert (result.objective, result.optimal, result.guarantee) == (1, True, 1)


def test_the_window_program_refuses_more_than_a_few_points():
    project = network(random.Random(0), "plane", 12).with_settings(problem="cop", max_length=30)
    with pytest.raises(InputError, match=r"at most 6 stops.*auto"):
        solve(project, algorithm="window-dp")


def test_a_deep_tree_needs_no_recursion():
    from busplanner.drawing.generators import from_edges

    line = from_edges("line", [("school", "0", 1), *((str(k), str(k + 1), 1) for k in range(1500))])
    assert (
        solve(line.with_settings(problem="op", max_length=2400), algorithm="tree-dp").objective
        == 1200
    )


def test_one_bus_and_forty_minutes_count_children_and_dwell():
    result = solve(
        load("example:lakeside").with_settings(problem="cop", max_length=2400), iterations=3000
    )
    (route,) = result.routes
    assert result.objective == route.children <= 49
    assert route.length < route.duration <= 2400
    assert (route.stops[-1].time < result.school_time, len(result.unserved) + len(route.stops)) == (
        True,
        139,
    )


@pytest.mark.parametrize(
    ("settings", "routes", "kinds"),
    [
        ({"problem": "op", "max_length": 5}, ["AB"], ["length"]),
        ({"problem": "op", "max_length": 9}, ["A", "B"], ["fleet"]),
        ({"problem": "q-path", "quota": 2}, ["A"], ["quota"]),
        ({"problem": "op-r", "max_ratio": 1.5}, ["AB"], ["ratio"]),
        ({"problem": "dvrp", "max_length": 9}, ["A"], ["unserved"]),
        ({"problem": "ctop", "max_length": 9}, ["A", "A"], ["overserved"]),
    ],
)
def test_the_evaluator_finds_what_a_tour_breaks(settings, routes, kinds):
    project = star([1, 2], **settings)
    assert [v.kind for v in evaluate(project, plan_of(project, *routes)).violations] == kinds


@pytest.mark.parametrize(
    ("settings", "error", "words"),
    [
        ({"problem": "op"}, InputError, "--max-length"),
        ({"problem": "mep"}, InputError, "--quota"),
        ({"problem": "op", "max_length": 9, "end": "Z"}, InputError, "The end “Z”"),
        ({"problem": "op", "max_length": 1, "end": "B"}, NoPlanError, "direct drive .* takes 2"),
        ({"problem": "q-path", "quota": 3}, NoPlanError, "profit of 2"),
        ({"problem": "dvrp", "max_length": 3}, NoPlanError, "B: its route takes 4"),
    ],
)
def test_what_cannot_be_solved_is_told_why(settings, error, words):
    with pytest.raises(error, match=words):
        solve(star([1, 2], **settings))


@pytest.mark.parametrize("problem", ["ctop", "dvrp-sum"])
def test_a_seed_gives_one_plan_on_two_threads(problem):
    project = network(random.Random(1), "plane", 25).with_settings(
        problem=problem, max_length=36, fleet=Fleet.identical(3 if problem == "ctop" else None, 6)
    )
    plans = {solve(project, iterations=2000, threads=2, seed=3).plan.routes for _ in range(3)}
    assert len(plans) == 1


def as_given(times, children=None, **settings):
    project = on_matrix(times, children, timed=False, **settings)
    return replace(project, network=replace(project.network, as_given=True))


def test_joined_round_trips_claim_nothing_that_their_proof_does_not_cover():
    shared = on_matrix([[0, 1], [1, 0]], [4], timed=False, dwell_per_child=1, split_stops=True)
    rough = as_given([[0, 1, 1, 1], [1, 0, 100, 10], [1, 100, 0, 100], [1, 10, 100, 0]])
    for project, buses in ((shared, 2), (rough, 1)):
        project = project.with_settings(problem="dvrp-d", fleet=Fleet.identical(buses))
        result = solve(project, algorithm="dvrp-d-by-dvrp")
        assert (result.bound, result.guarantee) == (None, None)


def test_greedy_cover_gives_up_on_a_stop_that_only_others_lead_to():
    near = {(0, 1), (1, 2), (2, 3), (0, 3), (0, 4), (1, 4), (3, 4)}
    times = [[1 if (min(a, b), max(a, b)) in near else 10 for b in range(5)] for a in range(5)]
    project = as_given(times, [1, 1, 1, 2], problem="dvrp-plus", max_length=4, fleet=Fleet(seats=4))
    with pytest.raises(NoPlanError):
        solve(project, algorithm="greedy-cover")


def test_guessing_ends_with_the_iterations():
    project = network(random.Random(0), "plane", 24)
    project = project.with_settings(problem="cop", max_length=30, fleet=Fleet.identical(1, 5))
    result = solve(project, algorithm="capacity-thresholds", iterations=1)
    assert (result.objective, result.guarantee) == (5, None)


@pytest.mark.parametrize(("algorithm", "problem"), [claim[:2] for claim in CLAIMS if not claim[2]])
def test_with_no_time_left_an_approximation_still_gives_a_valid_plan(algorithm, problem):
    project = network(random.Random(0), "plane", 40).with_settings(problem=problem)
    if problem in ("opd", "op-r"):
        project = project.with_settings(max_ratio=2)
    elif problem == "dvrp-d":
        project = project.with_settings(fleet=Fleet.identical(3))
    else:
        project = project.with_settings(max_length=40, fleet=Fleet(seats=9))
    result = solve(project, algorithm=algorithm, time_limit=1e-9)
    assert (result.violations, result.objective > 0) == ((), True)

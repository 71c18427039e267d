import math
import random
from itertools import combinations

import networkx
import pytest

from busplanner import Fleet, InputError, NoPlanError, load, solve
from busplanner.drawing import edits
from busplanner.drawing.generators import star_of
from busplanner.examples import EXAMPLES, classroom
from busplanner.model.units import TICKS
from busplanner.solvers.trees.finishing import terrain_of
from busplanner.solvers.trees.ticketing import Ticketing
from busplanner.travel.measure import measure
from tests.cases import instance_of
from tests.trees import CASES, SHAPES, check, tree_project


def terrain(project):
    return terrain_of(instance_of(project))


@pytest.mark.parametrize(("algorithm", "problem"), CASES)
@pytest.mark.parametrize("seed", range(50))
def test_plan_factor_and_bound_hold_against_exact(algorithm, problem, seed):
    assert check(algorithm, problem, seed) >= 1


@pytest.mark.parametrize("shape", SHAPES)
def test_distances_agree_with_networkx(shape):
    project = tree_project(shape, 40, random.Random(1))
    graph = networkx.Graph((e.start, e.end, {"weight": e.length}) for e in project.network.edges)
    apart = dict(networkx.all_pairs_dijkstra_path_length(graph))
    tree, ids = measure(project, project.school()).ticks, [place.id for place in project.places]
    expected = [[apart[a][b] * TICKS for b in ids] for a in ids]
    assert tree.matrix.tolist() == expected
    assert [[tree[a, b] for b in range(len(ids))] for a in range(len(ids))] == expected


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("limit", [0, 3, 6, 14])
def test_anchors_are_independent_and_leave_only_short_subtrees(shape, limit):
    land = terrain(tree_project(shape, 60, random.Random(limit)))
    anchors = [path[0] for path in land.paths[: land.anchor_count(limit * TICKS)]]

    def out(node, anchor):
        return land.depth[node] - land.depth[land.tree.meeting(node, anchor)]

    assert all(2 * min(out(a, b), out(b, a)) > limit * TICKS for a, b in combinations(anchors, 2))
    assert all(2 * min(out(n, a) for a in anchors) <= limit * TICKS for n in land.stops_at)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("limit", [0, 4, 10, 16, 40])
def test_algorithm_4_serves_each_stop_once_within_its_factor(shape, limit):
    land = terrain(tree_project(shape, 400, random.Random(limit)))
    ticketing = Ticketing(land, limit * TICKS)
    walks = ticketing.walks()
    assert len(walks) == ticketing.buses
    assert sorted(node for walk in walks for node in walk) == sorted(land.stops_at)
    assert max(map(land.regret, walks)) <= 13.5 * limit * TICKS


@pytest.mark.parametrize("seed", range(20))
def test_a_split_walk_has_no_more_pieces_than_its_regret_allows(seed):
    project = tree_project("random", 30, random.Random(seed))
    one_bus = solve(project, algorithm="split-walk").worst_regret
    pieces = solve(project.with_settings(max_regret=7), algorithm="split-walk").objective
    assert pieces <= max(math.ceil(one_bus / 7), 1)


@pytest.mark.parametrize(("algorithm", "problem"), CASES)
def test_a_deep_tree_needs_no_recursion_and_no_matrix(algorithm, problem):
    project = tree_project("comb", 9000, random.Random(1), children=(1,))
    limits = {"fleet": Fleet.identical(9)} if problem == "sbp-r" else {"max_regret": 900}
    project = project.with_settings(problem=problem, **limits)
    assert solve(project, algorithm=algorithm, steps=True).children == 8999
    with pytest.raises(InputError, match="Only the tree algorithms"):
        solve(project, algorithm="search")


@pytest.mark.parametrize(
    ("name", "objective", "optimum"),
    [("worse", 7, 4), ("integrality-gap", 2, 2), ("partition", 2, 2), ("3-partition", 2, 2)],
)
def test_the_gallery_shows_what_it_says(name, objective, optimum):
    project = load(f"example:{name}")
    assert (
        solve(project, algorithm=EXAMPLES[name].algorithm, iterations=9000).objective == objective
    )
    best = solve(project, algorithm="exact", iterations=9000)
    assert (best.objective, best.optimal) == (optimum, True)


def test_regret_is_zero_just_when_the_formula_is_satisfiable():
    assert (
        solve(load("example:satisfiability"), algorithm="search", iterations=400_000).objective == 0
    )
    assert solve(classroom.satisfiability([["x"], ["-x"]]), iterations=20_000).bound > 0


def test_steps_carry_the_objects_of_each_proof():
    def roles(name):
        result = solve(load(f"example:{name}"), algorithm=EXAMPLES[name].algorithm, steps=True)
        assert all(step.caption.endswith(".") for step in result.steps)
        return {mark.role for step in result.steps for mark in step.marks if mark.nodes}

    assert roles("anchors") == {"anchor", "skeleton", "short", "walk", "cut"}
    assert roles("tickets") >= {"anchor", "junction", "ticket", "label", "walk"}
    assert roles("integrality-gap") == {"label", "route"}


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda p: edits.connect(p, "e", "m"), "needs a tree. A general network"),
        (lambda p: p.with_settings(dwell=1), "dwell"),
        (lambda p: p.with_settings(max_ride=50), "no limit but"),
        (lambda p: p.with_settings(fleet=Fleet.of([9, 9, 9, 9, 9, 9, 5])), "one size"),
        (lambda p: p.with_settings(problem="sbp-r", fleet=Fleet.identical(3)), "does not solve"),
    ],
)
def test_a_case_that_does_not_fit_is_refused_with_the_reason(change, reason):
    with pytest.raises(InputError, match=reason):
        solve(change(load("example:anchors")), algorithm="tree-anchors")


def test_the_shifted_grouping_takes_the_shortest_cut_that_the_fleet_allows():
    roomy = star_of("", [10, 30, 30, 30]).with_settings(max_regret=20, fleet=Fleet.identical(9, 3))
    tight = star_of("", [10] * 4).with_settings(max_regret=60, fleet=Fleet.identical(2, 2))
    results = (
        solve(p.with_settings(problem="sbp-sum"), algorithm="tree-anchors") for p in (roomy, tight)
    )
    assert [(result.objective, result.guarantee) for result in results] == [(100, 4), (60, None)]


def test_too_small_a_fleet_is_not_called_impossible():
    with pytest.raises(NoPlanError, match="needs 7 buses"):
        solve(
            load("example:worse").with_settings(fleet=Fleet.identical(4)), algorithm="tree-anchors"
        )


@pytest.mark.parametrize("direction", ["am", "pm"])
@pytest.mark.parametrize(("algorithm", "problem"), CASES)
def test_on_real_roads_the_plan_is_valid_and_nothing_is_claimed(algorithm, problem, direction):
    limits = (
        {"fleet": Fleet.identical(11)}
        if problem == "sbp-r"
        else {"fleet": Fleet(seats=40), "max_regret": 600}
    )
    project = load("example:lakeside").with_settings(problem=problem, direction=direction, **limits)
    result = solve(project, algorithm=algorithm, steps=True)
    assert (result.children, result.bound, result.guarantee) == (283, None, None)
    assert any("shortest-path tree" in note for note in result.notes)

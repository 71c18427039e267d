"""Benchmark files: invented ones of each kind, and the public sets."""

import csv
import random
import re

import pytest

from busplanner import InputError, Plan, Route, Visit, evaluate, load, save, solve
from busplanner.formats.benchmarks import read_benchmark
from busplanner.formats.choices import Choices

POINTS = "NODE_COORD_SECTION\n1 0 0\n2 1 1\n3 2 2\n"
FILES = {
    "op": f"NAME : a\nTYPE : OP\nDIMENSION : 3\nCOST_LIMIT : 5\nEDGE_WEIGHT_TYPE : EUC_2D\n{POINTS}"
    "NODE_SCORE_SECTION\n1 7\n2 2\n3 4\nDEPOT_SECTION\n1\n-1\nEOF\n",
    "cvrp": f"NAME: a\nTYPE: CVRP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nCAPACITY: 5\n{POINTS}"
    "DEMAND_SECTION\n1 0\n2 0\n3 4\nDEPOT_SECTION\n1\n-1\n",
    "classic": "10\t1\n0 0 0\n6 0 0\n3 4 9\n3 9 20\n",
    "team": "n 4\nm 2\ntmax 10.0\n0 0 0\n3 4 9\n3 -4 5\n6 0 0\n",
    "capacitated": "NAME a\n\nMAXVEHICLES 2\t\nMAXCAPACITY 5\nMAXTIME "
    "12\n\nDEPOT 0 0\nCUSTOMERS 2\n"
    "CUSTOMERDATA\n 3 4 5 2 6.5\n 4 3 1 3 9\n",
}


@pytest.mark.parametrize(
    ("kind", "problem", "objective"),
    [
        ("op", "op", 13),
        ("cvrp", "dvrp-sum", 5),
        ("classic", "op", 9),
        ("team", "ctop", 14),
        ("capacitated", "ctop", 6.5),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_each_kind_poses_its_own_problem_and_is_saved_whole(
    write, tmp_path, kind, problem, objective, encoding
):
    project = load(write("any.txt", FILES[kind].replace("\n", "\r\n").encode(encoding)))
    save(project, tmp_path / "a.busplan")
    assert load(tmp_path / "a.busplan") == project
    result = solve(project, iterations=200)
    assert (project.settings.problem, result.objective, result.optimal) == (
        problem,
        objective,
        True,
    )


def test_options_settle_what_a_file_does_not_say(write):
    unrounded = read_benchmark(write("a", FILES["cvrp"]), Choices(rounding="none"))
    assert solve(unrounded, iterations=50).objective == pytest.approx(4 * 2**0.5)
    assert (
        solve(
            read_benchmark(write("b", FILES["capacitated"]), Choices(no_service=True)),
            iterations=50,
        ).objective
        == 15.5
    )


def test_regret_on_rounded_distances_is_never_negative(write):
    project = load(write("a", FILES["op"])).with_settings(problem="sbp-r")
    assert solve(project, iterations=50).objective == 0


@pytest.mark.parametrize(
    ("layout", "weights"),
    [
        ("FULL_MATRIX", "0 1 2 3 1 0 4 5 2 4 0 9 3 5 9 0"),
        ("UPPER_ROW", "1 2 3\n4 5 9"),
        ("LOWER_ROW", "1 2 4 3 5 9"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 9 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 9 0"),
    ],
)
def test_explicit_weights_in_each_layout(write, layout, weights):
    text = f"TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    ticks = load(write("a.tsp", f"{text}EDGE_WEIGHT_SECTION\n{weights}\n")).network.ticks // 10**6
    assert ticks.tolist() == [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 9], [3, 5, 9, 0]]


@pytest.mark.parametrize("kind", FILES)
def test_damage_gives_an_error_that_names_the_file(write, kind):
    chance, words = random.Random(kind), re.split(r"(\s)", FILES[kind])
    for _ in range(150):
        damaged = words[: chance.choice([len(words), chance.randrange(1, len(words))])]
        damaged[chance.randrange(len(damaged))] = chance.choice(
            ["", "x", "-1", "1e99", "nan", "0", "2.5"]
        )
        try:
            assert load(write("case.txt", "".join(damaged))).name
        except InputError as error:
            assert "case.txt" in str(error)


def test_every_public_file_opens(data):
    folders = ("op-oplib", "op-tsiligirides-chao", "top-chao", "ctop-archetti", "cvrplib")
    files = (path for folder in folders for path in (data / folder).rglob("*.*"))
    sizes = [len(load(path).stops) for path in files if path.suffix not in (".md", ".csv", ".sol")]
    assert (len(sizes), min(sizes)) == (639, 12)


def test_published_routes_have_their_published_cost(data):
    rows = csv.DictReader((data / "cvrplib/best_known.csv").read_text().splitlines())
    best = {row["instance"]: float(row["best_known"]) for row in rows}
    for path in (data / "cvrplib").glob("*.sol"):
        project, lines = load(path.with_suffix(".vrp")), re.findall(r"#\d+:(.*)", path.read_text())
        routes = (
            Route(str(k), tuple(Visit(str(int(node) + 1)) for node in line.split()))
            for k, line in enumerate(lines, 1)
        )
        result = evaluate(project, Plan(routes=tuple(routes), settings=project.settings))
        assert (result.objective, result.violations) == (
            pytest.approx(best[path.stem], abs=0.01),
            (),
        )


@pytest.mark.parametrize(("name", "best"), [("att48", 1717), ("gr48", 1761), ("gr96", 3396)])
def test_oplib_s_kinds_of_distance_give_the_published_optima(data, name, best):
    project = load(data / f"op-oplib/gen2/{name}-gen2-50.oplib")
    assert solve(project, algorithm="search", iterations=60_000, threads=2).objective == best

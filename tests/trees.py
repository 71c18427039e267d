"""Seeded trees of awkward kinds, and the check that each algorithm keeps its word on them."""

import random
from dataclasses import replace
from fractions import Fraction

from busplanner import Fleet, Project, School, Settings, Stop, solve
from busplanner.model.graph import Edge, Graph

SHAPES = {
    "random": lambda k, chance: chance.randrange(k),
    "deep": lambda k, chance: max(k - 1 - chance.randrange(3), 0),
    "path": lambda k, chance: k - 1,
    "star": lambda k, chance: 0,
    "broom": lambda k, chance: min(k - 1, chance.randrange(3)),
    "comb": lambda k, chance: max(k - 1 - (k % 2), 0),
}
CASES = [
    ("tree-anchors", "sbp"),
    ("tree-anchors", "sbp-sum"),
    ("tree-tickets", "sbp-r"),
    ("sbp-by-sbp-r", "sbp"),
    ("split-walk", "sbp"),
]


def tree_project(shape, nodes, chance, lengths=(0, 1, 1, 2, 3, 5, 8), children=(0, 1, 1)):
    edges = [
        Edge(f"n{SHAPES[shape](k, chance)}", f"n{k}", chance.choice(lengths))
        for k in range(1, nodes)
    ]
    counts = [*chance.choices(children, k=nodes - 2), 1]
    return Project(
        schools=(School(id="n0"),),
        stops=tuple(Stop(id=f"n{k}", children=n) for k, n in enumerate(counts, 1) if n or k % 2),
        geographic=False,
        network=Graph("tree", tuple(edges)),
    )


def small_tree(seed, problem):
    chance = random.Random(f"{seed} {problem}")
    crowded = chance.random() < 0.25
    nodes = chance.randint(2, 6 if crowded else 16)
    children = (0, 1, 2, 3) if crowded else (0, 1, 1)
    project = tree_project(chance.choice(list(SHAPES)), nodes, chance, children=children)
    settings = Settings(problem=problem, direction=chance.choice(["am", "pm"]))
    if problem == "sbp-r":
        return replace(
            project, settings=replace(settings, fleet=Fleet.identical(chance.randint(1, 5)))
        )
    return replace(project, settings=settings).with_settings(
        max_regret=chance.choice([0, 0, 1, 2, 3, 4, 6, 7.5, 10, 16, 30]),
        fleet=Fleet(seats=chance.choice([None, None, 2, 3, 5])),
        split_stops=crowded and chance.random() < 0.7,
    )


def check(algorithm, problem, seed):
    """Returns the ratio to the optimum. `solve` itself refuses a plan that breaks a limit."""
    project = small_tree(seed, problem)
    result = solve(project, algorithm=algorithm, steps=seed % 2 == 1)
    best = solve(project, algorithm="exact", iterations=3000, threads=1)
    if not best.optimal:
        best = solve(project, algorithm="exact", time_limit=120)
    assert best.optimal
    assert (result.bound or 0) <= best.objective <= result.objective
    whole = not project.settings.split_stops and any(stop.children > 1 for stop in project.stops)
    assert result.guarantee or algorithm == "split-walk" or (whole and project.settings.fleet.seats)
    if result.guarantee:
        assert result.objective <= result.guarantee * best.objective
    assert bool(result.steps) == (seed % 2 == 1)
    return Fraction(result.objective) / Fraction(best.objective) if best.objective else 1

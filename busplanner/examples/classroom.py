"""Small networks from the proofs of the thesis's Chapter 3."""

from collections.abc import Sequence
from dataclasses import replace

from busplanner.drawing.generators import from_edges, star_of
from busplanner.drawing.nodes import nodes_of, rebuilt
from busplanner.model.fleet import Fleet
from busplanner.model.places import Point
from busplanner.model.project import Project

_BRANCHES = (
    "s a 1, a b 2, b c 2, c d 2, d e 2, b f 1, f g 1, f h 2, c i 2, d j 1, "
    "a k 2, k l 2, l m 2, k n 1, n o 1, l p 1, s q 2, q r 2, q t 1"
)


def _tree(name: str, edges: str) -> Project:
    triples = (edge.split() for edge in edges.split(","))
    return from_edges(name, (("school" if a == "s" else a, b, int(n)) for a, b, n in triples))


def anchors() -> Project:
    """A tree with three anchors at R = 6."""
    return _tree("Anchors", _BRANCHES).with_settings(problem="sbp", max_regret=6)


def tickets() -> Project:
    """A tree with enough side branches to make tickets."""
    edges = (
        "s a 1, a b 3, b c 2, c d 3, b e 2, b f 2, b g 2, c h 2, c i 2, c j 2, c k 2, c l 2, "
        "a m 2, m n 3, m o 2, m p 1, s q 1, s r 2"
    )
    return _tree("Tickets", edges).with_settings(problem="sbp-r", fleet=Fleet.identical(4))


def worse() -> Project:
    """Seven buses by anchors, where four do."""
    return star_of("Worse", [4, 3] * 4).with_settings(problem="sbp", max_regret=6)


def integrality_gap() -> Project:
    """Six unit edges and R = 2(n - 2)."""
    return star_of("Integrality gap", [1] * 6).with_settings(problem="sbp", max_regret=8)


def partition() -> Project:
    """A yes-instance of Theorem 3.2.9."""
    star = star_of("Partition", [10, 3, 1, 1, 10, 2, 2, 1])
    return star.with_settings(problem="sbp", max_regret=10)


def three_partition() -> Project:
    """A yes-instance of Lemma 3.4.1."""
    star = star_of("3-partition", [10, 6, 6, 8, 10, 6, 7, 7])
    return star.with_settings(problem="sbp-mult", max_ratio=5)


def satisfiability(
    clauses: Sequence[Sequence[str]] = (("x", "y", "-z"), ("-x", "y", "z")),
) -> Project:
    """Theorem 3.3.6's graph. A variable is one letter, and is in at most four clauses."""
    variables = sorted({literal[-1] for clause in clauses for literal in clause})
    spare = [f"g{k}" for k in range(1, 4 * len(variables) - len(clauses) + 1)]
    deltas = [f"d{k}" for k in range(1, len(clauses) + 1)]
    pairs = [("school", "*"), *(("school", delta) for delta in deltas)]
    children = {"*": 2 * len(variables) - len(clauses), **dict.fromkeys(spare, 2)}
    rows: list[list[str]] = [["school"], [], [], []]
    for name in variables:
        for j in range(4):
            a, b, following = f"a{name}{j + 1}", f"b{name}{j + 1}", f"b{name}{(j + 1) % 4 + 1}"
            true, false = f"{name}{j + 1}", f"-{name}{j + 1}"
            pairs += [(true, a), (false, a), (a, b), (a, following), (b, "school")]
            pairs += [(literal, g) for literal in (true, false) for g in spare]
            children |= {true: 3 - j % 2, false: 2 + j % 2, b: 2 - j % 2}
            for row, ids in zip(rows[1:], ([b], [a], [true, false]), strict=True):
                row += ids
    seen = dict.fromkeys(variables, 0)
    for k, (clause, delta) in enumerate(zip(clauses, deltas, strict=True), 1):
        children[f"c{k}"] = 2
        pairs.append((delta, f"c{k}"))
        rows[2].append(f"c{k}")
        for literal in clause:
            seen[literal[-1]] += 1
            pairs.append((f"c{k}", f"{literal}{seen[literal[-1]]}"))
    pairs += [(g, top) for g in spare for top in ("*", *deltas)]
    rows[1] += [*deltas, "*"]
    rows[2] += spare

    project = from_edges("Satisfiability", ((a, b, 1) for a, b in pairs), children)
    spots = {
        id_: Point(round(48 * (k + 0.5) / len(row), 2), -8 * level)
        for level, row in enumerate(rows)
        for k, id_ in enumerate(row)
    }
    project = rebuilt(
        project, (replace(n, position=spots[n.id]) for n in nodes_of(project).values())
    )
    fleet = Fleet.identical(8 * len(variables), 5)
    return project.with_settings(problem="sbp-r", fleet=fleet, split_stops=True)

"""The examples that `example:NAME` opens. All are invented."""

from collections.abc import Callable
from typing import NamedTuple

from busplanner.examples import classroom
from busplanner.examples.lakeside import lakeside
from busplanner.model.project import Project


class Example(NamedTuple):
    """A project, what it shows, and the algorithm to try it with."""

    title: str
    algorithm: str
    make: Callable[[], Project]
    explanation: str


EXAMPLES = {
    "lakeside": Example(
        "Lakeside",
        "auto",
        lakeside,
        "Lakeside is an invented region. For your own school, start at step 1.",
    ),
    "anchors": Example(
        "Anchors on a tree",
        "tree-anchors",
        classroom.anchors,
        "With a regret limit of 6, a bus can leave its way for 3 and come back. Leaves that lie "
        "further out than that each need a bus: the anchors. Solve, then step through the run.",
    ),
    "tickets": Example(
        "Tickets on a tree",
        "tree-tickets",
        classroom.tickets,
        "The number of buses is fixed, and the regret is sought. Algorithm 4 guesses a limit, "
        "bundles the side branches into tickets, and counts the buses that this guess would need.",
    ),
    "worse": Example(
        "Where the approximation loses",
        "tree-anchors",
        classroom.worse,
        "The algorithm gives all the short branches to the first anchor, and uses 7 buses. If each "
        "of the four long branches takes one along, 4 do. Compare them under Algorithms.",
    ),
    "integrality-gap": Example(
        "The integrality gap",
        "column-generation",
        classroom.integrality_gap,
        "A bus can serve any five of the six leaves, so two buses are needed. The LP takes a fifth "
        "of each of the six routes, and gets by on 6/5 of a bus.",
    ),
    "partition": Example(
        "Partition on a star",
        "exact",
        classroom.partition,
        "Two buses start on the long edges, and each has 5 to spare for short ones. They suffice "
        "just when the short edges split into two equal sums, so the problem is NP-hard "
        "(Theorem 3.2.9).",
    ),
    "3-partition": Example(
        "3-partition on a star",
        "exact",
        classroom.three_partition,
        "With a ratio limit of 5, a bus from a long edge can take three short ones that add up to "
        "20. Two buses suffice just when the short edges form two such triples (Lemma 3.4.1).",
    ),
    "satisfiability": Example(
        "Satisfiability",
        "auto",
        classroom.satisfiability,
        "Every bus must be full. All can keep to shortest paths just when the formula (x or y or "
        "not z) and (not x or y or z) can be satisfied, so no factor can be promised for least "
        "regret (Theorem 3.3.6). The literals that pass a clause c are true.",
    ),
}

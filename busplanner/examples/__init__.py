"""The examples that `example:NAME` opens. All are invented."""

from collections.abc import Callable
from typing import NamedTuple

from busplanner.examples import classroom, orienteering
from busplanner.examples.lakeside import lakeside, lakeside_district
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
    "district": Example(
        "Three schools, one fleet",
        "auto",
        lakeside_district,
        "Three invented schools start at different times, so one bus can serve several. Solve, "
        "then look at each vehicle's morning under Vehicles.",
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
    "knapsack": Example(
        "Knapsack on a star",
        "tree-dp",
        orienteering.knapsack,
        "Each leaf costs twice its edge and brings its profit. So the best route of length 16 is "
        "the best knapsack of weight 8, and orienteering is NP-hard even on a star (Lemma 2.5.1).",
    ),
    "tree-tables": Example(
        "Tables on a tree",
        "tree-dp",
        orienteering.tree_with_seats,
        "One bus with 7 seats drives from the school to e. Each branch has a table of the shortest "
        "tour for each profit and load. Step through them, then allow an error ε.",
    ),
    "treewidth": Example(
        "Bags on a grid",
        "treewidth-dp",
        orienteering.ladder,
        "A grid is no tree, but it falls into small bags of nodes that hang together like one. The "
        "tables then also say how the route meets each bag.",
    ),
    "windows": Example(
        "Windows in the plane",
        "window-dp",
        orienteering.windows,
        "The tables are kept for rectangles, and for each way in which a route can cross their "
        "sides. Even five points have hundreds of those.",
    ),
    "thresholds": Example(
        "Thresholds for seats",
        "capacity-thresholds",
        orienteering.thresholds,
        "Algorithm 1 has a routine that knows no seats. It offers that the stops with most profit "
        "per child first, and more and more of them, until the bus is overfull.",
    ),
    "team": Example(
        "A greedy team",
        "greedy-team",
        orienteering.team,
        "Two buses cannot serve everyone. The first takes the best route, and the second the best "
        "of what is left. That gains at least 63% of the optimum.",
    ),
    "rings": Example(
        "Rings under a delay factor",
        "delay-rings",
        orienteering.rings,
        "A stop counts only if it is reached within twice its direct drive. Algorithm 2 finds a "
        "route in each ring around the school, and chains those that lie far apart.",
    ),
    "deadlines": Example(
        "Deadlines in classes",
        "deadline-classes",
        orienteering.deadlines,
        "Algorithm 3 sorts the stops by how long they can wait, and serves only the best class. "
        "Compare it with the optimum under Algorithms.",
    ),
    "cover": Example(
        "Greedy cover",
        "greedy-cover",
        orienteering.cover,
        "Each round trip takes as many waiting children as it can. The prices that they pay for it "
        "prove a bound on the number of buses.",
    ),
    "longest-trip": Example(
        "The longest round trip",
        "dvrp-d-by-dvrp",
        orienteering.longest_trip,
        "An algorithm for few round trips gives one for short ones: lower the limit until it needs "
        "too many, then let each bus drive several (Theorem 3.1.6).",
    ),
}

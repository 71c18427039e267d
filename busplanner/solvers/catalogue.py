"""Every algorithm, once. The picker, the command line and the tests all read these entries."""

from functools import partial

from busplanner.errors import InputError
from busplanner.model.project import Project
from busplanner.model.variants import SCHOOL_BUS, VARIANTS
from busplanner.solvers import fit
from busplanner.solvers.algorithm import Algorithm
from busplanner.solvers.auto import auto
from busplanner.solvers.catalogue_of_tours import ON_TOURS
from busplanner.solvers.covering.column_generation import column_generation
from busplanner.solvers.exact.exact import exact
from busplanner.solvers.orienteering.solvers import auto_tours, exact_tours, search_tours
from busplanner.solvers.search.search import search
from busplanner.solvers.trees.anchors import tree_anchors
from busplanner.solvers.trees.splitting import sbp_by_sbp_r, split_walk
from busplanner.solvers.trees.tickets import tree_tickets

CATALOGUE = (
    Algorithm(
        name="auto",
        summary="A good plan at once, then better ones and a proof of how good they are.",
        problems=tuple(VARIANTS),
        needs="any network",
        guarantee="a proven bound beside the plan",
        thesis="Section 4.2, for the bound",
        seconds=10,
        uses_ortools=True,
        function=auto,
        on_tours=auto_tours,
    ),
    Algorithm(
        name="search",
        summary="Ruin and recreate on all cores: a very good plan within a second.",
        problems=tuple(VARIANTS),
        needs="any network",
        guarantee="none",
        thesis="not in the thesis; it rests on Proposition 3.1.3",
        seconds=5,
        function=search,
        on_tours=search_tours,
    ),
    Algorithm(
        name="column-generation",
        summary="A covering LP over routes that are generated as needed, then an integer program.",
        problems=SCHOOL_BUS,
        needs="any network; suits up to about 200 stops",
        guarantee="a proven bound beside the plan",
        thesis="Section 4.2",
        seconds=60,
        goes_on=False,
        unfit=fit.no_rules,
        uses_ortools=True,
        function=column_generation,
    ),
    Algorithm(
        name="exact",
        summary="Proves the optimum of a small case. If stopped, it gives its best plan and bound.",
        problems=tuple(VARIANTS),
        needs="any network; suits up to about 30 stops",
        guarantee="optimal on a small case; otherwise a proven bound",
        thesis="not in the thesis",
        seconds=60,
        uses_ortools=True,
        function=exact,
        on_tours=exact_tours,
    ),
    Algorithm(
        name="tree-anchors",
        summary="A bus for each far leaf, and more for the Euler tours of the short branches.",
        problems=("sbp", "sbp-sum"),
        needs="a tree, buses of one size, and only a regret limit",
        guarantee="3 times the optimum; 4 with seats",
        thesis="Theorems 3.2.2 and 3.2.5",
        goes_on=False,
        unfit=fit.like_a_tree,
        function=tree_anchors,
    ),
    Algorithm(
        name="tree-tickets",
        summary="Guesses the regret, and hands the short branches out to the buses as tickets.",
        problems=("sbp-r",),
        needs="a tree, and no limit on seats",
        guarantee="13.5 times the optimum",
        thesis="Algorithm 4, Theorem 3.3.5",
        goes_on=False,
        unfit=partial(fit.like_a_tree, with_seats=False),
        function=tree_tickets,
    ),
    Algorithm(
        name="split-walk",
        summary="Takes one walk through all stops, and splits it wherever the regret would pass.",
        problems=("sbp",),
        needs="a tree, buses of one size, and only a regret limit",
        guarantee="none; a walk of regret βR gives at most ⌈β⌉ buses, before seats",
        thesis="Proposition 3.1.4",
        goes_on=False,
        unfit=fit.like_a_tree,
        function=split_walk,
    ),
    Algorithm(
        name="sbp-by-sbp-r",
        summary="Finds few buses that tree-tickets keeps near the limit, and splits their walks.",
        problems=("sbp",),
        needs="a tree, buses of one size, and only a regret limit",
        guarantee="14 times the optimum; 15 with seats",
        thesis="Theorem 3.1.7",
        goes_on=False,
        unfit=fit.like_a_tree,
        function=sbp_by_sbp_r,
    ),
    *ON_TOURS,
)


def why_unfit(algorithm: Algorithm, project: Project) -> str | None:
    """Why an algorithm does not apply, worded to follow its name; None if it does."""
    problem = project.settings.variant.name
    if problem not in algorithm.problems:
        return (
            f"does not solve {problem}; its goal (--problem) is {' or '.join(algorithm.problems)}"
        )
    if project.is_district:
        project = project.with_settings(school=project.schools[0].id)
    return algorithm.unfit(project) if project.schools else None


def find_algorithm(name: str) -> Algorithm:
    """The algorithm of this name."""
    for entry in CATALOGUE:
        if entry.name == name:
            return entry
    names = ", ".join(entry.name for entry in CATALOGUE)
    raise InputError(f"There is no algorithm “{name}”. Choose from {names}.")

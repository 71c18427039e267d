"""The catalogue's entries for the thesis's Chapter 2, and for the covering that rests on it."""

from functools import partial

from busplanner.solvers import fit
from busplanner.solvers.algorithm import Algorithm
from busplanner.solvers.approximations.concatenation import dvrp_d_by_dvrp
from busplanner.solvers.approximations.deadlines import deadline_classes, delay_rings
from busplanner.solvers.approximations.greedy import greedy_cover, greedy_cover_school, greedy_team
from busplanner.solvers.approximations.thresholds import capacity_thresholds
from busplanner.solvers.programs.tree_dp import tree_dp
from busplanner.solvers.programs.treewidth_dp import WIDEST, treewidth_dp
from busplanner.solvers.programs.window_dp import MOST_STOPS, window_dp

_approximation = partial(
    Algorithm, seconds=10, goes_on=False, rests_on_tours=True, uses_ortools=True
)
_program = partial(Algorithm, seconds=60, goes_on=False, takes_epsilon=True)
_plain = fit.first_of(fit.no_dwell, fit.takes_only("those on length and seats", "max_length"))

ON_TOURS = (
    _approximation(
        name="capacity-thresholds",
        summary="Offers stops by profit per child, ever more, until the best route is overfull.",
        problems=("cop",),
        needs="any network",
        guarantee="a factor of 1 + α + ε, where the routine for orienteering proved α",
        thesis="Algorithm 1, Theorem 2.2.1",
        takes_epsilon=True,
        on_tours=capacity_thresholds,
    ),
    _approximation(
        name="greedy-team",
        summary="Each bus in turn takes the best route through the stops that are left.",
        problems=("ctop", "sdctop"),
        needs="any network",
        guarantee="a factor of 1 / (1 − e^(−1/α)) with buses of one size; twice that for sdctop",
        thesis="Theorem 2.2.2, Corollary 2.2.3",
        on_tours=greedy_team,
    ),
    _program(
        name="tree-dp",
        summary="Tables of the shortest tour for each profit, joined from the leaves up.",
        problems=("op", "cop", "q-path", "mep"),
        needs="a tree, and no dwell",
        guarantee="optimal; with --epsilon, within 1 − ε of the profit or 1 + ε of the length",
        thesis="Section 2.5, with the scaling of Section 2.3",
        unfit=fit.first_of(fit.on_tree, _plain),
        on_tours=tree_dp,
    ),
    _program(
        name="treewidth-dp",
        summary="The same over the bags of a tree decomposition.",
        problems=("op", "q-path", "mep"),
        needs=f"a network of treewidth up to {WIDEST}, no dwell, and no limit on seats",
        guarantee="optimal; for op with --epsilon, within 1 − ε of the profit",
        thesis="Section 2.6",
        unfit=fit.first_of(_plain, fit.no_seats, fit.narrow),
        on_tours=treewidth_dp,
    ),
    _program(
        name="window-dp",
        summary="Cuts the plane into windows, and joins the ways in which a route can cross them.",
        problems=("op", "cop"),
        needs=f"at most {MOST_STOPS} stops in the plane, beside the ends, and no dwell",
        guarantee="within 1 − ε of the profit",
        thesis="Section 2.4",
        unfit=fit.first_of(fit.few_points, _plain),
        on_tours=window_dp,
    ),
    _approximation(
        name="delay-rings",
        summary="The best route in each ring around the start, chained where the rings lie apart.",
        problems=("op-r",),
        needs="a free end, no dwell, and only a ratio limit",
        guarantee="a factor of 4Mα, with M = 4 + ⌈log₂(R / (R − 1))⌉; optimal for R = 1",
        thesis="Algorithm 2, Theorem 2.7.2",
        unfit=fit.first_of(
            fit.no_dwell,
            fit.no_seats,
            fit.open_end,
            fit.takes_only("the one on the ratio", "max_ratio", "max_length"),
        ),
        on_tours=delay_rings,
    ),
    _approximation(
        name="deadline-classes",
        summary="The best route among stops that can wait about equally long.",
        problems=("opd", "op-r"),
        needs="no dwell, and no limit on seats or stops",
        guarantee="a factor of 2Mα, for M classes",
        thesis="Algorithm 3, Theorem 2.7.4, Corollary 2.7.5",
        unfit=fit.first_of(
            fit.no_dwell,
            fit.no_seats,
            fit.takes_only("those on time", "max_regret", "max_ratio", "max_ride", "max_length"),
        ),
        on_tours=deadline_classes,
    ),
    _approximation(
        name="greedy-cover",
        summary="Again and again, the route that serves the most children who are still waiting.",
        problems=("sbp", "sbp-mult", "dvrp", "dvrp-plus"),
        needs="buses of one size",
        guarantee="α·H(C) times the optimum, for C seats; and a bound by dual fitting",
        thesis="Section 3.2.1, Theorem 3.4.6",
        unfit=fit.first_of(fit.one_size, fit.no_rules),
        function=greedy_cover_school,
        on_tours=greedy_cover,
    ),
    _approximation(
        name="dvrp-d-by-dvrp",
        summary="Finds a low limit at which greedy-cover needs few round trips, and joins them.",
        problems=("dvrp-d",),
        needs="round trips, and no limits",
        guarantee="⌈α⌉ times the optimum, where greedy-cover proved α",
        thesis="Theorem 3.1.6",
        unfit=fit.first_of(fit.round_trips, fit.no_seats, fit.takes_only("the number of buses")),
        on_tours=dvrp_d_by_dvrp,
    ),
)

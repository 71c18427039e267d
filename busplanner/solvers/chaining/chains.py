"""The fewest chains of given trips, and a bound that holds however the trips are shaped."""

from collections.abc import Sequence

import numpy as np

from busplanner.model.units import Flags
from busplanner.solvers.chaining.case import Trip
from busplanner.solvers.chaining.kernels.state import Case


def may_follow(case: Case, trips: Sequence[Trip]) -> Flags:
    """For each pair of trips, whether one vehicle can drive the second after the first."""
    durations = []
    for trip in trips:
        nodes = np.array(trip.nodes)
        legs = case.legs[case.row[nodes[:-1]] + case.column[nodes[1:]]]
        durations.append(case.direct[nodes[0]] + legs.sum() + case.dwell[nodes].sum())
    last = np.array([trip.nodes[-1] for trip in trips], np.int64)
    school = case.school[last]
    begins = case.due[school] - durations
    in_time = case.free[school, None] + case.empty[last][:, school].T <= begins
    return np.asarray(in_time & (case.due[school, None] < case.due[school]))


def fewest_chains(follows: Flags) -> list[list[int]]:
    """Each pair of a largest matching saves one vehicle (Dilworth, and Fulkerson's proof)."""
    from scipy.sparse import csgraph, csr_array  # slow to import

    after = csgraph.maximum_bipartite_matching(csr_array(follows), perm_type="column").tolist()
    chains = [[trip] for trip in sorted(set(range(len(after))) - set(after))]
    for chain in chains:
        while after[chain[-1]] >= 0:
            chain.append(after[chain[-1]])
    return chains


def fewest_vehicles(needs: Sequence[int], reaches: Flags) -> int:
    """A lower bound, if each school `needs` so many trips, and only a school that another `reaches`
    can be served next after it.

    Schools of which none leads to another, even by way of others, share no vehicle. The heaviest
    such set weighs as much as all schools, less a largest flow between them (Dilworth).
    """
    from scipy.sparse import csgraph, csr_array

    size, leads = len(needs), reaches.copy()
    for via in range(size):
        leads |= leads[:, via, None] & leads[via]
    capacity = np.zeros((2 * size + 2,) * 2, np.int32)
    capacity[:size, size:-2] = leads * sum(needs)
    capacity[-2, :size] = capacity[size:-2, -1] = needs
    flow = csgraph.maximum_flow(csr_array(capacity), 2 * size, 2 * size + 1).flow_value
    return max(sum(needs) - int(flow), *needs)

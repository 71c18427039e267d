"""The assignment problem, by shortest augmenting paths. SciPy has it too, but cannot be stopped."""

import math
from typing import NamedTuple

from busplanner.jit import kernel
from busplanner.model.units import Floats, Ints


class Columns(NamedTuple):
    """For each column: its row or -1, its price, and the scratch space of one search."""

    row: Ints
    price: Floats
    reach: Floats
    came_from: Ints
    settled: Ints


@kernel
def assign(cost: Floats, columns: Columns, cancel: Ints) -> int:
    """Give each row its own column at least cost. Returns 1; 0 if none can be; -1 if stopped."""
    row_of, price, reach, came_from, settled = columns
    for first in range(len(cost)):
        if cancel[0]:
            return -1
        for j in range(len(price)):
            reach[j], settled[j] = math.inf, 0
        row, column, offset, least = first, -1, 0.0, 0.0
        while row >= 0:
            nearest, least = -1, math.inf
            for j in range(len(price)):
                if not settled[j]:
                    if offset + cost[row, j] - price[j] < reach[j]:
                        reach[j], came_from[j] = offset + cost[row, j] - price[j], column
                    if reach[j] < least or (reach[j] == least and row_of[j] < 0):
                        nearest, least = j, reach[j]
            if least == math.inf:
                return 0
            column, row, settled[nearest] = nearest, row_of[nearest], 1
            offset = least - (cost[row, column] - price[column]) if row >= 0 else 0.0
        for j in range(len(price)):
            if settled[j]:
                price[j] += reach[j] - least
        while column >= 0:
            before = came_from[column]
            row_of[column] = row_of[before] if before >= 0 else first
            column = before
    return 1

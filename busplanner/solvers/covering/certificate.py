"""What a set of duals proves, worked out in whole numbers.

Give each child a gain, and let a bus's *profit* be at least the gain of any route that it could
drive. A plan collects every child's gain, so the profits of its buses add up to at least the total.
That holds for any gains whatever: the LP only helps to find good ones, and its rounding errors
cannot reach the bound.
"""

import itertools
from fractions import Fraction

import numpy as np

from busplanner.model.units import Floats, Ints
from busplanner.solvers.covering.master import Aim
from busplanner.solvers.instance import Instance

_PRECISION = 2**40


def gains_of(instance: Instance, aim: Aim, duals: Floats) -> Ints:
    """A whole gain per child. For lengths it is in ticks; otherwise its scale is of no account."""
    per_child = duals / np.maximum(instance.demand, 1)
    if aim is not Aim.LENGTH:
        per_child = per_child * (_PRECISION / max(float(duals.max()), 1e-9))
    gain: Ints = np.rint(per_child.clip(0, 2.0**52 / instance.demand.clip(1))).astype(np.int64)
    return gain


def implied(instance: Instance, aim: Aim, gain: Ints, profits: Ints) -> Fraction:
    """A lower bound on the aim, given each bus's profit, the largest bus first.

    For lengths, a profit is a route's gain less its length. For buses, a bound past the size of
    the fleet means that there is no plan.
    """
    total, each = sum((gain * instance.demand).tolist()), profits.tolist()
    if aim is Aim.LENGTH:
        return Fraction(total - sum(each))
    extra = Fraction(total - sum(each), max(each[0], 1))
    if aim is Aim.EXTRA or extra > 0:
        return extra + len(each) * (aim is Aim.BUSES)
    collected = [0, *itertools.accumulate(each)]
    full = next(k for k in range(len(each)) if collected[k + 1] >= total)
    return full + Fraction(total - collected[full], max(each[full], 1))

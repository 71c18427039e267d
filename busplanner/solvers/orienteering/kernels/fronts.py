"""Merging lists of (length, profit) in which both rise."""

from busplanner.jit import kernel
from busplanner.model.units import Ints


@kernel
def fold(
    known: Ints, count: int, spare: Ints, one: Ints, other: Ints, longest: int, quota: int
) -> int:
    """Merge each sum of a row of `one` and a row of `other` into the first `count` rows of `known`.

    Returns their new number, or -1 if there is no room. A row stays only if it has more profit than
    every shorter one, is no longer than `longest`, and no shorter one meets the `quota`.
    """
    source, target = known, spare
    for k in range(len(other)):
        a, b, size, best = 0, 0, 0, -1
        while (a < count or b < len(one)) and best < quota:
            if b == len(one) or (a < count and source[a, 0] <= one[b, 0] + other[k, 0]):
                length, profit, a = source[a, 0], source[a, 1], a + 1
            else:
                length, profit, b = one[b, 0] + other[k, 0], one[b, 1] + other[k, 1], b + 1
            if length > longest:
                break
            if profit > best:
                size -= size > 0 and target[size - 1, 0] == length
                if size == len(target):
                    return -1
                target[size, 0], target[size, 1], best, size = length, profit, profit, size + 1
        source, target, count = target, source, size
    for k in range(count * (len(other) % 2)):
        known[k, 0], known[k, 1] = spare[k, 0], spare[k, 1]
    return count

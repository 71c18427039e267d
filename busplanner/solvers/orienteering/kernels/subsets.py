"""The best route through a few stops, by dynamic programming over their subsets."""

from busplanner.jit import kernel
from busplanner.model.units import NO_LINK, Ints


@kernel
def best_subset(time: Ints, latest: Ints, gains: Ints, room: Ints, clock: Ints, order: Ints) -> int:
    """Writes the stops of the most profitable route to `order`, last first; returns their number.

    `time` holds each leg with the dwell before it. `gains` holds each subset's profit, and `room`
    whether it may be on one bus. `clock[subset, last]` is scratch space.
    """
    size, best, last, most, quickest = len(latest) - 2, 0, 0, 0, 0
    for subset in range(1, 1 << size):
        for v in range(size):
            arrival, rest = NO_LINK, subset ^ (1 << v)
            if rest < subset and room[subset]:
                arrival = time[0, v + 1] if rest == 0 else arrival
                for u in range(size):
                    arrival = min(arrival, clock[rest, u] + time[u + 1, v + 1]) if rest else arrival
            clock[subset, v] = arrival if arrival <= latest[v + 1] else NO_LINK
            end = clock[subset, v] + time[v + 1, size + 1]
            if end <= latest[size + 1] and (
                gains[subset] > most or (gains[subset] == most and end < quickest)
            ):
                best, last, most, quickest = subset, v, gains[subset], end
    count = 0
    while best:
        order[count], count, rest = last + 1, count + 1, best ^ (1 << last)
        for u in range(size):
            if rest and clock[rest, u] + time[u + 1, last + 1] == clock[best, last]:
                last = u
                break
        best = rest
    return count

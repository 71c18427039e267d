import itertools
import random
from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse.csgraph import floyd_warshall

from busplanner import Cancel, CancelledError, InputError, load
from busplanner.model.globe import metres_between
from busplanner.model.units import NO_LINK, TICKS
from busplanner.travel.measure import measure
from tests.cases import check_reachable, degrees, osm_xml
from tests.travel.conftest import PLAIN, SECONDS_PER_METRE

SQUARE = {1: (0, 0), 2: (1000, 0), 3: (1000, 1000), 4: (0, 1000)}


def metres(times):
    return np.where(times.ticks < NO_LINK, times.ticks / TICKS / SECONDS_PER_METRE, np.inf)


def test_stops_on_one_segment_of_a_one_way_ring(town):
    ring = [([1, 2, 3, 4, 1], {"oneway": "yes"})]
    _, times = town(SQUARE, ring, (0, 0), (700, 5), (200, -5), (200, -5))
    expected = [[0, 700, 200, 200], [3300, 0, 3500, 3500], [3800, 500, 0, 0], [3800, 500, 0, 0]]
    assert metres(times) == pytest.approx(np.array(expected), abs=2)


@pytest.mark.parametrize("seed", range(10))
def test_times_and_paths_agree_with_scipy_on_a_random_grid(town, seed):
    chance, side = random.Random(seed), 5
    nodes = {1 + k: (300 * (k % side), 200 * (k // side)) for k in range(side * side)}
    lengths, ways = np.zeros((len(nodes) + 1,) * 2), []
    rows = [list(range(1 + side * k, 1 + side * (k + 1))) for k in range(side)]
    for number, refs in enumerate([*rows, *map(list, zip(*rows, strict=True))]):
        way = "no" if number % side in (0, side - 1) else chance.choice(["no", "yes", "-1"])
        ways.append((refs, {"oneway": way}))
        for a, b in itertools.pairwise(refs):
            step = np.hypot(*np.subtract(nodes[a], nodes[b]))
            lengths[a, b], lengths[b, a] = step * (way != "-1"), step * (way != "yes")
    chosen = chance.sample(sorted(nodes), 6)
    _, times = town(
        nodes, ways, *(nodes[node] for node in chosen), driving=replace(PLAIN, u_turns=True)
    )
    expected = floyd_warshall(lengths)[np.ix_(chosen, chosen)]
    assert metres(times) == pytest.approx(expected, abs=3)
    for a, b in itertools.permutations(range(6), 2):
        line = times.leg(a, b)
        assert metres_between(line[:-1], line[1:]).sum() == pytest.approx(expected[a, b], abs=3)
        assert line[0] == pytest.approx(degrees(*nodes[chosen[a]]), abs=1e-6)


def test_a_cut_off_car_park_and_a_motorway_are_passed_over(town):
    nodes = {**SQUARE, 5: (400, 60), 6: (600, 60), 7: (0, -50), 8: (1000, -50)}
    ways = [([1, 2], {}), ([5, 6], {"highway": "service"}), ([2, 8, 7, 1], {"highway": "motorway"})]
    _, times = town(
        nodes, ways, (0, 0), (500, 58), (300, -49), driving=replace(PLAIN, u_turns=True)
    )
    assert metres(times)[0] == pytest.approx([0, 500, 300], abs=2)


def test_a_one_way_street_out_of_the_extract_is_unreachable_in_that_direction(town):
    project, times = town(SQUARE, [([1, 2], {}), ([2, 3], {"oneway": "yes"})], (0, 0), (1000, 100))
    check_reachable(project, times, "pm")
    with pytest.raises(InputError, match="S1: no way leads to the school"):
        check_reachable(project, times, "am")


def test_islands_and_points_at_sea_are_all_listed(town):
    ways = [([1, 2], {}), ([3, 4], {})]
    project, times = town(SQUARE, ways, (0, 0), (500, 0), (500, 1000), (90_000, 0))
    with pytest.raises(InputError, match="S3: 89 km from the nearest road") as raised:
        check_reachable(project, times, "am")
    assert set(raised.value.stops) == {"S2", "S3"}


def test_swapped_coordinates_are_recognised(write):
    stops = write("stops.csv", "id,kind,lat,lon,children\nschool,school,10,0,0\n")
    project = load(stops, network=write("map.osm", osm_xml(SQUARE, [([1, 2], {})])))
    with pytest.raises(InputError, match="swapped"):
        measure(project, project.school())


def test_measuring_can_be_stopped():
    project, cancel = load("example:lakeside"), Cancel()
    cancel.set()
    with pytest.raises(CancelledError):
        measure(project, project.school(), cancel)

"""Failures that users of other routing tools reported, each rebuilt as a small case."""

import pytest

from busplanner import Fleet, ImpossibleError, InputError, evaluate, load, solve
from busplanner.model.driving import ROAD_CLASSES
from busplanner.review.checks import survey
from busplanner.review.fixes import left_out, swapped
from busplanner.travel.measure import driven_paths, measure
from tests.cases import ONE_WAY, degrees, on_matrix, osm_xml, plan_of

TWO_STOPS = "id,kind,children\nschool,school,0\nA,stop,1\nB,stop,1\n"


def order(result):
    return ["".join(visit.stop.id for visit in route.stops) for route in result.routes]


def one_bus(project, **settings):
    settings = {"fleet": Fleet.identical(1), "dwell": 0, "dwell_per_child": 0, **settings}
    return solve(project.with_settings(**settings), iterations=2000)


@pytest.mark.parametrize("fleet", [Fleet(seats=30), Fleet.parse("4x30")])
def test_a_stop_too_large_for_any_bus_is_split(fleet):
    result = solve(on_matrix([[0, 60], [60, 0]], [106], fleet=fleet), iterations=2000)
    assert len(result.routes) == 4
    assert result.children == 106
    assert any("split" in note for note in result.notes)


def test_too_few_seats_is_said_before_any_search():
    project = load("example:lakeside").with_settings(fleet=Fleet.parse("5x50"))
    with pytest.raises(ImpossibleError, match=r"Impossible.*33 seats short"):
        solve(project, time_limit=3600, on_result=pytest.fail)


def test_a_stop_beyond_the_ride_cap_is_named_and_may_be_exempted():
    project = on_matrix([[0, 3000, 60], [3000, 0, 3000], [60, 3000, 0]], max_ride=45 * 60)
    with pytest.raises(ImpossibleError, match="A: 50 min direct, limit 45 min") as raised:
        solve(project)
    assert solve(project.with_exempt(raised.value.stops), iterations=2000).children == 2


def test_the_ratio_is_checked_at_every_stop():
    times = [[0, 1000, 100, 100], [1000, 0, 900, 900], [100, 900, 0, 80], [100, 900, 80, 0]]
    project = on_matrix(times, max_ratio=1.3)
    result = evaluate(project, plan_of(project, "ABC"))
    assert result.routes[0].stops[0].ratio < 1.3
    assert [(violation.kind, violation.stop) for violation in result.violations] == [("ratio", "B")]
    assert solve(project.with_settings(problem="sbp-mult"), iterations=2000).objective == 2


def test_one_more_bus_is_never_worse():
    project = load("example:lakeside")
    before = solve(project, algorithm="search", iterations=20_000)
    larger = project.with_settings(fleet=project.settings.fleet.resized(12))
    assert solve(larger, iterations=1, start=before.plan).objective <= before.objective


def test_a_stop_joins_the_road_that_it_lies_on(write):
    nodes = {1: (0, 0), 2: (2000, 0), 3: (1000, 60), 4: (1000, 900), 5: (0, 900)}
    roads = write("map.osm", osm_xml(nodes, [([1, 2], {}), ([3, 4, 5, 1], {})]))
    rows = [
        "id,kind,lon,lat,children",
        "school,school,10,0,0",
        "A,stop,{},{},1".format(*degrees(1000, 4)),
    ]
    project = load(write("stops.csv", "\n".join(rows)), network=roads)
    result = one_bus(project)
    assert result.routes[0].length == pytest.approx(
        1000 / (ROAD_CLASSES["residential"].country / 3.6), abs=0.2
    )
    (path,) = driven_paths(measure(project, project.school()), result)
    assert path.ravel() == pytest.approx([*degrees(1000, 0), 10, 0], abs=1e-6)


def test_the_afternoon_is_not_the_morning_backwards():
    morning, afternoon = (one_bus(on_matrix(ONE_WAY), direction=way) for way in ("am", "pm"))
    assert (order(morning), morning.objective) == (["AB"], 80)
    assert (order(afternoon), afternoon.objective) == (["BA"], 100)


def test_a_quicker_way_through_another_stop_is_the_direct_time():
    result = one_bus(on_matrix([[0, 600, 400], [600, 0, 100], [400, 100, 0]]))
    assert [(v.stop.id, v.direct, v.regret) for v in result.routes[0].stops] == [
        ("A", 500, 0),
        ("B", 400, 0),
    ]
    assert any("2 entries changed" in note for note in result.notes)


@pytest.mark.parametrize("cell", ["", "null", "NULL", "nan"])
def test_an_empty_cell_is_no_link(write, cell):
    times = f"seconds,school,A,B\nschool,0,9,9\nA,{cell},0,100\nB,400,{cell},0\n"
    result = one_bus(load(write("stops.csv", TWO_STOPS), network=write("times.csv", times)))
    assert [(v.stop.id, v.direct) for v in result.routes[0].stops] == [("A", 500), ("B", 400)]


def test_a_stop_with_no_link_at_all_is_named():
    with pytest.raises(InputError, match="unreachable") as raised:
        one_bus(on_matrix([[0, 5, 5], [None, 0, None], [5, 5, 0]]))
    assert raised.value.stops == ("A",)


def test_tenths_meet_their_limit_exactly(write):
    times = "units,school,A,B\nschool,0,0.3,0.2\nA,0.3,0,0.1\nB,0.2,0.1,0\n"
    project = load(write("stops.csv", TWO_STOPS), network=write("times.csv", times))
    result = one_bus(project, max_ride=0.3, max_regret=0)
    assert (order(result), result.longest_ride) == (["AB"], 0.3)


def test_swapped_stops_are_recognised_on_their_map(data, write):
    text = (data / "regret/liechtenstein/stops.csv").read_text(encoding="utf-8")
    stops = write("stops.csv", text.replace("lat,lon", "lon,lat"))
    project = load(stops, network=data / "osm/liechtenstein.osm.pbf")
    with pytest.raises(InputError, match="look swapped"):
        solve(project)
    times, findings = survey(project, project.school())
    assert (times, [(f.kind, f.place) for f in findings]) == (None, [("swapped", None)])
    assert solve(swapped(project), iterations=500).longest_ride > 600


def test_stops_on_another_island_or_at_zero_are_all_named(data, write):
    rows = """id,name,kind,lat,lon,children
school,Invented School,school,35.8972,14.4611,0
M,Mosta,stop,35.9097,14.4256,2
G1,Victoria,stop,36.0443,14.2397,1
G2,Nadur,stop,36.0378,14.2942,1
G3,Xewkija,stop,36.0328,14.2581,1
Z,Nowhere,stop,0,0,1
"""
    project = load(write("stops.csv", rows), network=data / "osm/malta.osm.pbf")
    with pytest.raises(InputError) as raised:
        solve(project)
    assert set(raised.value.stops) == {"G1", "G2", "G3", "Z"}
    assert all(name in str(raised.value) for name in ("Victoria", "Nadur", "Xewkija", "Nowhere"))
    result = solve(left_out(project, raised.value.stops), iterations=100)
    assert result.children == 2
    assert any("left out" in note and "Nadur" in note for note in result.notes)


@pytest.mark.parametrize(("oneway", "closed", "way"), [("yes", "am", "to"), ("-1", "pm", "from")])
def test_a_one_way_street_out_of_the_extract_is_named_in_its_direction(write, oneway, closed, way):
    nodes = {1: (0, 0), 2: (1000, 0), 3: (1000, 1000)}
    roads = write("map.osm", osm_xml(nodes, [([1, 2], {}), ([2, 3, 99], {"oneway": oneway})]))
    rows = "id,name,kind,lon,lat,children\nschool,,school,10,0,0\nA,Exit Road,stop,{},{},1"
    project = load(write("stops.csv", rows.format(*degrees(1000, 500))), network=roads)
    with pytest.raises(InputError, match=rf"Exit Road \(A\): no way leads {way} the school"):
        one_bus(project, direction=closed)
    assert one_bus(project, direction="pm" if closed == "am" else "am").children == 1

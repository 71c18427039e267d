from busplanner import load, solve
from busplanner.inputs import settled
from busplanner.review import fixes
from busplanner.review.checks import survey
from tests.cases import STOPS
from tests.files import village, village_stops


def found(project):
    findings = survey(project, project.school()).findings
    return sorted((f.place.id, f.kind, bool(f.blocks)) for f in findings)


def test_everything_is_found_at_once(write):
    rows = village_stops((500, 0), (501, 1), (900, 400), (900, 5000))
    rows += "\nW,Swapped,stop,0.0001,10.005,1\nE,Empty,stop,,,1"
    project = load(write("stops.csv", rows), network=write("village.osm", village()))
    assert found(project) == [
        ("E", "no-position", True),
        ("S2", "duplicate", False),
        ("S3", "off-road", False),
        ("S4", "unreachable", True),
        ("W", "swapped", True),
    ]
    findings = survey(project, project.school()).findings
    project = fixes.merged(fixes.left_out(project, {"E", "S4"}), findings)
    project = fixes.swapped(project, [f.place for f in findings if f.kind == "swapped"])
    assert [kind for _, kind, _ in found(project)] == ["left-out", "off-road", "left-out"]
    assert solve(project, iterations=50).children == 4
    assert ("S4", "unreachable", True) in found(fixes.taken_back(project, {"S4"}))


def test_without_a_map_the_odd_one_out_is_found_even_if_it_is_the_school(write):
    assert found(load(write("a.csv", STOPS.replace("47.09", "47.9")))) == [("007", "remote", False)]
    school = load(write("b.csv", STOPS.replace("47.1,9.5,", "9.5,47.1,")))
    assert ("school", "swapped", True) in found(school)
    assert not any(kind == "swapped" for id_, kind, _ in found(school) if id_ != "school")


def test_the_two_sides_of_a_road_are_no_duplicates(write):
    rows = village_stops((500, 7), (500, -7), (505, 7)).replace("Stop 2", "Stop 1")
    assert found(load(write("a.csv", rows))) == []
    assert found(load(write("b.csv", rows.replace("Stop 3", "stop 1")))) == [
        ("S3", "duplicate", False)
    ]


def test_swapped_homes_get_their_stop_once_swapped_back(write):
    project = load(
        write("stops.csv", village_stops((500, 0))),
        pupils=write("roster.csv", "pupil,lat,lon\nInvented Ada,10.004,0.0001\n"),
        network=write("village.osm", village()),
    )
    assert found(project) == [("#1", "swapped", False)]
    project = settled(fixes.swapped(project, project.pupils))
    assert (project.pupils[0].stop, found(project)) == ("S1", [])

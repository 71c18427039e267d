"""A newer roster. All pupils are invented."""

import pytest

from busplanner import Point, load, solve
from busplanner.inputs import add_list, read_list, settled
from busplanner.pupils.changes import describe
from busplanner.review.fixes import placed
from tests.files import ROSTER, village, village_stops


@pytest.fixture
def update(write):
    def update(project, text):
        project, changes = add_list(project, read_list(write("new.csv", text)))
        return settled(project), changes

    return update


@pytest.fixture
def project(write):
    return load(
        write("stops.csv", village_stops((100, 0), (1500, 0), (1000, -300))),
        pupils=write("roster.csv", ROSTER),
        network=write("village.osm", village()),
    )


def test_who_joined_left_and_moved(project, update):
    newer = """First name,Last name,Class,Address
Eve,Newcomer,1a,"Feldstrasse 4, Southam"
Di,Fiction,3a,"Feldstrasse 5, Southam"
Cy,Madeup,3a,"Mill Road 4, 1000"
ADA,INVENTED,2a,"Mill Rd. 2 Northam"
"""
    project = project.with_plan(solve(project, iterations=50).plan)
    project, changes = update(project, newer)
    assert describe(changes) == [
        "1 pupil joined, 1 left and 1 moved.",
        "Joined: Eve Newcomer, Feldstrasse 4, Southam",
        "Left: Ben Invented, mill rd 2 northam",
        "Moved: Cy Madeup, from Mill Road 30, 1000 to Mill Road 4, 1000",
    ]
    assert [(stop.id, stop.children) for stop in project.stops] == [("S1", 2), ("S2", 0), ("S3", 2)]
    assert project.pupils[1].group == "3a"
    assert len(project.plans) == 1


def test_a_home_placed_by_hand_stays_put(project, update):
    spot = Point(10.009, -0.0027)
    project = settled(placed(project, project.pupils[2], spot))
    again, changes = update(project, ROSTER)
    assert again.pupils == project.pupils
    assert (again.pupils[2].position, again.pupils[2].stop, changes.moved) == (spot, "S3", ())


def test_running_numbers_and_namesakes_mislead_nobody(project, update):
    rows = "No,Pupil,Stop\n1,Al Same,S1\n2,Al Same,S2\n3,Bo Other,S3\n"
    project, _ = update(project, rows)
    _, changes = update(project, "No,Pupil,Stop\n1,Bo Other,S3\n2,Al Same,S2\n")
    assert ([pupil.stop for pupil in changes.left], changes.joined, changes.moved) == (
        ["S1"],
        (),
        (),
    )


def test_one_school_s_roster_leaves_the_other_s_alone(write, update):
    head = "pupil,school,school lat,school lon,lat,lon\n"
    north, south = "Ada,North,47.2,9.5,47.21,9.5\n", "Ben,South,47.1,9.5,47.11,9.5\n"
    project, changes = update(
        load(write("all.csv", head + north + south)), head + north.replace("Ada", "Cy")
    )
    assert [(pupil.name, pupil.school) for pupil in project.pupils] == [
        ("Ben", "South"),
        ("Cy", "North"),
    ]
    assert [pupil.name for pupil in changes.left] == ["Ada"]
    assert sum(stop.children for stop in project.stops) == 2

import itertools
import random

import numpy as np
import pytest

from busplanner import Fleet, Point, Project, School, Walking, assign, load, save, solve
from busplanner.model.globe import metres_between
from busplanner.pupils.boarding import NewStops
from busplanner.pupils.cover import few_stops
from busplanner.reports.tables import children_table
from busplanner.travel.walking import Reach
from tests.cases import STOPS, degrees
from tests.files import ROSTER, village, village_stops


def stops_of(project):
    return [pupil.stop for pupil in project.pupils]


def test_walks_follow_foot_paths_but_not_private_ones(town):
    stops, homes = [(1000, 0), (2000, 0)], [(1100, -310), (1950, -310)]
    rules = Walking(limit=600, beyond="leave")
    on_foot = assign(town(stops, homes), rules)
    assert stops_of(on_foot) == ["S1", None]
    assert on_foot.pupils[0].walk == pytest.approx(410, abs=6)
    assert stops_of(assign(town(stops, homes, with_map=False), rules)) == ["S1", "S2"]


def test_the_nearest_stop_or_few(town):
    project = town([(100, 0), (500, 0), (900, 0)], [(120, 10), (480, 10), (880, 10)])
    assert stops_of(project) == ["S1", "S2", "S3"]
    few = assign(project, Walking(limit=450, method="few"))
    assert [(stop.id, stop.children) for stop in few.stops] == [("S2", 3)]
    assert {stop.id for stop in few.spare} == {"S1", "S3"}
    assert stops_of(assign(few, Walking())) == ["S1", "S2", "S3"]


def test_with_no_stop_near(town):
    project = town([(100, 0)], [(1500, -320), (1700, -320), (1700, -320), (9000, 9000)])
    proposed = assign(project, Walking(limit=200))
    assert stops_of(proposed) == [*[proposed.stops[0].id] * 3, None]
    assert (proposed.stops[0].name, proposed.stops[0].origin) == ("Feldstrasse 8", "proposed")
    assert proposed.stops[0].position.y == pytest.approx(degrees(0, -300)[1], abs=1e-6)
    assert "Invented 3: no stop, and no road on which a bus can stop, within a walk" in " ".join(
        solve(proposed, iterations=9).notes
    )
    assert stops_of(assign(project, Walking(limit=200, beyond="door"))) == ["H1", "H2", "H2", "H3"]
    assert stops_of(assign(project, Walking(limit=200, beyond="leave"))) == [None] * 4


@pytest.mark.parametrize("seed", range(12))
def test_everyone_is_counted_once_and_nobody_walks_too_far(town, seed):
    chance = random.Random(seed)

    def spots(count):
        return [(chance.uniform(0, 2000), chance.choice([8, -308])) for _ in range(count)]

    limit, method = chance.choice([60, 250, 900]), chance.choice(["nearest", "few"])
    project = town(spots(chance.randint(0, 6)), spots(40), with_map=seed % 2)
    project = assign(project, Walking(limit=limit, method=method))
    at = {stop.id: stop for stop in project.stops}
    assert {id_: stops_of(project).count(id_) for id_ in at} == {
        k: s.children for k, s in at.items()
    }
    for pupil in project.pupils:
        straight = metres_between(np.array(pupil.position), np.array(at[pupil.stop].position))
        assert straight - 0.2 <= pupil.walk <= limit


@pytest.mark.parametrize("seed", range(40))
def test_few_stops_serve_all_and_come_within_one_of_the_fewest(seed):
    chance = random.Random(seed)
    options = [set(chance.sample(range(9), chance.randint(1, 4))) for _ in range(14)]
    chosen = set(few_stops([Reach(np.array(sorted(o)), np.ones(len(o))) for o in options], 9))
    covers = (c for size in range(10) for c in itertools.combinations(range(9), size))
    fewest = next(len(c) for c in covers if all(o.intersection(c) for o in options))
    assert all(option & chosen for option in options)
    assert len(chosen) <= fewest + 1


def test_a_roster_s_own_stops_limits_and_doors_come_first(write):
    rows = """Nom;Prénom;Arrêt;Latitude;Longitude;Marche (m);Porte à porte
Invented;Ada;muhle;;;;
Invented;Ben;007;;;;
Invented;Cy;Nowhere;;;;
Invented;Di;;47,1101;9,51;;oui
Invented;Ed;;47,111;9,51;50;
Invented;Flo;;47,111;9,51;;
"""
    project = load(write("stops.csv", STOPS), pupils=write("roster.csv", rows))
    assert project.pupils[0].name == "Ada Invented"
    assert stops_of(project) == ["A", "007", None, "H1", "N1", "A"]
    assert [stop.id for stop in project.spare] == ["B"]


def test_schools_share_a_stop_by_copies(write):
    rows = """pupil,school,school lat,school lon,stop
Invented Ada,Invented School,47.1,9.5,A
Invented Ben,North,47.2,9.5,A
Invented Cy,NORTH,47.2,9.5,Pond
"""
    project = load(write("stops.csv", STOPS), pupils=write("roster.csv", rows))
    assert [school.id for school in project.schools] == ["school", "North"]
    assert stops_of(project) == ["A", "A/North", "007/North"]
    assert solve(project.with_settings(school="North"), iterations=50).children == 2


def test_children_are_shown_by_name_also_at_a_split_stop(write, tmp_path):
    project = load(
        write("stops.csv", village_stops((1000, 0))),
        pupils=write("roster.csv", ROSTER),
        network=write("village.osm", village()),
    )
    project = assign(project, Walking(limit=2000)).with_settings(fleet=Fleet.parse("2,2"))
    save(project, tmp_path / "a.busplan")
    again = load(tmp_path / "a.busplan")
    assert assign(again, again.walking).pupils == again.pupils == project.pupils
    assert again.network.addresses.parts == project.network.addresses.parts
    table = children_table(solve(again, iterations=50)).only("Child")
    names = sorted(table.columns[0].text(row) for row in table.rows)
    assert names == ["Ada Invented", "Ben Invented", "Cy Madeup", "Di Fiction"]


def test_a_proposed_stop_is_named_by_house_and_town(town):
    def names(*homes):
        project = assign(town([(1900, 0)], homes), Walking(limit=30))
        return sorted(stop.label for stop in project.stops)

    assert names((500, 15)) == ["Mill Road 10"]
    assert names((500, 15), (600, -315)) == ["Feldstrasse 3, Southam", "Mill Road 10, Northam"]


def test_no_two_made_stops_share_a_name():
    school = School(id="S", position=Point(0, 0))
    new = NewStops(Project(schools=(school,), stops=()))
    names = [new.at("proposed", None, Point(x, 0), "Lane").label for x in (100, 400, 100, 900)]
    assert names == ["Lane", "Lane (2)", "Lane", "Lane (3)"]

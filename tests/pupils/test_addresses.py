import random

import numpy as np
import pytest

from busplanner import load
from busplanner.inputs import read_network, settled
from busplanner.model.globe import metres_between
from busplanner.pupils.gazetteer import Gazetteer
from busplanner.review.fixes import readdressed
from tests.cases import degrees
from tests.files import village, village_stops
from tests.retyping import retyped


@pytest.fixture
def find(write):
    return Gazetteer(read_network(write("village.osm", village()))).find


@pytest.mark.parametrize(
    ("address", "spot"),
    [
        ("Mill Road 4, 1000 Northam", (200, 15)),
        ("4 mill rd, NORTHAM, Inventia", (200, 15)),
        ("Flat 2, 4 Mill Raod, Nortahm", (200, 15)),
        ("Mill Road 2, Southam", (1900, -400)),
        ("Mill Road Nr. 2, 1000", (100, 15)),
        ("Feldstr.5", (1000, -315)),
        ("Feld-Straße 5", (1000, -315)),
        ("Feldstarsse 5, X-2000", (1000, -315)),
        ("St. Joergeng. 7 B", (700, -400)),
    ],
)
def test_certain(find, address, spot):
    assert find(address)[:2] == (pytest.approx(degrees(*spot), abs=1e-6), "")


@pytest.mark.parametrize(
    ("address", "doubt"),
    [
        ("Mill Road 2", "might also be"),
        ("Mill Road 4", "more than one town"),
        ("Mill Road 5, Northam", "no such house number"),
        ("Feldstrasse 5a", "no such house number"),
        ("Bridge Street 1", "no such house number"),
        ("Feldstrasse 5, Northam", "does not fit"),
        ("Feldstrasse 5, 3000 Abroad", "not on the map"),
        ("Obere Feldstrasse 5, Southam", "not on the map"),
        ("Waldstrasse 5, Southam", "spelled otherwise"),
    ],
)
def test_doubtful(find, address, doubt):
    match = find(address)
    assert match.position
    assert doubt in match.doubt


@pytest.mark.parametrize("address", ["Harbour Quay 3, Northam", "12", "?", "1 " * 500])
def test_unmatched(find, address):
    assert find(address).position is None


def test_stops_and_schools_may_have_addresses_too(write):
    rows = "id;kind;Strasse;Nr.;Ort;children\ns;school;Mill Road;2;Northam;\nA;stop;Feldstr.;9;;3"
    project = load(write("stops.csv", rows), network=write("village.osm", village()))
    assert project.school().position == pytest.approx(degrees(100, 15), abs=1e-6)
    assert project.stops[0].position == pytest.approx(degrees(1800, -315), abs=1e-6)


def test_retyped_addresses_of_a_real_map(data):
    roads, chance = read_network(data / "osm/liechtenstein.osm.pbf"), random.Random(2026)
    find, houses, near = Gazetteer(roads).find, roads.addresses, 0
    for k in chance.sample(range(len(houses.parts)), 300):
        position, doubt, _ = find(retyped(houses.parts[k], chance))
        is_near = bool(position) and metres_between(np.array(position), houses.points[k]) <= 50
        assert is_near or doubt
        near += is_near
    assert near >= 285


def test_a_slip_is_noted_and_kept_off_the_door_stop(write):
    project = load(
        write("stops.csv", village_stops((300, 0))),
        pupils=write("pupils.csv", "pupil,address,door\nInvented,Feldstarsse 5,yes"),
        network=write("village.osm", village()),
    )
    assert [stop.label for stop in project.stops] == ["Feldstrasse 5, Southam"]
    assert "are read as Feldstrasse." in project.notes[-1]


def test_the_note_on_slips_follows_corrections(write):
    roster = "pupil,address\nAda Invented,Feldstarsse 5\nBo Invented,Feldstrasse 3"
    project = load(
        write("s.csv", village_stops((300, 0))),
        network=write("v.osm", village()),
        pupils=write("pupils.csv", roster),
    )

    def noted(row, address):
        nonlocal project
        project = settled(readdressed(project, project.pupils[row], address))
        return [note.split(" read as ")[1] for note in project.notes if "slip" in note]

    assert noted(1, "Mill Raod 8, Northam") == ["Feldstrasse, Mill Road."]
    assert noted(0, "Feldstrasse 5") == ["Mill Road."]
    assert noted(1, "Feldstrasse 3") == []

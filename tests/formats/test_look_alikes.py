"""Headings and rows that look like what is sought, and are not. All pupils are invented."""

import io
import json

import openpyxl
import pytest

from busplanner import load
from busplanner.formats.plan_file import read_routes
from busplanner.inputs import read_network
from busplanner.model.units import TICKS


@pytest.fixture
def read(write):
    return lambda text: load(write("list.csv", text.replace(" / ", "\n")))


@pytest.mark.parametrize(
    ("text", "seats"),
    [
        ("Type,Qty,Seats / Coach,2,53 / Mini,1,16 / Total,3,122", [53, 53, 16]),
        ("Bus,Seats / A,53 / B,16 / Total seats,69", [53, 16]),
        ("Bus,Seats / A,53 / B,16 / ,69", [53, 16]),
        ("Bus,Seats / A,53 / B,16 / Summer,30", [53, 16, 30]),
        ("Immatriculation;Places debout;Places assises / AB-1;20;55", [55]),
        ("Vehicle,Fuel Capacity,Seating capacity / A,100,71", [71]),
        ("Type;Nombre;Places / Car;2;55 / Minibus;1;22", [55, 55, 22]),
    ],
)
def test_buses(read, text, seats):
    assert [bus.seats for bus in read(text).settings.fleet.buses] == seats


@pytest.mark.parametrize(
    ("text", "name", "address"),
    [
        ("Student Name,Lat,Lon,Children in family / Ann,47.1,9.5,2", "Ann", ""),
        ("Schüler;Klasse;Lat;Lon / 101;3;47.1;9.5", "", ""),
        ("Name,Grade,Mailing Address,Residence Address / Ann,1,Box 3,Oak Rd 8", "Ann", "Oak Rd 8"),
        ("Name,Grade,Email Address,Lat,Lon / Ann,1,a@b.invalid,47.1,9.5", "Ann", ""),
        ("LastFirst,Guardian Name,Address Line 1,Address 2 / Li,Bo,Rd 8,Au", "Li", "Rd 8, Au"),
        ("Familienname;Rufname;Straße;HNr;Hausnummernzusatz / Lee;Ann;Au;9;a", "Ann Lee", "Au 9a"),
        ("Name,Class,House,Address / Ann,1,Red,5 High St", "Ann", "5 High St"),
    ],
)  # fmt: skip
def test_pupils(read, text, name, address):
    assert [(pupil.name, pupil.address) for pupil in read(text).pupils] == [(name, address)]


@pytest.mark.parametrize(
    "text",
    [
        "Stop,Latitude (S),Longitude (W),Load / A,9.6,35.7123,3",
        "Stop,Lat,N/S,Lon,E/W,Pax / A,9.6,S,35.7123,W,3",
        "Name,X,Y,Anzahl SuS / A,-35.7123,-9.6,3",
        'Stop Name,Students,Location 1 / A,3,"12 Main St\nTown, NY 10001\n(-9.6, -35.7123)"',
        json.dumps([{"nom": "A", "eleves": 3, "geo_point_2d": {"lon": -35.7123, "lat": -9.6}}]),
        json.dumps({"spatialReference": {"wkid": 4326}, "features": [
            {"attributes": {"NAME": "A", "NUM_STUDEN": 3},
             "geometry": {"x": -35.7123, "y": -9.6}}]}),
        json.dumps({"elements": [{"type": "node", "id": 1, "lon": -35.7123, "lat": -9.6,
            "tags": {"name": "A", "children": "3", "bus": "yes", "capacity": "9"}}]}),
        json.dumps({"type": "Feature", "properties": {"name": "A", "children": 3},
            "geometry": {"type": "MultiPoint", "coordinates": [[-35.7123, -9.6], [0, 0]]}}),
    ],
)  # fmt: skip
def test_stops(read, text):
    assert [(s.name, s.position, s.children) for s in read(text).stops] == [
        ("A", (-35.7123, -9.6), 3)
    ]


def test_counts_that_are_passed_over_are_named(read):
    two = read("Arrêt;Lat;Lon;Élèves;Élèves lycée / A;47.1;9.5;2;5")
    assert "and not “Élèves lycée”" in two.notes[0]
    school = read(
        "Stop,Stop Type,Lat,Lon,Students / Mill,Stop,47.1,9.5,3 / Post,School,47.2,9.5,12"
    )
    assert "its 12 children need no bus" in school.notes[0]


def test_a_stop_merged_over_its_pupils(write):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in (["Stop", "Pupil"], ['="007"', "Ann"], [None, "Bob"]):
        book.active.append(row)
    book.active["A2"].data_type = "s"
    book.active.merge_cells("A2:A3")
    book.save(out)
    assert [pupil.stop for pupil in load(write("a.xlsx", out.getvalue())).pupils] == ["007"] * 2


@pytest.mark.parametrize(
    "text", ["Tour;Halt;Lfd. Nr.\n1;A;2\n1;B;1", "Route,Stop #,Stop Name\n1,2,A\n1,1,B"]
)
def test_a_plan_s_order(write, text):
    assert [visit.stop for visit in read_routes(write("plan.csv", text)).routes[0].visits] == [
        "B",
        "A",
    ]


@pytest.mark.parametrize(
    "text", ["from,to,time (mm:ss)\nA,B,4:30\nB,A,1:00", "To \\ From (min),A,B\nA,0,1\nB,4.5,0"]
)
def test_times(write, text):
    assert (read_network(write("times.csv", text)).ticks / TICKS).tolist() == [[0, 270], [60, 0]]

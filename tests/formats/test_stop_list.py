import contextlib
import random
from dataclasses import replace

import pytest

from busplanner import InputError, Point, load
from tests.cases import STOPS

SEMICOLONS = """ID ; Name;KIND;Lat;Lon;Children
school;Invented School;School;47,1;9,5;
A ; Mühle;stop;47,11;9,51;3,0
B;Oak Lane, east;STOP;47,12;9,505;2
007;Pond;stop;47,09;9,52;4
"""


def test_a_clean_list(write):
    project = load(write("stops.csv", STOPS))
    assert project.school().position == Point(9.5, 47.1)
    assert [(s.id, s.name, s.children) for s in project.stops] == [
        ("A", "Mühle", 3),
        ("B", "Oak Lane, east", 2),
        ("007", "Pond", 4),
    ]


@pytest.mark.parametrize(
    "content",
    [
        STOPS.encode("utf-8-sig"),
        STOPS.encode("utf-16"),
        STOPS.encode("utf-16-be"),
        STOPS.encode("cp1252"),
        STOPS.replace("\n", "\r\n"),
        STOPS.replace("\n", "\r"),
        STOPS.replace("\n", ",,\n\n"),
        "Stops, autumn term\n\n" + STOPS + ",,,,,\n",
        SEMICOLONS,
        "sep=;\n" + SEMICOLONS,
        SEMICOLONS.replace(";", "\t"),
    ],
)
def test_the_forms_in_which_people_save_it(write, content):
    assert replace(load(write("a.csv", content)), notes=()) == load(write("b.csv", STOPS))


def test_a_guessed_encoding_is_said_and_can_be_named(write):
    path = write("stops.csv", STOPS.replace("Mühle", "Łódź").encode("cp1250"))
    assert "not UTF-8" in load(path).notes[0]
    assert load(path, encoding="cp1250").stops[0].name == "Łódź"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",children", "", r"row 2: it has more cells than the header"),
        (",lon", ",east", r"row 1: .*no column “lon”"),
        ("007,", "A,", r"row 5: the id “A” is a duplicate of row 3"),
        ("9.51,3", "9.51,-3", r"row 3: .* at A is “-3”. Write a whole number"),
        ("9.51,3", "9.51,2.5", r"row 3: .*whole number"),
        ("9.51,3", "9.51,", r"row 3: .*empty"),
        ("9.51,3", "9.51,1.200", r"row 3: .*two ways"),
        ("47.11", "north", r"row 3: “lat” of A is “north”"),
        ("47.11", "nan", r"row 3: “lat” of A"),
        ("47.11", "147.11", r"row 3: .*swapped"),
        ("Pond,stop", "Pond,harbour", r"row 5: the kind of 007"),
        ('"Oak Lane, east"', "Oak Lane, east", r"row 4: it has more cells"),
        ('"Oak Lane, east"', '"Oak Lane, east', r"row 4: "),
        ("A,Mühle", ",Mühle", r"row 3: the id is empty"),
    ],
)
def test_a_fault_names_file_row_and_remedy(write, old, new, message):
    with pytest.raises(InputError, match=rf"stops\.csv, {message}"):
        load(write("stops.csv", STOPS.replace(old, new)))


def test_a_stray_byte_does_not_garble_the_other_names(write):
    with pytest.raises(InputError, match="line 5: a character is damaged"):
        load(write("stops.csv", STOPS.encode().replace(b"Pond", b"P\xf6nd")))


def test_all_faulty_rows_are_listed_at_once(write):
    with pytest.raises(InputError, match=r"row 3: .*\n.*row 5: "):
        load(write("stops.csv", STOPS.replace(",3\n", ",x\n").replace(",4\n", ",y\n")))


def test_optional_columns(write):
    rows = """id,kind,x,y,children,school,bell,deadline,max_regret
N,school,0,0,,,8:20,,
S,school,9,9,,,,,
A,stop,3,4,2,N,,20min,90
"""
    project = load(write("stops.csv", rows))
    assert not project.timed
    assert project.school("N").morning.time == 8 * 3600 + 20 * 60
    assert (project.stops[0].deadline, project.stops[0].max_regret) == (1200, 90)
    assert project.stops_of(project.school("S")) == ()
    with pytest.raises(InputError, match="do not name one of the schools: A"):
        load(write("stops.csv", rows.replace(",N,", ",,")))


def test_damage_gives_an_error_or_stops_and_never_a_crash(write):
    chance, read = random.Random(1), 0
    for _ in range(300):
        content = bytearray(STOPS.encode())
        for _ in range(chance.randint(1, 4)):
            content[chance.randrange(len(content))] = chance.choice(b'\0\n",;-e9\xff')
        with contextlib.suppress(InputError):
            read += bool(load(write("stops.csv", bytes(content))).places)
    assert 0 < read < 300

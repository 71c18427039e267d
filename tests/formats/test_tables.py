"""Whatever form a table is saved in, it reads like the clean one, or the message says why not."""

import datetime
import io
from dataclasses import replace

import openpyxl
import pytest

from busplanner import InputError, load
from busplanner.formats.choices import Choices
from busplanner.formats.plan_file import read_routes
from busplanner.formats.tables.cells import parse_time_of_day
from busplanner.formats.tables.coordinates import angle_in, pair_in
from busplanner.inputs import project_of, read_list
from tests.cases import STOPS
from tests.files import HEADER, ROWS, xlsx, zipped


@pytest.fixture
def same(write):
    def same(project):
        return replace(project, notes=()) == load(write("clean.csv", STOPS))

    return same


def csv_of(header, rows, separator=";"):
    return "\n".join(separator.join(map(str, row)) for row in [header, *rows])


@pytest.mark.parametrize(
    ("header", "school", "stop"),
    [
        ("Stop ID;Stop Name;Type;Latitude;Longitude;Number of pupils", "School", "Bus stop"),
        ("Identifiant;Nom de l'arrêt;Type;Latitude;Longitude;Nombre d'élèves", "École", "Arrêt"),
        ("Nr.;Haltestellenname;Art;Breitengrad;Längengrad;Schülerzahl", "Schule", "Haltestelle"),
        ("Kennung;Bezeichnung;Typ;Breite (°);Länge (°);Anzahl Kinder", "Schule", "Haltestelle"),
        ("Código;Nombre;Tipo;Latitud;Longitud;Nº de alumnos", "Colegio", "Parada"),
        ("Código;Nome da paragem;Tipo;Latitude;Longitude;Crianças", "Escola", "Paragem"),
        ("STOP_ID;stopName;KIND;POINT_LAT;lng_wgs84;students", "SCHOOL", "stop"),
    ],
)
def test_headings_in_five_languages(write, same, header, school, stop):
    rows = [[*row[:2], school if row[2] == "school" else stop, *row[3:]] for row in ROWS]
    assert same(load(write("a.csv", csv_of(header.split(";"), rows).encode("cp1252"))))


def minutes(value, letter):
    return f"{int(value)}°{value % 1 * 60:.4f}'{letter}"


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        (["lon", "lat"], lambda lat, lon: [lon, lat]),
        (["GPS"], lambda lat, lon: [f"{lat}, {lon}"]),
        (["Koordinaten"], lambda lat, lon: [f"{lat} {lon}".replace(".", ",")]),
        (["lon, lat"], lambda lat, lon: [f"({lon},{lat})"]),
        (["WKT"], lambda lat, lon: [f"POINT ({lon} {lat})"]),
        (["lat", "lon"], lambda lat, lon: [minutes(lat, "N"), minutes(lon, " E")]),
        (["lat", "lon"], lambda lat, lon: [minutes(lon, "E"), minutes(lat, "N")]),
        (["Position"], lambda lat, lon: [f"{minutes(lon, 'E')} {minutes(lat, 'N')}"]),
        (["Whereabouts"], lambda lat, lon: [f"{lat:.5f},{lon:.5f}"]),
    ],
)
def test_the_forms_of_coordinates(write, headings, cells):
    rows = [[*row[:3], *cells(row[3], row[4]), row[5]] for row in ROWS]
    project = load(write("a.csv", csv_of([*HEADER[:3], *headings, "children"], rows)))
    found = [value for place in project.places for value in place.position]
    assert found == pytest.approx([value for row in ROWS for value in (row[4], row[3])], abs=1e-6)


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("47°30'", 47.5),
        ("S 9° 30′ 36″", -9.51),  # noqa: RUF001
        ("9º30'36''W", -9.51),
        ("-0 30.6", -0.51),
        ("47,5° N", 47.5),
        ("47:30:36", 47.51),
        ("47°75'", None),
        ("47.5°30'", None),
        ("47.155.123", None),
    ],
)
def test_an_angle(text, degrees):
    angle = angle_in(text)
    assert (angle and angle.degrees) == (degrees and pytest.approx(degrees))


def test_what_can_be_read_two_ways_is_refused():
    assert pair_in("47,1,9") is None
    assert pair_in("47,15") is None
    assert pair_in("47,1,9,5")[:2] == (47.1, 9.5)
    with pytest.raises(InputError, match="west in French but east in German"):
        angle_in("9°30'O")


@pytest.mark.parametrize(
    "text",
    ["8:15", "8.15 am", "08:15:00", "8h15", "8 h 15", "8.15 Uhr", "0815", "8:15 a. m.", "0.34375",
     "0,34375", "1899-12-30 08:15:00"],
)  # fmt: skip
def test_a_time_of_day(text):
    assert parse_time_of_day(text) == 8 * 3600 + 15 * 60


@pytest.mark.parametrize("text", ["8.3", "25:00", "8", "soon"])
def test_no_time_of_day(text):
    with pytest.raises(InputError, match="not a time of day"):
        parse_time_of_day(text)


def test_a_workbook_with_a_read_me_titles_gaps_and_a_total(write, same):
    rows = [["Stops of the school"], [], [None, *HEADER], *([None, *row] for row in ROWS)]
    rows += [[], [None, "Total", None, None, None, None, 9]]
    project = load(write("a.xlsx", xlsx(About=[["Name", "Invented"], ["School", "x"]], Stops=rows)))
    assert same(project)
    assert "“Stops” is read, but not “About”" in project.notes[0]
    assert "row 9 (“Total”)" in project.notes[1]


def test_a_workbook_s_ids_and_times_are_as_it_shows_them(write):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active.append([*HEADER, "bell"])
    book.active.append([1.0, "", "school", 47.1, 9.5, None, datetime.time(8, 15)])
    book.active.append([7, "=1+1", "stop", 47.1, 9.6, 2.0])
    book.active["A3"].number_format, book.active["B3"].data_type = "000", "s"
    book.save(out)
    project = load(write("a.xlsx", out.getvalue()))
    assert [(place.id, place.name) for place in project.places] == [("1", ""), ("007", "=1+1")]
    assert project.school().morning.time == 8 * 3600 + 15 * 60


def test_sheets_with_one_header_are_joined_unless_they_are_versions(write, same):
    assert same(load(write("a.xlsx", xlsx(N=[HEADER, *ROWS[:2]], S=[HEADER, *ROWS[2:]]))))
    path = write("b.xlsx", xlsx(Old=[HEADER, *ROWS[:3]], New=[HEADER, *ROWS]))
    with pytest.raises(InputError, match="“Old” and “New” list much the same stops"):
        load(path)
    assert same(load(path, sheet="new"))
    with pytest.raises(InputError, match=r"no sheet “Next”\. It has “Old”, “New”"):
        load(path, sheet="Next")


def test_a_table_without_a_header_needs_its_columns_chosen(write, same):
    path = write("a.csv", csv_of(ROWS[0], ROWS[1:]))
    with pytest.raises(InputError, match=r"with no header.*“lat”"):
        load(path)
    assert same(load(path, columns={role: str(k) for k, role in enumerate(HEADER, 1)}))


def test_two_columns_for_one_role_are_not_guessed_between(write):
    path = write("a.csv", "name,lat,lon,Latitude\nA,47.1,9.5,47.2\n")
    with pytest.raises(InputError, match="two columns for “lat”: “lat” and “Latitude”"):
        load(path)
    assert load(path, columns={"lat": "latitude"}).stops[0].position.y == 47.2


def test_x_and_y_are_degrees_a_plane_or_a_named_system(write):
    exported = load(write("a.csv", "X,Y,Name\n9.51234,47.11234,A\n9.52234,47.12234,B\n"))
    assert exported.geographic
    assert "read as longitude and latitude" in exported.notes[0]
    assert not load(write("b.csv", "X,Y,Name\n0.51234,0.11234,A\n0.92234,0.72234,B\n")).geographic
    swiss = write("c.csv", "Name;Rechtswert;Hochwert\nBern;2'600'000;1'200'000\n")
    assert "coordinate system" in load(swiss).notes[0]
    assert load(swiss, crs="2056").stops[0].position == pytest.approx((7.43863, 46.95108), abs=1e-4)
    with pytest.raises(InputError, match="no known coordinate system"):
        load(swiss, crs="Swiss")


def test_bad_rows_are_left_out_only_on_request_and_then_listed(write):
    path = write("a.csv", STOPS.replace("47.11", "north"))
    with pytest.raises(InputError, match="--skip-bad-rows"):
        read_list(path)
    project = project_of(read_list(path, Choices(skip_bad_rows=True)))
    assert [stop.id for stop in project.stops] == ["B", "007"]
    assert "1 row left out. row 3: “lat” of A is “north”" in project.notes[0]


def test_a_list_without_counts_has_its_ids_mended_aloud(write):
    rows = "id,name,lat,lon\n1,A,47.1,9.5\n1,B,47.2,9.5\n,C,47.3,9.5\n1,A,47.1,9.5\n"
    project = load(write("a.csv", rows), school="C")
    assert [place.id for place in project.places] == ["row-4", "1", "1-3"]
    assert [stop.children for stop in project.stops] == [1, 1]
    assert all(
        word in " ".join(project.notes) for word in ("1-3", "only once", "each stop has one")
    )


@pytest.mark.parametrize(
    "content",
    [
        "bus,seats\nRed,47\nBlue,22\n",
        "Fahrzeuge 2026\nFahrzeug;Sitzplätze\nRed;47\nBlue;22\n",
        xlsx(Buses=[["Matrícula", "Plazas"], [], ["Red", 47], ["Blue", 22.0]]),
    ],
)
def test_a_fleet(write, content):
    fleet = load(write("buses", content)).settings.fleet
    assert [(bus.name, bus.seats) for bus in fleet.buses] == [("Red", 47), ("Blue", 22)]


def test_a_fleet_by_size(write):
    fleet = load(write("a.csv", "seats,count\n70,2\n16,1\n")).settings.fleet
    assert fleet.seat_list() == "70, 70, 16"


@pytest.mark.parametrize(
    "content",
    [
        "route,stop\n1,B\n1,007\n2,A\n",
        "Ligne;Ordre;Arrêt\n1;2;007\n1;1;B\n2;1;A\n".encode("utf-16"),
        xlsx(**{"1": [["Stop"], ["B"], ["007"]], "2": [["Stop"], ["A"]]}),
        zipped({"plan.csv": "route,stop\n1,B\n1,007\n2,A\n"}),
    ],
)
def test_a_plan(write, content):
    routes = read_routes(write("plan", content)).routes
    assert [(r.bus, [v.stop for v in r.visits]) for r in routes] == [
        ("1", ["B", "007"]),
        ("2", ["A"]),
    ]


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Fîmé Noël, Peña São João", "cp1252"),
        ("Dvořákova náměstí", "cp1250"),
        ("Łódź Żabieniec", "cp1250"),
        ("Улица Мира", "cp1251"),
        ("Πλατεία Συντάγματος", "cp1253"),
        ("Çiğdem Sokağı", "cp1254"),  # noqa: RUF001
    ],
)
def test_a_windows_code_page_is_told_from_one_name(write, name, page):
    content = STOPS.replace("Mühle", f'"{name}"').encode(page)
    assert load(write("a.csv", content)).stops[0].name == name


def test_odd_spaces_and_line_breaks_in_a_cell_are_plain_spaces(write, same):
    content = STOPS.replace("Invented School", "Invented\xa0School").replace(", east", ",\n east")
    assert same(load(write("a.csv", content)))


def test_a_total_is_no_bus_and_a_grouped_walk_is_not_passed_over(write):
    assert len(load(write("a.csv", "bus,seats\nRed,9\nBlue,9\nTotal,18")).settings.fleet.buses) == 2
    roster = "pupil;lat;lon;walk (m)\nInvented Ada;47,1;9,5;{}\n"
    assert load(write("b.csv", roster.format("1 200"))).pupils[0].walk_limit == 1200
    with pytest.raises(InputError, match="two ways"):
        load(write("c.csv", roster.format("1.200")))

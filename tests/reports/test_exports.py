"""What leaves the program: paper, spreadsheets, routes for other programs, and the web map."""

import csv
import json
import re
import shutil
from xml.etree import ElementTree

import openpyxl
import pytest
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from busplanner import load
from busplanner.reports.listings import TABLES
from busplanner_ui.cli.main import main
from tests.cases import degrees, osm_xml

OF_ONE_SCHOOL = [name for name in TABLES if name not in ("schools", "vehicles")]

ODD = ["=1+1", "<b>Ana</b>", "{{7*7}} `${x}` </script>"]
ROSTER = f"""name,family,stop,wheelchair
{ODD[0]},F1,007,
{ODD[1]},F2,007,
{ODD[2]},F3,B,yes
Bo Invented,F2,B,
"""


def at(east, north):
    return "{1:.6f},{0:.6f}".format(*degrees(east, north))


@pytest.fixture
def export(write, tmp_path, monkeypatch, qapp):
    """Exports a plan on two streets: east along Mill Road, then north along Hill Lane to school."""
    monkeypatch.chdir(tmp_path)
    nodes = {1: (0, 0), 2: (1000, 0), 3: (1000, 1000), 4: (2000, 0)}
    write(
        "map.osm",
        osm_xml(nodes, [([1, 2, 4], {"name": "Mill Road"}), ([2, 3], {"name": "Hill Lane"})]),
    )
    rows = [f"school,Invented School,school,{at(1000, 1000)}", f"007,=Pond,stop,{at(200, 0)}"]
    write(
        "stops.csv",
        "\n".join(["id,name,kind,lat,lon", *rows, f"B,<i>Oak</i>,stop,{at(1000, 500)}"]),
    )
    write("pupils.csv", ROSTER)
    write("fleet.csv", "bus,seats,wheelchair places,driver\nRed,9,1,Invented Driver\n")
    start = (
        "solve stops.csv --pupils pupils.csv --network map.osm --fleet fleet.csv --iterations 50"
    )
    assert main(f"{start} --depot {at(0, 0)} --save a.busplan".split()) == 0
    assert main(["adjust", "a.busplan", "--move", "B=Red@1", "--save", "a.busplan"]) == 0

    def export(name, *options):
        command = ["adjust", "a.busplan", "--plan", "Plan 1", "--export", name, *options]
        assert main(command) == 0
        return tmp_path / name

    return export


def pages(path):
    texts = (page.extract_text().replace("\u200e", "") for page in PdfReader(path).pages)
    return [" ".join(text.split()) for text in texts]


def test_every_page_has_the_plan_the_date_and_its_number(export):
    texts = pages(export("a.pdf", "--sheets", "all"))
    for number, text in enumerate(texts, 1):
        assert re.search(rf"Plan 1 · \d{{4}}-\d\d-\d\d.* page {number} of {len(texts)}", text)


def test_the_driver_is_told_the_children_and_the_way_from_the_depot_and_back(export):
    sheet, way = pages(export("a.pdf", "--sheets", "drivers", "--clock", "12"))
    assert all(
        text in sheet for text in (*ODD, "007", "Invented Driver", "1 wheelchair", "8:00 am")
    )
    assert re.findall(r"(?:Head|Go|Turn) [^.]* k?m\.", way) == [
        "Head east on Mill Road, 200 m.",
        "Go on along Mill Road, 800 m.",
        "Turn left into Hill Lane, 500 m.",
        "Go on along Hill Lane, 500 m.",
        "Turn round, onto Hill Lane, 1 km.",
        "Turn right into Mill Road, 1 km.",
    ]


def test_a_card_shows_one_family_and_a_stop_timetable_nobody(export):
    names = [*ODD, "Bo Invented"]
    cards = [
        {name for name in names if name in card}
        for card in pages(export("a.pdf", "--sheets", "cards"))
    ]
    assert sorted(cards, key=sorted) == [{ODD[1], "Bo Invented"}, {ODD[0]}, {ODD[2]}]
    (notice,) = pages(export("a.pdf", "--sheets", "stops"))
    assert "=Pond" in notice
    assert not any(name in notice for name in names)


def test_names_stay_text_in_the_workbook(export):
    book = openpyxl.load_workbook(export("a.xlsx"))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert len(book.sheetnames) == len(OF_ONE_SCHOOL)
    assert {*ODD, "007", "=Pond"} <= {cell.value for cell in cells if cell.data_type == "s"}
    assert not [cell for cell in cells if cell.data_type == "f"]


@pytest.mark.parametrize("table", OF_ONE_SCHOOL)
def test_each_table_as_csv_holds_no_formula(export, table):
    text = export("a.csv", "--table", table).read_text(encoding="utf-8-sig")
    heading, *rows = csv.reader(text.splitlines())
    assert rows
    assert all(len(row) == len(heading) for row in rows)
    assert not [cell for row in rows for cell in row if cell.startswith("=")]


def test_geojson_and_gpx_hold_the_driven_line_and_the_stops_but_no_child(export):
    geojson, gpx = export("a.geojson").read_text(), export("a.gpx").read_text()
    shapes = [feature["geometry"] for feature in json.loads(geojson)["features"]]
    (line,) = [shape["coordinates"] for shape in shapes if shape["type"] == "LineString"]
    assert pytest.approx(list(degrees(1000, 0)), abs=1e-5) in line
    tree = ElementTree.fromstring(gpx)
    assert len(tree.findall(".//{*}trkpt")) == len(line)
    assert "<i>Oak</i>" in [name.text for name in tree.findall(".//{*}name")]
    assert "Bo Invented" not in geojson + gpx
    assert {stop.name for stop in load(export("a.gpx")).stops} >= {"=Pond", "<i>Oak</i>"}


@pytest.mark.parametrize("names", [False, True])
def test_the_web_map_works_with_no_network_and_asks_for_none(export, names):
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not installed")
    path, asked, faults = export("a.html", *["--names"] * names), [], []
    with sync_playwright() as driver:
        browser = driver.chromium.launch(
            executable_path=chromium, args=["--host-resolver-rules=MAP * ~NOTFOUND"]
        )
        page = browser.new_context(offline=True).new_page()
        page.on("request", lambda request: asked.append(request.url))
        page.on("pageerror", faults.append)
        page.on("console", lambda message: faults.append(message.text))
        page.goto(path.as_uri())
        assert (page.locator(".road").count(), page.locator(".route").count()) == (1, 1)
        popups = ""
        for stop in page.locator(".stop").all():
            stop.dispatch_event("click")
            popups += page.locator(".leaflet-popup-content").last.inner_text()
        page.get_by_label("Bus Red").uncheck()
        assert page.locator(".route").count() == 0
        browser.close()
    assert all(text in popups for text in ("<i>Oak</i>", "=Pond", "Bus Red at 07:5"))
    assert [name in popups for name in ODD] == [names] * 3
    assert ("Bo Invented" in path.read_text()) == names
    assert (asked, faults) == ([path.as_uri()], [])

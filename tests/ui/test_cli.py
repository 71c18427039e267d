import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from pypdf import PdfReader

from busplanner_ui import qt_start
from busplanner_ui.cli.main import main
from tests.cases import STOPS
from tests.files import ROSTER, village, xlsx

QUICK = "--iterations 2000"


@pytest.fixture
def run(capsys, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("stops.csv", STOPS)
    write("two.csv", "id,kind,children\nschool,school,0\nA,stop,2\nB,stop,1\n")
    write("times.csv", "seconds,school,A,B\nschool,0,500,200\nA,300,0,60\nB,320,400,0\n")

    def run(line):
        status = main(line.split())
        return status, *capsys.readouterr()

    return run


def installed(*arguments, **environment):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    variables = {k: v for k, v in os.environ.items() if k not in hidden} | environment
    command = shutil.which("busplanner", path=os.path.dirname(sys.executable))  # noqa: PTH120
    return subprocess.run(
        [command, *map(str, arguments)], env=variables, capture_output=True, text=True
    )


def text_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def test_the_result_json(run):
    status, out, _ = run(
        f"solve two.csv --network times.csv --fleet 5 --dwell 0s --dwell-per-child 0s {QUICK} "
        "--bell 08:15 --margin 5min --algorithm search --json -"
    )
    result = json.loads(out)
    assert status == 0
    expected = {"problem": "sbp-r", "algorithm": "search", "unit": "seconds", "objective": 80}
    expected |= {"bound": None, "optimal": False, "guarantee": None}
    assert result.items() >= (expected | {"unserved": [], "violations": [], "steps": []}).items()
    (route,) = result["routes"]
    assert route.items() >= {"school": "school", "bus": "1", "seats": 5, "length": 380}.items()
    first = {"id": "A", "children": 2, "ride": 380, "direct": 300, "regret": 80, "time": "08:03:40"}
    assert route["stops"][0].items() >= first.items()


@pytest.mark.parametrize(
    ("options", "problem"), [("--buses 2", "sbp-r"), ("--capacity 5", "sbp"), ("", "sbp")]
)
def test_the_problem_follows_from_the_fleet(run, options, problem):
    _, out, err = run(f"solve stops.csv {options} {QUICK} --json -")
    assert json.loads(out)["problem"] == problem
    assert "estimates" in err


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("solve missing.csv", 2, "missing.csv does not exist"),
        ("solve example:nowhere", 2, "lakeside"),
        ("solve stops.csv --max-regret 28", 2, "--max-regret: “28” needs a unit"),
        ("solve stops.csv --fleet 5 --buses 2", 2, "not both"),
        ("solve stops.csv --buses 0", 2, "number of buses"),
        ("solve stops.csv --bell 25:00", 2, "--bell"),
        ("solve stops.csv --time-limit nan", 2, "time limit"),
        ("solve stops.csv --export plan.doc", 2, "cannot be exported"),
        ("solve stops.csv --export no/plan.pdf", 2, "folder does not exist"),
        ("solve stops.csv --json stops.csv", 2, "overwritten"),
        ("solve stops.csv --network times.csv", 2, "no row for Pond (007)"),
        ("solve stops.csv --colour red", 2, "unrecognized"),
        ("solve two.csv", 2, "no coordinates"),
        ("slove", 2, "neither a file nor a command"),
        ("solve stops.csv --fleet 4,4", 3, "1 seat short"),
    ],
)
def test_failures_have_a_status_and_a_message(run, line, status, message):
    got, out, err = run(line)
    assert (got, out) == (status, "")
    assert message in err


def test_a_saved_project_solves_again_with_its_own_settings(run):
    _, first, _ = run(f"solve stops.csv --fleet 5,5 --bell 9:00 {QUICK} --save a.busplan --json -")
    _, again, _ = run(f"solve a.busplan {QUICK} --json -")
    assert json.loads(again)["routes"] == json.loads(first)["routes"]


def test_check(run, write):
    problem = "two.csv --network times.csv --buses 1"
    run(f"solve {problem} {QUICK} --json plan.json")
    assert run(f"check {problem} --plan plan.json")[0] == 0
    write("plan.csv", "route,stop\nNorth,B\nNorth,A\n")
    status, out, _ = run(f"check {problem} --plan plan.csv --max-regret 2min --json -")
    assert status == 1
    assert [(v["kind"], v["bus"], v["stop"]) for v in json.loads(out)["violations"]] == [
        ("regret", "North", "B")
    ]


def test_inspect_needs_no_school(run, write):
    write("bare.csv", "id,name,kind,lat,lon,children\n007,Pond,stop,47.1,9.5,2\n")
    status, out, _ = run("inspect bare.csv --json -")
    stop = {"id": "007", "name": "Pond", "kind": "stop", "lat": 47.1, "lon": 9.5, "children": 2}
    assert (status, json.loads(out)["stops"]) == (0, [stop])


def test_the_catalogue(run):
    assert re.search(r"^search$", run("algorithms")[1], re.MULTILINE)


@pytest.mark.parametrize(("paper", "size"), [("a4", (595, 842)), ("letter", (612, 792))])
def test_the_pdf_has_an_overview_and_each_bus_with_times_rounded_down(run, paper, size):
    _, out, _ = run(f"solve example:lakeside {QUICK} --export a.pdf --paper {paper} --json -")
    overview, *sheets = (page for page in text_of("a.pdf") if ", directions" not in page)
    assert tuple(PdfReader("a.pdf").pages[0].mediabox[2:]) == size
    assert "No child rides more than" in overview
    for route, sheet in zip(json.loads(out)["routes"], sheets, strict=True):
        assert f"Bus {route['bus']}" in sheet
        times = [stop["time"][:5] for stop in route["stops"]]
        assert re.findall(r"\d\d:\d\d", sheet) == ["08:15", *times, "08:10"]


def test_a_long_route_runs_on_with_its_header_and_names_stay_text(run, write):
    rows = [f"S{k},<b>Stop</b> {k},stop,47.{100 + k},9.5,1" for k in range(1, 71)]
    write("long.csv", "\n".join([*STOPS.splitlines()[:2], *rows]))
    run(f"solve long.csv --buses 1 {QUICK} --export a.pdf --export a.png")
    _, *sheets = text_of("a.pdf")
    assert len(sheets) > 1
    assert all("Pickup" in sheet for sheet in sheets)
    assert sum(sheet.count("<b>Stop</b>") for sheet in sheets) == 70


def test_the_installed_command_on_a_real_map_without_a_display(data, tmp_path):
    done = installed(
        *("solve", data / "regret/liechtenstein/stops.csv"),
        *("--network", data / "osm/liechtenstein.osm.pbf"),
        *("--fleet", "47,22,45,33,22,23,49,24,49,24,23", "--bell", "08:00", "--time-limit", "1"),
        *("--export", tmp_path / "plan.pdf"),
    )
    assert done.returncode == 0, done.stderr
    pages = text_of(tmp_path / "plan.pdf")
    assert sum("Morning, to" in page for page in pages) == 22
    assert "Turn left into Landstrasse" in " ".join(pages)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_no_display_is_said():
    done = installed()
    assert done.returncode == 2
    assert "no display" in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="the libraries are those of Linux")
def test_a_missing_library_names_its_package(run, monkeypatch):
    monkeypatch.setattr(qt_start, "_loads", lambda name: "cursor" not in name)
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", ":0")
    status, _, err = run("")
    assert status == 2
    assert "apt-get install libxcb-cursor0" in err


def test_the_dialog_s_choices_are_options(run, write):
    write("odd.csv", "Export\nA;9,5;47,1;x\nB;9,51;47,11;2\nC;9,52;?;1\nD;9,5;47,1;0\n")
    choices = "--column name=1 --column lat=2 --column lon=3 --column children=4 --swap-coordinates"
    status, out, _ = run(f"inspect odd.csv {choices} --skip-bad-rows --school D --json -")
    read = json.loads(out)
    assert status == 0
    assert [(s["id"], s["kind"], s["lat"]) for s in read["stops"]] == [
        ("D", "school", 47.1),
        ("B", "stop", 47.11),
    ]
    assert "2 rows left out" in read["warnings"][0]


def test_a_plain_list_must_count_its_children(run, write):
    write("bare.csv", "id,kind,lat,lon\ns,school,-9.6,-35.7\nA,stop,-9.61,-35.7\n")
    status, _, err = run("solve bare.csv")
    assert (status, "no column “children”" in err) == (2, True)
    assert run(f"solve bare.csv --children 2 {QUICK}")[0] == 0
    write("none.csv", "name,lat,lon\nA,-9.61,-35.7\n")
    assert run(f"solve none.csv --school-at -9.6,-35.7 {QUICK}")[0] == 0


def test_a_roster_is_planned_by_name_and_updated(run, write):
    write("village.osm", village())
    write("book.xlsx", xlsx(Fleet=[["Bus", "Seats"], ["Red", 9]]))
    write("roster.csv", ROSTER)
    write("newer.csv", ROSTER.replace("Cy,Madeup", "Eve,Newcomer"))
    files = "village.osm --pupils roster.csv --fleet book.xlsx --save a.busplan"
    _, out, _ = run(f"solve {files} --walk 1km --assign few {QUICK} --json -")
    (route,) = json.loads(out)["routes"]
    assert (route["bus"], len(route["stops"][0]["pupils"])) == ("Red", 4)
    status, _, err = run(f"solve a.busplan --pupils newer.csv {QUICK}")
    assert (status, "Joined: Eve Newcomer" in err, "Left: Cy Madeup" in err) == (0, True, True)


def test_unreachable_stops_are_refused_or_left_out(run, write):
    write("far.csv", STOPS + "Z,Nowhere,stop,0,0,1\n")
    status, _, err = run("solve far.csv")
    assert (status, "Nowhere (Z)" in err) == (2, True)
    status, out, _ = run(f"solve far.csv --leave-out-unreachable {QUICK} --json -")
    assert status == 0
    assert any("left out" in note and "Nowhere" in note for note in json.loads(out)["warnings"])


def test_each_adjustment_is_compared_with_the_state_before_it(run):
    run(f"solve two.csv --network times.csv --buses 3 {QUICK} --save a.busplan")
    run("adjust a.busplan --move B=3 --save a.busplan")
    (change,) = json.loads(run("adjust a.busplan --move B=2 --json -")[1])["changes"]
    assert (change["before"][:5], change["after"][:5]) == ("bus 3", "bus 2")
    assert "places 1 to" in run("adjust a.busplan --move B=2@9")[2]
    assert "both together and apart" in run("solve a.busplan --together A,B --apart B,A")[2]


def test_a_bus_that_was_out_is_back_for_the_next_solve(run):
    run(f"solve two.csv --network times.csv --buses 2 {QUICK} --save a.busplan")
    run("adjust a.busplan --bus-out 2 --save a.busplan")
    assert len(json.loads(run(f"solve a.busplan {QUICK} --json -")[1])["routes"]) == 2


def test_the_overview_names_no_pupil(run, write):
    write("roster.csv", "name,stop\nAda Invented,A\nLost Invented,Nowhere\n")
    run(f"solve stops.csv --pupils roster.csv {QUICK} --sheets overview,exceptions --export a.pdf")
    assert ["Lost Invented" in page for page in text_of("a.pdf")] == [False, True]


def test_a_benchmark_poses_its_own_problem_or_another_and_its_plan_is_checked(run, write):
    write("set.txt", "10 1\n0 0 0\n6 0 0\n3 4 9\n3 9 20\n")
    assert run(f"solve set.txt {QUICK} --json plan.json --export a.pdf")[0] == 0
    status, out, _ = run("check set.txt --plan plan.json --json -")
    result = json.loads(out)
    assert (status, result["problem"], result["objective"], result["unserved"]) == (
        0,
        "op",
        9,
        ["4"],
    )
    assert run("check set.txt --plan plan.json --max-length 9")[0] == 1
    result = json.loads(run(f"solve set.txt --problem op-r --max-ratio 2 {QUICK} --json -")[1])
    assert (result["objective"], result["end"]) == (29, None)

import csv
import json

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt

from busplanner_ui.cli.main import main
from tests.districts import STOPS_CSV

QUICK = ("--capacity", "50", "--max-ride", "30min", "--iterations", "500")


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0):
        assert main([*map(str, arguments), "--json", "-"]) == status
        out, err = capsys.readouterr()
        return json.loads(out) if out else err

    return run


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def test_all_schools_are_solved_checked_and_exported(run, write, tmp_path):
    stops, saved = write("stops.csv", STOPS_CSV), tmp_path / "a.busplan"
    apart = run("solve", stops, *QUICK)
    assert [(r["school"], r["bus"]) for r in apart["routes"]] == [*zip("AABB", "1234", strict=True)]
    files = [
        tmp_path / f"a.{ending}"
        for ending in ("pdf", "csv", "xlsx", "html", "geojson", "gpx", "png")
    ]
    exports = (word for path in files for word in ("--export", path))
    shared = run("solve", stops, *QUICK, "--reuse-buses", "--save", saved, *exports)
    assert (shared["objective"], shared["optimal"], len(shared["routes"])) == (2, True, 4)
    assert [len(vehicle["trips"]) for vehicle in shared["vehicles"]] == [2, 2]
    assert all(
        words in text_of(files[0]) for words in ("Bus 2, duty sheet", "Drive empty to", "=1+1")
    )
    with files[1].open(encoding="utf-8-sig") as file:
        assert {row["School"] for row in csv.DictReader(file)} == {"Ash School", "Beech School"}

    plan = write("plan.json", json.dumps(shared))
    assert run("check", stops, "--plan", plan, *QUICK[:4])["objective"] == 2
    late = run("check", stops, "--plan", plan, "--turnaround", "1h", status=1)
    assert {violation["kind"] for violation in late["violations"]} == {"late"}
    assert run("check", saved, "--plan", files[2])["objective"] == 2
    assert "different schools" in run("solve", stops, "--apart", "a1,b1", status=2)
    assert run("adjust", saved)["routes"] == shared["routes"]
    one = run("adjust", saved, "--school", "Beech School", "--export", files[0])
    assert {route["school"] for route in one["routes"]} == {"B"}
    assert "Ash School" not in text_of(files[0])
    assert "Name it (--school)" in run("adjust", saved, "--bus-out", "1", status=2)


def test_a_hand_edit_at_one_school_shows_in_the_district(run, write, tmp_path):
    saved = tmp_path / "a.busplan"
    run("solve", write("stops.csv", STOPS_CSV), *QUICK, "--reuse-buses", "--save", saved)
    run("adjust", saved, "--school", "A", "--move", "a1=9", "--save", saved)
    assert run("adjust", saved, "--all-schools")["objective"] == 3


def test_a_slower_pace_at_one_school_tells_which_bus_is_then_late(run, write, tmp_path, capsys):
    saved, stops = tmp_path / "a.busplan", write("stops.csv", STOPS_CSV)
    run("solve", stops, *QUICK, "--reuse-buses", "--turnaround", "42min", "--save", saved)
    assert main(["adjust", str(saved), "--school", "B", "--pace", "3"]) == 0
    assert " late at " in capsys.readouterr().err


def test_each_school_has_its_own_afternoon_bell(run, write):
    rows = (
        STOPS_CSV.replace(",bell", ",afternoon_bell")
        .replace("07:30", "13:00")
        .replace("08:30", "14:00")
    )
    found = run("solve", write("stops.csv", rows), *QUICK, "--direction", "pm", "--reuse-buses")
    assert ([school["time"] for school in found["schools"]], found["objective"]) == (
        ["13:00:00", "14:00:00"],
        2,
    )


def test_the_window_plans_a_district_and_turns_to_one_school(user, write, tmp_path):
    window, document = user.window, user.document
    user.menu("Open stops…", write("stops.csv", STOPS_CSV))
    assert window.details.currentWidget() is window.details.schools
    user.type(window.steps.buses.seat_list, "4x50")
    user.click(window.steps.buses.reuse)
    result = user.solve()
    assert window.headline.sentence.text().startswith("2 buses on 4 trips for 2 schools.")
    assert window.details.currentWidget() is window.details.vehicles
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Right):
        user.qtbot.keyClick(window.details.vehicles, key)
    assert document.selection.route == result.duties[0].shifts[1].route
    user.menu("Export PDF…", tmp_path / "all.pdf")
    assert "duty sheet" in text_of(tmp_path / "all.pdf")

    user.choose(window.steps.stops.school, "B")
    assert {stop.id for stop in window.map.scene.stops} == {"b1", "b2"}
    assert document.shown.result.plan.routes == result.parts[1].plan.routes
    user.choose(window.steps.stops.school, "")
    assert document.shown.result.duties == result.duties
    user.answer = user.answer.Yes
    user.click(window.routes.delete_button)
    assert not document.project.plans
    user.menu("Undo")
    assert document.shown.result.objective == 2

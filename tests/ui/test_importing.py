"""Taking files in through the window. All pupils are invented."""

import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QApplication

from busplanner_ui.importing.dialog import ImportDialog
from busplanner_ui.panels.listing import ListDialog
from busplanner_ui.panels.walking import WalkingDialog
from tests.cases import STOPS, degrees
from tests.files import HEADER, ROSTER, ROWS, village, village_stops, xlsx


def remarks(dialog):
    return "\n".join(dialog.remarks.item(k).text() for k in range(dialog.remarks.count()))


def test_columns_can_be_corrected_and_bad_rows_are_shown(user, write):
    rows = STOPS.replace("lat,lon", "up,across").replace("Pond,stop,47.09", "Pond,stop,north")
    user.click(user.window.steps.stops.open_button, write("odd.csv", rows))
    dialog = user.dialog(ImportDialog)
    assert [p.currentData() for p in dialog.rows.pickers] == [
        "id",
        "name",
        "kind",
        "",
        "",
        "children",
    ]
    for column, role in ((3, "lat"), (4, "lon")):
        user.choose(dialog.rows.pickers[column], role)
        user.dialog(ImportDialog)
    assert "Row 5: “lat” of 007 is “north”" in remarks(dialog)
    assert [stop.id for stop in dialog.map.scene.stops] == ["A", "B"]
    assert not dialog.button.isEnabled()
    dialog.skip.setChecked(True)
    user.click(dialog.button)
    assert [stop.id for stop in user.document.project.stops] == ["A", "B"]
    assert "1 row left out" in user.window.details.notes.toPlainText()


def test_cancelling_leaves_the_project_as_it_was(user, write):
    project = user.document.project
    user.click(user.window.steps.stops.open_button, write("a.csv", STOPS.replace("007", "A")))
    dialog = user.dialog(ImportDialog)
    assert "duplicate of row 3" in remarks(dialog)
    dialog.reject()
    assert user.document.project is project


def test_a_pasted_list_gets_its_school_by_a_click(user):
    rows = "\n".join("\t".join(map(str, [row[1], row[3], row[4]])) for row in ROWS[1:])
    QApplication.clipboard().setText("Haltestelle\tBreite\tLänge\n" + rows)
    user.menu("Paste a table…")
    dialog = user.dialog(ImportDialog)
    assert "Say where the school is" in dialog.summary.text()
    user.click_map(dialog.map, (9.51, 47.1))
    user.click(user.dialog(ImportDialog).button)
    assert user.document.school.position == pytest.approx((9.51, 47.1), abs=3e-4)
    assert len(user.document.project.stops) == 3


def test_a_sheet_a_fleet_and_a_unit_are_chosen(user, write):
    times = [["From", "To", "Time"], *([a[0], b[0], 2] for a in ROWS for b in ROWS if a != b)]
    sheets = {"Old": [HEADER, *ROWS[:3]], "New": [HEADER, *ROWS], "Times": times}
    book = write("all.xlsx", xlsx(**sheets, Fleet=[["Bus", "Seats"], ["Red", 9]]))
    steps = user.window.steps
    user.click(steps.stops.open_button, book)
    user.choose(user.dialog(ImportDialog).form.sheet, "New")
    user.click(user.dialog(ImportDialog).button)
    user.click(steps.buses.open_button, book)
    user.click(user.dialog(ImportDialog).button)
    user.click(steps.roads.open_button, book)
    assert "names no unit" in remarks(user.dialog(ImportDialog))
    user.choose(user.dialog(ImportDialog).form.unit, "minutes")
    user.click(user.dialog(ImportDialog).button)
    (route,) = user.solve().routes
    assert (route.bus.name, route.length) == ("Red", 360)


def test_from_a_roster_of_addresses_to_a_plan_by_name_and_a_newer_roster(user, write, tmp_path):
    window, steps, checks = user.window, user.window.steps, user.window.details.checks
    odd = 'Eve,<b>Bold</b>,4a,"Mill Road 5, Northam"\nFlo,Faraway,4a,Harbour Quay 3\n'
    user.click(steps.stops.pupils_button, write("roster.csv", ROSTER + odd))
    user.type(user.dialog(ImportDialog).form.school_at, "0, 10")
    user.click(user.dialog(ImportDialog).button)
    assert "Open a map" in steps.roads.summary.text()
    user.click(steps.roads.open_button, roads := write("village.osm", village()))
    assert window.details.currentWidget() is checks
    assert [(f.kind, f.place.name) for f in checks.table.records] == [
        ("doubtful", "Eve <b>Bold</b>"),
        ("no-stop", "Flo Faraway"),
    ]
    user.click(checks.confirm)
    user.click(checks.place)
    user.click_map(window.map, degrees(600, -280))
    assert user.document.findings == ()

    user.click(steps.stops.open_button, roads)
    user.click(user.dialog(ImportDialog).button)
    user.click(steps.stops.walking_button)
    walking = user.dialog(WalkingDialog)
    user.choose(walking.method, "few")
    user.type(walking.limit, "1 km")
    user.wait()
    assert [(stop.name, stop.children) for stop in user.document.project.stops] == [
        ("Bridge End", 6)
    ]

    user.type(steps.buses.seat_list, "9")
    user.solve()
    user.type(window.details.search, "faraway")
    assert [row.pupil.name for row in window.details.children_table.rows.rows] == ["Flo Faraway"]
    user.menu("Export PDF…", tmp_path / "plan.pdf")
    assert "<b>Bold</b>" in PdfReader(tmp_path / "plan.pdf").pages[1].extract_text()

    user.click(steps.stops.pupils_button, write("newer.csv", ROSTER))
    user.click(user.dialog(ImportDialog).button)
    assert user.dialog(ListDialog).summary.text() == "0 pupils joined, 2 left and 0 moved."
    user.dialog(ListDialog).reject()
    user.menu("Undo")
    assert len(user.document.project.pupils) == 6


def test_swapped_coordinates_come_with_an_offer_to_swap(user, write):
    rows = village_stops((500, 0), (900, -300)).replace("lon,lat", "lat,lon")
    user.click(user.window.steps.stops.open_button, write("stops.csv", rows))
    user.click(user.window.steps.roads.open_button, write("village.osm", village()))
    user.type(user.window.steps.buses.seat_list, "9")
    assert user.solve() is None
    assert "look swapped" in user.window.notice.message
    user.click(user.window.notice.button)
    assert user.solve().total_length > 100


def test_unreachable_stops_are_listed_marked_and_can_be_left_out(user, write):
    rows = village_stops((500, 0), (900, 5000), (0, -9000))
    user.click(user.window.steps.stops.open_button, write("stops.csv", rows))
    user.click(user.window.steps.roads.open_button, write("village.osm", village()))
    assert [f.place.name for f in user.window.details.checks.table.records] == ["Stop 2", "Stop 3"]
    map_ = user.window.map
    image = map_.grab().toImage()
    rings = [
        image.pixelColor(round(x) - 11, round(y))
        for x, y in map_.view.to_screen(map_.scene.stop_points)
    ]
    assert [colour.red() > 1.5 * colour.green() for colour in rings] == [False, True, True]
    user.click(user.window.notice.button)
    user.type(user.window.steps.buses.seat_list, "9")
    assert user.solve().children == 1
    assert user.window.headline.sentence.text().endswith("2 children have no stop yet.")
    assert "left out" in user.window.details.notes.toPlainText()

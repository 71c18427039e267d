"""Settling what the checks find about pupils, and finding a child by keyboard."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog

from busplanner import Fleet, load, save
from busplanner_ui.adjust.fleet import FleetDialog
from busplanner_ui.importing.dialog import ImportDialog
from tests.files import village, village_stops

ROSTER = """pupil,address,wheelchair
Ada Invented,"Mill Road 20, Northam",yes
Bo Invented,"Nowhere 1, Southam",
Cy Invented,"Mill Road 8, Northam",
Di Invented,"Nowhere 1, Southam",
"""


@pytest.fixture
def checks(user, write):
    project = load(
        write("stops.csv", village_stops((500, 0))),
        pupils=write("pupils.csv", ROSTER),
        network=write("village.osm", village()),
    )
    save(project.with_settings(fleet=Fleet.parse("9,9")), path := write("a.busplan", ""))
    user.menu("Open project…", path)
    return user.window.details.checks


def pick(checks, kind):
    checks.table.selectRow([finding.kind for finding in checks.table.records].index(kind))


def test_an_address_is_corrected_and_a_wheelchair_is_fetched_at_the_door(user, checks, monkeypatch):
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, text: ("Mill Road 12, Northam", True))
    pick(checks, "no-stop")
    user.click(checks.retype)
    pick(checks, "wheelchair")
    user.click(checks.door)
    assert [pupil.stop for pupil in user.document.project.pupils] == ["H1", "S1", "S1", "S1"]
    assert user.document.findings == ()


def test_the_address_of_a_stop_is_corrected(user, write, monkeypatch):
    stops = 'name,address,children\nSchool,"Mill Road 8, Northam",0\nA,Nowhere 1,3\n'
    project = load(write("stops.csv", stops), network=write("village.osm", village()))
    save(project.with_settings(fleet=Fleet.parse("9")), path := write("a.busplan", ""))
    user.menu("Open project…", path)
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, text: ("Mill Road 20, Northam", True))
    pick(checks := user.window.details.checks, "no-position")
    user.click(checks.retype)
    assert user.document.findings == () and user.solve().buses == 1


def test_a_child_with_no_stop_can_be_removed(user, checks):
    pick(checks, "no-stop")
    user.click(checks.remove)
    assert [pupil.name[:2] for pupil in user.document.project.pupils] == ["Ad", "Cy", "Di"]
    user.menu("Undo")
    assert len(user.document.project.pupils) == 4


def test_a_lack_of_wheelchair_places_leads_to_the_buses_and_enter_selects_a_child(user, checks):
    assert user.solve() is None
    user.click(user.window.notice.button)
    fleet = user.dialog(FleetDialog)
    fleet.table.item(0, 2).setText("1")
    user.click(fleet.ok)
    user.solve()
    user.type(user.window.details.search, "cy")
    assert user.window.adjusting.stop.id == "S1" and user.window.adjusting.bus == "1"


def test_import_takes_the_click_that_ends_a_field(user, write, qtbot):
    user.menu("Open stops…", write("s.csv", "name,lat,lon\nSchool,47.1,9.5\nA,47.2,9.5\n"))
    dialog = user.dialog(ImportDialog)
    dialog.form.school_name.setFocus()
    qtbot.keyClicks(dialog.form.school_name, "Ash")
    dialog.form.school_name.editingFinished.emit()
    qtbot.mouseClick(dialog.button, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: user.document.school.name == "Ash", timeout=60_000)
    user.wait()

"""A coordinator adjusts a plan in the window, prints it, and loses nothing."""

import csv
import os
from dataclasses import replace

from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMessageBox

from busplanner import load
from busplanner_ui import recovery
from busplanner_ui.adjust.fleet import DepotDialog, FleetDialog
from busplanner_ui.adjust.newcomers import ChildDialog, StopDialog
from busplanner_ui.adjust.offers import OffersDialog
from busplanner_ui.adjust.rules import RulesDialog
from busplanner_ui.application import open_window
from busplanner_ui.map.scene import Selection
from busplanner_ui.printing.dialog import HandoutDialog

Answer = QMessageBox.StandardButton


def routes(user):
    return {route.bus: route.stops for route in user.document.plan.routes}


def click_route(user, number):
    table = user.window.routes.routes
    at = table.visualRect(table.model().index(number, 0)).center()
    user.qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=at)
    return user.window.adjusting.bus


def todays_routes(stops_file):
    """Invented: eleven bands from south to north, each driven from its far end."""
    school, *stops = csv.DictReader(stops_file.read_text(encoding="utf-8").splitlines())
    stops.sort(key=lambda stop: float(stop["lat"]))
    lines = ["route,stop"]
    for k in range(11):
        band = stops[k * len(stops) // 11 : (k + 1) * len(stops) // 11]
        band.sort(key=lambda stop: -abs(float(stop["lat"]) - float(school["lat"])))
        lines += [f"Line {k + 1},{stop['id']}" for stop in band]
    return "\n".join(lines)


def test_a_school_year(user, data, tmp_path, write):
    window, document, stops = user.window, user.document, data / "regret/liechtenstein/stops.csv"
    user.click(window.steps.stops.open_button, stops)
    user.click(window.steps.roads.open_button, data / "osm/liechtenstein.osm.pbf")
    user.type(window.steps.buses.seat_list, "11x49")
    user.menu("Open today's routes…", write("Today.csv", todays_routes(stops)))
    today = document.shown.result
    assert (today.plan.name, today.children, today.violations) == ("Today", 283, ())
    assert user.solve(1).objective < today.objective / 2

    locked = click_route(user, 0)
    user.click(window.routes.lock_button)
    kept = routes(user)[locked]
    user.solve()
    assert routes(user)[locked] == kept

    before = routes(user)
    user.menu("Add a child…")
    form = user.dialog(ChildDialog)
    form.name.setText("Zoë Invented")
    form.where.setText("Städtle 5, Vaduz")
    form.door.setChecked(True)
    user.click(form.ok)
    user.click(user.dialog(OffersDialog).ok)
    (receiving,) = [bus for bus, order in routes(user).items() if order != before.get(bus)]
    assert (receiving != locked, document.shown.result.children) == (True, 284)
    window.details.setCurrentWidget(window.details.changes)
    assert "1 child is new" in window.details.changes.summary.text()
    user.type(window.details.search, "zoe")
    assert [row.route.bus.name for row in window.details.children_table.rows.rows] == [receiving]

    user.menu("Zoom to everything")
    before, free = routes(user), [r for r in document.shown.result.routes if r.bus.name != locked]
    north, south = (
        end((v.stop for r in free for v in r.stops), key=lambda stop: stop.position.y)
        for end in (max, min)
    )
    user.drag(window.map, *(user.spot(window.map, stop.position) for stop in (north, south)))
    dragged = routes(user)
    assert any({north.id, south.id} <= {*order} for order in dragged.values())
    user.menu("Undo")
    assert routes(user) == before
    user.menu("Redo")
    morning = document.shown.result

    user.menu("Copy it backwards, for the other direction")
    assert routes(user) == {bus: order[::-1] for bus, order in dragged.items()}
    user.menu("Print or export…")
    choices = user.dialog(HandoutDialog)
    choices.sheets["cards"].setChecked(True)
    user.click(choices.buttons[".pdf"], tmp_path / "plan.pdf")
    choices.reject()
    card = " ".join(PdfReader(tmp_path / "plan.pdf").pages[-1].extract_text().split())
    assert all(word in card for word in ("Zoë Invented", "Morning", "Afternoon", receiving))

    project, afternoon = document.project, document.shown.result
    user.menu("Save", tmp_path / "year")
    user.menu("New")
    user.menu(f"Open recent > year  ({tmp_path})")
    assert replace(document.project, network=project.network) == project
    assert document.shown.result == afternoon
    user.choose(window.steps.goal.direction, "am")
    assert document.shown.result == morning
    assert user.questions == []


def test_a_stop_is_dragged_in_the_list_and_onto_a_full_bus(user):
    result, panel = user.solve(), user.window.routes
    number, route = max(enumerate(result.routes), key=lambda pair: len(pair[1].stops))
    bus = click_route(user, number)
    first, second, third, *_ = routes(user)[bus]
    rows = [panel.stops.visualItemRect(panel.stops.item(k)) for k in range(3)]
    user.drag(panel.stops.viewport(), rows[0].center(), rows[2].center() + QPoint(0, 4))
    assert routes(user)[bus][:3] == (second, third, first)
    assert user.document.shown.result.routes[number].worst_regret > route.worst_regret

    target, full = min(enumerate(result.routes), key=lambda pair: pair[1].bus.seats)
    cell = panel.routes.visualRect(panel.routes.model().index(target, 0)).center()
    onto = panel.stops.viewport().mapFromGlobal(panel.routes.viewport().mapToGlobal(cell))
    user.drag(panel.stops.viewport(), rows[0].center(), onto)
    assert second in routes(user)[full.bus.name]
    for stop in user.document.project.stops[:15]:
        user.window.adjusting.move(stop.id, full.bus.name)
    assert "seats" in panel.faults.text()
    assert "breaks" in user.window.headline.sentence.text()


def test_rules_drivers_and_a_depot_are_entered_and_kept(user):
    result = user.solve()
    a, b = (visit.stop for visit in result.routes[0].stops[:2])
    user.menu("Rules: together, apart…")
    form = user.dialog(RulesDialog)
    for choice, value in ((form.stop, a.id), (form.verb, "apart"), (form.other, b.id)):
        user.choose(choice, value)
    user.click(form.ok)
    assert [violation.kind for violation in user.document.shown.result.violations] == ["apart"]

    user.menu("Buses and drivers…")
    form = user.dialog(FleetDialog)
    form.table.item(0, 0).setText("Red")
    form.table.item(0, 3).setText("Invented Driver")
    user.click(form.ok)
    user.menu("Depot…")
    form = user.dialog(DepotDialog)
    user.qtbot.waitUntil(lambda: form.map.is_drawn)
    user.click_map(form.map, b.position)
    user.click(form.ok)
    result = user.solve()
    assert (result.violations, result.routes[0].bus.driver) == ((), "Invented Driver")
    assert all(route.depot_times[0] <= route.stops[0].time for route in result.routes)


def test_a_new_stop_dates_the_old_plan_and_a_bus_may_drop_out(user):
    first = user.solve()
    user.menu("Add a stop…")
    form = user.dialog(StopDialog)
    user.qtbot.waitUntil(lambda: form.map.is_drawn)
    user.click_map(form.map, first.school.position._replace(x=first.school.position.x + 0.004))
    user.click(form.ok)
    user.click(user.dialog(OffersDialog).ok)
    assert user.window.routes.plans.itemText(0).startswith("Out of date")
    user.menu("A bus is out today > Bus 2")
    user.click(user.dialog(OffersDialog).ok)
    assert ("2" in routes(user), user.document.shown.result.children) == (False, 284)
    user.document.select(Selection(None, user.document.project.stops[-1].id))
    user.menu("Remove this stop")
    assert user.document.shown.result.children == 283


def test_unsaved_work_is_offered_after_a_crash_and_only_then(user, tmp_path):
    user.menu("Save", tmp_path / "town")
    user.solve()
    autosave, project = user.window.autosave, user.document.project
    assert autosave.timer.isActive()
    autosave.write()
    autosave.wait()
    assert recovery.orphans() == []

    crashed = autosave.copy.with_stem("crashed")
    for ending in (".busplan", ".json"):
        crashed.with_suffix(ending).write_bytes(autosave.copy.with_suffix(ending).read_bytes())
    user.answer = Answer.Open
    again = open_window(None)
    user.qtbot.waitUntil(lambda: not again.worker.is_busy, timeout=60_000)
    assert (again.document.project.plans, again.document.is_modified) == (project.plans, True)
    user.answer = Answer.Save
    assert again.close()
    again.deleteLater()
    assert load(tmp_path / "town.busplan").plans == project.plans
    assert (user.questions, recovery.orphans()) == (["Recover", "Unsaved changes"], [])


def test_a_save_that_fails_on_closing_keeps_the_window_and_the_old_file(
    user, tmp_path, monkeypatch
):
    def full(_):
        raise OSError(28, "No space left on device")

    user.menu("Save", tmp_path / "town")
    user.solve()
    monkeypatch.setattr(os, "fsync", full)
    user.answer = Answer.Save
    assert not user.window.close()
    assert "No space left" in user.window.notice.message
    assert (load(tmp_path / "town.busplan").plans, user.document.is_modified) == ((), True)


def test_an_unexpected_error_shows_a_dialog_and_keeps_the_project(user):
    user.solve()
    project = user.document.project
    user.window.commands.change(lambda _: 1 / 0)
    user.wait()
    assert "ZeroDivisionError" in user.dialog(QMessageBox).text()
    assert user.document.project is project

"""The manual in the window, what is remembered, the theory, and the keyboard."""

import re
from dataclasses import replace

from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLabel, QLineEdit, QMenu

from busplanner.publishing import handout_of
from busplanner.reports.handout import Style
from busplanner_ui.adjust.offers import OffersDialog, changes_nothing
from busplanner_ui.application import open_window
from busplanner_ui.importing.dialog import ImportDialog
from busplanner_ui.look import is_dark
from busplanner_ui.manual import Manual
from busplanner_ui.map.scene import Selection
from busplanner_ui.theme import use_theme


def words_on_show(window):
    texts = [
        w.text()
        for kind in (QLabel, QAbstractButton)
        for w in window.findChildren(kind)
        if w.isVisible()
    ]
    texts += (w.currentText() for w in window.findChildren(QComboBox) if w.isVisible())
    texts += (w.placeholderText() for w in window.findChildren(QLineEdit) if w.isVisible())
    tabs = window.details
    texts += (tabs.tabText(k) for k in range(tabs.count()) if tabs.isTabVisible(k))
    return [text for text in texts if re.search("[a-z]{3}", text)]


def test_the_guides_open_from_help_and_their_links_lead_on(user):
    user.menu("Coordinator's guide")
    manual = user.dialog(Manual)
    assert manual.text.toPlainText().startswith("Coordinator's guide")
    manual.text.anchorClicked.emit(QUrl("roads.md#what-is-read-from-the-map"))
    assert manual.text.toPlainText().startswith("Roads") and manual.text.verticalScrollBar().value()
    user.click(manual.back)
    assert manual.text.toPlainText().startswith("Coordinator's guide")
    user.menu("Classroom guide")
    assert user.dialog(Manual).text.toPlainText().startswith("Classroom guide")


def test_enter_keeps_the_typed_address_and_a_blank_map_places_no_school(user, write, qtbot):
    user.menu("Open pupils…", write("pupils.csv", "Name,Address\nBo Invented,Mill Road 8\n"))
    dialog = user.dialog(ImportDialog)
    qtbot.mouseClick(dialog.map, Qt.MouseButton.LeftButton)
    assert not dialog.form.school_at.text() and dialog.form.crs.isHidden()
    dialog.form.school_at.setFocus()
    qtbot.keyClicks(dialog.form.school_at, "Mill Road 2")
    for _ in range(2):
        qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
        user.dialog(ImportDialog)
    assert dialog.form.school_at.text() == "Mill Road 2" and dialog.button.isEnabled()
    dialog.reject()


def test_the_next_start_offers_the_last_project(user, qtbot, tmp_path):
    user.menu("Save as…", tmp_path / "mine.busplan")
    again = open_window(None)
    again.notice.button.click()
    qtbot.waitUntil(lambda: not again.worker.is_busy, timeout=60_000)
    assert again.document.path.name == "mine.busplan"
    again.close()
    again.deleteLater()


def test_the_usual_sheets_name_the_children_who_have_no_stop(user):
    user.solve()
    project, times, result = user.document.version
    for stopless, named in ((0, False), (2, True)):
        handout = handout_of(project, times, replace(result, stopless=stopless), Style())
        assert ("exceptions" in handout.style.sheets) == named


def test_the_theory_is_one_click_away_and_on_for_a_lesson(user):
    jargon = re.compile(r"sbp|auto|[Aa]lgorithm|matrix|ε")
    user.solve()
    assert not list(filter(jargon.search, words_on_show(user.window)))
    user.window.steps.goal.theory.click()
    assert len(list(filter(jargon.search, words_on_show(user.window)))) == 4
    user.window.steps.goal.theory.click()
    user.window.files.open_example("anchors")
    user.wait()
    assert user.window.steps.goal.algorithm.isVisible()


def test_layout_theme_and_choices_last_until_the_next_start(user, qtbot):
    window = user.window
    try:
        window.resize(700 + window.minimumWidth() // 4, 640)
        window.arrangement.main.moveSplitter(330, 1)
        user.click(window.steps.more_button)
        user.menu("Show the theory")
        user.menu("Theme > Dark")
        sizes = window.arrangement.main.sizes()
        window.close()
        again = open_window(None)
        qtbot.waitUntil(lambda: not again.worker.is_busy, timeout=60_000)
        assert (again.height(), again.arrangement.main.sizes()) == (window.height(), sizes)
        assert again.document.theory and again.steps.more.isVisible() and is_dark(again)
        again.close()
        again.deleteLater()
    finally:
        use_theme("")


def test_tab_reaches_every_part_and_the_keyboard_clicks_the_map(user, qtbot):
    window, met = user.window, set()
    user.solve()
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    for _ in range(60):
        qtbot.keyClick(QApplication.focusWidget() or window, Qt.Key.Key_Tab)
        met.add(QApplication.focusWidget())
    steps = window.steps
    parts = (
        steps.stops.open_button,
        steps.buses.seat_list,
        steps.button,
        window.map,
        window.routes.routes,
    )
    assert {*parts, window.routes.print_button, window.details.children_table} <= met
    stop = user.document.project.stops[7]
    window.map.look_at(stop)
    qtbot.keyClick(window.map, Qt.Key.Key_Return)
    assert user.document.selection.stop == stop.id


def test_no_two_entries_of_a_menu_share_a_key(user):
    bar = user.window.menuBar()
    for menu in (bar, *bar.findChildren(QMenu)):
        keys = [
            key.lower() for action in menu.actions() for key in re.findall(r"&(\w)", action.text())
        ]
        assert len(keys) == len(set(keys)), keys


def test_a_roster_that_waits_for_its_map_shows_no_faults(user, write):
    user.menu("New")
    user.menu("Open pupils…", write("pupils.csv", "Name,Address\nBo Invented,Mill Road 8\n"))
    dialog = user.dialog(ImportDialog)
    user.type(dialog.form.school_at, "Mill Road 2")
    user.click(user.dialog(ImportDialog).button)
    words = " ".join(words_on_show(user.window))
    assert "open a map" in words and "Checks" not in words and "Give pupils" not in words


def test_taking_the_place_that_a_stop_has_changes_nothing(user):
    user.window.files.open_example("partition")
    user.wait()
    stop = user.solve(5).routes[0].stops[0].stop
    user.document.select(Selection(0, stop.id))
    before = user.document.project
    user.menu("Best places for this stop…")
    dialog = user.dialog(OffersDialog)
    same = [changes_nothing(user.document, offer.contents) for offer in dialog.table.records]
    dialog.table.selectRow(same.index(True))
    user.click(dialog.ok)
    assert user.document.project is before


def test_a_projected_run_can_be_returned_to_and_escape_leaves(user):
    window = user.window
    window.files.open_example("anchors")
    user.wait()
    user.menu("Projector mode")
    steps = user.solve().steps
    user.click(window.player.improve_button)
    assert not user.document.shown.result.steps and window.projector.plans.isVisible()
    user.choose(window.projector.plans, "0")
    assert user.document.shown.result.steps == steps and window.player.next_button.isVisible()
    user.menu("Show all routes")
    assert window.steps.isVisible() and not window.projector.isVisible()


def test_a_tree_is_drawn_with_the_keyboard_for_the_lesson_s_algorithm(user, qtbot):
    window = user.window
    window.files.open_example("anchors")
    user.wait()
    user.menu("New drawing")
    qtbot.keyClick(window.map, Qt.Key.Key_Return)
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Down):
        qtbot.keyClick(window.map, key)
        qtbot.keyClick(window.map, Qt.Key.Key_Return, Qt.KeyboardModifier.ShiftModifier)
    assert len(user.document.project.network.edges) == 2
    result = user.solve()
    assert result.plan.algorithm == "tree-anchors"
    assert result.steps[0].caption.startswith("No limit is set")
    user.menu("Next step")
    qtbot.mouseClick(window.map, Qt.MouseButton.LeftButton, pos=QPoint(30, 30))
    assert user.document.step is result.steps[0]


def test_stop_ends_an_export_and_leaves_no_file(user, tmp_path):
    user.solve()
    user.file = tmp_path / "plan.pdf"
    user.window.printing.produce(".pdf")
    user.window.worker.stop()
    user.wait()
    assert not user.file.exists() and not user.window.notice.message


def test_closing_the_window_lets_an_export_finish(user, tmp_path):
    user.solve()
    user.file = tmp_path / "plan.pdf"
    user.window.printing.produce(".pdf")
    assert user.window.close() and user.file.read_bytes().startswith(b"%PDF")


def test_the_window_stays_open_to_tell_of_an_export_that_failed(user, tmp_path):
    user.solve()
    user.file = tmp_path / "no such folder" / "plan.pdf"
    user.window.printing.produce(".pdf")
    assert not user.window.close() and "plan.pdf" in user.window.notice.message


def test_the_trips_of_one_vehicle_share_its_colour(user):
    user.window.files.open_example("district")
    user.wait()
    result = user.solve(1)
    pairs = set(zip((r.bus.name for r in result.routes), user.window.map.scene.shades, strict=True))
    assert len(pairs) == len(dict(pairs)) == result.buses < len(result.routes)


def test_projector_mode_shows_no_sight_until_the_keyboard_goes_to_the_map(user, qtbot, monkeypatch):
    drawn, map_ = [], user.window.map
    monkeypatch.setattr("busplanner_ui.map.view.draw_sight", lambda *_: drawn.append(1))
    user.window.activateWindow()
    user.window.steps.button.setFocus()
    qtbot.waitUntil(user.window.steps.button.hasFocus)
    user.menu("Projector mode")
    map_.repaint()
    assert map_.hasFocus() and not drawn
    user.menu("Go to the map")
    map_.repaint()
    assert drawn

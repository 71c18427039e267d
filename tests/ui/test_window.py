import pytest
from matplotlib.figure import Figure
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtPrintSupport import QPrintPreviewWidget
from PySide6.QtWidgets import QApplication, QMessageBox

from busplanner import Fleet
from busplanner.model.network import RoadMap, StraightLines
from busplanner.model.variants import SCHOOL_BUS, VARIANTS
from busplanner_ui.map.scene import Selection
from busplanner_ui.panels.stop_limits import StopLimitsDialog
from tests.cases import STOPS

LEFT = Qt.MouseButton.LeftButton


def column(view, title):
    model = view.rows
    number = [each.title for each in model.table.columns].index(title)
    return number, [model.index(row, number).data() for row in range(model.rowCount())]


def click_dot(qtbot, chart, dot):
    qtbot.waitUntil(lambda: chart.is_drawn, timeout=60_000)
    qtbot.mouseClick(chart, LEFT, pos=chart.dot_position(dot))


def test_the_first_start_is_one_click_from_a_plan(user):
    assert "invented" in user.window.windowTitle()
    result = user.solve()
    assert user.window.headline.sentence.text().startswith("11 buses. No child rides more than")
    assert user.window.details.children_table.rows.rowCount() == 283
    assert user.window.routes.routes.rows.rowCount() == len(result.routes)
    assert user.window.minimumSizeHint().width() <= 1366
    assert user.window.minimumSizeHint().height() <= 700


def test_the_main_job_on_real_data(user, data, tmp_path):
    steps = user.window.steps
    user.click(steps.stops.open_button, data / "regret/liechtenstein/stops.csv")
    user.click(steps.roads.open_button, data / "osm/liechtenstein.osm.pbf")
    user.type(steps.buses.seat_list, "47,22,45,33,22,23,49,24,49,24,23")
    user.type(steps.goal.bell, "08:00")
    result = user.solve(1)
    assert (len(result.routes), result.children, result.violations) == (11, 283, ())
    assert "OpenStreetMap" in user.window.map.scene.credit
    user.menu("Export PDF…", tmp_path / "plan")
    pages = [page.extract_text() for page in PdfReader(tmp_path / "plan.pdf").pages]
    assert sum("Pickup" in page and "OpenStreetMap" in page for page in pages) == 11

    user.menu("Save", tmp_path / "town")
    user.menu("New")
    user.menu("Open project…", tmp_path / "town.busplan")
    assert user.document.shown.result == result
    assert user.questions == []


def test_the_map_updates_live_and_stop_keeps_the_best(user, qtbot):
    user.window.steps.goal.seconds.setValue(3600)
    qtbot.mouseClick(user.window.steps.button, LEFT)
    qtbot.waitUntil(lambda: bool(user.window.map.scene.lines), timeout=60_000)
    passing = user.document.shown
    assert passing.passing
    assert user.window.steps.button.text() == "Stop"
    user.click(user.window.steps.button)
    assert user.document.shown.result.objective <= passing.result.objective
    assert len(user.document.project.plans) == 1


def test_closing_while_solving_keeps_the_plan_and_leaves_no_thread(user, qtbot):
    user.window.steps.goal.seconds.setValue(3600)
    qtbot.mouseClick(user.window.steps.button, LEFT)
    qtbot.waitUntil(lambda: user.document.shown is not None, timeout=60_000)
    assert user.window.close()
    assert not user.window.worker.is_busy
    assert len(user.document.project.plans) == 1


def test_fewest_buses_within_a_limit(user):
    goal = user.window.steps.goal
    user.choose(goal.goal, "sbp")
    user.type(goal.max_regret, "25")
    assert goal.max_regret.text() == "25 min"
    result = user.solve()
    assert result.objective == len(result.routes) < 11
    assert result.worst_regret <= 25 * 60


def test_choosing_a_plan_brings_its_settings_back(user):
    morning = user.solve()
    user.choose(user.window.steps.goal.direction, "pm")
    assert user.solve().school_time > morning.school_time
    user.choose(user.window.routes.plans, "0")
    assert user.document.shown.result == morning
    assert user.window.steps.goal.direction.currentData() == "am"


@pytest.mark.parametrize("problem", SCHOOL_BUS)
def test_every_goal(user, problem):
    goal = user.window.steps.goal
    user.choose(goal.goal, problem)
    if VARIANTS[problem].needs:
        assert user.solve() is None
        assert "ratio limit" in goal.max_ratio.fault
    user.type(goal.max_ratio, "2.5")
    result = user.solve(0.5)
    assert result.plan.settings.variant.name == problem
    assert result.worst_ratio <= 2.5


def test_the_sentence_and_the_chart_show_the_proof(user, write):
    details = user.window.details
    details.setCurrentWidget(details.progress)
    user.click(user.window.steps.stops.open_button, write("stops.csv", STOPS))
    user.type(user.window.steps.buses.seat_list, "9")
    result = user.solve(600)
    assert user.window.headline.sentence.text().endswith("This is optimal: no plan does better.")
    assert details.progress.results[-1] == result
    details.progress.plot()(figure := Figure())
    plan, bound = figure.axes[0].lines
    assert plan.get_ydata()[-1] == bound.get_ydata()[-1] == result.objective / 60


def test_one_more_bus_and_plans_side_by_side(user, qtbot):
    first, details = user.solve(), user.window.details
    details.setCurrentWidget(details.curve)
    user.click(details.curve.button)
    results = details.curve.chart.results
    regrets = [result.worst_regret for result in results]
    sizes = [len(result.plan.settings.fleet.buses) for result in results]
    assert sizes[-5:] == [11, 12, 13, 14, 15]
    assert regrets == sorted(regrets, reverse=True)
    assert regrets[-5] <= first.worst_regret

    click_dot(qtbot, details.curve.chart, -4)
    user.wait()
    assert user.document.shown.result.worst_regret == regrets[-4]
    assert len(user.document.project.settings.fleet.buses) == 12
    assert details.curve.chart.results == results

    table = details.comparison
    details.setCurrentWidget(table)
    assert [table.horizontalHeaderItem(k).text() for k in (0, 1)] == ["Plan 1", "Fleet of 12"]
    assert table.item(0, 0).text() == "11"
    assert table.item(0, 0).font().bold()


def test_stops_beyond_the_ride_limit_can_be_exempted(user):
    user.type(user.window.steps.goal.max_ride, "29")
    user.type(user.window.steps.buses.seat_list, "60x20")
    assert user.solve() is None
    beyond = user.document.flagged
    assert "direct" in user.window.notice.message
    user.click(user.window.notice.button)
    assert {stop.id for stop in user.document.project.stops if stop.exempt} == beyond
    assert user.document.shown.result.violations == ()


def test_a_limit_for_one_stop(user):
    visit = user.solve().routes[0].stops[0]
    user.document.select(Selection(0, visit.stop.id))
    user.menu("Limits for one stop…")
    user.type(user.window.findChild(StopLimitsDialog).max_regret, "2")
    assert [v.stop for v in user.document.shown.result.violations] == [visit.stop.id]
    visits = [each for route in user.solve().routes for each in route.stops]
    assert next(each for each in visits if each.stop.id == visit.stop.id).regret <= 120


def test_identical_buses(user):
    buses = user.window.steps.buses
    user.choose(buses.kind, "same")
    user.type(buses.count, "")
    user.type(buses.seats, "60")
    assert user.document.project.settings.fleet == Fleet(seats=60)


def test_the_timetable_follows_the_bell_without_solving_again(user):
    before = user.solve().routes[0].stops[0].time
    user.type(user.window.steps.goal.bell, "8:45")
    assert user.document.shown.result.routes[0].stops[0].time == pytest.approx(before + 1800)


def test_selection_is_shared(user, qtbot):
    result, window = user.solve(), user.window
    visit = result.routes[3].stops[0]
    window.map.zoom(6)
    user.document.select(Selection(3, visit.stop.id))
    user.document.select(Selection())
    scene = window.map.scene
    x, y = window.map.view.to_screen(scene.stop_points[scene.row_of[visit.stop.id]])
    qtbot.mouseClick(window.map, LEFT, pos=QPoint(round(x), round(y)))
    assert user.document.selection == Selection(3, visit.stop.id)
    children, routes = window.details.children_table, window.routes.routes
    assert children.rows.rows[children.selectedIndexes()[0].row()].visit == visit
    assert routes.selectedIndexes()[0].row() == 3

    qtbot.mouseClick(
        routes.viewport(), LEFT, pos=routes.visualRect(routes.rows.index(5, 1)).center()
    )
    assert user.document.selection == Selection(5)
    window.details.setCurrentWidget(window.details.chart)
    click_dot(qtbot, window.details.chart, 0)
    assert user.document.selection == Selection(0, result.routes[0].stops[0].stop.id)


def test_children_sort_by_value_and_are_searched(user):
    result, table = user.solve(), user.window.details.children_table
    table.sortByColumn(column(table, "Regret")[0], Qt.SortOrder.DescendingOrder)
    regrets = [row.visit.regret for row in table.rows.rows]
    assert regrets == sorted(regrets, reverse=True)
    table.sortByColumn(0, Qt.SortOrder.DescendingOrder)
    assert column(table, "Bus")[1][0] == "11"
    user.type(user.window.details.search, "bus 2")
    assert column(table, "Bus")[1] == ["2"] * result.routes[1].children
    user.type(user.window.details.search, "SALLOW")
    assert {name[:10] for name in column(table, "Stop")[1]} == {"Sallow Bay"}


def test_the_map_pans_and_zooms(user, qtbot):
    map_ = user.window.map
    whole = map_.view
    qtbot.mousePress(map_, LEFT, pos=QPoint(100, 100))
    qtbot.mouseMove(map_, QPoint(160, 100))
    qtbot.mouseRelease(map_, LEFT, pos=QPoint(160, 100))
    assert map_.view == whole.panned(60, 0)
    qtbot.keyClick(map_, Qt.Key.Key_Plus)
    assert map_.view.scale > whole.scale
    qtbot.keyClick(map_, Qt.Key.Key_Home)
    assert map_.view == whole


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("c.busplan", "PK nonsense", "c.busplan is damaged"),
        ("d.xlsx", "PK\x03\x04 nonsense", "d.xlsx is damaged"),
        ("e.csv", "", "e.csv is empty"),
    ],
    ids=["project", "workbook", "empty"],
)
def test_bad_input_leaves_the_project_as_it_was(user, write, name, content, message):
    user.solve()
    project, shown = user.document.project, user.document.shown
    user.click(user.window.steps.stops.open_button, write(name, content))
    assert message in user.window.notice.message
    assert user.document.project is project
    assert user.document.shown is shown


def test_a_faulty_field_stops_the_solve_and_says_why(user):
    field = user.window.steps.buses.seat_list
    user.type(field, "forty")
    assert user.solve() is None
    assert "not a fleet" in field.fault
    user.type(field, "5x50")
    assert user.solve() is None
    assert "33 seats short" in user.window.notice.message


def test_stops_without_coordinates_wait_for_a_matrix(user, write):
    steps = user.window.steps
    user.click(steps.stops.open_button, write("s.csv", "id,kind,children\ns,school,0\nA,stop,2"))
    user.type(steps.buses.seat_list, "9")
    assert user.solve() is None
    assert "matrix" in user.window.notice.message
    user.click(steps.roads.open_button, write("t.csv", "units,s,A\ns,0,7\nA,7,0"))
    assert user.solve().total_length == 7


def test_new_stops_keep_the_map_only_if_it_covers_them(user, write, tmp_path):
    user.menu("Save", tmp_path / "lakeside.busplan")
    nearby = "id,kind,lat,lon,children\ns,school,45,-35,0\nA,stop,45.001,-35.001,2"
    user.click(user.window.steps.stops.open_button, write("near.csv", nearby))
    assert isinstance(user.document.project.network, RoadMap)
    user.click(user.window.steps.stops.open_button, write("far.csv", STOPS))
    assert isinstance(user.document.project.network, StraightLines)


def test_unsaved_work_is_not_dropped_without_asking(user, write):
    user.click(user.window.steps.stops.open_button, write("stops.csv", STOPS))
    user.type(user.window.steps.buses.seat_list, "9")
    user.answer = QMessageBox.StandardButton.Cancel
    user.menu("New")
    assert not user.window.close()
    assert user.questions == ["Unsaved changes"] * 2
    assert len(user.document.project.stops) == 3


def test_print_preview_shows_every_page(user):
    user.solve()
    counts = []

    def look():
        dialog = QApplication.activeModalWidget()
        preview = dialog.findChild(QPrintPreviewWidget)
        preview.updatePreview()
        counts.append(preview.pageCount())
        dialog.reject()

    QTimer.singleShot(0, look)
    user.menu("Print preview…")
    assert counts == [23]

"""A language file that writes every text in Greek letters must leave no English to be seen."""

import html
import re
import runpy
import string
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from matplotlib.text import Text
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QGroupBox,
    QLabel,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QTabBar,
    QTableView,
    QWidget,
)

from busplanner import Fleet, Point, Project, School, Stop, evaluate, load, save, solve
from busplanner.examples import EXAMPLES
from busplanner.formats.spreadsheet import write_workbook
from busplanner.model.variants import VARIANTS
from busplanner.publishing import handout_of, publish
from busplanner.reports.handout import Style
from busplanner.reports.sheets import plan_sheets, printable
from busplanner.solvers.catalogue import CATALOGUE
from busplanner.travel.measure import measure
from busplanner_ui import language
from busplanner_ui.map.scene import Selection
from busplanner_ui.panels import chart
from busplanner_ui.panels.chart import Chart
from tests.files import village, village_stops

ROOT = Path(__file__).parents[2]
GREEK = str.maketrans(string.ascii_letters, "".join(chr(0x3B1 + k % 24) for k in range(52)))
SAME_EVERYWHERE = "busplanner min csv UTF EPSG Letter mac roman"


@pytest.fixture(scope="module")
def greek_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("language") / "xx.ts"
    write = runpy.run_path(ROOT / "packaging" / "strings.py")["write"]
    write(path)
    tree = ElementTree.parse(path)
    for message in tree.iter("message"):
        parts = re.split(r"(\{[^}]*\})", message.findtext("source"))
        parts[::2] = (part.translate(GREEK) for part in parts[::2])
        message.find("translation").text = "".join(parts)
    tree.write(path, "utf-8")
    write(path)
    return path


@pytest.fixture(autouse=True)
def greek(application, greek_file, monkeypatch):
    monkeypatch.setenv("BUSPLANNER_LANGUAGE", str(greek_file))
    language.install_language()
    yield
    monkeypatch.delenv("BUSPLANNER_LANGUAGE")
    language.install_language()


def english(texts, project):
    """The texts that hold a word which is none of the project's own."""
    places = (*project.places, *project.spare, *project.pupils)
    own = [f"{p.id} {p.name} {p.address}" for p in places] + [p.name for p in project.plans]
    own += (town.name for town in getattr(project.network, "towns", ()))
    own += (*getattr(project.network, "names", ()), getattr(project.network, "source", ""))
    own += (project.name, SAME_EVERYWHERE, *VARIANTS, *(entry.name for entry in CATALOGUE))
    known = set(re.findall("[A-Za-z]{3,}", " ".join(own)))
    return sorted({text for text in texts if set(re.findall("[A-Za-z]{3,}", text)) - known})


def plain(page):
    return re.split(r"\s*<[^>]*>\s*", re.sub(r"(?s)<style>.*</style>|&\w+;", "", page))


def texts_of(parent):
    for widget in (each for each in (parent, *parent.findChildren(QWidget)) if each.isVisible()):
        if isinstance(widget.parent(), QDialogButtonBox):
            continue  # Qt translates its own buttons.
        yield from map(html.unescape, plain(widget.toolTip()))
        yield widget.windowTitle()
        if isinstance(widget, QLabel | QAbstractButton):
            yield widget.text()
        elif isinstance(widget, QGroupBox):
            yield widget.title()
        elif isinstance(widget, QComboBox):
            yield from map(widget.itemText, range(widget.count()))
        elif isinstance(widget, QLineEdit):
            yield widget.placeholderText()
        elif isinstance(widget, QPlainTextEdit):
            yield from widget.toPlainText().splitlines()
        elif isinstance(widget, QTabBar):
            yield from map(widget.tabText, range(widget.count()))
        elif isinstance(widget, Chart):
            frame = chart._Frame(600, 300, 1, "#000000", "#ffffff")
            figure = chart._draw(widget.plot(), frame, lambda _: None)
            yield from (text.get_text() for text in figure.findobj(Text))
        elif isinstance(widget, QAbstractItemView):
            yield from cells_of(widget)


def cells_of(view):
    model, is_table = view.model(), isinstance(view, QTableView)
    rows, columns = range(min(model.rowCount(), 30)), range(model.columnCount() if is_table else 1)
    cells = [model.index(row, column).data() for row in rows for column in columns]
    if is_table:
        cells += (model.headerData(k, Qt.Orientation.Horizontal) for k in columns)
        cells += (model.headerData(k, Qt.Orientation.Vertical) for k in rows)
    return [str(cell or "") for cell in cells]


def whole_window(user):
    """With every tab in turn, every menu, and every sheet that can be printed."""
    window, tabs = user.window, user.window.details
    texts = [action.text() for menu in window.findChildren(QMenu) for action in menu.actions()]
    for number in filter(tabs.isTabVisible, range(tabs.count())):
        tabs.setCurrentIndex(number)
        texts += texts_of(window)
    if handout := window.printing._handout(window.printing.style):
        style = replace(handout.style, sheets=printable(handout))
        for sheet in plan_sheets(window.printing._handout(style)):
            texts += (sheet.title, *map(html.unescape, plain(sheet.html(None))))
    return english(texts, user.document.project)


def in_dialog(user, entry, file=""):
    user.menu(entry.translate(GREEK), file)
    dialog = user.dialog(QDialog)
    found = english(texts_of(dialog), user.document.project)
    dialog.reject()
    return found


def test_a_plan_with_a_roster_and_hand_edits(user, write):
    homes = [
        "Mill Road 4, Northam",
        "Feldstarsse 5",
        "Nowhere 1",
        "St. Joergeng. 7 B",
        "Mill Road 99",
    ]
    rows = "".join(f'Invented {k},"{home}",{"yes" * (k == 1)}\n' for k, home in enumerate(homes))
    project = load(
        write("stops.csv", village_stops((300, 0), (1000, -300), (1900, -400))),
        pupils=write("pupils.csv", f"pupil,address,door\n{rows}"),
        network=write("village.osm", village()),
    )
    fleet = Fleet.identical(3, 2)
    save(
        replace(project, settings=replace(project.settings, fleet=fleet)),
        path := write("a.busplan", ""),
    )
    user.menu("Open project…".translate(GREEK), path)
    left = whole_window(user)
    result = user.solve()
    adjusting, stop = user.window.adjusting, result.routes[0].stops[0].stop.id
    left += whole_window(user)
    for visit in (visit for route in result.routes[1:] for visit in route.stops):
        adjusting.move(visit.stop.id, result.routes[0].bus.name)
    user.document.select(Selection(0, stop))
    adjusting.toggle_pin()
    left += whole_window(user)
    for entry in (
        "Best places for this stop…",
        "Rules: together, apart…",
        "Add a child…",
        "Add a stop…",
        "Give pupils their stops…",
        "Limits for one stop…",
        "Buses and drivers…",
        "Depot…",
        "Speeds and the bus…",
        "Driven times…",
        "Map background…",
        "Print or export…",
        "Examples…",
    ):
        left += in_dialog(user, entry)
    left += in_dialog(
        user, "Open stops…", write("s.csv", "N,X,Y\na,9.1,47.1\nb,9.2,?\nc,9.3,47.2\n")
    )
    assert left == []


def test_the_first_window(user):
    left = whole_window(user)
    user.solve()
    assert left + whole_window(user) == []


def test_a_district(user):
    user.window.files.open_example("district")
    user.wait()
    user.solve(1)
    assert whole_window(user) == []


@pytest.mark.parametrize("name", [n for n, each in EXAMPLES.items() if each.algorithm != "auto"])
def test_a_lesson(user, name):
    user.window.files.open_example(name)
    user.wait()
    captions = [language.worded(step.caption) for step in user.solve(60).steps]
    assert english([*captions, *texts_of(user.window)], user.document.project) == []


def test_names_stay_as_the_user_wrote_them():
    stop = Stop(id="Bus Station", name="Smith and Sons", position=Point(1, 1))
    language.keep_names_of(Project(schools=(School(id="School"),), stops=(stop,)))
    for name in ("Smith and Sons", "Bus Station", "School"):
        assert language.worded(f"Leave {name}") == "Leave ".translate(GREEK) + name


def test_names_of_one_word_stay_in_the_tables(write, tmp_path):
    stops = write("s.csv", "name,lat,lon\nSchool,47.1,9.5\nDepot,47.11,9.5\nB,47.12,9.5")
    project = load(stops, pupils=write("p.csv", "pupil,stop\nStop,Depot\nRegret,B"))
    project = replace(project, stops=tuple(replace(s, exempt=True) for s in project.stops))
    plan = solve(project.with_settings(fleet=Fleet.parse("9")), iterations=9).plan
    calls = tuple(call._replace(bus="2") for call in plan.calls)
    earlier = replace(plan, name="Morning", calls=calls)
    times, style = measure(project, project.school()), Style(worded=language.worded)
    handout = handout_of(project, times, evaluate(project, plan), style, earlier)
    publish(tmp_path / "a.xlsx", handout)
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    cells = {
        title: {cell for row in book[title.translate(GREEK)].values for cell in row}
        for title in ("Exceptions", "Changes")
    }
    assert "Depot" in cells["Exceptions"] and {"Stop", "Regret", "Morning"} <= cells["Changes"]


@pytest.mark.parametrize("bad", ["Um {0} {Uhr}.", "Um {0} }", "Um {0:d}.", "Um {1}.", "Um."])
def test_a_translation_that_cannot_be_filled_is_left_out(write, bad):
    message = f"<source>Bell at {{0}}.</source><translation>{bad}</translation>"
    assert language.Catalogue(write("de.ts", f"<TS><message>{message}</message></TS>")).isEmpty()


def test_a_translated_title_is_made_fit_for_a_workbook(tmp_path):
    write_workbook(tmp_path / "a.xlsx", [("Arrivées / départs: " + "x" * 30, ["A"], [])], "")
    (title,) = openpyxl.load_workbook(tmp_path / "a.xlsx").sheetnames
    assert title == "Arrivées - départs- " + "x" * 11

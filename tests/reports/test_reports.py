from dataclasses import replace

from busplanner import Fleet, evaluate, load
from busplanner.reports.comparison import ranking
from busplanner.reports.handout import Handout
from busplanner.reports.sheets import plan_sheets
from busplanner.reports.summary import headline
from busplanner.reports.tables import bus_table, children_table
from tests.cases import ONE_WAY, on_matrix, plan_of


def cells(table):
    return [[column.text(row) for column in table.columns] for row in table.rows]


def small():
    project = on_matrix(ONE_WAY, [2, 1], fleet=Fleet.of([20]), dwell=0.5)
    return project, evaluate(project, plan_of(project, "AB"))


def test_a_row_for_each_child():
    assert cells(children_table(small()[1])) == [
        ["1", "A", "A", "1 of 2", "07:53", "6 min 21 s", "5 min 00 s", "1 min 21 s", "1.27"],
        ["1", "A", "A", "2 of 2", "07:53", "6 min 21 s", "5 min 00 s", "1 min 21 s", "1.27"],
        ["1", "B", "B", "1 of 1", "07:54", "5 min 20 s", "5 min 20 s", "0 min 00 s", "1.00"],
    ]


def test_a_row_for_each_bus():
    assert cells(bus_table(small()[1])) == [
        ["1", "2", "3", "20", "07:53", "6 min 21 s", "6 min 20 s", "1 min 21 s", "1.27"]
    ]


def test_the_headline_never_promises_too_much():
    assert headline(small()[1]) == "1 bus. No child rides more than 1 min 21 s longer than by car."


def test_a_proven_optimum_is_ranked_with_the_figure_of_the_plan_that_reaches_it():
    best = replace(result := small()[1], bound=result.objective)
    assert ranking(best, [])[:3] == ["1 min 21 s", "1 min 21 s", "1.00"]


def test_names_stay_text_on_the_sheets():
    project, _ = small()
    project = replace(
        project, stops=(replace(project.stops[0], name="<b>Ana</b>"), project.stops[1])
    )
    result = evaluate(project, plan_of(project, "AB"))
    _, sheet = plan_sheets(Handout(project=project, result=result, paths=()))
    assert "&lt;b&gt;Ana&lt;/b&gt;" in sheet.html(None)


def test_lakeside_has_the_size_and_fleet_of_the_thesis_and_says_it_is_invented():
    project = load("example:lakeside")
    assert (len(project.stops), sum(stop.children for stop in project.stops)) == (139, 283)
    assert project.settings.fleet == Fleet.parse("47,22,45,33,22,23,49,24,49,24,23")
    assert "invented" in project.name

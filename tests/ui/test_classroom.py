from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QInputDialog

from busplanner.drawing.generators import GENERATORS
from busplanner.drawing.nodes import edges_of, nodes_of
from busplanner.examples import EXAMPLES
from busplanner_ui.classroom.gallery import Gallery
from busplanner_ui.editor.tools import DrawTool, EraseTool, SelectTool, SplitTool

LEFT, SHIFT = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier


class Pen:
    """Draws with the mouse. A spot is a node's id, two ids for an edge's middle, or a pixel."""

    def __init__(self, user):
        self.user, self.map, self.qtbot = user, user.window.map, user.qtbot

    def take(self, tool):
        self.user.click(self.user.window.editor_bar.buttons[tool])

    def pixel(self, spot):
        if isinstance(spot, QPoint):
            return spot
        graph, ids = self.map.picture.backdrop.graph, spot.split()
        ends = [graph.pixel(self.map.view, id_) for id_ in (ids[0], ids[-1])]
        return ((ends[0] + ends[1]) / 2).toPoint()

    def click(self, spot, *modifier):
        self.qtbot.mouseClick(self.map, LEFT, *modifier, pos=self.pixel(spot))

    def drag(self, start, end):
        start, end = self.pixel(start), self.pixel(end)
        self.qtbot.mousePress(self.map, LEFT, pos=start)
        for spot in ((start + end) / 2, end):
            self.qtbot.mouseMove(self.map, spot)
        self.qtbot.mouseRelease(self.map, LEFT, pos=end)

    def branch(self, start, right, down):
        self.drag(start, self.pixel(start) + QPoint(right, down))


@pytest.fixture
def pen(user):
    """With a tree drawn: the school, A 2 below it, and B and C 3 to either side of A."""
    user.menu("New drawing")
    pen = Pen(user)
    pen.click(QPoint(380, 80))
    pen.branch("school", 0, 80)
    pen.branch("A", -120, 0)
    pen.branch("A", 120, 0)
    return pen


def lengths(project):
    return {f"{edge.start} {edge.end}": edge.length for edge in edges_of(project)}


def open_example(user, name):
    user.menu("Examples…")
    gallery = user.window.findChildren(Gallery)[-1]
    gallery.titles.setCurrentRow(list(EXAMPLES).index(name))
    assert gallery.explanation.text() == EXAMPLES[name].explanation
    gallery.accept()
    user.wait()


def test_draw_solve_step_undo_redo_save_and_reopen(user, pen, tmp_path):
    window, document = user.window, user.document
    assert lengths(document.project) == {"school A": 2, "A B": 3, "A C": 3}
    assert window.editor_bar.shape.text() == "A tree."
    user.type(window.steps.goal.max_regret, "5")
    user.choose(window.steps.goal.algorithm, "tree-anchors")
    result = user.solve()
    assert (result.objective, result.guarantee, result.bound) == (2, 3, 2)

    captions = []
    for _ in result.steps:
        user.click(window.player.next_button)
        captions.append(window.player.caption.text())
    assert captions == [step.caption for step in result.steps]
    user.click(window.player.back_button)
    assert document.step == result.steps[-2]

    finished, edits = document.project, document.history.count()
    for _ in range(edits):
        user.menu("Undo")
    assert (edits, nodes_of(document.project), document.shown) == (6, {}, None)
    for _ in range(edits):
        user.menu("Redo")
    assert document.project is finished
    assert document.shown.result == result

    user.menu("Save", tmp_path / "tree.busplan")
    user.menu("New")
    user.menu("Open project…", tmp_path / "tree.busplan")
    assert nodes_of(document.project) == nodes_of(finished)
    assert edges_of(document.project) == edges_of(finished)
    assert (document.shown.result.routes, document.shown.result.guarantee) == (result.routes, 3)


def test_the_shape_is_said_live_and_greys_algorithms_out(user, pen):
    bar, algorithm = user.window.editor_bar, user.window.steps.goal.algorithm
    row = algorithm.findData("tree-anchors")
    pen.drag("school", "B")
    assert bar.shape.text().startswith("A general network")
    assert not algorithm.model().item(row).isEnabled()
    assert "form a cycle" in algorithm.itemText(row)
    pen.take(EraseTool)
    pen.click("A B")
    assert algorithm.model().item(row).isEnabled()
    pen.take(DrawTool)
    pen.click(QPoint(100, 300))
    assert bar.shape.text() == "Disconnected: no edge leads from the school to D."
    assert user.solve() is None
    assert user.document.flagged == {"D"}


def test_lengths_follow_a_move_unless_they_were_typed(user, pen):
    pen.take(SelectTool)
    pen.click("A B")
    user.type(user.window.inspector.fields["length"], "7")
    pen.click("B")
    pen.click("C", SHIFT)
    before = user.document.history.count()
    pen.branch("C", 40, 0)
    assert lengths(user.document.project) == {"school A": 2, "A B": 7, "A C": 4}
    assert user.document.history.count() == before + 1


def test_values_go_to_all_that_is_picked(user, pen):
    inspector, document = user.window.inspector, user.document
    pen.take(SelectTool)
    pen.drag(pen.pixel("B") - QPoint(30, 30), pen.pixel("C") + QPoint(30, 30))
    for key, text in (("children", "4"), ("profit", "2.5"), ("deadline", "9")):
        user.type(inspector.fields[key], text)
    assert [(s.children, s.profit, s.deadline) for s in document.project.stops] == [(4, 2.5, 9)] * 3
    user.type(inspector.fields["children"], "-1")
    assert "whole number" in inspector.complaint.text()
    inspector.one_way.click()
    assert [edge.one_way for edge in edges_of(document.project)] == [False, True, True]
    pen.click("B")
    user.click(inspector.school_button)
    assert document.school.id == "B"
    user.menu("Delete")
    assert set(nodes_of(document.project)) == {"D", "A", "C"}


def test_splitting_an_edge_keeps_its_length(user, pen):
    pen.take(SplitTool)
    pen.click("A C")
    assert lengths(user.document.project) == {"school A": 2, "A B": 3, "A D": 1.5, "D C": 1.5}


@pytest.mark.parametrize("name", list(EXAMPLES)[2:])
def test_each_example_solves_and_every_step_draws(user, name):
    open_example(user, name)
    assert user.window.headline.detail.text() == EXAMPLES[name].explanation
    result = user.solve(60)  # Each ends by itself, however slow the machine.
    assert result.plan.algorithm == EXAMPLES[name].algorithm
    for step in result.steps:
        user.menu("Next step")
        assert user.document.step is step


def test_steps_on_a_road_map(user):
    user.choose(user.window.steps.buses.kind, "same")
    user.type(user.window.steps.buses.seats, "")
    user.choose(user.window.steps.goal.algorithm, "tree-tickets")
    result = user.solve()
    assert (result.plan.algorithm, result.guarantee) == ("tree-tickets", None)
    user.window.player.slider.setValue(len(result.steps) - 1)
    user.wait()
    walk = user.document.step.marks[0].nodes
    assert len(user.window.map.picture._locate(walk)) == len(walk)


def test_play_goes_through_the_steps(user, qtbot):
    open_example(user, "anchors")
    user.solve()
    user.click(user.window.player.play_button)
    assert user.document.step_number == 0
    user.window.player._timer.start(0)
    qtbot.waitUntil(lambda: user.document.step_number == 1)


def test_the_slider_solves_again_and_keeps_one_plan(user):
    open_example(user, "worse")
    buses = []
    for limit in (2, 6, 50):
        user.window.slider.slider.setValue(round(limit / user.window.slider._notch))
        user.wait()
        assert user.document.project.settings.max_regret == limit
        buses.append(user.document.shown.result.objective)
    assert buses == [8, 7, 1]
    assert user.window.slider.label.text() == "Regret limit R: 50"
    user.menu("Show the theory")
    assert user.window.slider.label.text() == "Regret limit: 50"
    assert len(user.document.project.plans) == 1


def test_run_all_and_improve_by_search(user):
    open_example(user, "worse")
    contest = user.window.details.contest
    user.click(contest.button)
    row = [entry.algorithm for entry in contest.found].index("tree-anchors")
    cells = [contest.table.item(row, column).text() for column in range(4)]
    assert cells == ["7 buses", "4 buses", "1.75", "3"]
    contest.table.cellActivated.emit(row, 0)
    user.wait()
    assert user.document.shown.result.steps
    user.click(user.window.player.improve_button)
    assert [(plan.name, len(plan.routes)) for plan in user.document.project.plans] == [
        ("tree-anchors", 7),
        ("tree-anchors, improved by search", 4),
    ]
    assert user.document.shown.result.optimal


def test_projector_mode_and_pictures(user, tmp_path):
    open_example(user, "anchors")
    user.solve()
    user.menu("Next step")
    user.menu("Export the lower tab as a picture…", tmp_path / "table.png")
    user.window.details.setCurrentWidget(user.window.details.chart)
    user.menu("Export the lower tab as a picture…", tmp_path / "chart.svg")
    user.menu("Projector mode")
    assert user.window.map.view.width == pytest.approx(user.window.map.width() / 1.6)
    for name in ("step.png", "step.svg"):
        user.menu("Export the map or step as a picture…", tmp_path / name)
    assert all(QImage(str(tmp_path / name)).width() > 500 for name in ("step.png", "table.png"))
    assert "regret over R" in "".join(ElementTree.parse(tmp_path / "step.svg").getroot().itertext())
    assert ElementTree.parse(tmp_path / "chart.svg").getroot().tag.endswith("svg")


@pytest.mark.parametrize("kind", GENERATORS)
def test_generated_networks_solve(user, kind, monkeypatch):
    monkeypatch.setattr(QInputDialog, "getInt", lambda *_: (9, True))
    user.menu(f"Generate: {kind.lower()}…")
    assert user.solve().children == 9


def test_export_and_import(user, pen, tmp_path):
    drawn = user.document.project
    for text, name in (
        ("GraphML", "a.graphml"),
        ("the matrix", "m.csv"),
        ("the stop list", "s.csv"),
    ):
        user.menu(f"Export {text}…", tmp_path / name)
    user.menu("Import an edge list or GraphML…", tmp_path / "a.graphml")
    assert (user.document.project.places, lengths(user.document.project)) == (
        drawn.places,
        lengths(drawn),
    )
    user.menu("Open stops…", tmp_path / "s.csv")
    user.menu("Open map or times…", tmp_path / "m.csv")
    user.menu("Turn the matrix into a drawing")
    assert lengths(user.document.project) == lengths(drawn)

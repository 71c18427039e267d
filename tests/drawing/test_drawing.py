import random

import pytest

from busplanner import Fleet, InputError, Point, load, save, solve
from busplanner.drawing import edits
from busplanner.drawing.generators import GENERATORS, from_edges
from busplanner.drawing.layout import laid_out
from busplanner.drawing.nodes import blank_drawing, edges_of, nodes_of
from busplanner.drawing.shape import shape_of
from busplanner.formats.graphml import write_graphml
from busplanner.formats.lists.edge_list import write_edge_list
from busplanner.formats.lists.stop_list import write_stop_list
from busplanner.model.graph import Junction
from tests.cases import ONE_WAY, on_matrix
from tests.trees import tree_project

STOPS = "id,kind,children\ns,school,0\nA,stop,1\nB,stop,2\n"
EDGES = "from,to,length\ns,x,1\nx,A,0.1\nB,x,0.2\n"


def fork():
    return from_edges("Fork", [("s", "x", 1), ("x", "A", 2), ("x", "=B", 3)], {"x": 0, "A": 4})


def test_ids_that_are_not_stops_are_junctions_and_a_tree_is_recognised(write):
    project = load(write("stops.csv", STOPS), network=write("edges.csv", EDGES))
    assert (project.timed, shape_of(project).kind) == (False, "tree")
    result = solve(project.with_settings(fleet=Fleet.identical(1)), algorithm="tree-tickets")
    assert (result.objective, result.total_length) == (0.2, 1.4)


def test_one_way_edges_are_obeyed(write):
    ring = "from,to,length,one_way\ns,A,1,yes\nA,B,1,yes\nB,s,5,yes\n"
    project = load(write("stops.csv", STOPS), network=write("edges.csv", ring))
    (route,) = solve(project.with_settings(fleet=Fleet.identical(1)), iterations=500).routes
    assert [(visit.stop.id, visit.direct) for visit in route.stops] == [("A", 6), ("B", 5)]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.1", "-1", "row 3: The length from x to A"),
        ("0.1", "far", "row 3: the length is “far”"),
        ("0.1", '"1,200"', "row 3: .*two ways"),
        ("x,A", "A,A", "row 3: .*itself"),
        ("x,A", ",A", "row 3: an edge needs both ends"),
        (",length", "", "row 1: .*no column “length”"),
    ],
)
def test_faults_in_an_edge_list(write, old, new, message):
    with pytest.raises(InputError, match=rf"edges\.csv, {message}"):
        load(write("stops.csv", STOPS), network=write("edges.csv", EDGES.replace(old, new)))


@pytest.mark.parametrize(
    "content", ["<graphml", '<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "<graphml></graphml>"]
)
def test_faulty_graphml(write, content):
    with pytest.raises(InputError, match=r"a\.graphml"):
        load(write("a.graphml", content))


def test_graphml_in_a_declared_encoding(write):
    text = """<?xml version="1.0" encoding="gbk"?><graphml><graph edgedefault="undirected">
    <node id="学校"/><node id="村"/><edge source="学校" target="村"/></graph></graphml>"""
    project = load(write("a.graphml", text.encode("gbk")))
    assert ([place.id for place in project.places], len(project.notes)) == (["学校", "村"], 3)


@pytest.mark.parametrize("one_way", [False, True])
def test_exports_read_back(tmp_path, one_way):
    project = edits.set_edges(fork(), [1], one_way=one_way)
    project = edits.set_nodes(project, ["A"], profit=2.5, deadline=9, name="<b>Oak</b>")
    write_graphml(project, project.network, tmp_path / "a.graphml")
    write_edge_list(project.network, tmp_path / "edges.csv")
    write_stop_list(project, tmp_path / "stops.csv")
    save(project, tmp_path / "a.busplan")
    assert ",=B" not in (tmp_path / "edges.csv").read_text()

    def links(project):
        return {
            (e.start, e.end, e.length) if e.one_way else (frozenset((e.start, e.end)), e.length)
            for e in edges_of(project)
        }

    for again in (
        load(tmp_path / "a.graphml"),
        load(tmp_path / "a.busplan"),
        load(tmp_path / "stops.csv", network=tmp_path / "edges.csv"),
    ):
        assert (again.places, links(again)) == (project.places, links(project))


def test_each_shape_names_its_cause():
    cycle = shape_of(edits.connect(fork(), "A", "=B"))
    assert (cycle.kind, cycle.edges) == ("general", {1, 2, 3})
    cut = shape_of(edits.delete(fork(), [], [1]))
    assert (cut.kind, cut.nodes) == ("disconnected", {"A"})
    assert shape_of(edits.set_edges(fork(), [1], one_way=True)).nodes == {"A"}


def test_a_node_with_nothing_is_a_junction_and_a_drawing_keeps_its_school():
    project = edits.set_nodes(fork(), ["A"], children=0)
    assert isinstance(nodes_of(project)["A"], Junction)
    assert len(edits.delete(project, ["s"], []).schools) == 1


@pytest.mark.parametrize("seed", range(5))
def test_random_edits_leave_a_sound_drawing(seed):
    chance, project = random.Random(seed), blank_drawing()
    for _ in range(120):
        ids, count = list(nodes_of(project)), len(edges_of(project))
        a, b = chance.choices(ids or [""], k=2)
        action = chance.randrange(7) if ids else 0
        if action <= 1:
            project, _ = edits.add_node(project, Point(chance.random(), chance.random()))
        elif action <= 3:
            project = edits.connect(edits.move_nodes(project, [a], 1, -1), a, b)
        elif action == 4 and count:
            project, _ = edits.split_edge(project, chance.randrange(count), chance.random())
        else:
            project = (
                edits.set_school(project, a) if action == 5 else edits.delete(project, [a], [])
            )
        assert len(project.schools) == bool(nodes_of(project))
        assert all(node.position for node in nodes_of(project).values())


@pytest.mark.parametrize("shape", ["random", "path", "star"])
def test_a_tree_is_laid_out_with_no_two_nodes_together(shape):
    nodes = nodes_of(laid_out(tree_project(shape, 3000, random.Random(1))))
    assert len({node.position for node in nodes.values()} - {None}) == 3000


def test_a_matrix_and_junctions_among_placed_stops_get_positions(write):
    assert all(place.position for place in laid_out(on_matrix(ONE_WAY)).places)
    rows = "id,kind,x,y,children\ns,school,0,0,0\nA,stop,3,3,1\nB,stop,3,-3,1\n"
    project = load(write("stops.csv", rows), network=write("edges.csv", EDGES))
    placed = laid_out(project)
    assert (placed.places, nodes_of(placed)["x"].position) == (project.places, (2, 0))


@pytest.mark.parametrize(
    ("kind", "shape"), [*zip(GENERATORS, ["tree", "tree", "general", "points"], strict=True)]
)
def test_generators(kind, shape):
    project = GENERATORS[kind](11, random.Random(1))
    assert (len(project.stops), shape_of(project).kind) == (11, shape)

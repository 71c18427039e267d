"""The manual's examples run, and its tables keep up with the program."""

import re
import shlex
from pathlib import Path

import openpyxl
import osmium
import pytest

import busplanner
from busplanner.examples import EXAMPLES
from busplanner.model.variants import VARIANTS
from busplanner_ui.cli.main import main
from busplanner_ui.manual import anchor_of
from tests.cases import osm_xml

ROOT = Path(__file__).parent.parent


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for code in blocks("python-api.md", "python"):
        exec(code, {})
    assert len(busplanner.load("lakeside.busplan").plans) == 1


PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def commands(path):
    text = "".join(re.findall(r"```sh\n(.*?)```", path.read_text(encoding="utf-8"), re.DOTALL))
    lines = (shlex.split(line, comments=True) for line in text.replace("\\\n", "").splitlines())
    return [words[1:] for words in lines if words[:1] == ["busplanner"]]


@pytest.mark.parametrize("path", list(filter(commands, PAGES)), ids=lambda path: path.name)
def test_the_commands_run(path, tmp_path, monkeypatch, write):
    """On an invented town, with the files that the pages speak of."""
    monkeypatch.chdir(tmp_path)
    houses = [
        (
            100 * n,
            20,
            {"addr:street": "Mill Road", "addr:housenumber": str(n), "addr:city": "Northam"},
        )
        for n in range(1, 10)
    ]
    town = osm_xml(
        {1: (0, 0), 2: (1000, 0)},
        [([1, 2], {"name": "Mill Road"})],
        [*houses, (700, 5, {"highway": "bus_stop"})],
    )
    with osmium.SimpleWriter("town.osm.pbf") as writer:
        osmium.apply(str(write("town.osm", town)), writer)
    write("stops.csv", "id,kind,lat,lon,children\nS,school,0,10,0\nA,stop,0,10.005,3\n")
    write("buses.csv", "bus,seats\nNorth,20\n")
    book = openpyxl.Workbook()
    for row in (
        ["Name", "Address"],
        ["Bo Invented", "Mill Road 8"],
        ["Cy Invented", "Mill Road 9"],
    ):
        book.active.append(row)
    book.save("pupils.xlsx")
    for words in commands(path):
        quick = ["--time-limit", "0.5"] * (words[0] == "solve" and "--time-limit" not in words)
        assert main([*words, *quick]) == 0, words


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_every_link_leads_somewhere(path):
    for name, anchor in re.findall(r"]\((?!http)([^#)]*)#?([^)]*)\)", path.read_text("utf-8")):
        target = path.parent / name if name else path
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in map(anchor_of, headings), f"{name}#{anchor}"


def test_the_sample_matrix_opens(write):
    assert len(busplanner.load(write("m.csv", blocks("file-formats.md", "csv")[0])).stops) == 2


def test_the_sample_stop_list_opens(write):
    assert len(busplanner.load(write("s.csv", blocks("coordinator.md", "csv")[0])).stops) == 2


def test_every_public_name_is_described():
    assert [name for name in busplanner.__all__ if name not in page("python-api.md")] == []


@pytest.mark.parametrize("command", ["solve", "check", "adjust", "inspect"])
def test_every_option_is_described(command, capsys):
    main([command, "--help"])
    options = set(re.findall(r"^  (--[a-z-]+)", capsys.readouterr().out, re.MULTILINE))
    assert options
    assert [option for option in options if option not in page("command-line.md")] == []


def test_every_example_is_described():
    assert [
        name
        for name in EXAMPLES
        if f"{name}`" not in page("classroom.md") + page("command-line.md")
    ] == []


def test_every_problem_and_algorithm_is_described():
    names = [*VARIANTS, *(entry.name for entry in busplanner.algorithms())]
    assert [
        name for name in names if f"`{name}`" not in page("algorithms.md") + page("orienteering.md")
    ] == []

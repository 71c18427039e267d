"""The manual's examples run, and its tables keep up with the program."""

import re
from pathlib import Path

import pytest

import busplanner
from busplanner.examples import EXAMPLES
from busplanner.model.variants import VARIANTS
from busplanner_ui.cli.main import main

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


def test_the_sample_stop_list_opens(write):
    assert len(busplanner.load(write("s.csv", blocks("coordinator.md", "csv")[0])).stops) == 2


def test_every_public_name_is_described():
    assert [name for name in busplanner.__all__ if name not in page("python-api.md")] == []


@pytest.mark.parametrize("command", ["solve", "check", "inspect"])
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

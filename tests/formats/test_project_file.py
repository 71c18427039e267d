import io
import json
import os
import random
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from busplanner import Fleet, InputError, evaluate, load, save, solve
from tests.cases import STOPS, on_matrix, random_project

SAVED = Path(__file__).parent.parent / "saved"


def reopened(project, tmp_path):
    save(project, tmp_path / "town.busplan")
    return load(tmp_path / "town.busplan")


def with_member(path, name, change):
    with zipfile.ZipFile(path) as archive:
        members = {member: archive.read(member) for member in archive.namelist()}
    members[name] = change(members[name])
    with zipfile.ZipFile(path, "w") as archive:
        for member, content in members.items():
            archive.writestr(member, content)


@pytest.fixture
def path(tmp_path):
    save(on_matrix([[0, 5], [5, 0]]), tmp_path / "town.busplan")
    return tmp_path / "town.busplan"


@pytest.mark.parametrize("kind", ["roads", "matrix", "straight"])
def test_a_project_reopens_whole_and_solves_alike(kind, tmp_path, write):
    project = {
        "roads": load("example:lakeside"),
        "matrix": random_project(3, "sbp").with_settings(fleet=Fleet(seats=9), max_ride=None),
        "straight": load(write("stops.csv", STOPS)).with_settings(max_regret=90.5),
    }[kind]
    result = solve(project, iterations=500)
    project = project.with_plan(result.plan).with_plan(result.plan)
    again = reopened(project, tmp_path)
    assert replace(again, network=project.network) == project
    assert replace(evaluate(again, again.plans[1]), plan=result.plan) == result
    assert solve(again, iterations=500).plan.routes == result.plan.routes


@pytest.mark.parametrize("name", sorted(path.stem for path in SAVED.glob("*.busplan")))
def test_projects_of_each_format_version_open_with_their_figures(name):
    project = load(SAVED / f"{name}.busplan")
    figures = [evaluate(project, plan) for plan in project.plans]
    expected = json.loads((SAVED / f"{name}.json").read_text())
    assert [
        [r.plan.name, r.objective, r.total_regret, r.bound, r.school_time] for r in figures
    ] == expected


def test_a_newer_format_is_told_from_damage(path):
    with_member(path, "project.json", lambda text: text.replace(b'"version": ', b'"version": 9'))
    with pytest.raises(InputError, match="newer busplanner"):
        load(path)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace(b'"children": 1', b'"children": -1'),
        lambda text: text.replace(b'"stops"', b'"halts"'),
        lambda text: text.replace(b'"school": null', b'"school": "nowhere"'),
        lambda text: b"[]",
        lambda text: text[:50],
    ],
)
def test_damaged_content(path, change):
    with_member(path, "project.json", change)
    with pytest.raises(InputError, match=r"town\.busplan is damaged"):
        load(path)


def test_an_array_of_objects_is_never_unpickled(path):
    pickled = io.BytesIO()
    np.save(pickled, np.array([{}], object))
    with_member(path, "ticks.npy", lambda _: pickled.getvalue())
    with pytest.raises(InputError, match="damaged"):
        load(path)


def test_damaged_bytes_give_an_error_or_the_same_project(path):
    whole, stops, chance = path.read_bytes(), load(path).stops, random.Random(1)
    for _ in range(300):
        content = bytearray(
            whole[: chance.choice([len(whole), chance.randrange(len(whole))])] or b"x"
        )
        content[chance.randrange(len(content))] = chance.randrange(256)
        path.write_bytes(content)
        try:
            assert load(path).stops == stops
        except InputError as error:
            assert "town.busplan" in str(error)


def test_a_failed_save_leaves_the_old_file(path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        save(load("example:lakeside"), path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


DYING = """
import os, sys
from pathlib import Path
from busplanner import load, save

path, new = Path(sys.argv[1]), load(sys.argv[2])
old = path.read_bytes()
save(new, path.with_name("rehearsal.busplan"))

def die_at(count):
    def trace(frame, event, argument):
        nonlocal count
        ours = frame.f_code.co_filename.endswith(("files.py", "project_file.py", "pathlib.py"))
        count -= ours
        if count < 0:
            os.kill(os.getpid(), 9)
        return trace if ours else None
    return trace

for count in range(10**6):
    path.write_bytes(old)
    if not (child := os.fork()):
        sys.settrace(die_at(count * 3))
        save(new, path)
        os._exit(0)
    finished = os.waitpid(child, 0)[1] == 0
    print(len(load(path).stops))
    if finished:
        break
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it forks a saver for each point")
def test_a_saver_killed_at_any_point_leaves_the_old_or_the_new_project(path, write):
    """It is killed at every third line that it runs in the code that writes files."""
    command = [sys.executable, "-c", DYING, path, write("stops.csv", STOPS)]
    stops = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert stops == sorted(stops)
    assert set(stops) == {"1", "3"}
    assert min(stops.count("1"), stops.count("3")) > 10

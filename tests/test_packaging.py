"""What can be checked of the installation without building it."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def test_every_dependency_is_used_and_has_a_range():
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    files = [path for folder in ("busplanner", "ui") for path in (ROOT / folder).rglob("*.py")]
    source = "\n".join(path.read_text("utf-8") for path in files)
    named = re.findall(
        r'^\s*(?:from|import) (\w+)|\("(\w+)[\w.]*", "[\w.]+\.js"', source, re.MULTILINE
    )
    owners = packages_distributions()
    used = {o.lower().replace("_", "-") for pair in named for o in owners.get("".join(pair), ())}
    assert [need for need in needs if need.partition(">=")[0].lower() not in used] == []
    assert all(re.fullmatch(r"[\w-]+>=[\d.]+,<\d+", need) for need in needs)


@pytest.mark.skipif(sys.platform != "linux", reason="it is Linux's installer")
def test_the_desktop_entry_names_the_program_where_it_is_and_can_be_removed(tmp_path):
    folder = shutil.copytree(ROOT / "packaging" / "linux", tmp_path / "Écoles 100%")
    (folder / "busplanner.svg").touch()
    environment = os.environ | {"XDG_DATA_HOME": str(tmp_path / "data")}
    subprocess.run(["sh", folder / "install.sh"], env=environment, check=True, capture_output=True)
    entry = tmp_path / "data" / "applications" / "busplanner.desktop"
    assert f'Exec="{tmp_path}/Écoles 100%%/busplanner" %f' in entry.read_text("utf-8").splitlines()
    subprocess.run(
        ["sh", folder / "install.sh", "--remove"], env=environment, check=True, capture_output=True
    )
    assert not entry.exists()

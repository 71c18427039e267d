import os
import threading
from pathlib import Path

import platformdirs
import pytest

from busplanner.solvers.compiling import compile_chaining, compile_tours
from busplanner.warming import compile_kernels

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


def pytest_sessionstart():
    compile_kernels()
    compile_tours()
    compile_chaining()


@pytest.fixture(autouse=True, scope="session")
def qt_with_widgets(qapp):
    """Else a test that prints would start a Qt in which no later test could open a window."""


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(platformdirs, "user_cache_path", lambda name: tmp_path / "cache")


@pytest.fixture
def data():
    """The folder of public data sets, which is no part of the project."""
    folder = os.environ.get("BUSPLANNER_DATA")
    if not folder:
        pytest.skip("BUSPLANNER_DATA does not name the folder of public data sets")
    return Path(folder).resolve()


@pytest.fixture
def write(tmp_path):
    """Writes text or bytes to a new file, and returns its path."""

    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture(autouse=True)
def no_thread_is_left():
    before = set(threading.enumerate())
    yield
    left = set(threading.enumerate()) - before
    ours = [thread for thread in left if not isinstance(thread, threading._DummyThread)]
    for thread in ours:
        thread.join(0.2)
    assert not [thread for thread in ours if thread.is_alive()]

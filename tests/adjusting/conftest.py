import pytest

from busplanner import load, solve
from busplanner.adjusting.edits import Version
from busplanner.travel.measure import measure


@pytest.fixture(scope="session")
def town():
    """Lakeside with one plan."""
    project = load("example:lakeside")
    plan = solve(project, algorithm="search", iterations=5000).plan
    return Version.adding(project, measure(project, project.school()), plan)

"""The slow work of importing. It runs in a worker and touches no widget."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from busplanner import inputs
from busplanner.drawing.layout import laid_out
from busplanner.errors import InputError
from busplanner.formats.choices import Choices
from busplanner.formats.lists.interpret import interpret
from busplanner.formats.lists.reading import Reading
from busplanner.formats.source import Source
from busplanner.memory import paused_collections
from busplanner.model.findings import Finding
from busplanner.model.network import RoadMap
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.pupils import Changes
from busplanner.pupils.locating import located
from busplanner.review.checks import review_all
from busplanner.travel.snapping import covers
from busplanner_ui.document import Contents
from busplanner_ui.jobs import kernels, measuring, opening
from busplanner_ui.worker import Job


class Preview(NamedTuple):
    """A reading, its places on the open project's map if they fit it, and what the checks find."""

    reading: Reading
    project: Project
    findings: tuple[Finding, ...]


@paused_collections()
def preview(job: Job, source: Source, choices: Choices, beside: Project | None) -> Preview:
    """What these choices make of a source."""
    reading, project = interpret(source, choices), Project(schools=(), stops=())
    if reading.obstacle or reading.rows_are in ("buses", "times"):
        return Preview(reading, project, ())
    try:
        project = inputs.project_of(reading)
    except InputError as error:
        reading.obstacle = str(error)
        return Preview(reading, project, ())
    if beside and isinstance(beside.network, RoadMap) and covers(beside.network, project):
        kernels.load_solver(job)
        project = located(replace(project, network=beside.network), job.cancel)
    has_map = isinstance(project.network, RoadMap)
    found = (
        finding
        for finding in review_all(project)
        if finding.kind not in ("no-stop", "no-position")
        or (finding.place and has_map and finding.place.doubt and not finding.place.position)
    )
    return Preview(reading, project, tuple(found))


def start_project(
    job: Job, reading: Reading, network: Path | None, previous: Project | None
) -> Contents:
    """A new project of a list, on a network, or else on the `previous` one's if that fits."""
    project = inputs.project_of(reading.accepted())
    return opening.begin(job, project, reading.name, network, previous, list(reading.row_of))


def add_to(
    job: Job, reading: Reading, project: Project, plan: Plan | None
) -> tuple[Contents, Changes | None]:
    """The open project with a list added, and `plan` still on show."""
    project, changes = inputs.add_list(project, reading.accepted())
    if reading.network:
        return opening.on_network(job, laid_out(project)), None
    return measuring.settle(
        job, project, reading.rows_are == "stops" and not project.plans, plan
    ), changes

"""Reading a file, and making its project ready."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from busplanner import inputs, planning
from busplanner.drawing.layout import laid_out
from busplanner.formats.choices import GUESS
from busplanner.formats.kinds import Kind
from busplanner.model.graph import Graph
from busplanner.model.network import Matrix, RoadMap, StraightLines
from busplanner.model.project import Project
from busplanner.travel.snapping import covers
from busplanner_ui.document import Contents
from busplanner_ui.jobs.measuring import settle
from busplanner_ui.worker import Job

T = TypeVar("T")

_SMALL_FILE = 100_000


def open_file(job: Job, source: str, network: Path | None, previous: Project | None) -> Contents:
    """Open a project, an example, or a file that needs no choices."""
    path, is_example = Path(source), source.startswith(inputs.EXAMPLE)
    project, _ = (
        inputs.open_input(source) if is_example else read(job, path, inputs.open_input, source)
    )
    saved = inputs.kind_of_input(source) is Kind.PROJECT
    return begin(job, project, path.name, network, None if saved else previous)


def begin(
    job: Job,
    project: Project,
    name: str,
    network: Path | None,
    previous: Project | None,
    order: Sequence[str] = (),
) -> Contents:
    """Make ready a project that was just read.

    It keeps the settings of the `previous` project, and its network if that fits.
    """
    planning.require_school(project, name)
    if previous and not (isinstance(project.network, Graph) or project.settings.problem):
        project = _inherit(project, previous)
    if network:
        return open_network(job, project, network, order)
    return settle(
        job,
        laid_out(project)
        if isinstance(project.network, Graph) or (project.settings.problem and not project.timed)
        else project,
    )


def open_network(job: Job, project: Project, path: Path, order: Sequence[str] = ()) -> Contents:
    """The project on another map or matrix."""
    job.say(doing := f"Reading {path.name}…")
    if _is_small(path):
        network = inputs.read_network(path)
    else:
        places = inputs.places_to_cover(project)
        network = job.in_child_process(inputs.read_network, path, GUESS, places, doing=doing)
    return on_network(job, laid_out(inputs.with_network(project, network, order)))


def on_network(job: Job, project: Project) -> Contents:
    """A new network means new walks, unless plans rest on the old ones."""
    return settle(job, project, afresh=not project.plans)


def read(job: Job, path: Path, reader: Callable[..., T], argument: object) -> T:
    """Call a file's reader, in a process of its own if the file is large."""
    job.say(f"Reading {path.name}…")
    return reader(argument) if _is_small(path) else job.in_child_process(reader, argument)


def _is_small(path: Path) -> bool:
    return not path.is_file() or path.stat().st_size < _SMALL_FILE


def _inherit(project: Project, previous: Project) -> Project:
    network = previous.network
    if isinstance(network, RoadMap):
        fits = covers(network, project)
    else:
        ids = {place.id for place in project.places}
        fits = isinstance(network, Matrix) and ids == {place.id for place in previous.places}
    if fits and isinstance(project.network, StraightLines):
        project = replace(project, network=network, driving=previous.driving)
    if project.timed != previous.timed:
        return project.with_settings(fleet=previous.settings.fleet)
    return replace(project, settings=replace(previous.settings, school=None, start=None, end=None))

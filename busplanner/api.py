"""The functions of the Python API. docs/python-api.md shows them at work."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from busplanner import loading, planning
from busplanner.cancel import Cancel
from busplanner.district.atlas import Atlas
from busplanner.district.judging import evaluate_district
from busplanner.district.solving import solve_district
from busplanner.formats.choices import Choices
from busplanner.formats.project_file import write_project
from busplanner.inputs import settled
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.pupils import Walking
from busplanner.model.result import Result
from busplanner.solvers.algorithm import Algorithm
from busplanner.solvers.catalogue import CATALOGUE
from busplanner.travel.times import TravelTimes

PathName = str | os.PathLike[str]

_atlas = Atlas()
"""Kept, so that trying other settings on one town measures its roads once."""


def load(
    source: PathName,
    *,
    network: PathName | None = None,
    pupils: PathName | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    crs: str | None = None,
    school: str | None = None,
) -> Project:
    """Open a list, a project or `example:NAME`, and with it a map or a matrix, and a roster.

    `sheet`, `columns`, `crs` and `school` settle what cannot be worked out from `source`.
    """
    files: dict[loading.Part, PathName | None] = {"network": network, "pupils": pupils}
    choices = dict.fromkeys(files, Choices(encoding=encoding))
    choices["input"] = Choices(
        encoding=encoding, sheet=sheet, columns=columns or {}, crs=crs, school=school
    )
    paths = {part: Path(path) for part, path in files.items() if path is not None}
    project = loading.load(loading.Request(source=os.fspath(source), files=paths, choices=choices))[
        0
    ]
    return project.with_settings(school=project.school(school).id) if school else project


def assign(project: Project, walking: Walking) -> Project:
    """Give every pupil a stop anew, by these rules."""
    return settled(replace(project, walking=walking), afresh=True)


def solve(
    project: Project,
    *,
    algorithm: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    steps: bool = False,
    epsilon: float | None = None,
    start: Plan | None = None,
    cancel: Cancel | None = None,
    on_result: Callable[[Result], None] | None = None,
) -> Result:
    """Solve the problem that the project's settings pose, for one school or for all.

    The same seed, iterations and threads give the same plan. `on_result` is called with each
    better plan or bound, perhaps from another thread.
    Raises `NoPlanError` if there is none, and `InputError` if the question is faulty.
    """
    effort = planning.Effort(
        algorithm=algorithm,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        threads=threads,
        steps=steps,
        epsilon=epsilon,
    )
    starts = [start] if start else []
    if project.is_district:
        result = solve_district(project, _atlas, effort, starts=starts, cancel=cancel)
        if on_result:
            on_result(result)
        return result
    with planning.pausing_collections(project):
        times = _times(project, project.settings.school)
        return planning.solve(
            project, times, effort, starts=starts, cancel=cancel, on_result=on_result
        )


def evaluate(project: Project, plan: Plan) -> Result:
    """The figures and violations of any plan, under the plan's own settings."""
    if plan.settings.school is None and len(project.schools) > 1:
        return evaluate_district(project, _atlas, plan)
    return planning.evaluate(project, _times(project, plan.settings.school), plan)


def save(project: Project, path: PathName) -> None:
    """Write a `.busplan` file. If that fails, an earlier file of the name stays whole."""
    write_project(project, Path(path))


def algorithms() -> tuple[Algorithm, ...]:
    """The catalogue."""
    return CATALOGUE


def _times(project: Project, school_id: str | None) -> TravelTimes:
    return _atlas.times(project, project.school(school_id))

"""`busplanner inspect`: what was read, and what the checks find."""

from argparse import Namespace
from typing import Any

from busplanner import loading
from busplanner.errors import InputError
from busplanner.formats.result_json import changes_data, places_data, reading_data
from busplanner.memory import paused_collections
from busplanner.model.findings import Finding, as_notes
from busplanner.model.network import StraightLines
from busplanner.model.project import NAME_A_SCHOOL, Project
from busplanner.model.units import counted
from busplanner.pupils.changes import describe
from busplanner.reports.summary import fleet_summary, network_summary, pupils_summary
from busplanner.review.checks import Survey, review_all, survey
from busplanner_ui.cli.output import check_targets, tell, write_json
from busplanner_ui.cli.reading import request_of


@paused_collections()
def inspect(options: Namespace) -> int:
    """Show what was read."""
    check_targets(options)
    project, readings, changes = loading.load(request_of(options))
    findings, warnings = _checked(project, options.school)
    if options.json:
        data: dict[str, Any] = places_data(project, warnings, findings)
        data["files"] = [reading_data(reading) for reading in readings]
        write_json(options.json, data | ({"changes": changes_data(changes)} if changes else {}))
    if options.json != "-":
        print(_counts(project))
        for reading in readings:
            columns = ", ".join(f"{k} = {v}" for k, v in reading_data(reading)["columns"].items())
            print(f"{reading.name} lists {reading.rows_are}{': ' * bool(columns)}{columns}.")
        for line in describe(changes) if changes else ():
            print(line)
        for warning in warnings:
            tell(f"Note: {warning}")
    return 0


def _checked(project: Project, chosen: str | None) -> tuple[list[Finding], list[str]]:
    """Every school is checked, unless one is chosen. Straight lines need no measuring."""
    warnings, findings = list(project.notes), []
    if not project.schools and (project.stops or project.pupils or project.spare):
        warnings.append(f"There is no school. {NAME_A_SCHOOL}")
    if isinstance(project.network, StraightLines) or not project.schools:
        findings = review_all(project)
    else:
        for school in [project.school(chosen)] if chosen else project.schools:
            if project.stops_of(school) or project.pupils_of(school):
                try:
                    found = survey(project, school)
                except InputError as error:
                    found = Survey(None, ())
                    warnings.append(str(error))
                warnings += found.times.notes if found.times else ()
                findings += found.findings
    findings = list(dict.fromkeys(findings))
    return findings, list(dict.fromkeys([*warnings, *as_notes(findings)]))


def _counts(project: Project) -> str:
    children = sum(stop.children for stop in project.stops)
    parts = [
        counted(len(project.schools), "school"),
        counted(len(project.stops) + len(project.spare), "stop"),
        counted(children, "child", "children"),
        counted(len(project.plans), "plan"),
    ]
    sentences = [", ".join(parts), network_summary(project)]
    sentences += [pupils_summary(project.pupils)] if project.pupils else []
    if project.settings.fleet.buses:
        sentences.append(fleet_summary(project.settings.fleet, children))
    return ". ".join(sentences) + "."

"""What becomes of a plan at the end of a command: words, JSON, the project and exports."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from busplanner import api, publishing
from busplanner.adjusting.edits import Version
from busplanner.drawing.layout import laid_out
from busplanner.formats.result_json import result_data
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.model.result import Result
from busplanner.reports.changes import changes, changes_summary
from busplanner.reports.handout import SHEETS, USUAL_SHEETS, Handout, Style
from busplanner.reports.listings import TABLES, comparison
from busplanner.reports.sheets import printable
from busplanner.reports.summary import headline, key_figures, pupils_summary
from busplanner.reports.tables import aligned, as_text, bus_table
from busplanner.travel.measure import measure
from busplanner_ui import qt_start
from busplanner_ui.cli.output import tell, write_json
from busplanner_ui.cli.plans import plan_named

_ALL = "all"


def add_outputs(parser: ArgumentParser) -> None:
    """Add the files to write, and how they look."""
    add = parser.add_argument_group("files to write").add_argument
    add("--save", metavar="FILE.busplan", type=Path, help="the project with this plan")
    add("--name", metavar="NAME", help="what the plan is called")
    endings = ", ".join((".pdf", *publishing.ENDINGS, ".png", ".svg"))
    add(
        "--export",
        metavar="FILE",
        type=Path,
        action="append",
        default=[],
        help=f"{endings}; may be repeated",
    )
    add("--sheets", metavar="LIST", help=f"of the PDF: {_ALL}, or some of {','.join(SHEETS)}")
    add("--table", choices=list(TABLES), help="of the CSV (timetable), or the XLSX (all)")
    add("--bus", metavar="NAME", help="export only this bus")
    add("--against", metavar="PLAN", help="the plan to compare with; else the one before")
    add("--clock", choices=["12", "24"], default="24", help="default 24")
    add("--names", action="store_true", help="put children's names on the web map")
    add("--paper", type=str.lower, choices=["a4", "letter"], default="a4", help="default a4")


def style_of(options: Namespace) -> Style:
    """The options' choices; `all` sheets are settled once there is a plan."""
    names = [name.strip().lower() for name in (options.sheets or "").split(",") if name.strip()]
    return Style(
        sheets=tuple(name for name in names if name != _ALL) or USUAL_SHEETS,
        table=options.table,
        bus=options.bus,
        twelve_hour=options.clock == "12",
        names=options.names,
        paper=options.paper,
    )


def hand_over(
    options: Namespace, version: Version, compares: bool = False, earlier: Plan | None = None
) -> None:
    """With `compares`, or `--against`, the plan is set beside `earlier` or its forerunner."""
    project, times, result = version
    if options.name:
        place = next(k for k, plan in enumerate(project.plans) if plan is result.plan)
        project = project.with_plan_renamed(result.plan, options.name)
        result = replace(result, plan=project.plans[place])

    def handout() -> Handout:
        drawn = laid_out(project) if options.export else project
        known = times if drawn is project else measure(drawn, result.school)
        rival = plan_named(project, options.against) if options.against else earlier
        return publishing.handout_of(drawn, known, result, style_of(options), rival)

    deliver(options, project, result, handout, compares or bool(options.against))


def deliver(
    options: Namespace,
    project: Project,
    result: Result,
    make_handout: Callable[[], Handout],
    compares: bool = False,
) -> None:
    """Say and write all that the options ask for."""
    if pupils := project.pupils if result.parts else project.pupils_of(result.school):
        tell(f"{pupils_summary(pupils)}.")
    for note in result.notes:
        tell(f"Note: {note}")
    for violation in result.violations:
        tell(f"Violation: {violation.message}")
    if options.save:
        api.save(project, options.save)
        tell(f"Saved {options.save}")
    if handout := make_handout() if options.export or compares else None:
        if handout.partner_is_stale:
            tell("Note: The plan for the other direction is out of date (adjust --update).")
        _export(options, handout)
    data, text = result_data(result), ""
    if compares and handout and handout.earlier:
        data["changes"], text = _differences(handout)
    if options.json:
        write_json(options.json, data)
    if options.json == "-":
        tell(headline(result))
    else:
        figures = ". ".join(f"{name}: {value}" for name, value in key_figures(result))
        print(f"{headline(result)}\n{figures}.\n\n{as_text(bus_table(result))}{text}")


def _export(options: Namespace, handout: Handout) -> None:
    if _ALL in (options.sheets or "").lower().split(","):
        handout = replace(handout, style=replace(handout.style, sheets=printable(handout)))
    for path in options.export:
        if path.suffix.lower() in publishing.ENDINGS:
            publishing.publish(path, handout)
        else:
            from busplanner_ui.printing.export import export

            qt_start.start_for_drawing()
            export(path, handout)
        tell(f"Wrote {path}")


def _differences(handout: Handout) -> tuple[list[dict[str, object]], str]:
    """The changed families for the JSON, and the comparison for the terminal."""
    assert handout.earlier
    _, headings, rows, _ = comparison(handout)
    text = "\n\n" + aligned([headings, *([str(cell) for cell in row] for row in rows)])
    if not handout.result.timed:
        return [], text
    found = changes(handout.earlier.plan, handout.result, handout.project.pupils)
    listed: list[dict[str, object]] = [
        {"who": c.who, "children": c.children, "what": c.what}
        | {"before": c.before and c.before.words(), "after": c.after and c.after.words()}
        for c in found
    ]
    return listed, f"{text}\n\nAgainst {handout.earlier.plan.name}, {changes_summary(found)}."

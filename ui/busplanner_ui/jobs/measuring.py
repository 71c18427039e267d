"""Working out all that follows from a project: stops, travel times, checks, and its plan."""

from dataclasses import replace

from busplanner import inputs, planning
from busplanner.district.atlas import Atlas
from busplanner.district.judging import district_paths, evaluate_district
from busplanner.district.plans import district_plans
from busplanner.errors import InputError
from busplanner.model.findings import refuse
from busplanner.model.plan import Plan
from busplanner.model.project import Project
from busplanner.review.checks import review_all, survey
from busplanner.travel.measure import measure
from busplanner.travel.times import TravelTimes
from busplanner_ui.document import Contents, Shown
from busplanner_ui.jobs.kernels import load_solver
from busplanner_ui.worker import Job

MEASURING = "Working out travel times…"

ATLAS = Atlas()
"""The travel times of a district's schools, so that turning from one to another is quick."""


def settle(job: Job, project: Project, afresh: bool = False, plan: Plan | None = None) -> Contents:
    """The project with its addresses found, its pupils at stops, and its times measured."""
    if project.pupils:
        load_solver(job)
        job.say("Giving pupils their stops…")
    return measured(job, inputs.settled(project, afresh, job.cancel), plan)


def measured(job: Job, project: Project, plan: Plan | None = None) -> Contents:
    """The project with its times, this plan or else its newest, and what the checks find."""
    load_solver(job)
    job.say(MEASURING)
    if project.is_district:
        return _measured_district(job, project, plan)
    school = project.school(project.settings.school)
    times, findings = survey(
        project,
        school,
        job.cancel,
        lambda share: job.say(MEASURING, share),
        ATLAS.times if project.schools[1:] else measure,
    )
    own = planning.plans_of_school(project)
    for way in {each.settings.direction for each in own}:
        if times:
            times.going(way)  # Here, and not when the window lists the plans.
    plans = planning.plans_at_hand(project) or [*own]
    plans += (
        each
        for each in own
        if plan and (each is plan or (plan.parts and each.district == plan.name))
    )
    shown = Shown.of(project, times, plans[-1]) if plans and times else None
    return Contents(project, times, shown, findings)


def _measured_district(job: Job, project: Project, plan: Plan | None) -> Contents:
    """A district's times are measured only for a plan, since they take long."""
    plans, findings = district_plans(project), tuple(review_all(project))
    plans += [each for each in plans if each.settings.direction == project.settings.direction]
    plans += [each for each in plans if plan and each.name in (plan.name, plan.district)]
    if not plans or any(finding.blocks for finding in findings):
        return Contents(project, findings=findings)
    result = evaluate_district(project, ATLAS, plans[-1], job.cancel)
    return Contents(project, None, Shown(result, district_paths(project, ATLAS, result)), findings)


def ready(job: Job, project: Project, times: TravelTimes | None) -> TravelTimes:
    """The project's times, measured now if they are not at hand, with the solver loaded."""
    if project.is_district:
        raise InputError("This works on one school. Choose one under Stops.")
    if times is None:
        found = measured(job, replace(project, plans=()))
        if (times := found.times) is None:
            refuse(found.findings or (), project.settings.direction)
    load_solver(job)
    assert times
    return times

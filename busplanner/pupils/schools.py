"""Taking more schools into a project."""

from collections.abc import Sequence
from dataclasses import replace

from busplanner.model.globe import are_apart
from busplanner.model.places import School
from busplanner.model.project import Project
from busplanner.model.pupils import Pupil
from busplanner.model.words import bare

_SAME_SCHOOL = 500
"""Metres."""


def with_schools(
    project: Project, schools: Sequence[School]
) -> tuple[Project, dict[str | None, str]]:
    """The project with these schools too, and the id that each has there.

    A school that it has already, by id or name or as the only one, gains what it lacked.
    """
    ids: dict[str | None, str] = {}
    have = {school.id: school for school in project.schools}
    known = {bare(text): s.id for s in have.values() for text in (s.name, s.id) if bare(text)}
    taken = {stop.id for stop in (*project.stops, *project.spare, *project.left_out)}
    for school in schools:
        id_ = known.get(bare(school.id)) or known.get(bare(school.name))
        if id_ is None and len(schools) == len(project.schools) == 1:
            only = project.schools[0]
            id_ = None if are_apart(only.position, school.position, _SAME_SCHOOL) else only.id
        if id_ is None:
            id_ = school.id if school.id not in {*taken, *have} else f"school {school.id}"
            have[id_] = replace(school, id=id_)
        else:
            have[id_] = _completed(have[id_], school)
        ids[school.id] = id_
    only_id = project.schools[0].id if len(project.schools) == 1 < len(have) else None
    known = {bare(text): s.id for s in have.values() for text in (s.name, s.id)} | known

    def school_of(named: str | None) -> str | None:
        if named is None or named in have:
            return named or only_id
        return known.get(bare(named), named if len(have) > 1 else None)

    stops = [replace(stop, school=school_of(stop.school)) for stop in project.stops]
    loose = [stop for stop in stops if len(have) > 1 and not (stop.school or stop.children)]
    plans = tuple(
        replace(plan, settings=replace(plan.settings, school=plan.settings.school or only_id))
        for plan in project.plans
    )
    loose_ids = {stop.id for stop in loose}
    project = replace(
        project,
        schools=tuple(have.values()),
        stops=tuple(stop for stop in stops if stop.id not in loose_ids),
        spare=(*project.spare, *loose),
        pupils=tuple(at_school(pupil, school_of(pupil.school)) for pupil in project.pupils),
        settings=replace(project.settings, school=project.settings.school or only_id),
        plans=plans,
    )
    return project, ids


def at_school(pupil: Pupil, school: str | None) -> Pupil:
    """The pupil, going to this school."""
    return pupil if pupil.school == school else replace(pupil, school=school)


def _completed(school: School, other: School) -> School:
    usual = School(id="")
    return replace(
        school,
        name=other.name if school.name in ("", "School") else school.name,
        position=school.position or other.position,
        address=school.address or other.address,
        morning=school.morning if other.morning == usual.morning else other.morning,
        afternoon=school.afternoon if other.afternoon == usual.afternoon else other.afternoon,
    )

"""A child or a stop comes or goes, and the plan at hand follows with the other routes untouched."""

import itertools
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from busplanner import inputs, planning
from busplanner.adjusting.edits import Version
from busplanner.adjusting.placing import best_places
from busplanner.adjusting.repair import trimmed, up_to_date
from busplanner.cancel import Cancel
from busplanner.errors import InputError, listing
from busplanner.model.findings import refuse
from busplanner.model.globe import format_metres
from busplanner.model.places import Stop
from busplanner.model.project import Project
from busplanner.model.pupils import Pupil
from busplanner.pupils.assignment import assigned, can_make_stops
from busplanner.pupils.boarding import with_pupils
from busplanner.pupils.locating import located
from busplanner.pupils.roster import free_numbers
from busplanner.review.checks import survey
from busplanner.review.fixes import left_out
from busplanner.travel.walking import Walks

_FEW = 5


def carried_over(version: Version, project: Project, cancel: Cancel | None = None) -> Version:
    """The plan at hand in a changed project. Times are measured again only for new places."""
    school, times = project.school(version.result.school.id), version.times
    places = (school, *project.stops_of(school))
    if [(p.id, p.position) for p in places] == [(p.id, p.position) for p in times.places]:
        return Version.of(project, replace(times, places=places, memo={}), version.plan)
    measured, findings = survey(project, school, cancel)
    refuse(findings, version.plan.settings.direction)
    assert measured
    return Version.of(project, measured, version.plan)


def newcomer(project: Project, pupil: Pupil) -> Pupil:
    """A pupil with a number, the school being planned, and a home found by its address."""
    pupil = replace(pupil, id=pupil.id or next(free_numbers(project)), school=_school_id(project))
    (pupil,) = located(replace(project, pupils=(pupil,), stops=(), spare=())).pupils
    if not (pupil.position or pupil.named_stop):
        why = pupil.doubt or "an address needs a map" if pupil.address else "no home is given"
        raise InputError(
            f"{pupil.title} cannot be placed: {why}. Give the home (--home) or a stop (--at)."
        )
    return pupil


def offers_for_child(version: Version, pupil: Pupil, cancel: Cancel | None = None) -> list[Version]:
    """The best few ways to take a new child: at stops in use within a walk, or at a new one.

    In each, the child is the project's last pupil.
    """
    project, served = version.project, {s for r in version.plan.routes for s in r.stops}
    pupil = newcomer(project, pupil)

    def given(child: Pupil) -> Project:
        return assigned(with_pupils(project, [*project.pupils, child]), cancel=cancel)

    def offers(joined: Project) -> list[Version]:
        if (stop := joined.pupils[-1].stop) is None:
            return []
        after = carried_over(version, joined, cancel)
        if stop not in served:
            return list(best_places(after, stop, count=_FEW))
        joins = after.revised(trimmed(after.problem, after.plan.routes))
        return [joins, *_moves_that_mend(version, joins, stop)]

    walks = list(_walks(version, pupil, served, cancel))
    found = [
        v for stop, metres in walks for v in offers(given(replace(pupil, stop=stop, walk=metres)))
    ]
    if (usual := given(pupil)).pupils[-1].stop not in dict(walks):
        found += offers(usual)
    elif can_make_stops(project) and all(_breaks(version, offer) for offer in found):
        found += offers(given(replace(pupil, door=True)))
    if not found:
        walk = format_metres(project.walking.limit_of(pupil))
        raise InputError(
            f"No stop is within a walk of {walk}, and none can be made. Check that the home is on "
            "the map, with the latitude first, or choose a stop."
        )
    found.sort(key=lambda v: (_breaks(version, v), v.result.objective, v.result.total_regret))
    return [_with_partner(version, offer) for offer in found[:_FEW]]


def offers_for_stop(version: Version, stop: Stop, cancel: Cancel | None = None) -> list[Version]:
    """The best few places for a new stop, which is then the project's last."""
    project = with_new_stop(version.project, stop)
    offers = best_places(carried_over(version, project, cancel), project.stops[-1].id)
    return [_with_partner(version, offer) for offer in offers]


def with_new_stop(project: Project, stop: Stop) -> Project:
    """The project with one more stop for the school being planned, under a free id."""
    taken = {
        p.id for p in (*project.places, *project.spare, *project.left_out)
    } | project.called_at()
    ids = itertools.chain([stop.id], (f"S{k}" for k in itertools.count(len(project.stops) + 1)))
    stop = replace(
        stop, id=next(id_ for id_ in ids if id_ and id_ not in taken), school=_school_id(project)
    )
    project = located(replace(project, stops=(*project.stops, stop)))
    if (stop := project.stops[-1]).position is None:
        raise InputError(
            f"{stop.title} cannot be placed: {stop.doubt or 'click its place on the map'}."
        )
    return project


def without_child(project: Project, stop: str | None, pupil: Pupil | None) -> Project:
    """Without this pupil or, for None, with one child fewer at a stop."""
    if pupil:
        return with_pupils(project, [each for each in project.pupils if each.id != pupil.id])
    old = next(each for each in project.stops if each.id == stop)
    chairs = min(old.wheelchairs, old.children - 1)
    return project.with_stops([replace(old, children=old.children - 1, wheelchairs=chairs)])


def without_stop(project: Project, stop: str) -> Project:
    """Without a stop. Its pupils get other stops; children who are only counted go with it."""
    if not any(pupil.stop == stop for pupil in project.pupils):
        return replace(project, stops=tuple(each for each in project.stops if each.id != stop))
    if door := [pupil.title for pupil in project.pupils if pupil.stop == stop and pupil.door]:
        raise InputError(
            f"This is the door of {listing(door)}. Remove the child, or move the home."
        )
    closed = project.with_stops(
        replace(s, children=0, wheelchairs=0) for s in project.stops if s.id == stop
    )
    pupils = (replace(p, stop=None, walk=None) if p.stop == stop else p for p in project.pupils)
    return inputs.settled(replace(left_out(closed, {stop}), pupils=tuple(pupils)))


def followed(version: Version, project: Project, cancel: Cancel | None = None) -> Version:
    """The plan at hand, brought up to date with a changed project."""
    after = up_to_date(carried_over(version, project, cancel))
    had = {stop.id: stop.wheelchairs for stop in version.problem.stops}
    for stop in after.problem.stops:
        if stop.wheelchairs > had.get(stop.id, stop.wheelchairs):
            after = next(_moves_that_mend(version, after, stop.id), after)
    return _with_partner(version, after)


def without_leavers(version: Version, project: Project, cancel: Cancel | None = None) -> Version:
    """The plan at hand in a project that some children have left. No stop moves."""
    after = carried_over(version, project, cancel)
    return _with_partner(version, after.revised(trimmed(after.problem, after.plan.routes)))


def _school_id(project: Project) -> str | None:
    """The only school goes without saying."""
    return project.school(project.settings.school).id if len(project.schools) > 1 else None


def _with_partner(before: Version, after: Version) -> Version:
    """The other direction's plan follows too, if it was up to date."""
    partner = planning.partner_of(before.project, before.times, before.plan)
    if partner is None or not planning.is_out_of_date(after.project, after.times, partner):
        return after
    return after._replace(
        project=up_to_date(Version.of(after.project, after.times, partner)).project
    )


def _moves_that_mend(before: Version, after: Version, stop: str) -> Iterator[Version]:
    """If a stop's new children break a rule on its bus, the places where they break fewer."""
    if broken := _breaks(before, after):
        with suppress(InputError):  # its route is locked
            yield from (v for v in best_places(after, stop) if _breaks(before, v) < broken)


def _breaks(before: Version, after: Version) -> int:
    return max(len(after.result.violations) - len(before.result.violations), 0)


def _walks(
    version: Version, pupil: Pupil, served: set[str], cancel: Cancel | None
) -> Iterator[tuple[str, float]]:
    """The nearest stops in use that the child can walk to. Another child's door is none."""
    stops = [
        s for s in version.problem.stops if s.id in served and s.position and s.origin != "door"
    ]
    if pupil.position and stops and not (pupil.door or pupil.named_stop):
        home, limit = np.array([pupil.position]), version.project.walking.limit_of(pupil)
        walks = Walks(version.project.network, home, limit, cancel or Cancel())
        (reach,) = walks.reach(home, np.array([limit]), np.array([s.position for s in stops]))
        for k in np.argsort(reach.metres)[:3]:
            yield stops[reach.targets[k]].id, round(float(reach.metres[k]), 1)

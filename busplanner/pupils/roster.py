"""Taking a roster into a project."""

import itertools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from busplanner.errors import InputError
from busplanner.model.places import School, Stop
from busplanner.model.project import Project
from busplanner.model.pupils import UNNUMBERED, Changes, Pupil
from busplanner.model.words import bare
from busplanner.pupils.boarding import with_pupils
from busplanner.pupils.changes import matched
from busplanner.pupils.schools import at_school, with_schools


def with_roster(
    project: Project, pupils: Sequence[Pupil], schools: Sequence[School], stops: Sequence[Stop]
) -> tuple[Project, Changes | None]:
    """The roster replaces the children of the schools that it names. Who stays put keeps a stop.

    There are no changes to tell if those schools had no roster before.
    """
    project, school_ids = with_schools(project, schools)
    if len(project.schools) > 1 and not schools:
        if project.settings.school is None:
            raise InputError(
                "The roster names no school, and there are several. Choose one (--school)."
            )
        school_ids[None] = project.school(project.settings.school).id
    new = [at_school(pupil, school_ids.get(pupil.school)) for pupil in pupils]
    named = {pupil.school for pupil in new}

    def is_replaced(school: str | None) -> bool:
        return len(project.schools) < 2 or school in named

    old = [pupil for pupil in project.pupils if is_replaced(pupil.school)]
    others = [pupil for pupil in project.pupils if not is_replaced(pupil.school)]
    merged, changes = matched(old, new, len(project.schools) > 1, free_numbers(project))
    project = _with_named_stops(_without_unnamed(project, is_replaced), stops)
    return with_pupils(project, [*others, *_distinct(merged, others)]), changes if old else None


def free_numbers(project: Project) -> Iterator[str]:
    """Ids for pupils who have none, past all that the project or its plans have known."""
    ids = [pupil.id for pupil in project.pupils]
    ids += (id_ for plan in project.plans for call in plan.calls for id_ in call.pupils)
    numbers = (id_[1:].partition("/")[0] for id_ in ids if id_.startswith(UNNUMBERED))
    first = max((int(number) for number in numbers if number.isdecimal()), default=0) + 1
    return (f"{UNNUMBERED}{number}" for number in itertools.count(first))


def _without_unnamed(project: Project, is_replaced: Callable[[str | None], bool]) -> Project:
    named = Counter(pupil.stop for pupil in project.pupils)
    chairs = Counter(pupil.stop for pupil in project.pupils if pupil.wheelchair)
    return project.with_stops(
        replace(stop, children=named[stop.id], wheelchairs=chairs[stop.id])
        for stop in project.stops
        if is_replaced(stop.school) and stop.children != named[stop.id]
    )


def _with_named_stops(project: Project, stops: Sequence[Stop]) -> Project:
    """A stop that only the roster knows is added if it has a position, or there are no others."""
    every = (*project.places, *project.spare, *project.left_out)
    known = {bare(text) for place in every for text in (place.id, place.name)}
    has_stops = len(every) > len(project.schools)
    added = {bare(s.id): s for s in stops[::-1] if s.position or not has_stops}
    new = [stop for key, stop in added.items() if key not in known]
    return replace(project, spare=(*project.spare, *new[::-1]))


def _distinct(pupils: list[Pupil], others: list[Pupil]) -> list[Pupil]:
    """Each school may number its pupils from 1."""
    taken = {pupil.id for pupil in others}
    return [replace(p, id=f"{p.id}/{p.school}") if p.id in taken else p for p in pupils]

"""Taking a roster into a project, and telling who joined, left and moved."""

import itertools
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from busplanner.errors import InputError
from busplanner.model.globe import metres_between
from busplanner.model.places import School, Stop
from busplanner.model.project import Project
from busplanner.model.pupils import UNNUMBERED, Changes, Pupil
from busplanner.model.units import counted
from busplanner.model.words import bare
from busplanner.pupils.boarding import with_pupils
from busplanner.pupils.spelling import key_of

_SAME_HOME = 25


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
    new = [_at_school(pupil, school_ids.get(pupil.school)) for pupil in pupils]
    named = {pupil.school for pupil in new}

    def is_replaced(school: str | None) -> bool:
        return len(project.schools) < 2 or school in named

    old = [pupil for pupil in project.pupils if is_replaced(pupil.school)]
    others = [pupil for pupil in project.pupils if not is_replaced(pupil.school)]
    merged, changes = _merged(old, new, len(project.schools) > 1, free_numbers(project))
    project = _with_named_stops(_without_unnamed(project, is_replaced), stops)
    return with_pupils(project, [*others, *_distinct(merged, others)]), changes if old else None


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
            id_ = None if _are_apart(only, school, 500) else only.id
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
        pupils=tuple(_at_school(pupil, school_of(pupil.school)) for pupil in project.pupils),
        settings=replace(project.settings, school=project.settings.school or only_id),
        plans=plans,
    )
    return project, ids


def free_numbers(project: Project) -> Iterator[str]:
    """Ids for pupils who have none, past all that the project or its plans have known."""
    ids = [pupil.id for pupil in project.pupils]
    ids += (id_ for plan in project.plans for call in plan.calls for id_ in call.pupils)
    numbers = (id_[1:].partition("/")[0] for id_ in ids if id_.startswith(UNNUMBERED))
    first = max((int(number) for number in numbers if number.isdecimal()), default=0) + 1
    return (f"{UNNUMBERED}{number}" for number in itertools.count(first))


def describe(changes: Changes) -> list[str]:
    """A line for each pupil who joined, left or moved, under a line that counts them."""
    counts = (len(changes.joined), len(changes.left), len(changes.moved))
    return [
        f"{counted(counts[0], 'pupil')} joined, {counts[1]:,} left and {counts[2]:,} moved.",
        *(f"Joined: {pupil.label}, {whereabouts(pupil)}" for pupil in changes.joined),
        *(f"Left: {pupil.label}, {whereabouts(pupil)}" for pupil in changes.left),
        *(f"Moved: {now.label}, {_move(before, now)}" for before, now in changes.moved),
    ]


def whereabouts(pupil: Pupil) -> str:
    """A pupil's home or stop, as the roster gives it."""
    spot = f"{pupil.position.y:.5f}, {pupil.position.x:.5f}" if pupil.position else ""
    parts = (pupil.address or spot, pupil.named_stop and f"stop {pupil.named_stop}")
    return ", ".join(filter(None, parts)) or "no home given"


def _move(before: Pupil, now: Pupil) -> str:
    if whereabouts(before) == whereabouts(now) and before.school != now.school:
        return f"from {before.school} to {now.school}"
    return f"from {whereabouts(before)} to {whereabouts(now)}"


def _at_school(pupil: Pupil, school: str | None) -> Pupil:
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


def _are_apart(one: School | Pupil, other: School | Pupil, metres: float) -> bool:
    if not (one.position and other.position) or one.position == other.position:
        return False
    return bool(metres_between(np.array(one.position), np.array(other.position)) > metres)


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


def _home(pupil: Pupil) -> Hashable:
    return key_of(pupil.address) if pupil.address else pupil.position


def _id(pupil: Pupil) -> str | None:
    return None if pupil.id.startswith(UNNUMBERED) else pupil.id


def _name(pupil: Pupil) -> str:
    return " ".join(sorted(filter(None, map(bare, pupil.name.replace(",", " ").split()))))


_KEYS: tuple[Callable[[Pupil], Hashable], ...] = (
    lambda p: _id(p) and (_id(p), _name(p)),
    lambda p: (_name(p), _home(p), p.school, p.group),
    lambda p: (_name(p), _home(p)),
    _name,
    lambda p: _id(p) and (_id(p), _home(p)),
)
"""What makes two rows one child, the surest first. An id alone may be a mere running number."""


def _merged(
    old: list[Pupil], new: list[Pupil], by_school: bool, numbers: Iterator[str]
) -> tuple[list[Pupil], Changes]:
    earlier: dict[int, Pupil] = {}
    unmatched = {pupil.id: pupil for pupil in old}
    for identity in _KEYS:
        waiting: dict[Hashable, deque[Pupil]] = defaultdict(deque)
        for pupil in unmatched.values():
            waiting[identity(pupil)].append(pupil)
        for row, pupil in enumerate(new if waiting else ()):
            if row not in earlier and (key := identity(pupil)) and waiting.get(key):
                earlier[row] = unmatched.pop(waiting[key].popleft().id)
    new = [
        replace(
            p, id=earlier[row].id if row in earlier and not _id(earlier[row]) else next(numbers)
        )
        if old and not _id(p)
        else p
        for row, p in enumerate(new)
    ]
    merged, moved = list(new), []
    for row, before in sorted(earlier.items()):
        now = new[row]
        at_home = not _are_apart(before, now, _SAME_HOME) and (
            bool(now.position and before.position) or _home(before) == _home(now)
        )
        at_home |= not (now.position or now.address or before.address)
        if at_home and not now.position:
            merged[row] = now = replace(now, position=before.position, doubt=before.doubt)
        same_school = not by_school or before.school == now.school
        if not (at_home and same_school and bare(before.named_stop) == bare(now.named_stop)):
            moved.append((before, now))
        elif (before.door, before.walk_limit) == (now.door, now.walk_limit):
            merged[row] = replace(now, stop=before.stop, walk=before.walk)
    joined = tuple(pupil for row, pupil in enumerate(new) if row not in earlier)
    return merged, Changes(joined, tuple(unmatched.values()), tuple(moved))


def _distinct(pupils: list[Pupil], others: list[Pupil]) -> list[Pupil]:
    """Each school may number its pupils from 1."""
    taken = {pupil.id for pupil in others}
    return [replace(p, id=f"{p.id}/{p.school}") if p.id in taken else p for p in pupils]

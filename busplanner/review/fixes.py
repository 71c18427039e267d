"""The changes that answer findings. Pupils who lose their stop wait to be given another."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import Any

from busplanner.model.findings import Finding
from busplanner.model.places import P, Place, Point, Stop
from busplanner.model.project import Project
from busplanner.model.pupils import Pupil
from busplanner.pupils.boarding import with_pupils


def swapped(project: Project, places: Collection[Place] | None = None) -> Project:
    """With latitude and longitude exchanged, for these places or for all that have no address."""

    def swap(place: P) -> P:
        if not (spot := place.position) or abs(spot.x) > 90:
            return place
        return replace(place, position=Point(spot.y, spot.x))

    if places is not None:
        return _changed(project, places, swap)
    return replace(project.with_each_place(swap), left_out=tuple(map(swap, project.left_out)))


def placed(project: Project, place: Place, position: Point) -> Project:
    """With a stop, a school or a home put here. Those who share the home's address follow."""
    return _changed(
        project, _household(project, place), lambda p: replace(p, position=position, doubt="")
    )


def readdressed(project: Project, place: Place, address: str) -> Project:
    """With another address, which is yet to be found on the map. Those who share it follow."""

    def change(each: P) -> P:
        each = replace(each, address=address, position=None, doubt="")
        return replace(each, stop=None, walk=None) if isinstance(each, Pupil) else each

    return _changed(project, _household(project, place), change)


def at_the_door(project: Project, pupils: Collection[Place]) -> Project:
    """With these pupils to be picked up at home."""
    return _changed(
        project, pupils, lambda p: replace(p, door=True, named_stop="", stop=None, walk=None)
    )


def confirmed(project: Project, places: Collection[Place]) -> Project:
    """With these doubtful positions taken as right."""
    return _changed(project, places, lambda place: replace(place, doubt=""))


def left_out(project: Project, ids: Collection[str]) -> Project:
    """With these stops set aside."""
    gone = tuple(stop for stop in project.stops if stop.id in ids)
    return replace(
        project,
        stops=tuple(stop for stop in project.stops if stop.id not in ids),
        left_out=(*project.left_out, *gone),
    )


def taken_back(project: Project, ids: Collection[str]) -> Project:
    """With these stops, left out or spare, among those that are planned for."""
    fits = len(project.schools) < 2
    back = {
        s.id: s for s in (*project.left_out, *project.spare) if s.id in ids and (s.school or fits)
    }
    return replace(
        project,
        stops=(*project.stops, *back.values()),
        left_out=tuple(stop for stop in project.left_out if stop.id not in back),
        spare=tuple(stop for stop in project.spare if stop.id not in back),
    )


def merged(project: Project, duplicates: Iterable[Finding]) -> Project:
    """With the children of each duplicate moved to the stop that it repeats."""
    into = {each.place.id: each.other.id for each in duplicates if each.place and each.other}
    stops = {stop.id: stop for stop in project.stops}
    for id_, target in into.items():
        chairs = stops[target].wheelchairs + stops[id_].wheelchairs
        children = stops[target].children + stops.pop(id_).children
        stops[target] = replace(stops[target], children=children, wheelchairs=chairs)
    pupils = (replace(p, stop=into[p.stop]) if p.stop in into else p for p in project.pupils)
    return replace(project, stops=tuple(stops.values()), pupils=tuple(pupils))


def blocking_stops(findings: Iterable[Finding], direction: str) -> set[str]:
    """The ids of the stops that keep a plan from being made."""
    return {f.place.id for f in findings if direction in f.blocks and isinstance(f.place, Stop)}


def _household(project: Project, place: Place) -> list[Place]:
    home = place.address if isinstance(place, Pupil) else ""
    return [place, *(pupil for pupil in project.pupils if home and pupil.address == home)]


def _changed(project: Project, places: Collection[Place], change: Callable[[Any], Any]) -> Project:
    """Pupils whose home or whose own stop has moved lose that stop, unless the roster names it."""
    homes = {place.id for place in places if isinstance(place, Pupil)}
    ids = {place.id for place in places if not isinstance(place, Pupil)}
    stops = tuple(change(stop) if stop.id in ids else stop for stop in project.stops)
    pairs = zip(project.stops, stops, strict=True)
    moved = {new.id for old, new in pairs if old.position != new.position}
    doors = {stop.id: stop for stop in stops if stop.id in moved and stop.origin == "door"}

    def follow(pupil: Pupil) -> Pupil:
        if pupil.stop in doors and pupil.id not in homes:
            return replace(pupil, position=doors[pupil.stop].position, doubt="")
        new: Pupil = change(pupil) if pupil.id in homes else pupil
        loses = new.position != pupil.position or (pupil.stop in moved and pupil.walk is not None)
        return replace(new, stop=None, walk=None) if loses and new.position else new

    schools = tuple(change(school) if school.id in ids else school for school in project.schools)
    project = replace(project, schools=schools, stops=stops)
    return with_pupils(project, [follow(p) for p in project.pupils]) if project.pupils else project

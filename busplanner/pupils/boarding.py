"""Keeping a project's stops in step with the pupils who board at them."""

import itertools
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Literal

from busplanner.model.places import Point, Stop
from busplanner.model.project import Project
from busplanner.model.pupils import Pupil

Made = Literal["proposed", "door"]

_PREFIXES = {"proposed": "N", "door": "H"}


def with_pupils(project: Project, pupils: Sequence[Pupil], new: Iterable[Stop] = ()) -> Project:
    """The project with these pupils for its own, and each stop's children counted anew.

    A stop that empties stays if a plan calls at it. Otherwise it becomes spare or, if it was made
    for pupils, goes.
    """
    before = Counter(pupil.stop for pupil in project.pupils)
    after = Counter(pupil.stop for pupil in pupils)
    chairs = Counter(pupil.stop for pupil in pupils if pupil.wheelchair)
    chairs.subtract(pupil.stop for pupil in project.pupils if pupil.wheelchair)
    called = project.called_at()
    stops, spare = [], []
    for stop in (*project.stops, *project.spare, *new):
        children = max(stop.children - before[stop.id], 0) + after[stop.id]
        if children != stop.children or chairs[stop.id]:
            wheelchairs = min(max(stop.wheelchairs + chairs[stop.id], 0), children)
            stop = replace(stop, children=children, wheelchairs=wheelchairs)
        if children or stop.id in called:
            stops.append(stop)
        elif stop.origin == "listed" and stop.site is None:
            spare.append(stop)
    return replace(project, pupils=tuple(pupils), stops=tuple(stops), spare=tuple(spare))


class NewStops:
    """Makes stops for pupils. One that the project has at the same spot is used again."""

    def __init__(self, project: Project) -> None:
        self.made: list[Stop] = []
        self._shared = len(project.schools) > 1
        everything = (*project.places, *project.spare, *project.left_out)
        self._taken = {place.id for place in everything} | project.called_at()
        self._at = {self._key(s.origin, s.school, s.position): s for s in project.stops}
        self._spots_named: dict[str, set[Point | None]] = {}
        for place in everything:
            self._spots_named.setdefault(place.name, set()).add(place.position)
        self._copies = {(stop.site, stop.school): stop for stop in project.stops if stop.site}
        self._numbers = {origin: itertools.count(1) for origin in _PREFIXES}

    def _key(self, origin: str, school: str | None, position: Point | None) -> object:
        return origin, school if self._shared else None, position

    def at(self, origin: Made, school: str | None, position: Point, name: str) -> Stop:
        """A proposed stop, or one at a pupil's door."""
        if (key := self._key(origin, school, position)) not in self._at:
            ids = (f"{_PREFIXES[origin]}{number}" for number in self._numbers[origin])
            id_ = next(id_ for id_ in ids if id_ not in self._taken)
            name = name or f"{'Home' if origin == 'door' else 'New stop'} {id_[1:]}"
            name = self._own_name(name, position)
            self._at[key] = Stop(
                id=id_, name=name, position=position, children=0, school=school, origin=origin
            )
            self.made.append(self._at[key])
        return self._at[key]

    def _own_name(self, name: str, position: Point) -> str:
        """Claim it, numbered if a stop elsewhere has it, since a made stop's id is not shown."""
        names = itertools.chain([name], (f"{name} ({number})" for number in itertools.count(2)))
        return next(n for n in names if position in self._spots_named.setdefault(n, {position}))

    def serving(self, stop: Stop, school: str | None) -> Stop:
        """The stop itself or, if it is not this school's own, a copy that is."""
        if not self._shared or stop.school == school:
            return stop
        if (stop.id, school) not in self._copies:
            id_ = f"{stop.id}/{school}"
            while id_ in self._taken:
                id_ += "+"
            self._taken.add(id_)
            copy = replace(stop, id=id_, school=school, site=stop.id, children=0, wheelchairs=0)
            self._copies[stop.id, school] = copy
            self.made.append(copy)
        return self._copies[stop.id, school]

"""Giving each pupil a stop: the one that the roster names, one within a walk, or the door."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from busplanner.cancel import Cancel
from busplanner.model.globe import metres_between
from busplanner.model.network import RoadMap, StraightLines
from busplanner.model.places import Point, Stop
from busplanner.model.project import Project
from busplanner.model.pupils import Pupil
from busplanner.model.units import Floats, Ints
from busplanner.model.words import bare
from busplanner.pupils.boarding import NewStops, with_pupils
from busplanner.pupils.cover import few_stops
from busplanner.pupils.locating import as_on_the_map
from busplanner.travel.kerbs import Kerbs
from busplanner.travel.walking import Reach, Walks, thinned

_ONE_PLACE = 150
"""Metres within which stops of one name are the two sides of a road."""

_THINNED_FROM = 1500
_THINNING = 8


def assigned(project: Project, afresh: bool = False, cancel: Cancel | None = None) -> Project:
    """The project with a stop for each pupil who lacks one and can have one.

    With `afresh`, every pupil's stop is chosen again.
    """
    pupils = [replace(p, stop=None, walk=None) if afresh and p.stop else p for p in project.pupils]
    if all(pupil.stop for pupil in pupils):
        return project
    work = _Assignment(project, pupils, cancel or Cancel())
    waiting: dict[str | None, list[int]] = defaultdict(list)
    for row, pupil in enumerate(pupils):
        if pupil.stop is None and (pupil.school or len(project.schools) < 2):
            waiting[pupil.school if len(project.schools) > 1 else None].append(row)
    for school, rows in waiting.items():
        work.serve(school, rows)
    return with_pupils(project, pupils, work.stops.made)


def can_make_stops(project: Project) -> bool:
    """Whether there would be travel times for a new stop."""
    return isinstance(project.network, RoadMap | StraightLines) and project.geographic


class _Assignment:
    """Changes `pupils` in place. They are named by their rows."""

    def __init__(self, project: Project, pupils: list[Pupil], cancel: Cancel) -> None:
        self._project, self._pupils, self._cancel = project, pupils, cancel
        self._rules, self.stops = project.walking, NewStops(project)
        every = (*project.stops, *project.spare)
        self._listed = [stop for stop in every if stop.origin == "listed" and not stop.site]
        used = {pupil.stop for pupil in pupils}
        self._in_use = [stop for stop in project.stops if stop.id in used]
        self._named: dict[str, list[Stop]] = defaultdict(list)
        for stop in (*self._listed, *(s for s in self._in_use if s.origin == "proposed")):
            for key in {bare(stop.id), bare(stop.name)} - {""}:
                self._named[key].append(stop)
        self._school: str | None = None
        self._set_aside = {(stop.school, stop.position) for stop in project.left_out}

    def serve(self, school: str | None, rows: list[int]) -> None:
        self._school, rules, pupils = school, self._rules, self._pupils
        for row in rows:
            if stop := self._stop_named(pupils[row]):
                self._give(row, stop, None)
        rows = [row for row in self._waiting(rows) if pupils[row].position or pupils[row].walks]
        can_make = can_make_stops(self._project)
        if can_make:
            self._pick_up([row for row in rows if pupils[row].door or rules.method == "door"])
        if self._project.geographic:
            self._walk([row for row in self._waiting(rows) if not pupils[row].door])
        if can_make and rules.beyond == "propose":
            self._propose(self._waiting(rows))
        elif can_make and rules.beyond == "door":
            self._pick_up(self._waiting(rows))

    def _waiting(self, rows: list[int]) -> list[int]:
        return [row for row in rows if self._pupils[row].stop is None]

    def _give(self, row: int, stop: Stop, metres: float | None) -> None:
        id_ = self.stops.serving(stop, self._school).id
        walk = None if metres is None else round(metres, 1)
        self._pupils[row] = replace(self._pupils[row], stop=id_, walk=walk)

    def _stop_named(self, pupil: Pupil) -> Stop | None:
        """Of several stops with that name: the school's own, then the one nearest to home."""
        found = self._named.get(bare(pupil.named_stop), []) if pupil.named_stop else []
        found = [stop for stop in found if stop.id == pupil.named_stop] or found
        found = [stop for stop in found if stop.school == self._school] or found
        if len(found) < 2 or not all(stop.position for stop in found):
            return found[0] if len(found) == 1 else None
        gaps = metres_between(_points(found), np.array(pupil.position or found[0].position))
        return found[int(gaps.argmin())] if pupil.position or gaps.max() <= _ONE_PLACE else None

    def _pick_up(self, rows: list[int]) -> None:
        for row in rows:
            pupil = self._pupils[row]
            if pupil.position and (self._school, pupil.position) not in self._set_aside:
                name = as_on_the_map(self._project, pupil)
                self._give(row, self.stops.at("door", self._school, pupil.position, name), 0)

    def _walk(self, rows: list[int]) -> None:
        """To the stops that there are."""
        own = [stop for stop in self._in_use if self._school in (None, stop.school)]
        stops = [*self._listed, *(stop for stop in own if stop.origin == "proposed")]
        stops = [stop for stop in stops if stop.position]
        stops.sort(key=lambda stop: self._school not in (None, stop.school))
        if not (rows and stops):
            return
        index = {stop.id: k for k, stop in enumerate(stops)}
        reaches = self._reaches(rows, _points(stops), index)
        chosen = np.arange(len(stops))
        if self._rules.method == "few":
            given = {index[id_] for stop in own if (id_ := stop.site or stop.id) in index}
            chosen = few_stops(reaches, len(stops), sorted(given))
        for row, target, metres in _nearest(rows, reaches, chosen):
            self._give(row, stops[target], metres)

    def _propose(self, rows: list[int]) -> None:
        """Few new stops: on the map's roads or, with no map, at homes.

        Very many spots are first tried thinned out, and then in full for whoever is left.
        """
        for thin in (True, False):
            if not (rows := [row for row in self._waiting(rows) if self._pupils[row].position]):
                return
            homes = _points([self._pupils[row] for row in rows])
            kerbs = self._kerbs.near(homes, self._longest) if self._kerbs else None
            spots = self._kerbs.points[kerbs] if self._kerbs else homes
            kept = np.arange(len(spots))
            if thin and len(spots) > _THINNED_FROM:
                kept = thinned(spots, max(self._rules.limit / _THINNING, 1))
            reaches = self._reaches(rows, spots[kept], {})
            made: dict[int, Stop] = {}
            for row, target, metres in _nearest(rows, reaches, few_stops(reaches, len(kept))):
                if target not in made:
                    spot = int(kept[target])
                    name = self._pupils[rows[spot]].address if kerbs is None else ""
                    if self._kerbs and kerbs is not None:
                        name = self._kerbs.name(int(kerbs[spot]))
                    position = Point(*spots[spot].round(7).tolist())
                    made[target] = self.stops.at("proposed", self._school, position, name)
                if (self._school, made[target].position) not in self._set_aside:
                    self._give(row, made[target], metres)
            if len(kept) == len(spots):
                return

    def _reaches(self, rows: list[int], targets: Floats, index: dict[str, int]) -> list[Reach]:
        """Walks that a file has measured stand in for all others to the stops in `index`."""
        pupils, limit_of = [self._pupils[row] for row in rows], self._rules.limit_of
        free = [pupil for pupil in pupils if not (pupil.walks and index)]
        limits = np.array([limit_of(pupil) for pupil in free])
        computed = iter(self._walks.reach(_points(free), limits, targets) if free else ())

        def measured(pupil: Pupil) -> Reach:
            walks = [(index[s], m) for s, m in pupil.walks if s in index and m <= limit_of(pupil)]
            return Reach(np.array([k for k, _ in walks], np.int64), np.array([m for _, m in walks]))

        return [measured(pupil) if pupil.walks and index else next(computed) for pupil in pupils]

    @cached_property
    def _homes(self) -> Floats:
        return _points([pupil for pupil in self._pupils if pupil.position and not pupil.stop])

    @cached_property
    def _longest(self) -> float:
        return max(map(self._rules.limit_of, self._pupils))

    @cached_property
    def _walks(self) -> Walks:
        return Walks(self._project.network, self._homes, self._longest, self._cancel)

    @cached_property
    def _kerbs(self) -> Kerbs | None:
        roads, driving = self._project.network, self._project.driving
        return (
            Kerbs(roads, driving, self._homes, self._longest)
            if isinstance(roads, RoadMap)
            else None
        )


def _points(places: Sequence[Pupil | Stop]) -> Floats:
    return np.array([place.position for place in places], np.float64).reshape(-1, 2)


def _nearest(rows: list[int], reaches: list[Reach], chosen: Ints) -> list[tuple[int, int, float]]:
    """For each pupil who can reach a chosen target: the row, the nearest such, and its metres."""
    found, is_chosen = [], set(chosen.tolist())
    for row, reach in zip(rows, reaches, strict=True):
        walks = zip(reach.targets.tolist(), reach.metres.tolist(), strict=True)
        if near := [(target, metres) for target, metres in walks if target in is_chosen]:
            found.append((row, *min(near, key=lambda walk: walk[1])))
    return found

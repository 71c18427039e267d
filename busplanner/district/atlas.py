"""Each school's travel times, kept for as long as they hold."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, TypeVar, cast

from busplanner.cancel import Cancel
from busplanner.model.places import School, Stop
from busplanner.model.project import Project
from busplanner.model.units import Ints
from busplanner.travel.measure import empty_drives, measure
from busplanner.travel.times import Progress, TravelTimes

T = TypeVar("T")


class _Entry(NamedTuple):
    facts: tuple[object, ...]
    value: object


class Atlas:
    """Only one thread at a time may ask about one school."""

    def __init__(self) -> None:
        self._entries: dict[tuple[str, str], _Entry] = {}
        self._stops: tuple[tuple[Stop, ...], dict[str | None, tuple[Stop, ...]]] = (), {}

    def times(
        self,
        project: Project,
        school: School,
        cancel: Cancel | None = None,
        progress: Progress = lambda share: None,
    ) -> TravelTimes:
        """The times between a school and its stops."""
        facts = self._facts(project, school)
        return self._kept(
            (school.id, ""), facts, lambda: measure(project, school, cancel, progress)
        )

    def empty_drives(self, project: Project, school: School, cancel: Cancel | None = None) -> Ints:
        """The ticks between each of the project's schools and each row of this one."""
        places = [(each.id, each.position) for each in project.schools]
        facts = (*self._facts(project, school), places)
        key = (school.id, project.settings.direction)
        return self._kept(key, facts, lambda: empty_drives(project, school, cancel or Cancel()))

    def stops_of(self, project: Project, school: School) -> tuple[Stop, ...]:
        """As the project gives them, without a pass over all stops for each school."""
        if len(project.schools) < 2:
            return project.stops
        if self._stops[0] is not project.stops:
            groups = defaultdict(list)
            for stop in project.stops:
                groups[stop.school].append(stop)
            self._stops = project.stops, {id_: tuple(stops) for id_, stops in groups.items()}
        return self._stops[1].get(school.id, ())

    def _facts(self, project: Project, school: School) -> tuple[object, ...]:
        driving, where = replace(project.driving, timings=()), (school.position, school.name)
        stops = self.stops_of(project, school)
        return project.network, driving, project.geographic, project.depot, where, stops

    def _kept(self, key: tuple[str, str], facts: tuple[object, ...], make: Callable[[], T]) -> T:
        """Made anew if the facts differ. What was measured on another network is then dropped."""
        known = self._entries.get(key)
        if not (known and known.facts == facts):
            known = _Entry(facts, make())
            same = {k: old for k, old in list(self._entries.items()) if old.facts[:2] == facts[:2]}
            self._entries = same | {key: known}
        return cast(T, known.value)

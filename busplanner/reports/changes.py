"""The families whose bus, stop or time differs between two plans."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from busplanner.model.plan import Call, Plan
from busplanner.model.pupils import Pupil
from busplanner.model.result import Result
from busplanner.model.units import counted, format_clock
from busplanner.model.words import Typed


class Boarding(NamedTuple):
    """What a family is told. `minute` counts from midnight."""

    bus: str
    stop: str
    title: str
    minute: int

    def words(self, twelve_hour: bool = False) -> str:
        """Bus, stop and time in a phrase."""
        time = format_clock(60 * self.minute, twelve_hour=twelve_hour)
        return f"bus {self.bus}, {self.title}, {time}"


class Change(NamedTuple):
    """A family's children or, where they have no names, a stop's. None is no bus."""

    who: str
    children: int
    before: Boarding | None
    after: Boarding | None

    @property
    def by_bus(self) -> bool:
        """Whether more than the time has changed."""
        return not (self.before and self.after) or self.before[:2] != self.after[:2]

    @property
    def what(self) -> str:
        """`bus and time`, `new`…"""
        if not (self.before and self.after):
            return "new" if self.after else "no bus"
        parts = (("bus", 0), ("stop", 1), ("time", 3))
        return ", ".join(word for word, k in parts if self.before[k] != self.after[k])


def changes(before: Plan, after: Result, pupils: Sequence[Pupil] = ()) -> list[Change]:
    """Against what was told when `before` was made, with both plans on today's bell.

    Those of `pupils` who had a bus and have none now are listed too.
    """
    sign = -1 if after.plan.settings.direction == "am" else 1

    def told(call: Call) -> Boarding:
        time = round((after.school_time or 0) + sign * call.ride, 6)
        return Boarding(call.bus, call.stop, call.title, int(time // 60))

    by_pupil = {id_: call for call in before.calls for id_ in call.pupils}
    by_stop: dict[str, dict[str, Call]] = defaultdict(dict)
    for call in before.calls:
        by_stop[call.stop][call.bus] = call
    families: dict[tuple[Hashable, Boarding | None, Boarding | None], list[str]] = defaultdict(list)
    found, riding = [], set[str]()
    for route in after.routes:
        for visit in route.stops:
            ids = tuple(pupil.id for pupil in visit.pupils)
            call = Call(route.bus.name, visit.stop.id, visit.stop.title, visit.ride, ids)
            earlier = by_stop.get(call.stop, {})
            riding.update(ids)
            if (was := earlier.get(call.bus) or next(iter(earlier.values()), None)) == call:
                continue
            now = told(call)
            for pupil in visit.pupils:
                own = by_pupil.get(
                    pupil.id, None if by_pupil or len(visit.pupils) < visit.children else was
                )
                families[pupil.household, told(own) if own else None, now].append(pupil.title)
            if unnamed := visit.children - len(visit.pupils):
                who = f"{counted(unnamed, 'child', 'children')} at {now.title}"
                found.append(Change(who, unnamed, told(was) if was else None, now))
    for pupil in pupils:
        if pupil.id in by_pupil and pupil.id not in riding:
            families[pupil.household, told(by_pupil[pupil.id]), None].append(pupil.title)
    found += (
        Change(Typed(", ".join(names)), len(names), *pair) for (_, *pair), names in families.items()
    )
    return sorted((change for change in found if change.what), key=lambda change: not change.by_bus)


def changes_summary(found: Sequence[Change]) -> str:
    """How many children are touched, and how."""
    moved = sum(c.children for c in found if c.by_bus and c.before)
    new = sum(c.children for c in found if not c.before)
    timed = sum(c.children for c in found if not c.by_bus)
    parts = [
        f"{counted(moved, 'child changes', 'children change')} bus or stop" * bool(moved),
        f"{counted(timed, 'child has', 'children have')} another time" * bool(timed),
        f"{counted(new, 'child is', 'children are')} new" * bool(new),
    ]
    return ", ".join(filter(None, parts)) or "nobody's bus, stop or time changes"

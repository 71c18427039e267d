"""Everything that a user works on and saves."""

import itertools
from collections import Counter
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from busplanner.errors import InputError, listing
from busplanner.model.driving import Driving
from busplanner.model.graph import Graph
from busplanner.model.network import Matrix, Network, StraightLines
from busplanner.model.places import Place, School, Stop, find_place
from busplanner.model.plan import Plan
from busplanner.model.pupils import Pupil, Walking
from busplanner.model.rules import Rules
from busplanner.model.settings import Settings

NAME_A_SCHOOL = (
    "Add a row whose kind is “school”, or choose a row (--school) or a spot (--school-at)."
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Project:
    """Schools, stops, network, settings and plans. A change makes a new project.

    `geographic` says that positions are longitude and latitude. `notes` holds what the user
    should know about how the stops were read.

    Only `stops` are planned for. `spare` stops wait for pupils to be given to them, and `left_out`
    ones were set aside by the user. A stop's `children` include the `pupils` who have that stop.
    Buses start from the `depot`, if there is one.
    """

    name: str = ""
    schools: tuple[School, ...]
    stops: tuple[Stop, ...]
    geographic: bool = True
    network: Network = field(default_factory=StraightLines)
    settings: Settings = field(default_factory=Settings)
    plans: tuple[Plan, ...] = ()
    notes: tuple[str, ...] = ()
    pupils: tuple[Pupil, ...] = ()
    walking: Walking = field(default_factory=Walking)
    spare: tuple[Stop, ...] = ()
    left_out: tuple[Stop, ...] = ()
    rules: Rules = field(default_factory=Rules)
    depot: Place | None = None
    driving: Driving = field(default_factory=Driving)

    def __post_init__(self) -> None:
        for group in ((*self.places, *self.spare, *self.left_out), self.pupils):
            if repeated := [id_ for id_, n in Counter(p.id for p in group).items() if n > 1]:
                raise InputError(f"Ids must be unique. These repeat: {listing(repeated)}.")
        known: set[str | None] = {school.id for school in self.schools}
        if len(self.schools) <= 1:
            known.add(None)
        strays = [stop for stop in self.stops if stop.school not in known]
        if strays and self.schools:
            raise InputError(
                f"These stops do not name one of the schools: {listing([s.label for s in strays])}."
                f" Set their “school” to one of {listing([s.id for s in self.schools])}.",
                stops=[stop.id for stop in strays],
            )

    @property
    def places(self) -> tuple[Place, ...]:
        """The schools, then the stops."""
        return (*self.schools, *self.stops)

    @property
    def timed(self) -> bool:
        """Whether figures are seconds, not abstract units."""
        if isinstance(self.network, Matrix):
            return self.network.timed
        if isinstance(self.network, StraightLines) and self.network.block_speed:
            return True
        return self.geographic and not isinstance(self.network, Graph)

    @property
    def is_district(self) -> bool:
        """Whether several schools are to be planned at once."""
        return len(self.schools) > 1 and self.settings.school is None

    def school(self, id_: str | None = None) -> School:
        """The school with this id or name, or the only one."""
        if not self.schools:
            raise InputError(f"There is no school. {NAME_A_SCHOOL}")
        if id_ is not None:
            return find_place(self.schools, id_, "school")
        if len(self.schools) > 1:
            labels = listing([school.label for school in self.schools])
            raise InputError(f"There are several schools. Choose one with --school: {labels}.")
        return self.schools[0]

    def stops_of(self, school: School) -> tuple[Stop, ...]:
        """The stops whose children go to this school."""
        return tuple(stop for stop in self.stops if stop.school in (None, school.id))

    def pupils_of(self, school: School) -> tuple[Pupil, ...]:
        """The pupils who go to this school."""
        return tuple(pupil for pupil in self.pupils if pupil.school in (None, school.id))

    @property
    def planned_stops(self) -> tuple[Stop, ...]:
        """The stops of the school that the settings name, or else all."""
        return self.stops_of(self.school(id_)) if (id_ := self.settings.school) else self.stops

    @property
    def planned_pupils(self) -> tuple[Pupil, ...]:
        """The same for pupils."""
        return self.pupils_of(self.school(id_)) if (id_ := self.settings.school) else self.pupils

    def called_at(self) -> set[str]:
        """The ids of the stops at which some plan calls."""
        return {v.stop for plan in self.plans for route in plan.routes for v in route.visits}

    def with_settings(self, **changes: Any) -> "Project":
        """A copy with these fields of its `Settings` changed."""
        return replace(self, settings=replace(self.settings, **changes))

    def with_driving(self, **changes: Any) -> "Project":
        """A copy with these fields of its `Driving` changed."""
        return replace(self, driving=replace(self.driving, **changes))

    def with_school(self, school: School) -> "Project":
        """A copy in which `school` replaces the school with its id."""
        schools = tuple(school if old.id == school.id else old for old in self.schools)
        return replace(self, schools=schools)

    def with_bells(self, **changes: Any) -> "Project":
        """A copy with these fields changed in the `Bell` of each school that is being planned."""
        way, chosen = self.settings.direction, self.settings.school
        schools = (
            school.with_bell(way, replace(school.bell(way), **changes))
            if chosen is None or school is self.school(chosen)
            else school
            for school in self.schools
        )
        return replace(self, schools=tuple(schools)) if changes else self

    def with_stops(self, stops: Iterable[Stop]) -> "Project":
        """A copy in which these stops replace those with their ids."""
        new = {stop.id: stop for stop in stops}
        return replace(self, stops=tuple(new.get(old.id, old) for old in self.stops))

    def with_each_place(self, change: Callable[[Any], Any]) -> "Project":
        """A copy with this change to the schools, the stops in use or spare, homes and depot."""
        return replace(
            self,
            schools=tuple(map(change, self.schools)),
            stops=tuple(map(change, self.stops)),
            spare=tuple(map(change, self.spare)),
            pupils=tuple(map(change, self.pupils)),
            depot=self.depot and change(self.depot),
        )

    def with_exempt(self, ids: Container[str]) -> "Project":
        """A copy in which the general ride limit does not hold for these stops."""
        return self.with_stops(replace(stop, exempt=True) for stop in self.stops if stop.id in ids)

    def with_plan_replaced(self, old: Plan, new: Plan) -> "Project":
        """A copy in which one plan has taken another's place."""
        return replace(self, plans=tuple(new if plan is old else plan for plan in self.plans))

    def with_plan_renamed(self, plan: Plan, name: str) -> "Project":
        """A copy in which a plan has another name, with a number behind it if that is taken."""
        name = self._free_name(name, but=plan.name)
        if plan.parts:
            plans = (
                replace(p, district=name) if p.district == plan.name else p for p in self.plans
            )
            return replace(self, plans=tuple(plans))
        plans = (replace(p, parent=name) if p.parent == plan.name else p for p in self.plans)
        renamed = (
            replace(p, name=name) if old is plan else p
            for old, p in zip(self.plans, plans, strict=True)
        )
        return replace(self, plans=tuple(renamed))

    def with_plan(self, plan: Plan) -> "Project":
        """A copy with one more plan, under a free name: `Plan 1`, `Plan 2`… if it has none."""
        name, plans = self._free_name(plan.name), list(self.plans)
        taken = {old.name for old in plans}
        for part in plan.parts:
            own = _first_free(
                _numbered(f"{name}, {self.school(part.settings.school).title}"), taken
            )
            plans.append(replace(part, name=own, district=name))
            taken.add(own)
        return replace(self, plans=(*plans, *[replace(plan, name=name)] * (not plan.parts)))

    def _free_name(self, wish: str, but: str | None = None) -> str:
        wholes = {plan.district or plan.name for plan in self.plans}
        plain = (f"Plan {number}" for number in itertools.count(len(wholes) + 1))
        taken = (wholes | {plan.name for plan in self.plans}) - {but}
        return _first_free(_numbered(wish) if wish else plain, taken)


def _numbered(name: str) -> Iterable[str]:
    return (f"{name} ({k})" if k > 1 else name for k in itertools.count(1))


def _first_free(names: Iterable[str], taken: Container[str]) -> str:
    return next(name for name in names if name not in taken)

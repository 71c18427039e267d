"""Everything that a user works on and saves."""

import itertools
from collections import Counter
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from busplanner.errors import InputError, listing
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
        return self.geographic and not isinstance(self.network, Graph)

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

    def called_at(self) -> set[str]:
        """The ids of the stops at which some plan calls."""
        return {v.stop for plan in self.plans for route in plan.routes for v in route.visits}

    def with_settings(self, **changes: Any) -> "Project":
        """A copy with these fields of its `Settings` changed."""
        return replace(self, settings=replace(self.settings, **changes))

    def with_school(self, school: School) -> "Project":
        """A copy in which `school` replaces the school with its id."""
        schools = tuple(school if old.id == school.id else old for old in self.schools)
        return replace(self, schools=schools)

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
        others = replace(self, plans=tuple(each for each in self.plans if each is not plan))
        renamed = others.with_plan(replace(plan, name=name)).plans[-1]
        plans = (
            renamed
            if p is plan
            else replace(p, parent=renamed.name)
            if p.parent == plan.name
            else p
            for p in self.plans
        )
        return replace(self, plans=tuple(plans))

    def with_plan(self, plan: Plan) -> "Project":
        """A copy with one more plan, under a free name: `Plan 1`, `Plan 2`… if it has none."""
        taken = {old.name for old in self.plans}
        numbered = (f"Plan {number}" for number in itertools.count(len(self.plans) + 1))
        if plan.name:
            numbered = (f"{plan.name} ({k})" if k > 1 else plan.name for k in itertools.count(1))
        name = next(name for name in numbered if name not in taken)
        return replace(self, plans=(*self.plans, replace(plan, name=name)))

"""One school's question in one direction, with its travel times: what solvers take."""

import hashlib
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

from busplanner.model.fleet import Bus
from busplanner.model.graph import Graph
from busplanner.model.places import School, Stop
from busplanner.model.plan import Plan
from busplanner.model.pupils import Pupil
from busplanner.model.rules import Rules
from busplanner.model.settings import Settings
from busplanner.model.tree import Times, Tree
from busplanner.model.units import Ints, to_ticks


@dataclass(frozen=True, eq=False)
class Problem:
    """`ticks[from, to]` is closed under shortest paths. Index 0 is the school; the stops follow.

    Only the tours of a benchmark are driven on its ticks `as_given`.
    """

    school: School
    stops: tuple[Stop, ...]
    ticks: Times
    timed: bool
    settings: Settings
    tree: Callable[[], Tree | None] = lambda: None
    """The network as a tree, or a tree that stands in for it, if there is one."""
    pupils: tuple[Pupil, ...] = ()
    stopless: int = 0
    """How many of the school's children have no stop, or one that is left out."""
    rules: Rules = field(default_factory=Rules)
    """Those that are in force."""
    depot_ticks: tuple[Ints, Ints] | None = None
    """From the depot to each row, and back."""
    reserved: frozenset[str] = frozenset()
    """Names that an open-ended fleet may not use."""
    split_above: int | None = None
    """In place of the largest bus: the children past which a stop may always be split."""
    as_given: bool = False
    graph: Graph | None = None

    @cached_property
    def index(self) -> dict[str, int]:
        """Each stop's row in `ticks`."""
        rows = {stop.id: row for row, stop in enumerate(self.stops, 1)}
        return rows | {self.school.id: 0} if self.settings.variant.tours else rows

    @cached_property
    def places(self) -> tuple[Stop, ...]:
        """Each row's stop. On a tour the school may be one."""
        school = self.school
        stop = Stop(id=school.id, name=school.name, position=school.position, children=0)
        return (replace(stop, profit=school.profit), *self.stops)

    @cached_property
    def ends(self) -> tuple[int, int | None]:
        """The row from which rides are counted, and that of the routes' far end, if it is fixed."""
        settings = self.settings
        if not settings.variant.tours:
            return 0, None
        start = self.index.get(settings.start or "", 0)
        end = self.index.get(settings.end or "", None if settings.variant.rooted else start)
        return (end, start) if settings.direction == "am" and end is not None else (start, end)

    @cached_property
    def end_load(self) -> int:
        """The children at the ends of an orienteering route. They ride the `first_bus`."""
        rows = {row for row in self.ends if row} if self.settings.variant.selects else set()
        return sum(self.places[row].children for row in rows)

    @cached_property
    def first_bus(self) -> Bus:
        """The first of the largest buses, which is the one that a lone route takes."""
        fleet = self.settings.fleet
        return max(fleet.buses or [fleet.standard("1")], key=lambda bus: bus.seats or math.inf)

    @cached_property
    def profits(self) -> list[int]:
        """Each row's profit in ticks. Where no place has any, a stop's children are its profit."""
        profits = [to_ticks(place.profit) for place in self.places]
        return profits if any(profits) else [to_ticks(place.children) for place in self.places]

    @cached_property
    def wanted(self) -> tuple[Stop, ...]:
        """The stops that must be served or, in orienteering, may be."""
        tours, ends = self.settings.variant.tours, self.ends
        return tuple(
            place
            for row, place in enumerate(self.places)
            if row not in ends and (place.children or (tours and place.profit))
        )

    def leg(self, inner: int, outer: int) -> int:
        """The drive between two rows of a route. `inner` is nearer to the first of `ends`."""
        morning = self.settings.direction == "am"
        return int(self.ticks[outer, inner] if morning else self.ticks[inner, outer])

    @cached_property
    def pupils_at(self) -> dict[str | None, list[Pupil]]:
        """Each stop's pupils, those of one home next to each other."""
        at: dict[str | None, list[Pupil]] = {}
        for pupil in sorted(self.pupils, key=lambda p: (p.address, p.position or ())):
            at.setdefault(pupil.stop, []).append(pupil)
        return at

    @cached_property
    def dwell_ticks(self) -> tuple[int, int]:
        """The time lost at a stop, and per child there."""
        per_stop, per_child = self.settings.dwell_times(self.timed)
        return to_ticks(per_stop), to_ticks(per_child)

    @cached_property
    def wheelchair_ticks(self) -> int:
        """The further time lost for a child in a wheelchair."""
        return to_ticks(self.settings.wheelchair_dwell(self.timed))

    def stop(self, id_: str) -> Stop:
        """The stop with this id."""
        return self.places[self.index[id_]]

    @cached_property
    def tied(self) -> frozenset[str]:
        """The ids of the stops that are pinned, or kept together or apart."""
        pairs = (*self.rules.together, *self.rules.apart)
        return frozenset({stop for stop, _ in self.rules.pins}.union(*pairs))

    @cached_property
    def buses(self) -> dict[str, Bus]:
        """The listed buses, by name."""
        return {bus.name: bus for bus in self.settings.fleet.buses}

    @cached_property
    def largest_bus(self) -> int | None:
        """The seats of the largest bus, or None for no limit."""
        return self.settings.fleet.largest

    def keeps_proof_of(self, plan: Plan) -> bool:
        """Whether what was proven about a plan holds for this problem."""
        same = bool(plan.basis) and plan.basis == self.fingerprint
        return same and self.rules.includes(plan.proven_under)

    def is_new_to(self, plan: Plan) -> bool:
        """Whether a plan was made for other stops, children or times."""
        return bool(plan.basis) and plan.basis != self.fingerprint

    def may_split(self, stop: Stop) -> bool:
        """Whether its children may take different buses: never with a wheelchair or a rule."""
        if stop.wheelchairs or stop.id in self.tied:
            return False
        if self.settings.variant.selects:
            shares = self.settings.split_stops or self.settings.problem == "sdctop"
            return shares and not self.settings.variant.one_bus
        largest = self.split_above or self.largest_bus
        return self.settings.split_stops or (largest is not None and stop.children > largest)

    @cached_property
    def fingerprint(self) -> str:
        """Changes with all that could change the best plan, except the rules and names."""
        settings = self.settings
        limits = (settings.max_regret, settings.max_ratio, settings.max_ride, settings.max_stops)
        facts = (
            settings.variant.name,
            settings.direction,
            settings.split_stops,
            [bus.seats for bus in settings.fleet.buses] or settings.fleet.seats,
            [_exact(limit) for limit in limits],
            self.dwell_ticks,
            [
                (
                    stop.id,
                    stop.children,
                    _exact(stop.deadline),
                    _exact(stop.max_regret),
                    stop.exempt,
                )
                for stop in self.stops
            ],
        )
        digest = hashlib.sha256(repr(facts).encode())
        if any(chairs := [stop.wheelchairs for stop in self.stops]):
            places = [bus.wheelchairs for bus in settings.fleet.buses] or settings.fleet.wheelchairs
            digest.update(repr((chairs, places, self.wheelchair_ticks)).encode())
        if settings.variant.tours:
            lengths = (_exact(settings.max_length), _exact(settings.quota))
            services = [float(stop.service) for stop in self.stops]
            digest.update(repr((lengths, self.ends, self.profits, services)).encode())
        if isinstance(self.ticks, Tree):
            digest.update(repr((self.ticks.parent, self.ticks.depth, self.ticks.node_of)).encode())
        else:
            digest.update(self.ticks.astype("<i8", order="C", copy=False).data)
        return digest.hexdigest()[:16]


def _exact(value: float | None) -> float | None:
    return None if value is None else float(value)

"""One school's question in one direction, with its travel times: what solvers take."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from busplanner.model.fleet import Bus
from busplanner.model.places import School, Stop
from busplanner.model.pupils import Pupil
from busplanner.model.rules import Rules
from busplanner.model.settings import Settings
from busplanner.model.tree import Times, Tree
from busplanner.model.units import Ints, to_ticks


@dataclass(frozen=True, eq=False)
class Problem:
    """`ticks[from, to]` is closed under shortest paths. Index 0 is the school; the stops follow."""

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

    @cached_property
    def index(self) -> dict[str, int]:
        """Each stop's row in `ticks`."""
        return {stop.id: row for row, stop in enumerate(self.stops, 1)}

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
        return self.stops[self.index[id_] - 1]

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

    def may_split(self, stop: Stop) -> bool:
        """Whether its children may take different buses: never with a wheelchair or a rule."""
        if stop.wheelchairs or stop.id in self.tied:
            return False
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
        if isinstance(self.ticks, Tree):
            digest.update(repr((self.ticks.parent, self.ticks.depth, self.ticks.node_of)).encode())
        else:
            digest.update(self.ticks.astype("<i8", order="C", copy=False).data)
        return digest.hexdigest()[:16]


def _exact(value: float | None) -> float | None:
    return None if value is None else float(value)

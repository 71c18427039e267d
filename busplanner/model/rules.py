"""What the coordinator has decided, and every plan must keep."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

from busplanner.errors import InputError
from busplanner.model.places import Direction
from busplanner.model.route import Route

Pair = tuple[str, str]


class Lock(NamedTuple):
    """A route that stays as it is, in one direction."""

    direction: Direction
    route: Route


@dataclass(frozen=True, slots=True, kw_only=True)
class Rules:
    """`pins` pairs a stop's id with a bus's name; `together` and `apart` pair two stops' ids.

    A rule is void while a stop of it has no children, or its bus is not in the fleet.
    """

    locks: tuple[Lock, ...] = ()
    pins: tuple[Pair, ...] = ()
    together: tuple[Pair, ...] = ()
    apart: tuple[Pair, ...] = ()

    def __post_init__(self) -> None:
        for one, other in (*self.together, *self.apart):
            if one == other:
                raise InputError(f"A rule needs two different stops, not {one} twice.")

    def __bool__(self) -> bool:
        return any((self.locks, self.pins, self.together, self.apart))

    @property
    def buses(self) -> set[str]:
        """The names of the buses that a pin or a lock asks for."""
        return {bus for _, bus in self.pins} | {lock.route.bus for lock in self.locks}

    def includes(self, other: "Rules") -> bool:
        """Whether every plan that keeps these rules keeps the other ones too."""
        return all({*getattr(other, f.name)} <= {*getattr(self, f.name)} for f in fields(self))

    def in_force(
        self, direction: Direction, has_stop: Callable[[str], bool], has_bus: Callable[[str], bool]
    ) -> "Rules":
        """The rules that bear on one problem. A locked route keeps the stops that it still has."""
        routes = (
            Route(route.bus, tuple(visit for visit in route.visits if has_stop(visit.stop)))
            for way, route in self.locks
            if way == direction and has_bus(route.bus)
        )
        return Rules(
            locks=tuple(Lock(direction, route) for route in routes if route.visits),
            pins=tuple((stop, bus) for stop, bus in self.pins if has_stop(stop) and has_bus(bus)),
            together=tuple(pair for pair in self.together if all(map(has_stop, pair))),
            apart=tuple(pair for pair in self.apart if all(map(has_stop, pair))),
        )

    def with_lock(self, direction: Direction, route: Route) -> "Rules":
        """With this route locked, in place of any lock that clashes with it."""
        return replace(self, locks=(*self.unlocked(direction, route).locks, Lock(direction, route)))

    def unlocked(self, direction: Direction, route: Route) -> "Rules":
        """Without the locks on this route's bus, or on a stop that it serves alone."""
        stops = {visit.stop for visit in route.visits if visit.children is None}
        kept = (
            Lock(way, held)
            for way, held in self.locks
            if way != direction or (held.bus != route.bus and stops.isdisjoint(held.stops))
        )
        return replace(self, locks=tuple(kept))

    def with_pin(self, stop: str, bus: str | None) -> "Rules":
        """With a stop pinned to this bus, or to none."""
        others = (pin for pin in self.pins if pin[0] != stop)
        return replace(self, pins=(*others, *([] if bus is None else [(stop, bus)])))

    def with_pair(self, one: str, other: str, together: bool | None) -> "Rules":
        """With two stops kept together, kept apart or, for None, left free."""
        pair = (min(one, other), max(one, other))

        def rest(pairs: tuple[Pair, ...], adds: bool) -> tuple[Pair, ...]:
            return (*(old for old in pairs if {*old} != {*pair}), *[pair] * adds)

        return replace(
            self,
            together=rest(self.together, together is True),
            apart=rest(self.apart, together is False),
        )

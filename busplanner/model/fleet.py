"""The buses that a plan may use."""

import itertools
import re
from collections import Counter
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace

from busplanner.errors import InputError
from busplanner.model.checks import check_count
from busplanner.model.route import Route
from busplanner.model.words import natural_key

MOST_BUSES = 10_000
MOST_SEATS = 1_000_000

_GROUP = re.compile(r"(?:(\d{1,9})x)?(\d{1,9})")


@dataclass(frozen=True, slots=True)
class Bus:
    """One vehicle. `seats` is None where there is no limit, on wheelchairs too.

    `wheelchairs` counts its wheelchair places, which come on top of the seats.
    """

    name: str
    seats: int | None
    wheelchairs: int = 0
    driver: str = ""

    def __post_init__(self) -> None:
        check_count("The seats of a bus", self.seats, 1, MOST_SEATS)
        check_count("The wheelchair places of a bus", self.wheelchairs, 0, MOST_SEATS)

    def wheelchair_places(self, plenty: int) -> int:
        """Its wheelchair places; `plenty` if it has no limits."""
        return self.wheelchairs or (plenty if self.seats is None else 0)


@dataclass(frozen=True, slots=True)
class Fleet:
    """The listed `buses` or, if none is listed, any number with `seats` and `wheelchairs` each."""

    buses: tuple[Bus, ...] = ()
    seats: int | None = None
    wheelchairs: int = 0

    def __post_init__(self) -> None:
        check_count("The seats of a bus", self.seats, 1, MOST_SEATS)
        check_count("The wheelchair places of a bus", self.wheelchairs, 0, MOST_SEATS)
        check_count("The number of buses", len(self.buses), 0, MOST_BUSES)
        if self.buses and self.seats is not None:
            raise InputError("A fleet lists its buses or gives one size for all, not both.")
        for name, count in Counter(bus.name for bus in self.buses).items():
            if count > 1:
                raise InputError(f"Two buses are called “{name}”. Rename one.")

    @classmethod
    def of(cls, seats: Iterable[int | None]) -> "Fleet":
        """Buses numbered from 1, with these seats."""
        return cls(tuple(Bus(str(number), size) for number, size in enumerate(seats, 1)))

    @classmethod
    def identical(cls, buses: int | None = None, seats: int | None = None) -> "Fleet":
        """Buses of one size. Either figure left out is unlimited."""
        check_count("The number of buses", buses, 1, MOST_BUSES)
        return cls(seats=seats) if buses is None else cls.of([seats] * buses)

    @classmethod
    def parse(cls, text: str) -> "Fleet":
        """Read `47,22,45`, `8x70`, or a mix such as `2x50, 22`."""
        seats: list[int] = []
        tidy = re.sub(r"\s*[x×*]\s*", "x", text.lower()).strip(" ,;")
        for part in re.split(r"\s*[,;+]\s*|\s+", tidy):
            match = _GROUP.fullmatch(part)
            if not match:
                raise InputError(
                    f"“{text}” is not a fleet. List the seats of each bus, like 47,22,45, "
                    "or write 8x70 for eight buses of 70 seats."
                )
            count = int(match[1] or 1)
            check_count("The number of buses", count and len(seats) + count, 1, MOST_BUSES)
            seats += [int(match[2])] * count
        return cls.of(seats)

    @property
    def largest(self) -> int | None:
        """The seats of the largest bus, or None if some bus has no limit."""
        sizes = [bus.seats for bus in self.buses] or [self.seats]
        return None if None in sizes else max(size or 0 for size in sizes)

    def find(self, name: str) -> Bus | None:
        """The bus of this name. An open-ended fleet has one of every name."""
        if not self.buses:
            return self.standard(name)
        return next((bus for bus in self.buses if bus.name == name), None)

    def standard(self, name: str) -> Bus:
        """The bus of this name in an open-ended fleet."""
        return Bus(name, self.seats, self.wheelchairs)

    def free_names(self, taken: Container[str] = ()) -> Iterator[str]:
        """The numbers from 1 that are neither listed nor `taken`."""
        listed = {bus.name for bus in self.buses}
        names = map(str, itertools.count(1))
        return (name for name in names if name not in listed and name not in taken)

    def in_order(self, routes: Iterable[Route]) -> tuple[Route, ...]:
        """Routes as their buses are listed, or else by name."""
        rank = {bus.name: k for k, bus in enumerate(self.buses)}
        return tuple(sorted(routes, key=lambda r: (rank.get(r.bus, len(rank)), natural_key(r.bus))))

    def named_like(self, other: "Fleet") -> "Fleet":
        """These seats, with the other fleet's names, drivers and wheelchair places in turn."""
        if not self.buses:
            return replace(self, wheelchairs=other.wheelchairs)
        more = (other.standard(name) for name in other.free_names())
        known = zip(self.buses, itertools.chain(other.buses, more), strict=False)
        return Fleet(tuple(replace(old, seats=bus.seats) for bus, old in known))

    def resized(self, count: int) -> "Fleet":
        """So many buses: the smallest are left out, or more like the largest are added."""
        by_size = sorted(self.buses, key=lambda bus: -(bus.seats or MOST_SEATS + 1))
        kept = set(by_size[:count])
        names, largest = self.free_names(), by_size[0] if by_size else self.standard("")
        added = [replace(largest, name=next(names), driver="") for _ in range(count - len(kept))]
        return Fleet((*(bus for bus in self.buses if bus in kept), *added))

    def seat_list(self) -> str:
        """The listed buses as `parse` reads them, with runs of three or more shortened."""
        parts: list[str] = []
        for seats, run in itertools.groupby(bus.seats for bus in self.buses):
            count = len(list(run))
            parts += [f"{count}x{seats}"] if count > 2 else [str(seats)] * count
        return ", ".join(parts)

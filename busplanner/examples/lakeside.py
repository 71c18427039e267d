"""Lakeside: an invented region with the size and the fleet of the thesis's Chapter 4.

No place or pupil in it is real, and it is not the thesis's instance, which is not public. Its
coordinates lie in the open Atlantic, so that it cannot be mistaken for anywhere.
"""

import cmath
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from busplanner.examples.sketch import Sketch, Spot
from busplanner.model.fleet import Fleet
from busplanner.model.globe import metres_between
from busplanner.model.network import RoadKind, Town
from busplanner.model.places import Bell, Point, School, Stop
from busplanner.model.project import Project
from busplanner.model.settings import Settings

_FLEET = (47, 22, 45, 33, 22, 23, 49, 24, 49, 24, 23)
_STOPS, _PUPILS = 139, 283


class _Village(NamedTuple):
    centre: Spot
    heading: float
    blocks: int
    stops: int


_VILLAGES = {
    "Merrowick": _Village(0.2 + 0.1j, 8, 8, 15),
    "Ashenby": _Village(-4.6 - 0.5j, 14, 5, 8),
    "Reedholm": _Village(-9.0 - 2.2j, 35, 5, 8),
    "Ottersend": _Village(-11.6 - 6.0j, 80, 4, 6),
    "Sallow Bay": _Village(-6.6 - 7.7j, 5, 4, 5),
    "Elverton": _Village(4.9 + 0.5j, -8, 6, 10),
    "Pike Haven": _Village(9.3 - 1.4j, -45, 5, 8),
    "Tern Point": _Village(10.2 - 5.3j, 65, 4, 6),
    "Farshore": _Village(4.6 - 6.4j, 0, 4, 5),
    "Highcombe": _Village(0.9 + 3.9j, 75, 5, 8),
    "Larkrigg": _Village(-3.4 + 3.7j, -30, 4, 6),
    "Fernhollow": _Village(-8.3 + 2.6j, 20, 4, 6),
    "Crowfell": _Village(-6.0 + 7.0j, -20, 3, 4),
    "Windlehow": _Village(1.9 + 7.6j, 30, 3, 4),
    "Vinemoor": _Village(5.9 + 4.3j, 25, 4, 7),
    "Thornlea": _Village(10.3 + 3.1j, -15, 4, 5),
    "Upper Quarrel": _Village(8.6 + 7.3j, 40, 3, 3),
}
_SHORE_ROAD = (
    *("Sallow Bay", "Ottersend", "Reedholm", "Ashenby", "Merrowick"),
    *("Elverton", "Pike Haven", "Tern Point", "Farshore"),
)
_HILL_ROADS = (
    ("Merrowick", "Highcombe", "Windlehow"),
    ("Ashenby", "Larkrigg", "Crowfell"),
    ("Reedholm", "Fernhollow", "Larkrigg", "Highcombe", "Vinemoor", "Thornlea", "Pike Haven"),
    ("Elverton", "Vinemoor", "Upper Quarrel"),
    ("Fernhollow", "Crowfell", "Windlehow"),
)
_LAKE = (
    *(-10.2 - 5.4j, -8.3 - 3.4j, -4.6 - 1.7j, -2.0 - 1.7j, 0.5 - 1.2j, 4.6 - 0.8j, 8.0 - 2.1j),
    *(8.9 - 4.6j, 7.0 - 5.0j, 4.2 - 5.2j, 1.5 - 4.6j, -1.8 - 5.6j, -4.0 - 6.3j, -8.0 - 6.1j),
)
_RIVERS = (
    (-1.6 + 9.0j, -2.0 + 5.8j, -1.2 + 2.4j, -2.0 - 1.9j),
    (-1.8 - 5.4j, -1.0 - 7.2j, -1.5 - 9.0j),
)
_STREETS = (
    *("Church Lane", "Mill Road", "Orchard Way", "Station Road", "Well Street", "Linden Walk"),
    *(
        "Smithy Lane",
        "Market Street",
        "Meadow Close",
        "Chapel Row",
        "Beech Avenue",
        "Cooper Street",
    ),
    *("Garden Row", "Bridge Street", "Weavers Lane", "Poplar Road", "Tanners Way", "Vine Street"),
)
_FARMS = (
    *("Heron", "Bracken", "Millrace", "Stonecrop", "Hazel", "Kestrel", "Longacre", "Bramble"),
    *("Foxglove", "Oldwall", "Juniper", "Clover", "Badger", "Highgate", "Willow", "Barley"),
    *("Rushey", "Plover", "Sorrel", "Teasel", "Yarrow", "Alder", "Coppice", "Damson", "Gorse"),
)
_BLOCK = 0.19


def lakeside() -> Project:
    """139 stops, 283 pupils and the 11 buses of Table 4.1."""
    sketch = Sketch(Point(-35.0, 45.0), seed=2014)
    sketch.lakes.append(_rounded(sketch.winding([*_LAKE, _LAKE[0]], 0.07)))
    sketch.rivers += [sketch.winding(list(river), 0.22) for river in _RIVERS]
    gates, stops = {}, []
    for name, village in _VILLAGES.items():
        gates[name], corners = _build_village(sketch, name, village)
        stops += corners
    country = _join(sketch, gates, _SHORE_ROAD, RoadKind.MAIN, 55)
    for route in _HILL_ROADS:
        country += _join(sketch, gates, route, RoadKind.SECONDARY, 42)
    stops += _build_farms(sketch, country, _STOPS - len(stops))

    gate = gates["Merrowick"][2]
    campus = gate + 0.18 + 0.32j
    sketch.road(sketch.winding([gate, campus], 0.1), RoadKind.LOCAL, 20, "School Drive")
    pupils = [1] * len(stops)
    for _ in range(_PUPILS - len(stops)):
        pupils[int(sketch.between(0, len(stops) - len(_FARMS) // 2))] += 1
    school = School(
        id="school",
        name="Lakeside School",
        position=sketch.point(campus),
        morning=Bell(8 * 3600 + 900, margin=300),
        afternoon=Bell(15 * 3600 + 1800, margin=300),
    )
    return Project(
        name="Lakeside (invented example)",
        schools=(school,),
        stops=tuple(
            Stop(id=f"S{number}", name=name, position=sketch.point(spot), children=children)
            for number, ((name, spot), children) in enumerate(zip(stops, pupils, strict=True), 1)
        ),
        network=sketch.road_map("Invented map", "Invented map: no real places or pupils"),
        settings=Settings(fleet=Fleet.of(_FLEET)),
    )


def lakeside_district() -> Project:
    """Lakeside's stops, shared among three schools whose bells are 40 minutes apart."""
    town = lakeside()
    spots = (town.schools[0], town.stops[20], town.stops[45])
    names = ("Lakeside School", "Hillside Primary", "Shore Academy")
    schools = tuple(
        School(
            id=name.split()[0].lower(),
            name=name,
            position=spot.position,
            morning=Bell(7 * 3600 + 2400 * (k + 1), margin=300),
            afternoon=Bell(14 * 3600 + 2400 * (k + 1), margin=300),
        )
        for k, (name, spot) in enumerate(zip(names, spots, strict=True))
    )
    points = np.array([school.position for school in schools])

    def school_of(number: int, stop: Stop) -> str:
        """The nearest school or, for every third stop, the next one."""
        by_distance = np.argsort(metres_between(np.array(stop.position), points))
        return schools[int(by_distance[int(number % 3 == 0)])].id

    return replace(
        town,
        name="Lakeside district (invented example)",
        schools=schools,
        stops=tuple(replace(stop, school=school_of(k, stop)) for k, stop in enumerate(town.stops)),
        settings=Settings(problem="sbp", fleet=Fleet(seats=45), max_regret=900, reuse_buses=True),
    )


def _rounded(ring: list[Spot]) -> list[Spot]:
    """A closed line with its corners smoothed away."""
    spots = ring[:-1]
    for _ in range(4):
        spots = [(spots[k - 2] + 2 * spots[k - 1] + spots[k]) / 4 for k in range(len(spots))]
    return [*spots, spots[0]]


def _build_village(
    sketch: Sketch, name: str, village: _Village
) -> tuple[list[Spot], list[tuple[str, Spot]]]:
    """A high street with back streets and lanes. Returns its four ways out, and its stops."""
    turn = cmath.rect(_BLOCK, village.heading * cmath.pi / 180)
    length, depth = village.blocks, 1 + village.blocks // 4
    curve = sketch.between(-0.05, 0.05)

    def corner(along: int, across: int) -> Spot:
        x = 1.25 * (along - length / 2) + sketch.between(-0.22, 0.22)
        y = across + curve * x * x + sketch.between(-0.16, 0.16)
        return village.centre + turn * complex(x, y)

    grid = {
        (along, across): corner(along, across)
        for along in range(length + 1)
        for across in range(-depth, depth + 1)
        if (2 * along / length - 1) ** 2 + (across / (depth + 0.6)) ** 2 <= 1.05
    }
    first = int(sketch.between(0, len(_STREETS)))
    names = iter(_STREETS[first:] + _STREETS[:first])
    sites = []
    streets = [[key for key in grid if key[1] == across] for across in range(-depth, depth + 1)]
    streets += [[key for key in grid if key[0] == along] for along in range(length + 1)]
    for keys in (keys for keys in streets if len(keys) > 1):
        line = sketch.winding([grid[key] for key in keys], 0.06, step=0.06)
        if all(across == 0 for _, across in keys):
            street = "High Street"
            sketch.road(line, RoadKind.SECONDARY, 32, street)
            sites += [(f"{name}, Village Hall", line[len(line) // 5])]
        else:
            street = next(names)
            one_way = keys[0][0] == keys[-1][0] and keys[0][0] % 4 == 3 and depth > 2
            sketch.road(line, RoadKind.LOCAL, 22, street, one_way)
        sites.append((f"{name}, {street}", line[int(sketch.between(0.1, 0.9) * len(line))]))
    sites.sort(key=lambda _: sketch.chance.random())
    sketch.towns.append(Town(name, sketch.point(village.centre), 1 if length > 5 else 2))
    middle = length // 2
    ways_out = [grid[0, 0], grid[length, 0], grid[middle, depth], grid[middle, -depth]]
    return ways_out, sites[: village.stops]


def _join(
    sketch: Sketch, gates: dict[str, list[Spot]], route: tuple[str, ...], kind: RoadKind, speed: int
) -> list[list[Spot]]:
    """Country roads from each village of a route to the next."""
    lines = []
    ways_out = 2 if kind is RoadKind.MAIN else 4
    for here, there in pairwise(route):
        pairs = [[a, b] for a in gates[here][:ways_out] for b in gates[there][:ways_out]]
        ends = min(pairs, key=lambda pair: abs(pair[0] - pair[1]))
        lines.append(sketch.winding(ends, 0.06 if kind is RoadKind.MAIN else 0.15))
        name = "Shore Road" if kind is RoadKind.MAIN else f"{there} Road"
        sketch.road(lines[-1], kind, speed, name)
    return lines


def _build_farms(sketch: Sketch, country: list[list[Spot]], count: int) -> list[tuple[str, Spot]]:
    """Lanes off the country roads, away from the lake, with a stop at one end or the other."""
    stops = []
    for number, farm in enumerate(_FARMS[:count]):
        line = country[number % len(country)]
        at = int(sketch.between(0.2, 0.45) * len(line)) * (1 if number < len(country) else -1)
        aside = (line[at + 1] - line[at]) * 1j
        if abs(line[at] + aside + 3.5j) < abs(line[at] + 3.5j):
            aside = -aside
        yard = line[at] + aside / abs(aside) * sketch.between(0.35, 0.8)
        sketch.road(sketch.winding([line[at], yard], 0.2, 0.06), RoadKind.LOCAL, 28, f"{farm} Lane")
        stops.append((f"{farm} Farm", yard) if number % 3 == 0 else (f"{farm} Lane End", line[at]))
    return stops

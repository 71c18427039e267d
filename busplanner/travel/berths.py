"""Which way a bus faces at each stop.

One heading for each stop keeps a route's time the sum of its legs, so the timetable and the drawn
path agree, and the bus never turns round where it stops. It is the heading with the quickest drive
to the school in the morning, and from it in the afternoon.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from busplanner.model.driving import Driving
from busplanner.model.globe import METRES_PER_DEGREE
from busplanner.model.places import Place, Stop
from busplanner.model.units import NO_LINK, Ints
from busplanner.travel.links import Links
from busplanner.travel.turns import Turns

_ASIDE = 1.5
"""Metres from the middle of the road from which a stop is on one side of it."""


class Berth(NamedTuple):
    """A bus stands at a `node`, about to enter a `state` or, if it has `arrived`, at its end.

    With no state it may come and go in any direction.
    """

    node: int
    state: int | None = None
    arrived: bool = False


def berths_of(
    places: Sequence[Place],
    links: Links,
    turns: Turns,
    driving: Driving,
    school_times: tuple[Ints, Ints],
    morning: bool,
) -> tuple[list[Berth], list[Place]]:
    """Each place's berth, and the stops that cannot have the door on their side.

    `school_times` run from the school to the end of each state, and from there to the school.
    """
    link_of, (out, back) = turns.link_of, school_times
    options: dict[int, list[Berth]] = defaultdict(list)
    for arrived, nodes in ((False, links.tail[link_of]), (True, links.head[link_of])):
        for state in np.flatnonzero(np.isin(nodes, links.place_nodes) & links.is_open[link_of]):
            options[int(nodes[state])].append(Berth(int(nodes[state]), int(state), arrived))

    def rank(place: Place, berth: Berth) -> tuple[bool, bool, bool, bool, int]:
        link = int(link_of[berth.state or 0])
        ahead = 0 if berth.arrived else int(links.ticks[link])
        there, home = int(out[berth.state]), int(back[berth.state])
        direct, other = (home + ahead, there) if morning else (there - ahead, home)
        wrong = _is_across(place, links, link, berth.arrived, driving)
        return direct >= NO_LINK // 2, other >= NO_LINK, wrong, berth.arrived == morning, direct

    berths, across = list[Berth](), list[Place]()
    for place, node in zip(places, links.place_nodes.tolist(), strict=True):
        may_turn = driving.u_turns and not driving.door_side and node not in turns.restricted
        if may_turn or not isinstance(place, Stop) or node == links.place_nodes[0]:
            berths.append(Berth(node))
            continue
        berths.append(min(options[node], key=lambda each: rank(place, each), default=Berth(node)))
        if options[node] and rank(place, berths[-1])[2]:
            across.append(place)
    return berths, across


def _is_across(place: Place, links: Links, link: int, at_end: bool, driving: Driving) -> bool:
    if not (driving.door_side and place.position):
        return False
    east, north = place.position - links.points[(links.last if at_end else links.first)[link]]
    east *= math.cos(math.radians(place.position.y))
    heading = float(links.heading(np.array([link]), at_end)[0])
    left = (north * math.cos(heading) - east * math.sin(heading)) * METRES_PER_DEGREE
    return bool((left if driving.door_side == "right" else -left) > _ASIDE)

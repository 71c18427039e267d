"""What each family, and each stop, needs to know of the morning and the afternoon."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from busplanner.model.places import Stop
from busplanner.model.pupils import Pupil
from busplanner.model.result import Result, RouteResult, StopResult
from busplanner.model.words import natural_key
from busplanner.reports.handout import Handout


class Journey(NamedTuple):
    """One way between a stop and the school."""

    result: Result
    route: RouteResult
    visit: StopResult

    @property
    def is_morning(self) -> bool:
        """Whether it leads to school."""
        return self.result.plan.settings.direction == "am"


def _journeys(handout: Handout) -> Iterator[tuple[Journey, bool]]:
    """Mornings first, each with whether it is on a chosen route of the plan itself."""
    chosen = [route for _, route in handout.routes()]
    results = [handout.result, *filter(None, [handout.partner])]
    for result in results if handout.is_morning else results[::-1]:
        for route in result.routes:
            own = any(route is each for each in chosen)
            yield from ((Journey(result, route, v), own) for v in route.stops if v.children)


def stop_notices(handout: Handout) -> list[tuple[Stop, list[Journey]]]:
    """Each stop of the chosen routes with all its buses, in the order of the stops' names."""
    at: dict[str, list[Journey]] = defaultdict(list)
    stops = {}
    for journey, own in _journeys(handout):
        at[journey.visit.stop.id].append(journey)
        if own:
            stops[journey.visit.stop.id] = journey.visit.stop
    return [(s, at[s.id]) for s in sorted(stops.values(), key=lambda s: natural_key(s.title))]


def family_cards(handout: Handout) -> list[list[tuple[Pupil, list[Journey]]]]:
    """Each family with a child on a chosen route: its own children, and their journeys."""
    ways: dict[str, list[Journey]] = defaultdict(list)
    families: dict[Hashable, dict[str, Pupil]] = defaultdict(dict)
    wanted: dict[Hashable, str] = {}
    for journey, own in _journeys(handout):
        for pupil in journey.visit.pupils:
            ways[pupil.id].append(journey)
            families[pupil.household][pupil.id] = pupil
            if own:
                wanted[pupil.household] = f"{pupil.surname} {pupil.title}"
    order = sorted(wanted, key=lambda family: natural_key(wanted[family]))
    return [[(pupil, ways[id_]) for id_, pupil in families[family].items()] for family in order]

"""Giving a position to every pupil, stop and school that has only an address."""

from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

from busplanner.cancel import Cancel
from busplanner.errors import listing
from busplanner.model.network import RoadMap
from busplanner.model.places import P, Place
from busplanner.model.project import Project

if TYPE_CHECKING:
    from busplanner.pupils.gazetteer import Gazetteer


def located(project: Project, cancel: Cancel | None = None) -> Project:
    """The project with what its map's addresses can add."""
    roads = project.network
    groups = (
        project.schools,
        project.stops,
        project.spare,
        project.pupils,
        [*filter(None, [project.depot])],
    )
    if not isinstance(roads, RoadMap) or not any(_is_sought(p) for group in groups for p in group):
        return project
    find, cancel = _gazetteer(roads).find, cancel or Cancel()

    streets: set[str] = set()

    def place(each: P) -> P:
        if not _is_sought(each):
            return each
        cancel.check()
        position, doubt, mended = find(each.address)
        streets.update(mended[:1] if mended else ())
        return replace(each, position=position, doubt=doubt)

    project = project.with_each_place(place)
    note = f"Some addresses have a slip in the street, and are read as {listing(sorted(streets))}."
    is_news = streets and note not in project.notes
    return replace(project, notes=(*project.notes, note)) if is_news else project


def as_on_the_map(project: Project, place: Place) -> str:
    """A place's address, without the slip that it was found despite."""
    if not (place.address and isinstance(project.network, RoadMap)):
        return place.address
    match = _gazetteer(project.network).find(place.address)
    return match.mended[1] if match.mended and match.position == place.position else place.address


def _is_sought(place: Place) -> bool:
    return place.position is None and bool(place.address)


@lru_cache(maxsize=1)
def _gazetteer(roads: RoadMap) -> "Gazetteer":
    from busplanner.pupils.gazetteer import Gazetteer  # only addresses need its library

    return Gazetteer(roads)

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

_SLIPS = "Some addresses have a slip in the street, and are read as {0}."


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
    notes = tuple(note for note in project.notes if not note.startswith(_SLIPS.split("{")[0]))
    had_slips, streets = notes != project.notes, set[str]()

    def place(each: P) -> P:
        cancel.check()
        if is_sought := _is_sought(each):
            position, doubt, _ = find(each.address)
            each = replace(each, position=position, doubt=doubt)
        if (is_sought or had_slips) and (mended := _mended(project, each)):
            streets.add(mended[0])
        return each

    placed = project.with_each_place(place)
    news = [_SLIPS.format(listing(sorted(streets)))] * bool(streets)
    return replace(placed, notes=(*notes, *news))


def as_on_the_map(project: Project, place: Place) -> str:
    """A place's address, without the slip that it was found despite."""
    mended = _mended(project, place)
    return mended[1] if mended else place.address


def _mended(project: Project, place: Place) -> tuple[str, str] | None:
    if not (place.address and isinstance(project.network, RoadMap)):
        return None
    match = _gazetteer(project.network).find(place.address)
    return match.mended if match.position == place.position else None


def _is_sought(place: Place) -> bool:
    return place.position is None and bool(place.address)


@lru_cache(maxsize=1)
def _gazetteer(roads: RoadMap) -> "Gazetteer":
    from busplanner.pupils.gazetteer import Gazetteer  # only addresses need its library

    return Gazetteer(roads)

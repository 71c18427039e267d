"""Giving a position to every pupil, stop and school that has only an address."""

from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

from busplanner.cancel import Cancel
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

    def place(each: P) -> P:
        if not _is_sought(each):
            return each
        cancel.check()
        position, doubt = find(each.address)
        return replace(each, position=position, doubt=doubt)

    return project.with_each_place(place)


def _is_sought(place: Place) -> bool:
    return place.position is None and bool(place.address)


@lru_cache(maxsize=1)
def _gazetteer(roads: RoadMap) -> "Gazetteer":
    from busplanner.pupils.gazetteer import Gazetteer  # only addresses need its library

    return Gazetteer(roads)

"""The bus stops and schools of an OpenStreetMap extract."""

from pathlib import Path

from busplanner.errors import InputError
from busplanner.formats.geo.features import Feature, feature_sheet
from busplanner.formats.maps.extract import Extract, opened
from busplanner.formats.tables.sheet import Sheet


def read_osm_places(path: Path) -> tuple[Sheet, list[str]]:
    """Every `amenity=school`, then every node with `highway=bus_stop`. Ids are like `n123`."""
    with opened(path) as extract:
        features = [
            *_features(extract, "school", "amenity", "school"),
            *(f for f in _features(extract, "stop", "highway", "bus_stop") if _is_node(f)),
        ]
    if not features:
        raise InputError(
            f"{path.name} is a map with no bus stop and no school. Open your own stops first, and "
            "give the map as their roads (--network)."
        )
    return feature_sheet(path.name, features)


def _is_node(feature: Feature) -> bool:
    return str(feature.attributes["id"]).startswith("n")


def _features(extract: Extract, kind: str, key: str, value: str) -> list[Feature]:
    return [
        Feature({"id": spot.id, "name": spot.tags[0], "kind": kind}, [spot.at] if spot.at else [])
        for spot in extract.spots(key, value, ("name",))
    ]

"""GeoJSON, with the coordinate system that older files declare; and Esri's and Overpass's JSON."""

import re
from typing import Any

from busplanner.errors import InputError
from busplanner.formats.geo.features import Feature, feature_sheet, shaped
from busplanner.formats.tables.sheet import Sheet


def read_geojson(data: Any, name: str) -> tuple[Sheet, list[str]]:
    """A collection, a list of features, one feature or one geometry."""
    try:
        if isinstance(data, list):
            return feature_sheet(name, map(_feature, data))
        if "elements" in data:
            return feature_sheet(name, map(_element, data["elements"]))
        if system := data.get("spatialReference"):
            crs = str(system.get("latestWkid") or system.get("wkid") or system["wkt"])
            return feature_sheet(
                name, map(_esri, data["features"]), "3857" if crs == "102100" else crs
            )
        features = data["features"] if data["type"] == "FeatureCollection" else [data]
        return feature_sheet(name, map(_feature, features), _crs(data.get("crs")))
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        raise InputError(f"{name} is not sound GeoJSON. Export it again.") from None


def _feature(data: dict[str, Any]) -> Feature:
    if data["type"] != "Feature":
        return shaped({}, data)
    given = data.get("properties") or {}
    attributes = {key: value for key, value in given.items() if not isinstance(value, dict | list)}
    if "id" in data:
        attributes.setdefault("id", data["id"])
    return shaped(attributes, data.get("geometry"))


def _element(data: dict[str, Any]) -> Feature:
    at = data.get("center", data)
    spots = [(at["lon"], at["lat"])] if "lat" in at else []
    return Feature({"id": f"{data['type'][0]}{data['id']}", **data.get("tags", {})}, spots)


def _esri(data: dict[str, Any]) -> Feature:
    shape = data.get("geometry") or {}
    if "rings" in shape:
        return shaped(data["attributes"], {"type": "Polygon", "coordinates": shape["rings"]})
    spots = [(shape["x"], shape["y"])] if "x" in shape else []
    return Feature(data["attributes"], spots, is_line="paths" in shape)


def _crs(member: dict[str, Any] | None) -> str | None:
    """None for plain degrees."""
    if not member:
        return None
    name = str(member["properties"].get("name") or f"EPSG:{member['properties']['code']}")
    return None if re.search(r"(CRS:?84|\b4326)$", name) else name

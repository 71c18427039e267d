"""Places with attributes and a shape, as a sheet."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from busplanner.errors import InputError, listing
from busplanner.formats.limits import MOST_PLACES, check_rows
from busplanner.formats.tables.sheet import Row, Sheet, as_text, trim
from busplanner.model.units import counted

_MOST_ATTRIBUTES = 200

Spot = Sequence[object]


class Feature(NamedTuple):
    """`spots` are x and y, as numbers or text. A line has none, and neither has a missing shape."""

    attributes: Mapping[str, object]
    spots: Sequence[Spot] = ()
    is_line: bool = False
    is_area: bool = False


def shaped(attributes: Mapping[str, object], geometry: Mapping[str, Any] | None) -> Feature:
    """A feature with a geometry in GeoJSON's form."""
    while geometry and geometry["type"] == "GeometryCollection":
        parts = sorted(geometry["geometries"], key=lambda part: part["type"] != "Point")
        geometry = parts[0] if parts else None
    if not geometry or not (points := geometry.get("coordinates")):
        return Feature(attributes)
    if (kind := geometry["type"]) in ("Point", "MultiPoint"):
        spots = [points] if kind == "Point" else points
        return Feature(attributes, [(spot[0], spot[1]) for spot in spots])
    if kind in ("Polygon", "MultiPolygon"):
        rings = points[:1] if kind == "Polygon" else [polygon[0] for polygon in points]
        return Feature(attributes, [middle(max(rings, key=len))], is_area=True)
    return Feature(attributes, is_line=True)


def middle(ring: Sequence[Spot]) -> tuple[float, float]:
    """The middle of the box around an outline."""
    points = np.array([(spot[0], spot[1]) for spot in ring], np.float64)
    x, y = ((points.min(axis=0) + points.max(axis=0)) / 2).tolist()
    return x, y


def feature_sheet(
    name: str, features: Iterable[Feature], crs: str | None = None, layer: str = ""
) -> tuple[Sheet, list[str]]:
    """A row for each feature, and notes on those that are not one point."""
    keys: dict[str, None] = {}
    kept: list[tuple[int, Feature]] = []
    lines = []
    for number, feature in enumerate(features, 1):
        check_rows(name, number, MOST_PLACES, "places")
        if feature.is_line:
            lines.append(as_text(feature.attributes.get("name")) or f"number {number}")
        else:
            kept.append((number, feature))
            if len(keys) < _MOST_ATTRIBUTES:
                keys |= dict.fromkeys(feature.attributes)
    if not kept:
        cause = "only lines" if lines else "nothing"
        raise InputError(f"{name} holds {cause}. Choose a file of points.")
    rows = [Row(0, [*keys, "Longitude or x", "Latitude or y"])]
    for number, feature in kept:
        cells = [trim(as_text(feature.attributes.get(key))) for key in keys]
        spot = feature.spots[0] if feature.spots else ("", "")
        rows.append(Row(number, [*cells, *(as_text(value).strip() for value in spot)]))
    notes = []
    if lines:
        notes.append(f"{name}: {counted(len(lines), 'line')} not read: {listing(lines, 5)}.")
    if areas := sum(feature.is_area for _, feature in kept):
        notes.append(f"{name}: the middle is taken of {counted(areas, 'area')}.")
    if several := sum(len(feature.spots) > 1 for _, feature in kept):
        notes.append(f"{name}: the first point is taken of {counted(several, 'group')} of points.")
    roles = {"lon": len(keys), "lat": len(keys) + 1}
    return Sheet(layer, rows, roles=roles, crs=crs), notes

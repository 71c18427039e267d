"""KML placemarks, as Google Earth and My Maps save them."""

import re
from xml.etree.ElementTree import Element

from busplanner.errors import InputError
from busplanner.formats.geo.features import Feature, feature_sheet, middle
from busplanner.formats.tables.sheet import Sheet


def read_kml(root: Element, name: str) -> tuple[Sheet, list[str]]:
    """Each placemark with its name and its extended data. Links are not followed."""
    if root.find(".//Placemark") is None and root.find(".//NetworkLink") is not None:
        raise InputError(f"{name} only links to a map on the web. Export the map's own data.")
    try:
        return feature_sheet(name, map(_feature, root.iter("Placemark")))
    except (ValueError, IndexError):
        raise InputError(f"{name} has an outline that is not numbers. Export it again.") from None


def _feature(mark: Element) -> Feature:
    attributes = {tag: text for tag in ("name", "address") if (text := mark.findtext(tag))}
    for data in mark.iter("Data"):
        attributes.setdefault(data.get("name", ""), data.findtext("value", ""))
    for data in mark.iter("SimpleData"):
        attributes.setdefault(data.get("name", ""), data.text or "")
    if points := [spots[0] for point in mark.iter("Point") if (spots := _spots(point))]:
        return Feature(attributes, points)
    if (area := mark.find(".//Polygon")) is not None:
        return Feature(attributes, [middle(_spots(area))], is_area=True)
    is_line = any(part.tag in ("LineString", "LinearRing", "Track") for part in mark.iter())
    return Feature(attributes, is_line=is_line)


def _spots(shape: Element) -> list[list[str]]:
    text = re.sub(r"\s*,\s*", ",", shape.findtext(".//coordinates", ""))
    return [[*spot.split(","), ""][:2] for spot in text.split()]

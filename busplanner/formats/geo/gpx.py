"""GPX waypoints."""

from xml.etree.ElementTree import Element

from busplanner.formats.geo.features import Feature, feature_sheet
from busplanner.formats.tables.sheet import Sheet


def read_gpx(root: Element, name: str) -> tuple[Sheet, list[str]]:
    """The waypoints or, in a file without any, the points of its routes. Tracks are lines."""
    waypoints = root.findall("wpt")
    features = [
        Feature(
            {tag: text for tag in ("name", "type", "desc") if (text := point.findtext(tag))},
            [(point.get("lon", ""), point.get("lat", ""))],
        )
        for point in waypoints or root.findall("rte/rtept")
    ]
    lines = root.findall("trk") + (root.findall("rte") if waypoints else [])
    features += [Feature({"name": line.findtext("name")}, is_line=True) for line in lines]
    return feature_sheet(name, features)

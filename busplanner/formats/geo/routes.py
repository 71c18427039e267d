"""A plan's routes as GeoJSON and GPX. Neither names a child."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from busplanner.formats.files import write_bytes
from busplanner.formats.tables.sheet import trim
from busplanner.model.places import Place, School
from busplanner.model.result import Result, RouteResult
from busplanner.model.units import Floats, format_clock

Driven = Sequence[tuple[RouteResult, Floats]]


def write_geojson(path: Path, result: Result, driven: Driven) -> None:
    """The school, and for each route its line and its stops."""
    features = [point for school in result.schools for point in _point(school, kind="school")]
    for route, line in driven:
        bus = route.bus.name
        facts = {"kind": "route", "name": route.title, "bus": bus, "children": route.children}
        facts |= {"plan": result.plan.name, "direction": result.plan.settings.direction}
        facts["school"] = (route.school or result.school).id
        if len(line) > 1:
            shape = {"type": "LineString", "coordinates": line.round(7).tolist()}
            features.append({"type": "Feature", "properties": facts, "geometry": shape})
        for order, visit in enumerate(route.stops, 1):
            time = None if visit.time is None else format_clock(visit.time)
            features += _point(
                visit.stop,
                kind="stop",
                bus=bus,
                order=order,
                time=time,
                children=visit.children,
                regret=visit.regret,
            )
    text = json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False)
    write_bytes(path, f"{text}\n".encode(errors="replace"))


def write_gpx(path: Path, result: Result, driven: Driven) -> None:
    """Waypoints for the school and the stops; for each bus a route of its calls, and a track."""
    root = Element(
        "gpx", version="1.1", creator="busplanner", xmlns="http://www.topografix.com/GPX/1/1"
    )
    places = {p.id: p for p in (*result.schools, *(v.stop for r, _ in driven for v in r.stops))}
    for place in places.values():
        _waypoint(
            root, "wpt", place, place.title, "school" if isinstance(place, School) else "stop"
        )
    for route, _ in driven:
        element = _named(SubElement(root, "rte"), route.title)
        for place, time in result.itinerary(route):
            _waypoint(
                element,
                "rtept",
                place,
                ("" if time is None else f"{format_clock(time)} ") + place.title,
            )
    for route, line in driven:
        segment = SubElement(_named(SubElement(root, "trk"), route.title), "trkseg")
        for lon, lat in line.tolist():
            SubElement(segment, "trkpt", lat=f"{lat:.7f}", lon=f"{lon:.7f}")
    indent(root)
    write_bytes(path, tostring(root, "utf-8", xml_declaration=True))


def _point(place: Place, **facts: object) -> list[dict[str, Any]]:
    shape = {"type": "Point", "coordinates": place.position}
    properties = {"id": place.id, "name": place.name, **facts}
    return [{"type": "Feature", "properties": properties, "geometry": shape}] * bool(place.position)


def _named(element: Element, name: str) -> Element:
    SubElement(element, "name").text = name if name.isprintable() else trim(name)
    return element


def _waypoint(parent: Element, tag: str, place: Place, name: str, kind: str = "") -> None:
    if spot := place.position:
        element = _named(SubElement(parent, tag, lat=f"{spot.y:.7f}", lon=f"{spot.x:.7f}"), name)
        if kind:
            SubElement(element, "type").text = kind

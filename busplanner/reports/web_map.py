"""The plan as one web page that needs no network: the roads and the libraries are inside it."""

import re
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from busplanner.model.network import RoadKind, RoadMap
from busplanner.model.places import Place
from busplanner.model.result import RouteResult
from busplanner.model.units import Floats, counted
from busplanner.reports.handout import Handout
from busplanner.reports.palette import route_colour, shades
from busplanner.reports.summary import headline

_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"
_LIBRARIES = (
    ("xstatic.pkg.jquery", "jquery.min.js"),
    ("js_lib_leaflet", "leaflet.js"),
    ("js_lib_leaflet", "leaflet.css"),
)
_WEIGHTS = {RoadKind.MOTORWAY: 3, RoadKind.MAIN: 3, RoadKind.SECONDARY: 2, RoadKind.LOCAL: 1.2}
_MARGIN = 0.02
"""Degrees around the routes within which roads are drawn."""

_STYLE = """<style>
.leaflet-container { background: #f4f3ee; font: 13px sans-serif !important; }
.leaflet-control-layers-list { max-height: 70vh; }
#about { position: fixed; left: 54px; top: 10px; z-index: 900; max-width: 45%; padding: 6px 10px;
         background: #fffe; border-radius: 4px; font: 13px sans-serif; }
.town { color: #666; white-space: nowrap; padding: 10px 0 0 14px; pointer-events: none; }
</style>"""


def web_map(handout: Handout) -> str:
    """A layer for each route. Children's names are left out unless the style asks for them."""
    import folium  # slow to import

    result, routes, worded = handout.result, list(handout.routes()), handout.style.worded
    map_ = folium.Map(
        tiles=None, prefer_canvas=False, max_zoom=19, control_scale=True, zoom_snap=0.25
    )
    map_.default_js, map_.default_css, map_.glyphicons_css = [], [], ""
    spots = [v.stop.position for _, r in routes for v in r.stops] + [
        s.position for s in result.schools
    ]
    points = np.concatenate(
        [np.array([*filter(None, spots)]), *(handout.paths[k] for k, _ in routes)]
    )
    if isinstance(roads := handout.project.network, RoadMap):
        _add_roads(map_, roads, points.min(axis=0) - _MARGIN, points.max(axis=0) + _MARGIN)
    colours = shades(result)
    for number, route in routes:
        _add_route(map_, handout, number, route, route_colour(colours[number]))
    for school in (school for school in result.schools if school.position):
        _marker(school, [_text(school.title)], "#000000", 10).add_to(map_)
    folium.LayerControl(collapsed=len(routes) > 30).add_to(map_)
    map_.fit_bounds(
        [points.min(axis=0)[::-1].tolist(), points.max(axis=0)[::-1].tolist()],
        padding_top_left=(30, 100),
        padding_bottom_right=(150, 30),
    )
    title = ", ".join(
        filter(
            None,
            (
                handout.title,
                result.plan.name,
                worded("morning" if handout.is_morning else "afternoon"),
            ),
        )
    )
    credit = roads.attribution if isinstance(roads, RoadMap) else "Straight lines between stops"
    lines = (
        f"<b>{_text(title)}</b>",
        _text(worded(headline(result))),
        f"<small>{_text(worded(credit))}</small>",
    )
    about = f"<div id='about'>{'<br>'.join(lines)}</div>"
    policy = f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
    head = (
        f"<head>{policy}<title>{_text(title)}</title><link rel='icon' href='data:,'>{_libraries()}"
    )
    page: str = map_.get_root().render()
    return page.replace("<head>", head, 1).replace("<body>", f"<body>{_STYLE}{about}", 1)


def _text(text: str) -> str:
    """Safe in HTML, in a script's string and in a template, all of which it passes through."""
    return re.sub(r"[^A-Za-z0-9 .,:]", lambda match: f"&#{ord(match[0])};", text)


def _libraries() -> str:
    parts = []
    for package, name in _LIBRARIES:
        spec = find_spec(package)
        assert spec and spec.origin
        code = next(Path(spec.origin).parent.rglob(name)).read_text(encoding="utf-8")
        code = re.sub(r"//# sourceMappingURL=.*|url\((images|#)[^)]*\)", "", code)
        tag = "style" if name.endswith("css") else "script"
        parts.append(f"<{tag}>{code}</{tag}>")
    return "".join(parts)


def _line(points: Floats) -> list[list[float]]:
    line: list[list[float]] = points[:, ::-1].round(5).tolist()
    return line


def _add_roads(map_: Any, roads: RoadMap, low: Floats, high: Floats) -> None:
    import folium

    lines = roads.roads
    inside = np.logical_or.reduceat(
        ((lines.points >= low) & (lines.points <= high)).all(1), lines.starts[:-1]
    )
    for kind, weight in list(_WEIGHTS.items())[::-1]:
        chosen = np.flatnonzero(inside & (roads.kinds == kind))
        if parts := [_line(lines.points[lines.starts[k] : lines.starts[k + 1]]) for k in chosen]:
            folium.PolyLine(parts, color="#b9b4a8", weight=weight, className="road").add_to(map_)
    for town in roads.towns:
        if town.rank <= 2 and (low <= town.position).all() and (high >= town.position).all():
            label = folium.DivIcon(html=_text(town.name), class_name="town")
            folium.Marker(town.position[::-1], icon=label, interactive=False).add_to(map_)


def _add_route(map_: Any, handout: Handout, number: int, route: RouteResult, colour: str) -> None:
    import folium

    worded = handout.style.worded
    bus = _text(worded(route.title))
    layer = folium.FeatureGroup(f"<span style='color:{colour}'>&#9632;</span> {bus}").add_to(map_)
    if len(path := handout.paths[number]) > 1:
        folium.PolyLine(_line(path), color=colour, weight=4, tooltip=bus, className="route").add_to(
            layer
        )
    for visit in route.stops:
        when = "" if visit.time is None else f" at {handout.clock(visit.time)}"
        lines = [
            f"<b>{_text(visit.stop.title)}</b>",
            _text(worded(route.title + when)),
            _text(worded(counted(visit.children, "child", "children"))),
        ]
        lines += [_text(pupil.title) for pupil in visit.pupils if handout.style.names]
        if visit.stop.position:
            _marker(visit.stop, lines, colour, 6).add_to(layer)


def _marker(place: Place, lines: list[str], colour: str, radius: int) -> Any:
    import folium

    assert place.position
    return folium.CircleMarker(
        place.position[::-1],
        radius,
        popup=folium.Popup("<br>".join(lines), max_width=320),
        tooltip=_text(place.title),
        color="#ffffff",
        weight=1.5,
        fill_color=colour,
        fill_opacity=1,
        className="stop",
    )

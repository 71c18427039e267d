"""The invented sample stops, and an invented village, in each format that is read."""

import io
import json
import zipfile

import openpyxl
import pyproj
import shapefile

from tests.cases import degrees, osm_xml

HEADER = ["id", "name", "kind", "lat", "lon", "children"]
ROWS = [
    ["school", "Invented School", "school", 47.1, 9.5, 0],
    ["A", "Mühle", "stop", 47.11, 9.51, 3],
    ["B", "Oak Lane, east", "stop", 47.12, 9.505, 2],
    ["007", "Pond", "stop", 47.09, 9.52, 4],
]
BUS = """3,2,3,K,1,0.8,Invented
s,47.1,9.5,Invented School
s,47.11,9.51,Mill, north side, .
s,47.12,9.505,Pond
a,47.111,9.51,2,Invented family 1
a,47.119,9.505,1,Invented family 2
d,0,1,1,100\nd,0,2,2,200\nd,1,0,1,110\nd,1,2,1,120\nd,2,0,2,210\nd,2,1,1,130
w,0,1,0.1,80\nw,1,1,0.7,500\nw,1,2,0.2,150
"""
ROSTER = """First name,Last name,Class,Address
Ada,Invented,1a,"Mill Road 2, Northam"
Ben,Invented,3b,"mill rd 2 northam"
Cy,Madeup,2a,"Mill Road 30, 1000"
Di,Fiction,2a,"Feldstr. 5, Southam"
"""


def xlsx(**sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def _records(crs="EPSG:4326"):
    project = pyproj.Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    for row in ROWS:
        record = dict(zip(HEADER, row, strict=True))
        yield project(record.pop("lon"), record.pop("lat")), record


def geojson(crs=None):
    features = [
        {"type": "Feature", "properties": record, "geometry": {"type": "Point", "coordinates": at}}
        for at, record in _records(crs or "EPSG:4326")
    ]
    declared = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return json.dumps({"type": "FeatureCollection", **declared, "features": features})


def shapefile_parts(crs="EPSG:2056", encoding="utf-8"):
    parts = {end: io.BytesIO() for end in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        for name in ("id", "name", "kind", "children"):
            writer.field(name, "N" if name == "children" else "C")
        for at, record in _records(crs):
            writer.point(*at)
            writer.record(**record)
    files = {f"stops.{end}": part.getvalue() for end, part in parts.items()}
    return files | {"stops.prj": pyproj.CRS(crs).to_wkt("WKT1_ESRI").encode()}


def kml():
    marks = [
        f"<Placemark><name>{record.pop('name')}</name><ExtendedData>"
        + "".join(f'<Data name="{k}"><value>{v}</value></Data>' for k, v in record.items())
        + f"</ExtendedData><Point><coordinates> {x}, {y},0 </coordinates></Point></Placemark>"
        for (x, y), record in _records()
    ]
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Folder>{"".join(marks)}</Folder></kml>'


def gpx():
    points = [f'<wpt lat="{r[3]}" lon="{r[4]}"><name>{r[1]}</name></wpt>' for r in ROWS]
    return f'<?xml version="1.0"?><gpx version="1.1">{"".join(points)}</gpx>'


def osrm(order=(0, 1, 2, 3)):
    """The time from row a of the sample to row b is 100 a + 10 b + 500."""
    points = [{"name": "", "location": [ROWS[k][4] + 1e-4, ROWS[k][3]]} for k in order]
    times = [[(100 * a + 10 * b + 500) * (a != b) for b in order] for a in order]
    return json.dumps({"code": "Ok", "durations": times, "sources": points, "destinations": points})


def village():
    """Two parallel streets 300 m apart, joined by a road at the west end and a foot bridge.

    Mill Road runs east from the school through Northam, with number n at 50 n metres. Feldstrasse
    is in Southam, which has a Mill Road of its own.
    """
    nodes = {1: (0, 0), 2: (1000, 0), 3: (2000, 0), 4: (0, -300), 5: (1000, -300), 6: (2000, -300)}
    ways = [
        ([1, 2, 3], {"name": "Mill Road"}),
        ([4, 5, 6], {"name": "Feldstrasse"}),
        ([1, 4], {"name": "Bridge Street"}),
        ([2, 5], {"highway": "footway"}),
        ([3, 6], {"highway": "footway", "access": "private"}),
    ]

    def house(east, north, *parts):
        keys = ("addr:street", "addr:housenumber", "addr:postcode", "addr:city")
        return east, north, dict(zip(keys, parts, strict=True))

    tagged = [house(50 * n, 15, "Mill Road", str(n), "1000", "Northam") for n in range(2, 40, 2)]
    tagged += [house(200 * n, -315, "Feldstrasse", str(n), "2000", "Southam") for n in range(1, 10)]
    tagged += [
        house(1900, -400, "Mill Road", "2", "2000", "Southam"),
        house(700, -400, "Sankt Jörgengasse", "7a;7b", "2000", "Southam"),
        (0, 10, {"amenity": "school", "name": "Invented School"}),
        (1000, 3, {"highway": "bus_stop", "name": "Bridge End"}),
        (2000, 3, {"highway": "bus_stop", "name": "Far End"}),
    ]
    return osm_xml(nodes, ways, tagged)


def village_stops(*spots):
    rows = [
        "S{},Stop {},stop,{:.7f},{:.7f},1".format(k, k, *degrees(*s))
        for k, s in enumerate(spots, 1)
    ]
    return "\n".join(
        ["id,name,kind,lon,lat,children", "school,Invented School,school,10,0,0", *rows]
    )

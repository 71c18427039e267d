"""Files of points and other programs' times: sound, damaged, and beyond the limits."""

import json
import random
import zipfile

import pytest

from busplanner import InputError, load
from busplanner.formats import archive, limits
from busplanner.formats.choices import Choices
from busplanner.inputs import read_network
from busplanner.model.units import NO_LINK, TICKS
from tests import files
from tests.cases import STOPS

GTFS = """stop_id,stop_name,stop_lat,stop_lon,location_type
de:1,Central,47.1,9.5,1\nde:1:a,Central A,47.1,9.5001,0\n007,Pond,47.2,9.5,\nn,,,,3
"""
LONG = "from,to,time (min)\nschool,A,2\nA,school,1.5\n"
SOUND = {
    "degrees.geojson": files.geojson().encode(),
    "mercator.geojson": files.geojson("urn:ogc:def:crs:EPSG::3857").encode("utf-16"),
    "stops.kml": files.kml().encode(),
    "latin.kml": f'<?xml version="1.0" encoding="ISO-8859-1"?>{files.kml()}'.encode("latin-1"),
    "stops.kmz": files.zipped({"doc.kml": files.kml(), "icon.png": "x"}, zipfile.ZIP_STORED),
    "swiss.zip": files.zipped(files.shapefile_parts(), zipfile.ZIP_STORED),
    "feet.zip": files.zipped(
        files.shapefile_parts("ESRI:102013", "cp1252") | {"stops.cpg": "1252"}
    ),
    "stops.xlsx": files.xlsx(Stops=[files.HEADER, *files.ROWS]),
    "records.json": json.dumps(
        [dict(zip(files.HEADER, r, strict=True)) for r in files.ROWS]
    ).encode(),
}
OTHERS = {
    "stops.gpx": files.gpx(),
    "gtfs.txt": GTFS,
    "town.bus": files.BUS,
    "osrm.json": files.osrm(),
    "long.csv": LONG,
    "square.csv": "minutes,school,A\nschool,0,2\nA,1.5,0\n",
    "roster.csv": files.ROSTER,
    "buses.csv": "bus,seats,count\nRed,47,2\nBlue,22,1\n",
    "village.osm": files.village(),
}


@pytest.mark.parametrize("name", SOUND)
def test_each_format_gives_the_same_places(write, name):
    project, clean = load(write(name, SOUND[name])), load(write("stops.csv", STOPS))
    for place, expected in zip(project.places, clean.places, strict=True):
        assert (type(place), place.id, place.name) == (type(expected), expected.id, expected.name)
        assert place.position == pytest.approx(expected.position, abs=1e-6)
    assert [stop.children for stop in project.stops] == [3, 2, 4]


def test_a_shapefile_is_opened_by_any_part_and_needs_its_system(write, tmp_path):
    for name, content in files.shapefile_parts().items():
        write(name, content)
    assert load(tmp_path / "stops.dbf") == load(tmp_path / "stops.shp") == load(tmp_path)
    (tmp_path / "stops.prj").unlink()
    with pytest.raises(InputError, match="name the coordinate system"):
        load(tmp_path / "stops.shp")
    assert load(tmp_path / "stops.shp", crs="EPSG:2056").school().position.y == pytest.approx(47.1)


def test_lines_and_areas_are_accounted_for(write):
    shapes = {
        "Yard": {"type": "Polygon", "coordinates": [[[9, 47], [9.2, 47], [9.2, 47.4], [9, 47]]]},
        "Route 5": {"type": "LineString", "coordinates": [[9, 47], [9.2, 47]]},
        "Lost": None,
    }
    features = [
        {"type": "Feature", "properties": {"name": k}, "geometry": v} for k, v in shapes.items()
    ]
    features.append({"type": "Feature", "properties": None, "geometry": None})
    project = load(write("a.json", json.dumps({"type": "FeatureCollection", "features": features})))
    assert [(s.name, s.position) for s in project.stops[:2]] == [
        ("Yard", (9.1, 47.2)),
        ("Lost", None),
    ]
    assert "1 line not read: Route 5" in project.notes[0]


def test_gpx_and_a_row_named_as_the_school(write):
    project = load(write("a.gpx", files.gpx()), school="invented school")
    assert (project.school().position, len(project.stops)) == ((9.5, 47.1), 3)


def test_gtfs_stations_are_not_stops(write):
    project = load(write("feed.zip", files.zipped({"feed/stops.txt": GTFS, "feed/trips.txt": "x"})))
    assert [stop.id for stop in project.stops] == ["de:1:a", "007"]
    assert "1 station, 1 pathway node" in project.notes[0]


def test_a_map_gives_its_bus_stops_its_school_and_its_roads(write):
    project = load(write("village.osm", files.village()))
    assert [place.name for place in project.places] == ["Invented School", "Bridge End", "Far End"]
    assert project.network.source == "village.osm"


@pytest.mark.parametrize(
    ("content", "choices"),
    [
        (LONG, {}),
        ("seconds,from,to\n120,school,A\n90,A,school\n", {}),
        ("Von;Nach;Fahrzeit\nschool;A;0:02:00\nA;school;1min30s\n", {}),
        ("Id1\tId2\tDistance (m)\tDuration (s)\nschool\tA\t9\t120\nA\tschool\t9\t90\n", {}),
        ("origen,destino,minutos\nschool,A,2\nA,school,1.5\nA,A,0\n", {}),
        ("from,to,time\nschool,A,120\nA,school,90\n", {"unit": "seconds"}),
        (files.xlsx(km=[["", "school", "A"], ["school", 0, 7], ["A", 7, 0]],
                    Minutes=[["", "school", "A"], ["school", 0, 2], ["A", 1.5, 0]]), {}),
    ],
)  # fmt: skip
def test_times_in_any_form(write, content, choices):
    matrix = read_network(write("times", content), Choices(**choices))
    assert (matrix.ids, (matrix.ticks / TICKS).tolist()) == (("school", "A"), [[0, 120], [90, 0]])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (LONG.replace(" (min)", ""), "names no unit"),
        (LONG + "school,A,3\n", "row 4: school to A has another time"),
        (LONG.replace("1.5", "1:30"), "row 3: the time from A to school is “1:30”"),
        ('{"code": "NoTable", "message": "No table found"}', "OSRM's error NoTable"),
        ('{"code": "Ok", "waypoints": []}', "no table of durations"),
    ],
)
def test_doubtful_times_are_refused(write, content, message):
    with pytest.raises(InputError, match=message):
        read_network(write("times", content))


def test_a_pair_given_one_way_is_mirrored_only_on_request(write):
    path = write("times.csv", "from,to,seconds\nschool,A,9\n")
    assert read_network(path).ticks[1, 0] == NO_LINK
    assert "both ways" in read_network(path).notes[0]
    assert read_network(path, Choices(both_ways=True)).ticks[1, 0] == 9 * TICKS


def test_osrm_s_waypoints_are_matched_by_position_and_null_is_no_link(write):
    reply = write("table.json", files.osrm((2, 0, 3, 1)).replace("510]", "null]"))
    matrix = load(write("stops.csv", STOPS), network=reply).network
    assert matrix.ids == ("school", "A", "B", "007")
    assert matrix.ticks[0].tolist() == [0, NO_LINK, 520 * TICKS, 530 * TICKS]
    with pytest.raises(InputError, match=r"no waypoint within 1 km of Pond \(007\)"):
        load(write("stops.csv", STOPS), network=write("few.json", files.osrm((0, 1, 2))))


def test_without_coordinates_osrm_goes_by_the_order_of_the_file(write):
    stops = write("stops.csv", "id,kind,children\nA,stop,1\nS,school,0\n")
    matrix = load(stops, network=write("table.json", files.osrm((0, 1)))).network
    assert (matrix.ids, matrix.ticks[0, 1]) == (("A", "S"), 510 * TICKS)


def test_a_bus_file_s_households_walk_to_their_nearest_stop(write):
    project = load(write("town.bus", files.BUS))
    assert [(s.name, s.children) for s in project.stops] == [("Mill, north side", 2), ("Pond", 1)]
    assert [pupil.walk for pupil in project.pupils] == [100, 100, 200]
    with pytest.raises(InputError, match="cut short"):
        load(write("town.bus", files.BUS[:-15]))


def damaged(content, chance):
    content = bytearray(content)
    for _ in range(chance.randint(1, 4)):
        at, way = chance.randrange(len(content)), chance.random()
        if way < 0.6:
            content[at] = chance.choice(b'\0\n",;-e9\xff<>[]{}:. 0')
        elif way < 0.9:
            content[at : at + chance.randint(1, 12)] = chance.choice(
                [b"?", b"null", b"1e999", b"[]"]
            )
        else:
            del content[at + 1 :]
    return bytes(content)


@pytest.mark.parametrize("name", [*SOUND, *OTHERS])
def test_damage_gives_an_error_that_names_the_file_and_never_a_crash(write, name):
    chance, whole, refused = random.Random(name), SOUND.get(name) or OTHERS[name].encode(), 0
    for _ in range(120):
        content = damaged(whole, chance)
        if whole.startswith(b"PK") and chance.random() < 0.7:
            with zipfile.ZipFile(write(name, whole)) as packed:
                members = {member: packed.read(member) for member in packed.namelist()}
            member = chance.choice(sorted(members))
            content = files.zipped(members | {member: damaged(members[member], chance)})
        try:
            load(write(name, content))
        except InputError as error:
            assert name in str(error)
            refused += 1
    assert refused


ENTITIES = '<!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>'


@pytest.mark.parametrize(
    "content",
    [
        ENTITIES + files.kml().replace("Pond", "&b;"),
        (ENTITIES + files.kml()).encode("utf-16"),
        files.gpx().replace("?>", "?>" + ENTITIES),
        files.zipped({"doc.kml": ENTITIES + files.kml()}),
        files.zipped({"xl/workbook.xml": ENTITIES + "<workbook/>"}),
        files.village().replace("?>", "?>" + ENTITIES),
    ],
    ids=["kml", "utf-16", "gpx", "kmz", "xlsx", "osm"],
)
def test_no_entity_is_expanded(write, content):
    with pytest.raises(InputError, match="entities"):
        load(write("file", content))


def test_past_the_limits(write, tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.write(STOPS.encode())
        file.truncate(limits.LARGEST_FILE + 1)
    with pytest.raises(InputError, match="more than 512 MB, the limit"):
        load(tmp_path / "huge.csv")
    with pytest.raises(InputError, match="more than 1,100,000 rows, the limit"):
        load(write("long.csv", "id,lat,lon\n" + "a,1,1\n" * limits.MOST_ROWS))
    monkeypatch.setattr(archive, "LARGEST_UNPACKED", 2**20)
    for member in ("stops.txt", "doc.kml", "xl/workbook.xml", "a.shp"):
        with pytest.raises(InputError, match="unpacks to more than 1 MB"):
            load(write("packed.zip", files.zipped({member: b" " * 2**21})))

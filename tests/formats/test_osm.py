import bz2
import gzip

import numpy as np
import osmium
import pytest

from busplanner import Driving, InputError, Point, Project, School, Stop, load, solve
from busplanner.formats.maps import osm
from busplanner.formats.maps.quantities import metres, speed_limit, tonnes
from busplanner.formats.maps.tags import road_of
from busplanner.inputs import read_network
from busplanner.travel.streets import public_streets
from tests.cases import degrees, osm_xml

NODES = {1: (0, 0), 2: (100, 0), 3: (200, 0), 4: (300, 0)}
XML = osm_xml(NODES, [([1, 2, 3], {"name": "Mill Road"}), ([3, 4], {"highway": "footway"})])


@pytest.mark.parametrize(
    ("tags", "open_ways"),
    [
        ({}, (True, True)),
        ({"oneway": "yes"}, (True, False)),
        ({"oneway": "-1"}, (False, True)),
        ({"oneway": "yes", "oneway:bus": "no"}, (True, True)),
        ({"junction": "roundabout"}, (True, False)),
        ({"highway": "motorway"}, (True, False)),
        ({"highway": "motorway", "oneway": "no"}, (True, True)),
        ({"access": "destination"}, (True, True)),
        ({"access": "no", "psv": "yes"}, (True, True)),
        ({"motor_vehicle:backward": "no"}, (True, False)),
        ({"access": "private"}, None),
        ({"motor_vehicle": "agricultural;forestry"}, None),
        ({"access": "yes", "bus": "no"}, None),
        ({"oneway": "reversible"}, None),
        ({"oneway": "yes", "oneway:psv": "no"}, (True, True)),
        ({"oneway": "yes", "oneway:bicycle": "no"}, (True, False)),
        ({"oneway": "yes", "busway": "opposite_lane"}, (True, True)),
        ({"oneway": "yes", "busway:left": "opposite_lane"}, (True, True)),
        ({"oneway": "yes", "bus:backward": "designated"}, (True, True)),
        ({"oneway": "yes", "lanes:psv:backward": "1"}, (True, True)),
        ({"oneway": "yes", "bus": "yes"}, (True, False)),
        ({"oneway": "no", "oneway:bus": "yes"}, (True, False)),
        ({"motor_vehicle": "no", "bus": "designated"}, (True, True)),
        ({"psv": "no", "bus": "yes"}, (True, True)),
        ({"bus": "no", "school_bus": "yes"}, (True, True)),
        ({"hgv": "no", "motorcar": "no"}, (True, True)),
        ({"highway": "pedestrian", "bus": "yes"}, (True, True)),
        ({"highway": "pedestrian"}, None),
        ({"highway": "cycleway"}, None),
        ({"highway": "service", "area": "yes"}, None),
    ],
)
def test_who_may_drive_which_way(tags, open_ways):
    road = road_of({"highway": "residential", **tags})
    assert (road and road.open) == open_ways


@pytest.mark.parametrize(
    ("read", "values"),
    [
        (speed_limit, {"50": 50, "50 km/h": 50, "50kph": 50, "30 mph": 48.28, "30mph": 48.28}),
        (speed_limit, {"10 knots": 18.52, "walk": 7, "none": 130, "50;30": 30, "80|60": 60}),
        (speed_limit, {"DE:urban": 50, "DE:rural": 100, "FR:rural": 80, "GB:nsl_single": 96.56}),
        (speed_limit, {"DE:zone30": 30, "DE:zone:30": 30, "DE:30": 30, "GB:zone20": 32.19}),
        (speed_limit, {"BE-VLG:urban": 50, "signals": 0, "sign": 0, "0": 0, "-5": 0, "": 0}),
        (metres, {"3.5": 3.5, "3,5 m": 3.5, "12'6\"": 3.81, "11'": 3.35, "default": 0, "none": 0}),
        (tonnes, {"7.5": 7.5, "7,5 t": 7.5, "3500 kg": 3.5, "10 st": 9.07, "10,000 lbs": 4.54}),
    ],
)
def test_spellings(read, values):
    assert {text: read(text) for text in values} == pytest.approx(values, abs=0.01)


@pytest.fixture
def large(write, monkeypatch):
    """An extract with a road here and one 100 km away, that counts as large."""
    monkeypatch.setattr(osm, "LARGE", 1)
    monkeypatch.setattr(osm, "CACHED_FROM", 1)
    nodes = {1: (0, 0), 2: (500, 0), 3: (100_000, 0), 4: (100_500, 0)}
    return write("map.osm", osm_xml(nodes, [([1, 2], {"name": "Here"}), ([3, 4], {"name": "Far"})]))


def near(east):
    return [Stop(id="a", position=Point(*degrees(east, 0)))]


def test_only_the_part_around_the_stops_is_read_with_progress(large):
    shares = []
    assert read_network(large, places=near(0), progress=shares.append).names == ("Here",)
    assert shares == sorted(shares) and 0 < shares[0] < shares[-1] < 1
    assert read_network(large, places=near(100_000)).names == ("Far",)
    assert read_network(large).names == ("Here", "Far")
    with pytest.raises(InputError, match="no road near the stops"):
        osm.read_osm(large.rename(large.with_name("other.osm")), near(50_000))


def test_the_cache_serves_until_it_is_damaged_or_the_extract_changes(large, monkeypatch, tmp_path):
    opened, reads = osm.opened, []
    monkeypatch.setattr(osm, "opened", lambda path: reads.append(path) or opened(path))
    first, second = (read_network(large, places=near(east)) for east in (0, 100))
    assert len(reads) == 1
    assert (second.area, second.signs.limits.tolist()) == (first.area, first.signs.limits.tolist())
    (entry,) = (tmp_path / "cache" / "maps").iterdir()
    entry.write_bytes(entry.read_bytes()[:200])
    assert read_network(large, places=near(0)).names == ("Here",)
    large.write_text(large.read_text().replace("Here", "Near"))
    assert read_network(large, places=near(0)).names == ("Near",)


def osmnx_graph(crs, spots):
    nodes = "".join(
        f'<node id="{k}"><data key="x">{x}</data><data key="y">{y}</data></node>'
        for k, (x, y) in enumerate(spots[:3])
    )
    bend = ", ".join("{} {}".format(*spots[k]) for k in (0, 3, 1))
    both = {
        "highway": "['residential', 'tertiary']",
        "name": "['Mill Road', 'B']",
        "oneway": "False",
    }
    edges = [
        (0, 1, both | {"geometry": f"LINESTRING ({bend})", "maxspeed": "['25 mph', '20 mph']"}),
        (1, 0, both | {"geometry": f"LINESTRING ({', '.join(bend.split(', ')[::-1])})"}),
        (1, 2, {"highway": "primary", "oneway": "True"}),
        (2, 0, {"highway": "footway", "oneway": "False"}),
    ]
    keys = [("graph", "crs"), ("node", "x"), ("node", "y")]
    keys += [("edge", key) for key in ("highway", "name", "oneway", "geometry", "maxspeed")]
    return (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
        + "".join(
            f'<key id="{k}" for="{of}" attr.name="{k}" attr.type="string"/>' for of, k in keys
        )
        + f'<graph edgedefault="directed"><data key="crs">{crs}</data>{nodes}'
        + "".join(
            f'<edge source="{a}" target="{b}">'
            + "".join(f'<data key="{k}">{v}</data>' for k, v in data.items())
            + "</edge>"
            for a, b, data in edges
        )
        + "</graph></graphml>"
    )


@pytest.mark.parametrize("crs", ["epsg:4326", "EPSG:3857"])
def test_osmnx_graphml(write, crs):
    spots = [degrees(*spot) for spot in ((0, 0), (400, 0), (800, 0), (200, 100))]
    given = (
        spots if crs == "epsg:4326" else [(x * 111_319.4908, y * 111_319.4908) for x, y in spots]
    )
    path = write("town.graphml", osmnx_graph(crs, given))
    roads = read_network(path)
    assert roads.names == ("Mill Road", "")
    assert (roads.speeds > 0).tolist() == [[True, True], [True, False]]
    assert roads.roads.points[1] == pytest.approx(spots[3], abs=1e-6)
    assert roads.signs.limits[0, 0] == pytest.approx(32.19, abs=0.01)
    with pytest.raises(InputError, match="no stops"):
        load(path)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress])
def test_xml_is_recognised_by_content(write, pack):
    roads = read_network(write("download", pack(XML.encode())))
    assert roads.names == ("Mill Road",)
    assert "OpenStreetMap" in roads.attribution


def test_pbf(write, tmp_path):
    with osmium.SimpleWriter(tmp_path / "map.osm.pbf") as writer:
        osmium.apply(str(write("map.osm", XML)), writer)
    assert read_network(tmp_path / "map.osm.pbf").names == ("Mill Road",)


def test_ways_may_come_before_their_nodes_and_ids_may_be_negative(write):
    head, root, *items, tail = osm_xml(
        {9: (0, 0), -2: (50, 0), 3: (90, 0)}, [([9, -2, 3], {})]
    ).split("\n")
    roads = read_network(write("map.osm", "\n".join([head, root, *items[::-1], tail])))
    assert len(roads.roads.points) == 3


def test_a_way_is_cut_at_a_missing_node(write):
    roads = read_network(write("map.osm", osm_xml(NODES, [([1, 2, 99, 3, 4], {})])))
    assert roads.roads.starts.tolist() == [0, 2, 4]


@pytest.mark.parametrize(
    ("content", "message"),
    [(XML[:-40], "damaged"), ("id,name", "not an OpenStreetMap"), (osm_xml(NODES, []), "no road")],
)
def test_faults(write, content, message):
    with pytest.raises(InputError, match=rf"map\.osm.*{message}"):
        read_network(write("map.osm", content))


@pytest.mark.parametrize(
    "name",
    [
        *(f"{name}.osm.pbf" for name in ("helsinki", "kotka", "liechtenstein", "malta", "monaco")),
        *("north-bayreuth.osm.gz", "West-Oakland.osm.bz2", "piedmont.graphml"),
    ],
)
def test_every_real_map_loads_and_gives_a_plan(data, name):
    roads = read_network(data / "osm" / name)
    streets = public_streets(roads, Driving())
    starts, parts = streets.stoppable(streets.starts), streets.parts()
    starts = starts[parts[starts] == np.bincount(parts[starts]).argmax()]
    spots = [Point(*point) for point in roads.roads.points[starts[:: len(starts) // 8]].tolist()]
    stops = tuple(Stop(id=str(k), position=spot) for k, spot in enumerate(spots[1:]))
    project = Project(schools=(School(id="s", position=spots[0]),), stops=stops, network=roads)
    assert solve(project, algorithm="search", iterations=10).children == len(stops)

import bz2
import gzip

import osmium
import pytest

from busplanner import InputError
from busplanner.formats.osm_tags import road_of
from busplanner.inputs import read_network
from tests.cases import osm_xml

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
        ({"highway": "cycleway"}, None),
        ({"highway": "service", "area": "yes"}, None),
    ],
)
def test_who_may_drive_which_way(tags, open_ways):
    road = road_of({"highway": "residential", **tags})
    assert (road and tuple(speed > 0 for speed in road.speeds)) == open_ways


def test_a_low_speed_limit_slows_the_bus():
    speeds = [
        road_of({"highway": "primary", "maxspeed": s}).speeds[0] for s in ("20", "20 mph", "x")
    ]
    assert speeds == pytest.approx([17, 27.36, 45], abs=0.01)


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
    "name", ["helsinki.osm.pbf", "kotka.osm.pbf", "north-bayreuth.osm.gz", "West-Oakland.osm.bz2"]
)
def test_real_extracts(data, name):
    assert len(read_network(data / "osm" / name).roads) > 15

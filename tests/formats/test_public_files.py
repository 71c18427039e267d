"""Other people's files, with the counts and places that their sources state."""

import csv

import numpy as np
import pytest

from busplanner import load
from busplanner.model.globe import metres_between


@pytest.mark.parametrize(
    ("name", "count", "lat", "lon", "km"),
    [
        ("stop-lists/tourist_bus_paradas.csv", 13, 28.465, -16.25, 2),
        ("stop-lists/johor_bus_stops.xlsx", 171, 1.55, 103.7, 20),
        ("stop-lists/maceio_schools.xlsx", 105, -9.6, -35.74, 20),
        ("stop-lists/maceio_schools.csv", 105, -9.6, -35.74, 20),
        ("stop-lists/go_transit_stops.kml", 116, 47.1, -122.57, 15),
        ("stop-lists/buffalo_bus_stops.geojson", 365, 42.89, -78.84, 10),
        ("stop-lists/arizona_schools/schools.shp", 8, 33.415, -111.83, 2),
        ("stop-lists/lakeland_waypoints.gpx", 144, 54.5, -3.05, 50),
        ("gtfs/cairns_gtfs.zip", 416, -16.92, 145.74, 25),
        ("gtfs/vvs-bus-764-only.gtfs.zip", 17, 48.67, 8.9, 12),
        ("sbrp-hcmc/bus-stops.txt", 41, 10.88, 106.65, 12),
        ("boston-simulated/schools.csv", 137, 42.32, -71.08, 25),
        ("osrm-responses/table_only_origins.json", 5, 41.6, 21.2, 70),
        ("osrm-responses/table_OD.json", 9, 42.2, 21.8, 180),
        ("osm/liechtenstein.osm.pbf", 378 + 18, 47.16, 9.54, 30),
    ],
)
def test_count_and_place(data, name, count, lat, lon, km):
    project = load(data / name)
    points = np.array([place.position for place in (*project.places, *project.spare)])
    assert len(points) == count
    assert metres_between(points, np.array([lon, lat])).max() < 1000 * km


@pytest.mark.parametrize("folder", ["sbrp-lewis", "sbrp-malta"])
def test_bus_files(data, folder):
    with (data / folder / "stats.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            project = load(data / folder / f"{row['instance']}.bus")
            assert len(project.places) + len(project.spare) == int(row["stops_with_school"])
            assert sum(stop.children for stop in project.stops) == int(row["students"])


def test_boston(data):
    project = load(data / "boston-simulated/students.xlsx")
    assert (len(project.pupils), len(project.schools)) == (22_420, 134)
    assert sum(stop.children for stop in project.stops) == 22_420
    assert sum(pupil.door for pupil in project.pupils) == 3952
    assert all(pupil.walk <= project.walking.limit_of(pupil) for pupil in project.pupils)
    first, school = project.pupils[0], project.school("Irving MS")
    assert (first.position, first.address) == ((-71.14337, 42.29448), "5 Vincent Rd, 02132")
    assert (school.morning.time, school.afternoon.time) == (34_200, 58_200)
    assert school.position == pytest.approx((-71.1254, 42.28367), abs=1e-5)
    assert len(load(data / "boston-simulated/bps-buses.xlsx").settings.fleet.buses) == 754


def test_matrices(data):
    city = load(data / "sbrp-hcmc/bus-stops.txt", network=data / "sbrp-hcmc/dmat.txt")
    assert (city.school().id, city.network.ticks[0, 1]) == ("0", 164_000_000)
    book = data / "stop-lists/maceio_schools.xlsx"
    assert load(book, network=book, school="0").network.ticks[0, 1] == 570_600_000

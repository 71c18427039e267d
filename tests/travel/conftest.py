import pytest

from busplanner import Driving, Point, Project, School, Stop
from busplanner.inputs import read_network
from busplanner.model.driving import DELAYS, ROAD_CLASSES, TOWN
from busplanner.travel.measure import measure
from tests.cases import degrees, osm_xml

SECONDS_PER_METRE = 3.6 / 20
PLAIN = Driving(
    speeds=tuple((name + ending, 20) for name in ROAD_CLASSES for ending in ("", TOWN)),
    delays=tuple((name, 0) for name in DELAYS),
)
"""One speed and no delays, so that a time tells a length."""


@pytest.fixture
def town(write):
    def town(nodes, ways, school, *stops, driving=PLAIN, relations=()):
        project = Project(
            schools=(School(id="school", position=Point(*degrees(*school))),),
            stops=tuple(
                Stop(id=f"S{k}", position=Point(*degrees(*s))) for k, s in enumerate(stops, 1)
            ),
            network=read_network(write("map.osm", osm_xml(nodes, ways, (), relations))),
            driving=driving,
        )
        return project, measure(project, project.school())

    return town

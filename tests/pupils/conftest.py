import pytest

from busplanner import load
from tests.cases import degrees
from tests.files import village, village_stops


@pytest.fixture
def town(write):
    """Makes the invented village with stops and pupils at spots in metres."""

    def town(stops, homes, with_map=True):
        rows = ["Invented {},{:.7f},{:.7f}".format(k, *degrees(*s)) for k, s in enumerate(homes)]
        return load(
            write("stops.csv", village_stops(*stops)),
            pupils=write("pupils.csv", "\n".join(["pupil,lon,lat", *rows])),
            network=write("village.osm", village()) if with_map else None,
        )

    return town

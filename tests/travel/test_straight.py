import pytest

from busplanner import InputError, load
from busplanner.model.units import TICKS
from busplanner.travel.measure import measure
from tests.cases import check_reachable


def times_of(path):
    project = load(path)
    return measure(project, project.school())


def test_on_the_globe_they_are_labelled_as_estimates(write):
    times = times_of(write("s.csv", "id,kind,lat,lon,children\ns,school,0,0,0\nA,stop,0.1,0,1"))
    assert times.ticks[1, 0] / TICKS == pytest.approx(11_119.5 * 1.3 / (35 / 3.6), abs=0.2)
    assert "estimates" in times.notes[0]


def test_one_swapped_row_is_refused(write):
    rows = "id,kind,lat,lon,children\ns,school,47,9,0\nA,stop,47.1,9,1\nB,stop,9,47.1,1"
    path = write("s.csv", rows)
    with pytest.raises(InputError, match=r"look swapped:\n  B: .* km from the rest"):
        check_reachable(load(path), times_of(path), "am")


def test_in_the_plane_they_are_lengths(write):
    times = times_of(write("s.csv", "id,kind,x,y,children\ns,school,0,0,0\nA,stop,0.3,0.4,1"))
    assert times.ticks[1, 0] == TICKS // 2


def test_a_stop_without_coordinates_is_named(write):
    with pytest.raises(InputError, match="no coordinates: A"):
        times_of(write("s.csv", "id,kind,x,y,children\ns,school,0,0,0\nA,stop,,,1"))

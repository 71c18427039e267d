import pytest

from busplanner import InputError
from busplanner.inputs import read_network
from busplanner.model.units import TICKS

TIMES = "seconds,school,A\nschool,0,90\nA,30,0\n"


@pytest.mark.parametrize(
    "text",
    [
        TIMES,
        TIMES.replace("seconds,school", "SECONDS,SCHOOL"),
        "Minutes;school;A\nschool;0;1,5\nA;0,5;0\n",
        "Travel times\n\nseconds,school,A,\nA,30,0,\nschool,0,90,\n",
    ],
)
def test_rows_are_from_and_the_corner_is_the_unit(write, text):
    matrix = read_network(write("times.csv", text))
    assert matrix.timed
    assert (matrix.ids, (matrix.ticks / TICKS).tolist()) == (("school", "A"), [[0, 90], [30, 0]])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("seconds", "", "corner cell"),
        ("A,30,0\n", "", "no row for “A”"),
        ("A,30,0", "A,30", "row 3: it has 1 times for 2 columns"),
        ("30", "-30", "row 3: the time from A to school is -30"),
        ("30", "1e300", "row 3: the time from A to school"),
        ("30", "soon", "row 3: the time from A to school is “soon”"),
        ("30", '"1,200"', "two ways"),
        ("90\nA,30", '90.5\nA,"1,200"', "two ways"),
        (",A\n", ",school\n", "more than one column"),
    ],
)
def test_faults(write, old, new, message):
    with pytest.raises(InputError, match=rf"times\.csv.*{message}"):
        read_network(write("times.csv", TIMES.replace(old, new)))

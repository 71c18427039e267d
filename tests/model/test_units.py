import math

import pytest

from busplanner import Fleet, InputError, Settings
from busplanner.model.units import (
    format_amount,
    format_clock,
    format_exact,
    parse_amount,
    parse_clock,
)


@pytest.mark.parametrize(
    ("text", "seconds"),
    [("28min", 1680), ("90s", 90), ("2.6s", 2.6), ("4 min 30 s", 270), ("1,5H", 5400), ("0", 0)],
)
def test_durations_are_read(text, seconds):
    assert parse_amount(text, timed=True) == seconds


@pytest.mark.parametrize("text", ["28", "-5min", "5 miles", "min", "", "1:30", "5min 3", "nan"])
def test_unclear_durations_are_refused(text):
    with pytest.raises(InputError):
        parse_amount(text, timed=True)


def test_abstract_amounts_are_bare():
    assert parse_amount("0.3", timed=False) == 0.3
    with pytest.raises(InputError, match="bare number"):
        parse_amount("3min", timed=False)


@pytest.mark.parametrize("timed", [True, False])
@pytest.mark.parametrize("value", [0, 0.25, 2.6, 60, 100, 3661, 90.5])
def test_exact_text_reads_back(value, timed):
    assert parse_amount(format_exact(value, timed), timed) == value


def test_promises_round_up_and_bounds_down():
    assert format_amount(275.1, True, math.ceil) == "4 min 36 s"
    assert format_amount(262.9, True, math.floor) == "4 min 22 s"
    assert format_amount(0.3, False, math.ceil) == "0.3"


@pytest.mark.parametrize(
    ("text", "clock"),
    [("08:15", "08:15"), ("8.15", "08:15"), ("3:30 pm", "15:30"), ("12:05am", "00:05")],
)
def test_clock_times(text, clock):
    assert format_clock(parse_clock(text)) == clock


@pytest.mark.parametrize("text", ["24:00", "8:60", "8", "13:00 pm", "soon"])
def test_bad_clock_times(text):
    with pytest.raises(InputError):
        parse_clock(text)


def test_clock_rounds_down_and_wraps_at_midnight():
    assert format_clock(7 * 3600 + 44 * 60 + 59.9) == "07:44"
    assert format_clock(-0.5, with_seconds=True) == "23:59:59"


def test_fleets():
    assert Fleet.parse("47,22, 45") == Fleet.of([47, 22, 45])
    assert Fleet.parse("3 × 70; 20") == Fleet.of([70, 70, 70, 20])
    assert Fleet.parse("3x70,20").seat_list() == "3x70, 20"


@pytest.mark.parametrize(
    "text", ["", "0", "0x5", "5,0x5", "-4", "4.5", "8x", "4,,5", "999999999x9"]
)
def test_bad_fleets(text):
    with pytest.raises(InputError):
        Fleet.parse(text)


@pytest.mark.parametrize(
    "bad",
    [
        {"max_ratio": 0.9},
        {"max_regret": math.nan},
        {"max_stops": 0},
        {"problem": "x"},
        {"dwell": -1},
    ],
)
def test_settings_validate_themselves(bad):
    with pytest.raises(InputError):
        Settings(**bad)

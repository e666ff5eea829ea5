"""Reading and writing lengths, rates, clock times and weekdays."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import InputError, load_scenario
from simulator.text import times
from tests.support.helpers import TESTDATA

READERS = (times.length_in, times.rate_in, times.share_in, times.clock_in, times.local_time_in)
READERS += (times.hours_in, times.weekday_in, times.weekdays_in)
PIECES = [
    *"0123456789:.,-/% he",
    "min",
    "am",
    "pm",
    "per",
    "day",
    "mon",
    "9" * 30,
    "e99",
    "²",
    "\0",
]
texts = st.text() | st.lists(st.sampled_from(PIECES), max_size=9).map("".join)


@pytest.mark.parametrize(
    ("read", "text", "expected"),
    [
        (times.length_in, "1.5H", 5400),
        (times.length_in, "1h 30m", 5400),
        (times.length_in, "2 Days", 172_800),
        (times.length_in, "0:04:30", 270),
        (times.length_in, "12/hour", None),
        (times.length_in, "5 miles", None),
        (times.rate_in, "120 / Hour", (120, 3600)),
        (times.rate_in, "2 per min", (2, 60)),
        (times.rate_in, "30anhour", (30, 3600)),
        (times.rate_in, "3/0 min", None),
        (times.share_in, "15 %", 0.15),
        (times.local_time_in, "12am", 0),
        (times.local_time_in, "12 PM", 43_200),
        (times.local_time_in, "5:30 pm", 63_000),
        (times.local_time_in, "13pm", None),
        (times.local_time_in, "9.30", None),
        (times.hours_in, "10pm to 6am", (79_200, 108_000)),
        (times.hours_in, "9-5", None),
        (times.weekdays_in, "Sat-Mon, wednesday", {5, 6, 0, 2}),
    ],
)
def test_examples(read, text, expected):
    assert read(text) == expected


@given(st.floats(1e-6, 1e9) | st.integers(0, 10**7))
def test_a_length_reads_back(seconds):
    assert times.length_in(times.length_text(seconds)) == pytest.approx(seconds, rel=1e-11)


@given(st.integers(0, times.DAY - 1), st.sets(st.integers(0, 6), min_size=1))
def test_clocks_and_weekdays_read_back(seconds, days):
    assert times.local_time_in(times.time_of_day(seconds)) == seconds
    assert times.weekdays_in(times.weekdays_text(days)) == days


@settings(max_examples=500)
@given(texts)
def test_no_text_raises(text):
    assert all(read(text) == read(f" {text[:70]} ") or len(text) > 70 for read in READERS)


@settings(max_examples=300)
@given(
    st.sampled_from(
        [
            *("week.open", "week.open.sun", "run.within", "run.interval", "time_unit"),
            *(f"classes.walk_in.{key}" for key in ("arrivals.rate", "arrivals.scale", "patience")),
            *(f"stations.desk.servers.shifts[2].{key}" for key in ("days", "from", "to")),
            "classes.callers.arrivals.counts.every",
        ]
    ),
    texts,
)
def test_no_text_in_a_scenario_gives_a_traceback(key, text):
    with contextlib.suppress(InputError):
        assert load_scenario(TESTDATA / "scenarios/format-3.toml", {key: text}).model.week

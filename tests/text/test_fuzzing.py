"""Whatever a reader is given, it returns a value or raises InputError."""

import tomllib
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import InputError, load_scenario, steady_state
from simulator.course.layouts import LAYOUTS
from simulator.course.level_reader import read_level
from simulator.logs.values.clock import read_moment
from simulator.logs.values.dates import read_date
from simulator.scenario.read.overrides import parse_overrides
from simulator.text.times import length_in
from tests.support.helpers import TESTDATA

ODD = ["9" * 50, "1e999", "nan", "-0", "²", "٣", "\x00", "\x1b", "\n", "#", '"', "'", ",", ";", "."]


def spliced(*pieces):
    """Return a strategy for texts that are made of these pieces and of awkward characters."""
    return st.lists(st.sampled_from([*pieces, *ODD]) | st.text(max_size=2), max_size=9).map("".join)


@settings(max_examples=400)
@given(st.sampled_from(LAYOUTS), st.data())
def test_level_input(layout, data):
    at = data.draw(st.integers(0, len(layout.example)))
    noise = data.draw(spliced("1", "0.5", " ", "true").map(str.encode) | st.binary(max_size=4))
    text = layout.example.encode()
    with suppress(InputError):
        read = read_level(text[:at] + noise + text[at + data.draw(st.integers(0, 3)) :], layout)
        assert all(field.low <= value <= field.high for field, value in read.header.items())


def dotted(table, prefix=""):
    """Yield the dotted name of every key in a nested table."""
    for key, value in table.items():
        yield prefix + key
        if isinstance(value, dict):
            yield from dotted(value, f"{prefix}{key}.")


STORED = [tomllib.loads(path.read_text()) for path in sorted(TESTDATA.glob("scenarios/*.toml"))]
KEYS = sorted({key for values in STORED for key in dotted(values)})
WORDS = st.sampled_from(sorted({key.rpartition(".")[2] for key in KEYS}))
VALUES = st.recursive(
    st.sampled_from([0, 1, 0.5, -1, 10**400, 1e-300, 1e12, True, "auto", "08:00", "constant"])
    | st.floats()
    | st.times()
    | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(WORDS, inner, max_size=3),
    max_leaves=5,
)


@settings(max_examples=600)
@given(st.sampled_from(STORED), st.sampled_from(KEYS), VALUES)
def test_scenario_keys(stored, key, value):
    with suppress(InputError):
        assert "mean_wait" in steady_state(load_scenario(stored, {key: value}))


@settings(max_examples=300)
@given(spliced("run", "seed", "=", "[", "{", "1", "0x"))
def test_settings(text):
    with suppress(InputError):
        assert load_scenario(STORED[0], parse_overrides([text])).model.duration > 0


@settings(max_examples=1500)
@given(spliced("12", "2025", "03", "0", ":", "/", "-", " ", "T", "pm", "Mar", "+", "Z", "h"))
def test_clock_and_date_cells(cell):
    moment, length = read_moment(cell), length_in(cell)
    assert moment is None or 0 <= moment.seconds < 33 * 86_400
    assert length is None or 0 <= length < 1e8
    assert min(read_date(cell)) >= 0

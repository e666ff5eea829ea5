"""Java's random numbers and rounding, against stored values and exact decimal arithmetic."""

import math
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator.course.format import three_decimals
from simulator.course.random import INT_MAX, INT_MIN, doubles
from tests.reference.naive import rounded
from tests.support.helpers import TESTDATA


def vectors(name):
    """Return the rows of a stored table of the JVM's results."""
    return [line.split("\t") for line in (TESTDATA / "java" / name).read_text().splitlines()]


def test_random_matches_the_jvm():
    rows = vectors("random.tsv")
    drawn = [next(islice(doubles(int(seed)), int(draw) - 1, None)) for seed, draw, _ in rows]
    assert drawn == [float(value) for _, _, value in rows]


def test_seed_wraps_as_an_int():
    assert next(doubles(INT_MAX + 2)) == next(doubles(INT_MIN + 1))


def test_rounding_matches_the_jvm():
    rows = vectors("format.tsv")
    assert [three_decimals(float(number)) for number, _ in rows] == [text for _, text in rows]


@pytest.mark.parametrize(
    ("number", "text"),
    [(1.0005, "1.001"), (0.0625, "0.063"), (-0.0, "0.000"), (0.9995, "1.000"), (5e-324, "0.000")],
)
def test_rounding(number, text):
    assert three_decimals(number) == text


@st.composite
def beside_halves(draw):
    """Draw a number that is on half a thousandth, or one bit to either side of it."""
    half = (draw(st.integers(0, 10 ** draw(st.integers(1, 17)))) + 0.5) / 1000
    return draw(st.sampled_from([half, math.nextafter(half, 0), math.nextafter(half, math.inf)]))


@settings(max_examples=1500)
@given(st.floats(0, 1e15) | beside_halves())
def test_fast_rounding_equals_decimal(number):
    assert three_decimals(number) == rounded(number)

"""The tellers study: its rules, its histograms and its files."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulator import Serve, Shop, tellers
from simulator.classics.tellers import Histogram, default_histogram, events, gather
from tests.support import invariants
from tests.support.helpers import TESTDATA, waitline
from tests.support.strategies import seeds

PEOPLE = TESTDATA / "tellers/four-people.txt"


def run(*arguments):
    """Run `waitline tellers` with a closing time of 12."""
    return waitline("tellers", "--close", 12, *arguments)


def test_four_people():
    both = run("--tellers", "2-3", "--people", PEOPLE, "--json").json()["tellers"]
    assert both["2"] == run("--tellers", 2, "--people", PEOPLE, "--json").json()
    assert both["2"]["idle"] == pytest.approx([3.6, 2.8])
    assert (both["2"]["mean_wait"], both["2"]["mean_idle"]) == pytest.approx((0.35, 3.2))
    assert (both["3"]["mean_wait"], both["3"]["mean_idle"]) == pytest.approx((0, 17 / 3))


def test_trace():
    line = "New Person:    0 enters the bank at    1.5. Transaction time:    5.7\n"
    assert line in run("--tellers", 2, "--people", PEOPLE, "--trace").out
    with_json = run("--tellers", 2, "--people", PEOPLE, "--trace", "--json")
    assert with_json.json()["served"] == 4
    assert line in with_json.err


def test_the_teller_idle_longest_serves_next():
    assert tellers(2, 10, people=[(0, 3), (1, 1), (5, 4)]).idle == (7, 5)


def test_closing_time():
    result = tellers(1, 5, people=[(1, 10), (5, 1), (5.5, 1)])
    assert (result.served, result.mean_wait, result.idle) == (2, 3, (1,))


def test_every_row_of_a_histogram_can_be_drawn():
    histogram = Histogram([(1, 0), (2, 3), (5, 0), (7, 1), (9, 0)])
    assert [histogram.at(u) for u in (0, 0.749, 0.75, 1 - 2**-53)] == [2, 2, 7, 7]


def test_defaults():
    rows = default_histogram()
    assert (rows[0], rows[-1]) == ((1, 8264), (1166, 1))
    crowd, _ = gather(240_000, None, 2, None, 1)
    people = list(crowd())
    assert len(people) == pytest.approx(2000, rel=0.07)
    assert {person.service for person in people} == {0, 1, 2, 3, 4}


@pytest.mark.parametrize(
    "saved",
    [
        "value;weight\r\n1,5;2\r\n4;0,5\r\n".encode("utf-16"),
        b"Gaps\n1.5,2\n4,.5\n,\n",
        b"1.5 2 4 0.5",
    ],
)
def test_histogram_files(saved, tmp_path):
    (tmp_path / "gaps").write_bytes(saved)
    result = run("--tellers", 1, "--arrivals", tmp_path / "gaps", "--seed", 3, "--json").json()
    assert result["mean_wait"] == tellers(1, 12, arrivals=[(1.5, 2), (4, 0.5)], seed=3).mean_wait


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("1 2\n3 -1", "line 2: weight"),
        ("1\n2\n", "line 1: weight"),
        ("1 2 3\n4 5 6", "extra field"),
        ("0 1\n5 0", "above 0"),
        ("0 1e15\n1e15 1e-9", "10,000,000 people"),
    ],
)
def test_bad_histograms(text, words, tmp_path):
    (tmp_path / "gaps").write_text(text)
    assert run("--tellers", 1, "--arrivals", tmp_path / "gaps").refuses(words)


@given(st.integers(1, 4), st.integers(0, 60), st.integers(0, 6), seeds)
def test_invariants_and_idle_time(count, close, mean, seed):
    gaps = [(0, 1), (1, 2), (4, 1)]
    day = list(events(count, gather(close, gaps, mean, None, seed)[0]))
    invariants.check_all(Shop.shared(count), day)
    idle = [set(range(close)) for _ in range(count)]
    for event in day:
        if isinstance(event, Serve):
            idle[event.server - 1] -= {event.time + n for n in range(event.customer.service)}
    result = tellers(count, close, arrivals=gaps, service_mean=mean, seed=seed)
    assert result.idle == tuple(map(len, idle))

"""The checkout study, against known results and a plain loop over its ticks."""

from statistics import fmean

import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulator import Arrive, Shop, checkout
from simulator.classics.checkout import events, snapshots
from tests.support import invariants
from tests.support.helpers import waitline
from tests.support.strategies import seeds


def test_averages_over_many_seeds():
    runs = [checkout(4, 80, 12, 120, seed) for seed in range(400)]
    means = [fmean(getattr(r, name) for r in runs) for name in ("served", "mean_wait", "remaining")]
    assert means == pytest.approx([65, 19, 31], abs=1)


def test_one_line_is_a_geo_g_1_queue():
    assert checkout(1, 10, 12, 2_000_000, seed=1).mean_wait == pytest.approx(12.13, rel=0.05)


def test_snapshots_derived_from_the_rules():
    assert waitline("checkout", 1, 100, 1, 4, 0).out == (
        "   1       1\n\n   2       0  2\n\n   3       1  3\n\n   4       0  3 4\n\n"
        "2 customers waited an average of 1 tick.\n"
        "The longest time a customer waited was 1 tick.\n"
        "2 customers remain in the lines.\n"
    )


def test_one_customer_is_singular():
    assert waitline("checkout", 1, 100, 1, 2, 0, "--quiet").out == (
        "1 customer waited an average of 0 ticks.\n"
        "The longest time a customer waited was 0 ticks.\n"
        "1 customer remains in the lines.\n"
    )


@given(st.integers(1, 4), st.integers(0, 100), st.integers(1, 9), st.integers(1, 60), seeds)
def test_equals_a_loop_over_ticks(lines, percent, longest, duration, seed):
    day = list(events(lines, percent, longest, duration, seed))
    invariants.check_time(day)
    invariants.check_servers(day)
    invariants.check_lines(Shop.separate(lines), day)
    transaction = {e.time: e.customer.service - 1 for e in day if isinstance(e, Arrive)}
    free, waits = -1, []
    showing, waiting = [free] * lines, [[] for _ in range(lines)]
    for tick, snapshot in snapshots(iter(day), lines, duration):
        showing = [max(left - 1, free) for left in showing]
        # Free tellers take their customers before the tick's arrival, and once more after it.
        arriving = [tick] if tick in transaction else []
        for arrivals in arriving, []:
            for i in range(lines):
                if showing[i] == free and waiting[i]:
                    waits.append(tick - waiting[i][0])
                    showing[i] = transaction[waiting[i].pop(0)]
            shortest = min(range(lines), key=lambda i: (len(waiting[i]), showing[i] != free))
            waiting[shortest] += arrivals
        expected = [(max(left, 0), line) for left, line in zip(showing, waiting, strict=True)]
        assert [(left, list(line)) for left, line in snapshot] == expected
    result = checkout(lines, percent, longest, duration, seed)
    assert (result.served, result.max_wait) == (len(waits), max(waits, default=0))
    assert result.remaining == sum(map(len, waiting))

"""The bank study, against a known result and against its own events."""

from collections import Counter
from statistics import fmean, stdev

import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulator import Arrive, Done, Serve, ServerBack, ServerRest, Shop, Wait, bank
from simulator.classics.bank import events
from tests.support import invariants
from tests.support.strategies import seeds

banks = st.tuples(st.integers(1, 40), st.integers(1, 5), st.floats(1, 30), st.floats(0.1, 4), seeds)


def day(shop, customers, minutes, mean_service, seed):
    """Return the bank's events up to the last customer's departure."""
    seen, done = [], 0
    for event in events(shop, customers, minutes, mean_service, seed):
        seen.append(event)
        if isinstance(event, Done):
            done += 1
        if done == customers:
            return seen
    raise AssertionError("the events ended early")


def test_one_teller_is_a_queue_with_multiple_vacations():
    result = bank(200_000, 1, 400_000, 1.0, seed=1)
    assert result.common.mean_time == pytest.approx(2.5, rel=0.015)
    assert result.common == result.separate


@given(banks)
def test_results_follow_from_the_events(case):
    customers, tellers, *rest = case
    result, crowds = bank(*case), []
    for shop, run in (
        (Shop.shared(tellers), result.common),
        (Shop.separate(tellers), result.separate),
    ):
        seen = day(shop, customers, *rest)
        invariants.check_time(seen)
        invariants.check_paths(seen)
        invariants.check_servers(seen)
        invariants.check_lines(shop, [*seen, ServerRest(seen[-1].time, seen[-1].server, 0)])
        stays = [e.time - e.customer.arrival for e in seen if isinstance(e, Done)]
        waits = [e.time - e.customer.arrival for e in seen if isinstance(e, Serve)]
        assert (run.total_time, run.max_wait) == (seen[-1].time, max(waits))
        assert run.mean_time == pytest.approx(fmean(stays))
        assert run.sd_time == pytest.approx(stdev(stays) if customers > 1 else 0)
        assert run.service_time + run.idle_time == pytest.approx(tellers * run.total_time)
        crowds.append([e.customer for e in seen if isinstance(e, Arrive)])
    assert crowds[0] == crowds[1]


@given(banks)
def test_rules_of_the_separate_lines(case):
    customers, tellers, *rest = case
    lines = {number: [] for number in range(1, tellers + 1)}
    seen = day(Shop.separate(tellers), customers, *rest)
    for before, event in zip([None, *seen], seen, strict=False):
        match event:
            case Wait(_, customer, line):
                assert len(lines[line]) == min(map(len, lines.values()))
                lines[line].append(customer)
            case Serve(_, customer, teller):
                assert isinstance(before, Done | ServerBack)
                (line,) = (n for n, line in lines.items() if line[:1] == [customer])
                assert line == teller or not lines[teller]
                lines[line].pop(0)
            case ServerRest(time, _, until):
                assert not any(lines.values())
                assert 0.999 < (until - time) * 60 < (150.001 if time else 600.001)


def test_equal_lines_are_chosen_evenly():
    first_lines = Counter(
        next(e.line for e in events(Shop.separate(3), 1, 1, 1, seed) if isinstance(e, Wait))
        for seed in range(600)
    )
    assert all(160 < first_lines[line] < 240 for line in (1, 2, 3))

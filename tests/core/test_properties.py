"""What holds for every run of the engine, checked on generated shops and inputs."""

from itertools import repeat

from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import Abandon, Arrive, Done, Leave, Serve, ServerRest, Statistics, Wait, simulate
from simulator.course.layouts import CAPACITY, layout_of
from tests.reference import naive
from tests.support import invariants
from tests.support.helpers import level_log, level_run
from tests.support.level_inputs import level_inputs
from tests.support.strategies import crowds, halves, level_cases, shops


def of(kind, events):
    """Return the events of one class, in order."""
    return [event for event in events if isinstance(event, kind)]


@settings(max_examples=300)
@given(level_cases(unsorted=True))
def test_log_equals_the_naive_implementation(case):
    level, text, self_checks = case
    assert level_log(*case) == naive.log(level, self_checks, text)


@given(level_cases() | level_cases(unsorted=True))
def test_levels_keep_the_invariants(case):
    given, run = level_run(*case)
    shop = given.shop(given.header.get(CAPACITY, 1))
    invariants.check_all(shop, list(run), given.in_time_order())


@given(shops, crowds(), st.lists(halves, min_size=40, max_size=40))
def test_any_shop_keeps_the_invariants(shop, customers, rests):
    events = list(simulate(shop, customers, rests=rests))
    invariants.check_all(shop, events)
    for event in of(Abandon, events):
        assert event.time == event.customer.arrival + event.customer.patience
    for event in of(Serve, events):
        assert event.time <= event.customer.arrival + event.customer.patience


@given(shops, crowds())
def test_statistics_follow_from_the_events(shop, customers):
    run = simulate(shop, customers)
    events = list(run)
    waits = [event.time - event.customer.arrival for event in of(Serve, events)]
    left, abandoned = len(of(Leave, events)), len(of(Abandon, events))
    mean = sum(waits) / len(waits) if waits else 0
    assert run.statistics() == Statistics(len(waits), left, abandoned, mean, max(waits, default=0))
    assert len(waits) + left + abandoned == len(of(Arrive, events)) == len(customers)


@given(shops, crowds())
def test_line_choice_equals_a_scan_of_all_lines(shop, customers):
    lines = {number: set() for number in range(1, len(shop.lines) + 1)}
    for event in simulate(shop, customers, rests=repeat(3)):
        if isinstance(event, Wait | Leave):
            room = [n for n, line in lines.items() if len(line) != shop.lines[n - 1].capacity]
            if event.customer.greedy:
                room.sort(key=lambda n: len(lines[n]))
            assert room[:1] == ([event.line] if isinstance(event, Wait) else [])
            if room:
                lines[room[0]].add(event.customer)
        elif isinstance(event, Serve | Abandon):
            for line in lines.values():
                line.discard(event.customer)


@given(level_inputs(layout_of(1), unsorted=True))
def test_level_2_reduces_to_level_1(text):
    servers, *arrivals = text.split()
    rows = "".join(f"{arrival} 1.0\n" for arrival in arrivals)
    assert level_log(2, f"{servers} 1\n{rows}") == level_log(1, text)


@given(level_inputs(layout_of(2), unsorted=True))
def test_levels_3_and_4_reduce_to_level_2(text):
    header, *rows = text.splitlines()
    typical = "\n".join([header, *(f"{row} false" for row in rows)])
    no_rests = [*rows, *"0" * len(rows)]
    no_self_checks = header.replace(" ", " 0 ")
    assert (
        level_log(2, text)
        == level_log(3, typical)
        == level_log(4, "\n".join([f"{header} {len(rows)}", *no_rests]))
        == level_log(4, "\n".join([f"{no_self_checks} {len(rows)}", *no_rests]), self_checks=True)
    )


@given(level_inputs(layout_of(5)), st.booleans())
def test_level_5_replays_through_its_drawn_times(text, with_rests):
    """Level 4 has no greedy customers and level 3 no rests, so each replays one half."""
    fields = text.split()
    fields[8 if with_rests else 7] = "0"
    text = " ".join(fields)
    events = list(level_run(5, text)[1])
    *_, services, drawn_rests = naive.parse(5, False, text)
    service = {event.customer: next(services) for event in of(Serve, events)}
    rests = [next(drawn_rests) for _ in of(Done, events)]
    assert len(of(ServerRest, events)) == sum(map(bool, rests))
    people = [event.customer for event in of(Arrive, events)]
    rows = [f"{one.arrival!r} {service.get(one, 1.0)!r}" for one in people]
    if with_rests:
        replay = level_log(4, "\n".join([" ".join(fields[:3]), *rows, *map(repr, rests)]))
    else:
        rows = [f"{row} {one.greedy}" for row, one in zip(rows, people, strict=True)]
        replay = level_log(3, "\n".join([" ".join(fields[:2]), *rows]))
    assert replay == level_log(5, text)

"""The public shop library: its names, its streaming, patience, and its refusals."""

import pickle
from itertools import count, islice
from math import inf, nan

import attrs
import pytest

import simulator
from simulator import Abandon, Arrive, Customer, InputError, Line, Shop, simulate
from simulator.core.engine import Engine
from simulator.core.policies import Policies
from tests.reference import naive
from tests.support.helpers import level_log


def test_every_public_name_loads_and_is_documented():
    for name in simulator.__all__:
        assert getattr(simulator, name).__doc__
    assert not hasattr(simulator, "Engine")


def test_events_are_frozen():
    event = next(iter(simulate(Shop.shared(1), [Customer(1, 0)])))
    assert type(event) is Arrive
    assert pickle.loads(pickle.dumps(event)) == Arrive(0, Customer(1, 0))
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        event.time = 1


def test_customers_stream():
    endless = (Customer(n, n, 0.5) for n in count(1))
    assert [event.time for event in islice(simulate(Shop.shared(1), endless), 4)] == [1, 1, 1.5, 2]


def test_a_customer_is_served_at_the_very_end_of_their_patience():
    customers = [Customer(1, 0, 2), Customer(2, 0, 1, patience=1), Customer(3, 0, 1, patience=2)]
    run = simulate(Shop.shared(1), customers)
    assert [event for event in run if isinstance(event, Abandon)] == [Abandon(1, customers[1], 1)]
    assert run.statistics().served == 2


def test_deadlines_of_those_served_do_not_pile_up():
    customers = (Customer(n, n + (n == 1) / 2, 1, patience=1e9) for n in range(1, 3000))
    engine = Engine(Shop.shared(1), customers, Policies())
    assert max(len(engine.heap) for _ in engine.events()) < 100


def test_a_long_run_with_many_lines_equals_the_naive_implementation():
    text = "12 6 3000 4 11.5 1.0 1.0 0.1 0.6"
    assert level_log(5, text) == naive.log(5, False, text)


@pytest.mark.parametrize(
    "mistake",
    [
        lambda: Customer(0, 1),
        lambda: Customer(1, nan),
        lambda: Customer(1, 0, inf),
        lambda: Customer(1, 0, patience=-1),
        lambda: Line(0),
        lambda: Line(1, 1.5),
        lambda: Shop.separate(10**9),
        lambda: simulate(Shop.shared(1), [Customer(1, 0), Customer(1, 5)]),
        lambda: list(simulate(Shop.shared(1), iter([Customer(1, 5), Customer(2, 0)]))),
        lambda: list(simulate(Shop.shared(1), (Customer(1, t, 9) for t in range(3)))),
        lambda: list(simulate(Shop.shared(1), [Customer(1, 0)], rests=[])),
        lambda: list(simulate(Shop.shared(1), [Customer(1, 0)], rests=[-1])),
    ],
)
def test_mistakes_raise_input_error(mistake):
    with pytest.raises(InputError):
        mistake()

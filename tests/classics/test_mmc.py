"""The M/M/c formulas, and the simulation that is set beside them."""

import pytest
from attrs import asdict
from hypothesis import given
from hypothesis import strategies as st

from simulator import Shop, mmc
from simulator.classics.mmc import engine
from simulator.theory import erlang
from tests.support import invariants
from tests.support.helpers import waitline
from tests.support.strategies import seeds


def test_formulas():
    exact = dict(Po=0.5, L=0.75, W=0.375, Lq=1 / 12, Wq=1 / 24, rho=1 / 3, p_wait=1 / 6)
    assert asdict(erlang.mmc(2, 3, 2)) == pytest.approx(exact)
    assert erlang.mmc(9, 5, 2).Lq == pytest.approx(7.674, abs=5e-4)
    assert erlang.mmc(143, 1, 144).p_wait == pytest.approx(0.901283, abs=5e-7)
    assert erlang.mmc(9900, 1, 10_000).p_wait == pytest.approx(0.222777, abs=5e-7)
    assert erlang.mmc(1, 1, 10_000).Po == pytest.approx(0.36787944)


def test_simulation_agrees_with_the_formulas():
    result = mmc(100_000, 2, 3, 2, seed=1)
    for name, value in asdict(result.simulated).items():
        assert value == pytest.approx(getattr(result.analytic, name), rel=0.05)


@pytest.mark.parametrize("rates", ["6 3 2", "9 3 2", "0.3 0.1 3"])
def test_an_unstable_queue_is_still_simulated(rates):
    call = ["mmc", 500, *rates.split(), "--seed", 1]
    assert "no steady state" in waitline(*call).out
    result = waitline(*call, "--json").json()
    assert result["analytic"] is None
    assert result["simulated"]["Wq"] > 0


@given(st.integers(1, 60), st.floats(0.1, 20), st.floats(0.1, 5), st.integers(1, 5), seeds)
def test_invariants_and_a_small_heap(count, arrival_rate, service_rate, servers, seed):
    run, events = engine(count, arrival_rate, service_rate, servers, seed), []
    for event in run.events():
        events.append(event)
        assert len(run.heap) <= servers + 1
    invariants.check_all(Shop.shared(servers), events)

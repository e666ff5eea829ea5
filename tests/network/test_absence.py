"""Unplanned absence, against Erlang's formulas mixed over a binomial and other exact results."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import binom, poisson

from simulator import InputError, load_scenario, run_scenario, schedule
from simulator.network.events import DutyChange
from simulator.network.limits import Deadlock
from simulator.replication.records import events_of
from simulator.replication.sample import replicate
from simulator.rota.surrogate.turnout import turnouts
from tests.support.helpers import waitline
from tests.support.kernels import kernel_mode
from tests.support.strategies import behaviour_values, checks_bounds, network_values

DAY_SHIFT = {"from": 0, "to": 600, "count": 1}


def desk(servers, rate=1, **run):
    return load_scenario(
        {
            "time_unit": "minutes",
            "arrivals": {"rate": rate},
            "service": {"mean": 4},
            "servers": servers,
            "run": {"duration": 600, "replications": 2000} | run,
        }
    )


def sums(scenario):
    """Return everyone's sums for the whole measured time, by replication."""
    return replicate(scenario.model, range(scenario.model.replications), "kernel").daily


def assert_mean(values, expected):
    assert abs(values.mean() - expected) < 4 * values.std() / len(values) ** 0.5 + 1e-9


@pytest.mark.parametrize(("count", "absence", "load"), [(1, 0.5, 1), (3, 0.1, 2), (6, 0.2, 4)])
def test_losses_are_erlang_b_mixed_over_a_binomial(count, absence, load):
    present = np.arange(count + 1)
    erlang_b = poisson.pmf(present, load) / poisson.cdf(present, load)
    lost = binom.pmf(present, count, 1 - absence) @ erlang_b
    days = sums(desk({"count": count, "capacity": 0, "absence": absence}, load / 4, warmup=60))
    assert_mean(days["left"] - lost * days["arrived"], 0)
    assert_mean(days["duty"], 600 * count * (1 - absence))


@pytest.mark.parametrize("staffing", [{"count": 1}, {"shifts": [DAY_SHIFT]}])
def test_those_with_nobody_to_serve_them_are_sent_away_at_the_close(staffing):
    days = sums(desk(staffing | {"absence": 0.3}, rate=0.1))
    is_missed = days["duty"] < 1e-6
    assert_mean(is_missed, 0.3)
    assert (days["left"] == np.where(is_missed, days["arrived"], 0)).all()
    assert not days["overtime"][is_missed].any()


def test_one_draw_covers_a_shift_and_its_breaks_even_if_nobody_comes():
    shift = {"from": 300, "to": 600, "count": 1, "breaks": [{"from": 400, "to": 450}]}
    days = sums(desk({"shifts": [shift], "absence": 0.25}, rate=1e-6))
    assert set(days["duty"].round(3)) == {0, 250}
    assert_mean(days["duty"], 250 * 0.75)


@pytest.mark.parametrize(
    ("hours", "staffing"),
    [
        ("09:00-17:00", {"count": 1}),
        ("00:00-24:00", {"count": 1}),
        ("00:00-24:00", {"shifts": [{"from": "00:00", "to": "24:00", "count": 1}]}),
    ],
)
def test_each_day_of_a_week_is_drawn_afresh(hours, staffing):
    values = {
        "time_unit": "hours",
        "week": {"open": hours},
        "arrivals": {"rate": 0.01},
        "service": {"mean": 0.001},
        "servers": staffing | {"absence": 0.3},
        "run": {"replications": 1000, "interval": 8},
    }
    scenario = load_scenario(values)
    days_worked = sums(scenario)["duty"] / scenario.model.days[0].duration
    assert_mean(days_worked, 7 * 0.7)
    assert_mean((days_worked - 7 * 0.7) ** 2, 7 * 0.7 * 0.3)


def test_a_larger_plan_meets_the_same_customers_and_absences():
    plain = sums(desk({"count": 6}, replications=50))
    fewer, more = (sums(desk({"count": n, "absence": 0.3}, replications=50)) for n in (6, 7))
    assert (plain["arrived"] == fewer["arrived"]).all()
    assert set((more["duty"] - fewer["duty"]).round(3)) == {0, 600}


def test_a_person_is_absent_from_all_their_places():
    scenario = desk({"count": 1, "at_once": 3, "absence": 0.5}, rate=0.01, replications=50)
    assert set(sums(scenario)["duty"].round(3)) == {0, 1800}
    (run,) = scenario.model.runs
    changes = [sum(type(one) is DutyChange for one in events_of(run, day)) for day in range(20)]
    assert set(changes) == {0, 1}


def test_the_result_counts_those_who_come_and_warns_of_short_days():
    result = run_scenario(desk({"count": 6, "absence": 0.2}, replications=20))
    assert result.intervals[0].on_duty == pytest.approx(4.8)
    assert any(f"{binom.cdf(4, 6, 0.8):.1%} of days" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    "servers",
    [
        {"count": 2, "absence": 1},
        {"count": 2, "absence": -0.1},
        {"count": 2, "absence": 0.1, "lines": "separate"},
    ],
)
def test_absence_is_refused_where_it_has_no_meaning(servers):
    with pytest.raises(InputError, match=r"servers\.absence"):
        desk(servers)


def test_the_levels_of_turnout_have_the_binomials_mean():
    planned = np.array([0, 1, 4, 30, 500])
    levels = turnouts(planned, 0.2)
    assert sum(chances for _, chances in levels) == pytest.approx(np.ones(5))
    assert sum(present * chances for present, chances in levels) == pytest.approx(
        0.8 * planned, rel=0.01
    )


@settings(max_examples=60)
@given(st.one_of(network_values(True), behaviour_values(True)), checks_bounds)
def test_the_kernel_equals_the_event_engine_and_everyone_leaves(values, checked):
    model = load_scenario(values).model

    def measured(engine):
        try:
            sample = replicate(model, range(3), engine)
        except Deadlock:
            assert {"when_full", "held_through"} & set(model.behaviours)
            return None
        if not model.warmup and model.everyone_visits_once:
            assert sample.daily["arrived"].sum() == sample.customers
        return sample.rows.tobytes(), sample.fine.tobytes()

    with kernel_mode(checked):
        assert measured("kernel") == measured("events")


def test_a_rota_is_confirmed_under_absence(monkeypatch):
    monkeypatch.setattr("simulator.rota.confirmation.VISITS_TO_CONFIRM", 2_000_000)
    values = {
        "time_unit": "minutes",
        "arrivals": {"rate": 1},
        "service": {"mean": 4},
        "servers": {"count": 1, "capacity": 0, "absence": 0.2},
        "run": {"duration": 240, "interval": 120},
        "schedule": {"starts_every": 240, "shifts": [{"length": 240}]},
    }
    people = len(schedule(load_scenario(values), "p_left<=8%").people)

    def lost(planned):
        present = np.arange(planned + 1)
        erlang_b = poisson.pmf(present, 4) / poisson.cdf(present, 4)
        return binom.pmf(present, planned, 0.8) @ erlang_b

    assert lost(people) <= 0.08 < lost(people - 1)


def test_a_percentage_without_its_sign_is_explained():
    with pytest.raises(InputError, match='write "8%"'):
        desk({"count": 5, "absence": 8})


def test_the_answer_states_the_absence(tmp_path):
    (tmp_path / "desk.toml").write_text(
        "format = 4\narrivals.rate = 1\nservice.mean = 1\nservers = {count = 9, absence = 0.8}\n"
        "run = {duration = 20, replications = 2}\n"
    )
    assert "one line (80% absence)" in waitline("run", tmp_path / "desk.toml").out

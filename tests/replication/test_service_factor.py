"""`arrivals.service_factor` multiplies service times by the time of arrival."""

import pytest

import simulator
from simulator.errors import InputError
from simulator.scenario.read.loading import load_scenario
from simulator.scenario.write.opening_hours import check_known, set_hours
from simulator.scenario.write.saving import plain
from simulator.study.formulas import steady_state

HOUR = 3600
CONSTANT = {"distribution": "constant", "value": 3}


def desk(factors=(1, 2), **changes):
    return {
        "time_unit": "minutes",
        "opens": "09:00",
        "arrivals": {"rate": 1, "service_factor": {"every": 120, "all": list(factors)}},
        "service": {"mean": 3},
        "servers": {"count": 8},
        "run": {"duration": 240, "interval": 60, "replications": 3},
    } | changes


def times_in_system(values, engine):
    result = simulator.run_scenario(values, engine=engine)
    return [interval.metrics["time_in_system"].mean for interval in result.intervals]


@pytest.mark.parametrize("engine", ["events", "kernel"])
@pytest.mark.parametrize("count", [99, "unlimited"])
def test_each_arrival_gets_the_factor_of_its_step(engine, count):
    values = desk(service=CONSTANT, servers={"count": count})
    assert times_in_system(values, engine) == pytest.approx([3, 3, 6, 6])


def test_a_booking_at_the_start_of_a_step_belongs_to_it():
    factor = {"every": 0.1, "all": [1, 2, 3, 4]}
    values = desk(
        arrivals={"times": [0.3], "service_factor": factor},
        service=CONSTANT,
        run={"duration": 0.4, "interval": 0.4, "replications": 2},
    )
    assert times_in_system(values, "events") == pytest.approx([12])


def test_a_night_that_runs_into_the_next_week_keeps_its_factors():
    values = desk(service=CONSTANT, servers={"count": 99}, week={"open": {"sun": "22:00-02:00"}})
    del values["opens"], values["run"]["duration"]
    assert times_in_system(values, "events") == pytest.approx([3, 3, 6, 6])


def test_the_offered_load_weighs_each_factor_by_its_arrivals():
    factor = {"every": 120, "all": [1, 2]}
    arrivals = {"counts": {"every": 80, "all": [80, 160, 0]}, "service_factor": factor}
    model = load_scenario(desk(arrivals=arrivals)).model
    assert model.offered_load((0,), 0, 240).work == pytest.approx((160 * 3 + 80 * 6) / 240)


def test_the_formulas_hold_only_for_a_factor_that_is_constant():
    assert steady_state(desk())["mean_wait"] is None
    slower = desk(arrivals={"rate": 1}, service={"mean": 6})
    assert steady_state(desk([2, 2])) == pytest.approx(steady_state(slower))


@pytest.mark.parametrize(
    ("factors", "words"), [([1], "has 1 factors"), ([1, 0], "0.001"), ([1, "slow"], "slow")]
)
def test_bad_factors_are_refused(factors, words):
    with pytest.raises(InputError, match=words):
        load_scenario(desk(factors))


def test_shorter_hours_keep_the_factors_of_their_times():
    scenario = load_scenario(desk())
    values = plain(scenario.values)
    set_hours(values, scenario, {0: (10 * HOUR, 13 * HOUR)})
    assert values["arrivals"]["service_factor"]["all"] == [1.5, 2]
    with pytest.raises(InputError, match="service_factor"):
        check_known(scenario, 0, (9 * HOUR, 14 * HOUR))

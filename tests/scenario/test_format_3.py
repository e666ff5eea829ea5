"""Values as people write them, and how a file gives a week."""

import tomllib

import pytest

from simulator import InputError, load_scenario, run_scenario, staff
from simulator.model.distributions import name_of
from simulator.scenario.read.loading import ScenarioFile
from simulator.scenario.write.saving import with_shifts
from tests.support.helpers import EXAMPLES, TESTDATA, waitline

STORED = TESTDATA / "scenarios/format-3.toml"
DESK = {"arrivals": {"rate": "120/hour"}, "service": {"mean": "90 s"}, "servers": {"count": 4}}
DAY = DESK | {"opens": "9am", "run": {"duration": "8h"}}
WEEK = DESK | {"week": {"open": {"mon-fri": "9am-5pm", "sat": "9am-11am"}}}
SHIFT = {"from": "9am", "to": "5pm", "count": 4}


def test_format_3_opens_whole():
    scenario = load_scenario(STORED)
    assert [(day.start / 60, day.duration / 60) for day in scenario.model.days][3:6] == [
        (80, 4),
        (118, 4),
        (129, 2),
    ]
    callers, booked, walk_in = (
        scenario.model.expected_people(kind) for kind in scenario.model.classes
    )
    assert callers == pytest.approx(1.1 * (385 + 4 * 320 + 2 * 75))
    assert (booked, walk_in) == pytest.approx((0.9 * 7, 2 * 24))
    assert [stage.mean for _, stage in scenario.model.stages] == [2.5, 4.5, 4, 2.5, 4]
    on_duty = [one.on_duty for one in run_scenario(scenario).stations["desk"].intervals]
    assert (on_duty[:8], on_duty[32:40]) == ([5, 5, 7, 7, 4.5, 7, 7, 5], [6] * 8)


def test_units_give_the_result_of_the_plain_numbers():
    plain = {"time_unit": "minutes", "arrivals.rate": 2, "service.mean": 1.5, "run.duration": 480}
    typed = run_scenario(DAY)
    assert typed.metrics == run_scenario(load_scenario(DAY, plain)).metrics
    for unit, minutes in ("seconds", 1 / 60), ("hours", 60), ("days", 1440):
        wait = run_scenario(DAY | {"time_unit": unit}).metrics["mean_wait"].mean
        assert wait * minutes == pytest.approx(typed.metrics["mean_wait"].mean)


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ("mean", "exponential"),
        ("mean sd", "lognormal"),
        ("low high", "uniform"),
        ("low mode high", "triangular"),
        ("value", "constant"),
    ],
)
def test_a_distribution_by_its_keys_is_named_in_the_result(keys, name):
    service = {key: f"{n + 1}0 s" for n, key in enumerate(keys.split())}
    scenario = load_scenario(DAY | {"service": service})
    assert name_of(scenario.model.stages[0][1].service) == name
    assert f"service is {name}" in run_scenario(scenario)._repr_html_()


@pytest.mark.parametrize(
    ("base", "overrides", "words"),
    [
        (DAY, {"service.mean": 90}, ["service.mean", '"90 s"', '"90 min"', "time_unit"]),
        (DAY, {"service.mean": "4:30"}, ["4 min 30 s", "4 h 30 min"]),
        (DAY, {"service.mean": "1,500 s"}, ["thousands"]),
        (DAY, {"service": "2 min"}, ['{value = "2 min"}', '{mean = "2 min"}']),
        (DAY, {"service.low": "1 s"}, ["service needs a distribution"]),
        (DAY, {"arrivals.rate": "300/day"}, ["arrivals.rate", "24 hours"]),
        (WEEK, {"arrivals.rate": "300/day"}, ["arrivals.rate", "24 hours"]),
        (DAY, {"time_unit": "ticks"}, ["time_unit", "ticks"]),
        (DAY, {"arrivals": {"counts": {"every": "1h", "all": [5] * 7}}}, ["7 counts", "take 8"]),
        (DAY, {"arrivals": {"counts": {"every": "1h", "mon": [5] * 8}}}, ["mon", "[week]"]),
        (DAY, {"arrivals": {"times": ["9am"], "scale": 2}}, ["arrivals.scale needs"]),
        (DAY, {"servers.shifts": [SHIFT | {"days": "mon"}]}, ["days needs a [week]"]),
        (DAY | {"format": 3}, {"customers.greedy": 0}, ["customers.greedy does nothing"]),
        (WEEK | {"format": 2}, {}, ["week needs format = 3"]),
        (WEEK, {"run.duration": "8h"}, ["replaces run.duration"]),
        (WEEK, {"week.open.fri": "1pm-2pm"}, ["both name fri"]),
        (WEEK, {"week.open.sun": "10pm-10am"}, ["sun run into those of mon"]),
        (WEEK, {"week.open.sun": "9-5"}, ["week.open.sun", "8am-6pm"]),
        (WEEK, {"arrivals": {"counts": {"every": "8h", "mon-fri": [5]}}}, ["no counts for sat"]),
        (WEEK, {"arrivals": {"counts": {"every": "8h", "mon-sun": [5]}}}, ["names sun"]),
        (WEEK, {"arrivals": {"times": ["6pm"]}}, ["times[1]", "outside"]),
        (WEEK, {"arrivals": {"profile": [{"until": "4pm", "rate": "1/h"}]}}, ["ends before"]),
        (WEEK, {"servers.shifts": [SHIFT | {"days": "mon-fri"}]}, ["nobody on sat"]),
        (WEEK, {"servers.shifts": [SHIFT | {"days": "sun"}]}, ["names sun"]),
        (WEEK, {"servers.shifts": [SHIFT | {"from": "1 h"}]}, ["midnight", "opening"]),
    ],
)
def test_what_could_mean_two_things_or_none_is_refused(base, overrides, words):
    with pytest.raises(InputError) as caught:
        load_scenario(base, overrides)
    assert all(word in str(caught.value) for word in words), caught.value


def test_days_stays_a_label_in_an_older_file():
    values = {
        "time_unit": "days",
        "arrivals": {"rate": 9},
        "service": {"distribution": "constant", "value": 1},
    }
    values |= {"servers": {"count": 9}, "run": {"duration": 1}}
    assert [load_scenario(values | {"format": n}).model.interval_count for n in (2, 3)] == [12, 48]


@pytest.mark.parametrize(
    ("target", "servers"), [("80/20", 14), ("80%/20s", 14), ("90/5min", 12), ("mean_wait<=10s", 14)]
)
def test_targets_as_call_centres_write_them(target, servers):
    """By Erlang C, for 10 erlangs."""
    assert (
        staff(load_scenario(EXAMPLES / "call-centre.toml", {"run.within": 0}), target).servers
        == servers
    )


@pytest.mark.parametrize(
    ("targets", "words"),
    [
        (["80/20", "90/60"], "one run.within"),
        (["mean_wait<=20"], '"20 s"'),
        (["p_wait<=2s"], "not a time"),
    ],
)
def test_targets_that_are_refused(targets, words):
    with pytest.raises(InputError, match=words):
        staff(DAY, targets)


def test_a_saved_file_keeps_its_comments_its_order_and_its_meaning(tmp_path):
    scenario = load_scenario(STORED, {"run.seed": 5})
    text = with_shifts(
        ScenarioFile(scenario, STORED.read_text()), scenario.model, ["stations.desk.servers"]
    )
    assert text.startswith(STORED.read_text().partition("servers.shifts")[0])
    assert run_scenario(tomllib.loads(text)).metrics == run_scenario(scenario).metrics
    call = ["schedule", EXAMPLES / "cafe.toml", "--target", "70/90", "-o", tmp_path / "a.toml"]
    assert waitline(*call).status == 0
    assert "# Wiping down" in (tmp_path / "a.toml").read_text()
    assert load_scenario(tmp_path / "a.toml").model.within == 1.5

"""Answers say what customers meet, and say when they cannot be trusted."""

import numpy as np
import pandas as pd
import pytest

from simulator import compare, load_scenario, run_scenario, staff, steady_state
from tests.reference.markov_day import exact_metrics
from tests.support.days import constant
from tests.support.helpers import EXAMPLES, TESTDATA, exponential, queue, waitline

PEAK = {
    "profile": [{"until": 60, "rate": 1}, {"until": 90, "rate": 2.2}, {"until": 240, "rate": 1}]
}


def test_intervals_cover_the_exact_values_of_a_short_day():
    exact = exact_metrics(240, 0.15, 3, 16, within=10)
    hits = dict.fromkeys(exact, 0)
    for seed in range(400):
        run = {"duration": 240, "interval": 240, "within": 10, "replications": 100, "seed": seed}
        metrics = run_scenario(queue(0.15, 16, 3, run=run), engine="kernel").metrics
        for name, value in exact.items():
            hits[name] += metrics[name].low <= value <= metrics[name].high
    assert all(0.92 <= count / 400 <= 0.98 for count in hits.values()), hits
    assert metrics["p95_wait"].days.mean < 0.8 * exact["p95_wait"]


def test_a_percentile_that_many_share_is_exact():
    scenario = queue(1, constant(20.1), 1, arrivals={"times": [0, 0]}, run={"duration": 60})
    assert run_scenario(scenario).metrics["p95_wait"].mean == 20.1


def test_the_worst_interval_and_the_days_that_miss_are_named():
    scenario = load_scenario(
        {"arrivals": PEAK, "service": exponential(4), "servers": {"count": 1}}
        | {"time_unit": "minutes", "opens": "09:00", "run": {"duration": 240, "replications": 300}}
    )
    whole, each = (staff(scenario, "p_wait<=25%", every_interval=flag) for flag in (False, True))
    assert "worst interval is 10:00 to 10:30" in whole.message
    (standing,) = whole.standings
    days = [row["p_wait"] for row in whole.counts[whole.servers].result.replication_rows()]
    assert standing.days_missed == np.mean(np.array(days) > 0.25) > 0
    assert standing.worst.value > 0.4
    assert each.servers > whole.servers
    assert (
        each.standings[0].worst.value
        <= 0.25
        < each.counts[each.servers - 1].result.intervals[2].metrics["p_wait"].mean
    )


def test_the_headline_says_who_is_lost_and_any_overtime():
    scenario = queue(2, 5, 1, customers_patience=exponential(0.5), run={"duration": 480})
    message = staff(scenario, "mean_wait<=1").message
    assert "% give up and overtime averages" in message


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (queue(0.14, {"distribution": "lognormal", "mean": 5, "sd": 15}, 1), "heavy-tailed"),
        (queue(1, 1, 2, servers_capacity=10, run_duration=2000), "rare events"),
        (queue(0.5, 1, 1, run={"duration": 30, "replications": 12, "seed": 2}), "skewed"),
    ],
)
def test_doubtful_intervals_get_a_warning(scenario, words):
    assert words in " ".join(run_scenario(scenario).warnings)


@pytest.mark.parametrize(
    "scenario",
    [
        queue(3, 1, 4),
        queue(1, constant(1), 1, arrivals={"gaps": constant(1)}, run={"duration": 99}),
        queue(1, 4, 7, arrivals=PEAK, run={"duration": 100, "warmup": 120, "replications": 200}),
    ],
)
def test_sound_scenarios_get_none(scenario):
    assert run_scenario(scenario).warnings == ()


def test_different_durations_get_no_verdict():
    verdict = compare(*(queue(0.95, 1, 1, run={"duration": d}) for d in (60, 600))).verdict
    assert verdict.startswith("There is no verdict, as run.duration")


def test_a_target_on_utilisation_leads_with_the_most_servers():
    found = staff(queue(10, 1, 1, run={"duration": 500}), "utilisation>=80%", shrinkage=0.25)
    assert (found.servers, found.most_servers, found.positions) == (1, 12, 16)
    assert found.message.startswith("At most 12 servers")


def test_shrinkage_and_whom_to_staff():
    call = ["staff", EXAMPLES / "call-centre.toml", "--target", "service_level>=80%", "--shrinkage"]
    assert waitline(*call, "30%", "--json").json()["positions"] == 20
    assert waitline(*call, "100%").refuses("0 to 99%")
    call = [
        "staff",
        TESTDATA / "scenarios/format-2.toml",
        "--target",
        "lab.mean_wait<=2",
        "--staff",
    ]
    assert "in floaters" in waitline(*call, "floaters").out
    assert waitline(*call, "floater").refuses("did you mean 'floaters'")
    assert waitline(*call, "walk").refuses("unlimited")


def test_a_notebook_may_give_paths_dicts_and_arrays_and_gets_tables(tmp_path):
    profile = pd.DataFrame({"until": [30, 60], "rate": [1.0, 2.0]})
    service = {"distribution": "empirical", "values": pd.Series([1, 2]), "weights": np.ones(2)}
    values = {
        "arrivals": {"profile": profile},
        "service": service,
        "servers": {"count": np.int64(3)},
    }
    result = run_scenario(values | {"run": {"duration": 60}, "time_unit": "<b>"})
    assert len(repr(result)) < 200
    assert "<table>" in result._repr_html_()
    assert "&lt;b&gt;" in result._repr_html_()
    assert pd.DataFrame(result.metric_rows()).set_index("metric")["mean"]["p_left"] == 0
    assert pd.DataFrame(result.interval_rows())["arrivals"].sum() == pytest.approx(90, rel=0.1)
    assert pd.DataFrame(result.replication_rows()).shape == (30, 13)

    one, many = EXAMPLES / "one-line.toml", str(EXAMPLES / "many-lines.toml")
    both = compare(one, many)
    assert repr(both).startswith("<Comparison: one-line.toml is better")
    assert both.a.metrics["mean_wait"].theory == steady_state(one)["mean_wait"]
    both.a.write_report(tmp_path / "a.html")
    assert "<svg" in (tmp_path / "a.html").read_text("utf-8")
    assert set(pd.DataFrame(staff(one, "mean_wait<=1").metric_rows())["servers"]) == {3, 4, 5, 6, 7}

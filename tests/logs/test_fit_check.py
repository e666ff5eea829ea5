"""The check of a fit warns of real disagreements, and of no others."""

import tomllib
from datetime import date, timedelta

import numpy as np
import pytest

from simulator.logs.fitting.check import compare_arrivals
from simulator.logs.fitting.model import fit_model
from simulator.logs.fitting.scenario_text import scenario_text
from simulator.logs.log import InMemory, read_log
from simulator.logs.options import checked
from simulator.scenario.read.loading import load_scenario
from tests.support.helpers import waitline

MONDAY = date(2022, 1, 3)


def history(seed, weeks):
    """Return hourly counts by day, with busy days, growth, closed days and a short Saturday."""
    random = np.random.default_rng(seed)
    spread, growth = random.choice([0.01, 0.15, 0.3, 0.5]), random.choice([0, 1, 3])
    closed, level = random.choice([0, 0.05]), random.choice([1, 8, 60, 300])
    days = {}
    for day in range(7 * weeks):
        factor = random.gamma(spread**-2, spread**2) * (1 + growth * day / (7 * weeks))
        factor *= [1.3, 1, 1, 1, 0.9, 0.5, 0][day % 7]
        hours = np.arange(8, 13 if day % 7 == 5 else 18)
        if factor and random.random() >= closed:
            days[day] = random.poisson(level * factor * (1 + 0.4 * np.sin(hours)))
    return days


def fitted_to(days, week):
    """Return the fit of a history, and the model that its scenario file gives."""
    lines = ["Date,Interval,Offered"]
    for day, counts in days.items():
        lines += [f"{MONDAY + timedelta(day)},{8 + i:02}:00,{n}" for i, n in enumerate(counts)]
    log = read_log(InMemory("calls.csv", "\n".join(lines).encode()), checked({}))
    fitted = fit_model(log, None, None, week)
    return fitted, load_scenario(tomllib.loads(scenario_text("calls.csv", "", fitted))).model


@pytest.mark.parametrize("week", [True, False])
@pytest.mark.parametrize("weeks", [2, 4, 13, 52, 150])
def test_arrivals_agree_with_the_history_that_they_were_fitted_to(weeks, week):
    for seed in range(4):
        figures = compare_arrivals(*fitted_to(history(weeks + seed, weeks), week))
        assert len(figures) == (6 if week else 10)
        assert [one for one in figures if not one.agrees] == []


@pytest.mark.parametrize("weeks", [2, 150])
@pytest.mark.parametrize("factor", [0.85, 1.15])
def test_a_weekday_that_is_out_is_caught_however_much_days_differ(weeks, factor):
    random = np.random.default_rng(weeks)
    days = {day: random.poisson(200 * random.gamma(9, 1 / 9), 10) for day in range(7 * weeks)}
    changed = {
        day: (counts * factor).astype(int) if day % 7 == 2 else counts
        for day, counts in days.items()
    }
    figures = compare_arrivals(fitted_to(days, True)[0], fitted_to(changed, True)[1])
    assert [weekday for weekday, one in enumerate(figures) if not one.agrees] == [2]
    wednesdays = np.mean([days[day] for day in range(2, 7 * weeks, 7)])
    assert figures[2].log == pytest.approx(wednesdays)
    assert figures[2].scenario == pytest.approx(factor * wednesdays, rel=0.02)


def single_server_log(path, delay):
    """Write the visits to one server, each held up by a further delay. Return their mean wait."""
    random = np.random.default_rng(1)
    lines, waits, free = ["arrival,wait,service"], [], 0
    for arrival in random.exponential(200, 1500).cumsum().round():
        service = round(random.exponential(100)) + 1
        waits.append(max(free - arrival, 0) + delay)
        free = max(free, arrival) + service
        lines.append(f"{arrival:.0f},{waits[-1]:.0f},{service}")
    path.write_text("\n".join(lines))
    return np.mean(waits)


@pytest.mark.parametrize("delay", [0, 900])
def test_the_wait_of_the_log_is_the_recorded_one(delay, tmp_path):
    mean = single_server_log(tmp_path / "log.csv", delay)
    done = waitline("fit", tmp_path / "log.csv", "--json")
    check = done.json()["check"]
    wait = check["figures"][-1]
    assert (wait["figure"], wait["log"]) == ("mean_wait", pytest.approx(mean))
    assert check["wait_is_recorded"]
    assert wait["agrees"] == (delay == 0)
    assert ("the log records" in done.err) == (delay > 0)


def test_a_log_without_waits_is_replayed(tmp_path):
    path = tmp_path / "log.csv"
    mean = single_server_log(path, 0)
    path.write_text("\n".join(",".join(line.split(",")[::2]) for line in path.read_text().split()))
    check = waitline("fit", path, "--servers", 1, "--json").json()["check"]
    assert not check["wait_is_recorded"]
    assert check["figures"][-1]["log"] == pytest.approx(mean)


def test_the_wait_of_counts_is_weighted_and_needs_the_head_count(tmp_path):
    path = tmp_path / "calls.csv"
    rows = ["09:00,11,1,180,100", "10:00,38,8,180,500", "11:00,10,0,180,100"]
    path.write_text("\n".join(["Interval,Offered,Abandoned,AHT (s),ASA (s)", *rows]))
    wait = waitline("fit", path, "--servers", 9, "--json").json()["check"]["figures"][-1]
    assert (wait["figure"], wait["log"], wait["agrees"]) == ("mean_wait", 340, False)
    figures = waitline("fit", path, "--json").json()["check"]["figures"]
    assert "mean_wait" not in [one["figure"] for one in figures]


def test_the_terminal_has_only_what_disagrees_and_the_page_has_all(tmp_path):
    single_server_log(tmp_path / "log.csv", 900)
    shown = waitline("fit", tmp_path / "log.csv", "--report", tmp_path / "fit.html").out
    page = (tmp_path / "fit.html").read_text("utf-8")
    assert "mean wait, recorded" in shown
    for words in "arrivals an hour, from", "mean service", "For want of data":
        assert words in page
        assert words not in shown

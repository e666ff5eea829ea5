"""`fit` keeps handle times by interval where they differ by more than chance, and only there."""

import tomllib
from datetime import date, timedelta

import numpy as np
import pytest

from simulator.logs.fitting.model import fit_model
from simulator.logs.fitting.scenario_text import scenario_text
from simulator.logs.log import read_log
from simulator.logs.options import checked
from simulator.scenario.read.loading import load_scenario

HOUR = 3600


def calls(mean_at, days=14, opens=9, seed=1):
    """Yield the date, the hour and the exponential handle times of each hour's calls."""
    random = np.random.default_rng(seed)
    for day in range(days):
        for hour in range(opens, opens + 8):
            when = date(2025, 3, 3) + timedelta(day + hour // 24)
            yield when, hour % 24, random.exponential(mean_at(day, hour), random.poisson(40))


def report(hours):
    rows = [f"{day},{hour:02}:00,{len(times)},{times.mean():.0f}" for day, hour, times in hours]
    return "\n".join(["Date,Interval,Offered,AHT (s)", *rows])


def visits(hours):
    rows = ["Arrival,Service (s)"]
    for day, hour, times in hours:
        for number, time in enumerate(times):
            minute, second = divmod(number * HOUR // len(times), 60)
            rows.append(f"{day} {hour:02}:{minute:02}:{second:02},{time:.1f}")
    return "\n".join(rows)


def fitted_values(tmp_path, text, week):
    path = tmp_path / "log.csv"
    path.write_text(text)
    fitted = fit_model(read_log(path, checked({})), None, None, week)
    return tomllib.loads(scenario_text("log.csv", "", fitted))


def mean_service(values, start, end):
    load = load_scenario(values).model.offered_load((0,), start * HOUR, end * HOUR)
    return load.work * (end - start) * HOUR / load.visits


@pytest.mark.parametrize(
    ("form", "week", "opens"),
    [(report, False, 9), (report, True, 20), (visits, True, 9), (visits, False, 20)],
)
def test_slow_hours_are_kept(tmp_path, form, week, opens):
    hours = calls(lambda day, hour: 180 if hour < opens + 4 else 360, opens=opens)
    values = fitted_values(tmp_path, form(hours), week)
    start = opens if week else 0
    assert values["format"] == 4
    assert values["service"]["distribution"] == "exponential"
    assert mean_service(values, start, start + 4) == pytest.approx(180, rel=0.07)
    assert mean_service(values, start + 4, start + 8) == pytest.approx(360, rel=0.07)


def test_a_slow_weekday_is_kept(tmp_path):
    hours = calls(lambda day, hour: 300 if day % 7 == 1 else 200, days=28)
    values = fitted_values(tmp_path, report(hours), week=True)
    assert mean_service(values, 9, 17) == pytest.approx(200, rel=0.07)
    assert mean_service(values, 33, 41) == pytest.approx(300, rel=0.07)


@pytest.mark.parametrize("week", [False, True])
@pytest.mark.parametrize(
    "mean_at",
    [
        lambda day, hour: 200,
        lambda day, hour: 400 if day == 3 else 200,
        lambda day, hour: 600 if day == 3 and hour > 12 else 200,
    ],
)
def test_what_does_not_repeat_is_no_pattern(tmp_path, mean_at, week):
    values = fitted_values(tmp_path, report(calls(mean_at)), week)
    assert values["format"] == 3
    assert "service_factor" not in values["arrivals"]

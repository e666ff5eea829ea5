"""`fit --for` writes the forecast as a scenario, and plain `fit` says when that is needed."""

import tomllib
from datetime import date, timedelta

import pytest

from simulator import InputError, fit
from simulator.logs.fitting.observation_window import WEEK_SLOT, window_of
from simulator.logs.fitting.recent_weeks import unlike_recent_weeks
from simulator.logs.log import read_log
from simulator.logs.options import checked
from tests.support.helpers import waitline
from tests.support.histories import Desk, write_rows

FIRST = date(2024, 1, 8)


def test_the_week_has_the_forecasts_counts_and_uncertainty(tmp_path):
    path = Desk(500, slots=4, open_days=5, noise=0.1).write(tmp_path / "h.csv", FIRST, 140)
    fitted = fit(path, for_="2024-05-30", closed="2024-05-27", service="1 min")
    written = tomllib.loads(fitted.text)
    assert written["week"]["open"] == {"tue-fri": "09:00-11:00"}
    counts = [written["arrivals"]["counts"][name] for name in ("tue", "wed", "thu", "fri")]
    intervals = [one.arrivals for one in fitted.forecast.intervals]
    assert [count for own in counts for count in own] == pytest.approx(intervals, rel=0.005)
    assert fitted.forecast.days[0].date == date(2024, 5, 27)
    assert 0.08 < written["arrivals"]["day_factor"]["sd"] < 0.16
    assert not any("--for" in warning for warning in fitted.warnings)


def test_handle_times_and_the_shares_of_classes_are_those_of_the_last_weeks(tmp_path):
    rows = []
    for on, at, count in Desk(200, slots=2).rows(FIRST, 280):
        is_recent = on >= FIRST + timedelta(180)
        sales = round(count * (0.25 if is_recent else 0.75))
        handle_time = 90 if is_recent else 60
        rows += [
            (on, at, "sales", sales, handle_time),
            (on, at, "help", count - sales, handle_time),
        ]
    path = write_rows(tmp_path / "h.csv", rows, "Date,Interval,Queue,Offered,AHT (s)")
    fitted = fit(path, for_=FIRST + timedelta(280), by="Queue")
    assert fitted.mean_service == pytest.approx(90)
    classes = tomllib.loads(fitted.text)["classes"]
    mondays = {name: sum(one["arrivals"]["counts"]["mon"]) for name, one in classes.items()}
    total = fitted.forecast.days[0].arrivals
    assert mondays == pytest.approx({"sales": total / 4, "help": 3 * total / 4}, rel=0.02)


def test_the_calendar_is_refused_without_a_week_to_apply_it_to(tmp_path):
    path = Desk().write(tmp_path / "h.csv", FIRST, 14)
    ran = waitline("fit", path, "--week", "--holidays", "US")
    assert ran.status == 2
    assert "--holidays does nothing without --for" in ran.err
    with pytest.raises(InputError, match="closed for the whole week"):
        fit(path, for_="2024-01-22", closed="2024-01-22..2024-01-28")


def warnings_of(path):
    return list(
        map(str, unlike_recent_weeks(window_of(read_log(path, checked({})), None, WEEK_SLOT)))
    )


@pytest.mark.parametrize(("growth", "word"), [(0.08, "busier"), (-0.08, "quieter")])
def test_plain_fit_warns_of_recent_weeks_that_differ(tmp_path, growth, word):
    (warning,) = warnings_of(Desk(growth=growth, noise=0.05).write(tmp_path / "h.csv", FIRST, 84))
    assert word in warning
    assert "--for 2024-04-01" in warning


@pytest.mark.parametrize("per_day", [5, 400, 50_000])
def test_plain_fit_seldom_warns_of_a_steady_history(tmp_path, per_day):
    desk = Desk(per_day, slots=2, noise=0.15)
    paths = [desk.write(tmp_path / f"{seed}.csv", FIRST, 56, seed) for seed in range(20)]
    assert sum(len(warnings_of(path)) for path in paths) <= 1

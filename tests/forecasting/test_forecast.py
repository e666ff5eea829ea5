"""Forecasts of made-up histories come near the means from which those were drawn."""

from datetime import date, datetime, timedelta

import numpy as np
import pytest

from simulator import InputError, forecast
from tests.support.histories import Desk, write_rows

FIRST = date(2024, 1, 8)  # A Monday.


def day(number):
    return FIRST + timedelta(number)


def ratios(result, desk, first=FIRST):
    """Return each open day's forecast over its true mean. A closed day must be forecast as 0."""
    assert all(one.arrivals == 0 for one in result.days if not desk.mean(first, one.date))
    return np.array(
        [one.arrivals / mean for one in result.days if (mean := desk.mean(first, one.date))]
    )


@pytest.mark.parametrize(
    ("per_day", "days", "tolerance"),
    [
        (5, 14, 0.5),
        (5, 400, 0.15),
        (400, 14, 0.08),
        (400, 120, 0.03),
        (50_000, 14, 0.04),
        (50_000, 120, 0.01),
    ],
)
def test_any_size_and_length_finds_the_true_means(tmp_path, per_day, days, tolerance):
    desk = Desk(per_day)
    result = forecast(desk.write(tmp_path / "h.csv", FIRST, days), weeks=2)
    assert [one.date for one in result.days] == [day(days + n) for n in range(14)]
    assert np.abs(ratios(result, desk) - 1).mean() < tolerance
    for one in result.days:
        assert 0 <= one.low <= one.arrivals <= one.high
        own = [part.arrivals for part in result.intervals if part.start.date() == one.date]
        assert sum(own) == pytest.approx(one.arrivals)


def test_ten_years_of_daily_totals_show_their_season(tmp_path):
    def mean(number):
        return 1000 * (1 + 0.3 * np.sin(2 * np.pi * number / 365.25))

    days = 3653
    counts = np.random.default_rng(1).poisson(mean(np.arange(days)))
    rows = [(day(number), count) for number, count in enumerate(counts)]
    result = forecast(write_rows(tmp_path / "h.csv", rows, "Date,Calls"), weeks=13)
    expected = mean(np.arange(days, days + 91))
    assert [one.arrivals for one in result.days] == pytest.approx(expected, rel=0.04)
    assert any("time of year is" in clause and "busier" in clause for clause in result.drivers)


def test_the_range_holds_about_four_days_in_five(tmp_path):
    desk = Desk(1000, slots=2, noise=0.1)
    held = []
    for seed in range(12):
        rows = desk.rows(FIRST, 84 + 28, seed)
        result = forecast(write_rows(tmp_path / "h.csv", rows), until=day(83))
        totals = np.array([row[2] for row in rows]).reshape(-1, 2).sum(axis=1)[84:]
        held += [
            one.low <= total <= one.high for one, total in zip(result.days, totals, strict=True)
        ]
    assert 0.74 < np.mean(held) < 0.9


def test_a_trend_carries_on_and_is_named(tmp_path):
    desk = Desk(2000, growth=0.03, noise=0.02, open_days=5)
    result = forecast(desk.write(tmp_path / "h.csv", FIRST, 182))
    assert ratios(result, desk) == pytest.approx(1, abs=0.035)
    assert any(clause.startswith("demand is growing") for clause in result.drivers)
    assert result.drivers[0].startswith("Mondays are 2")  # 1.3 is 23% above their mean of 1.06.
    assert result.accuracy.daily_wape < result.accuracy.baseline.daily_wape


@pytest.mark.parametrize("seed", range(3))
def test_a_steady_history_is_given_no_effect_that_it_lacks(tmp_path, seed):
    result = forecast(Desk(noise=0.05).write(tmp_path / "h.csv", FIRST, 140, seed))
    assert [clause.split()[0] for clause in result.drivers] == ["Mondays", "Sundays", "demand"]
    assert result.drivers[2] == "demand shows no clear trend"


@pytest.mark.parametrize(("factor", "days_ago"), [(1.5, 10), (0.5, 21), (3, 60)])
def test_a_step_in_the_level_is_followed(tmp_path, factor, days_ago):
    desk = Desk(1000, noise=0.03, factors={day(n): factor for n in range(140 - days_ago, 200)})
    result = forecast(desk.write(tmp_path / "h.csv", FIRST, 140))
    assert ratios(result, desk) == pytest.approx(1, abs=0.07)
    assert any(clause.endswith(f"since {day(140 - days_ago)}") for clause in result.drivers)


def test_gaps_outages_and_spikes_are_listed_and_do_no_harm(tmp_path):
    desk = Desk(1000)
    missing = {day(n): 0 for n in (*range(20, 41), 108)}
    rows = Desk(1000, factors=missing | {day(110): 4}).rows(FIRST, 112)
    rows = [(on, at, 0 if on == day(106) and "11:00" <= at < "14:00" else n) for on, at, n in rows]
    rows = [row for row in rows if not (row[0] == day(105) and row[1] >= "13:00")]
    result = forecast(write_rows(tmp_path / "h.csv", rows))
    assert ratios(result, desk) == pytest.approx(1, abs=0.04)
    reasons = {one.date: one.reason for one in result.unusual}
    assert reasons == {day(106): "outage", day(108): "closed", day(110): "high"}
    tuesday = np.array([one.arrivals for one in result.intervals if one.start.date() == day(113)])
    assert tuesday / tuesday.sum() == pytest.approx(desk.shape, rel=0.1)


def test_both_changes_of_the_clocks_are_read(tmp_path):
    desk = Desk(2000, slots=48, opens=0)
    spring, autumn = date(2024, 3, 31), date(2024, 10, 27)
    rows = []
    for row in desk.rows(FIRST, 301):
        if not (row[0] == spring and row[1].startswith("01")):
            rows.append(row)
        if row[:2] == (autumn, "01:30"):
            rows += [(autumn, "01:00", row[2] + 1), (autumn, "01:30", row[2] - 1)]
    result = forecast(write_rows(tmp_path / "h.csv", rows), weeks=1)
    assert ratios(result, desk) == pytest.approx(1, abs=0.03)
    assert len(result.intervals) == 7 * 48


def test_a_holiday_is_closed_only_if_that_same_one_was(tmp_path):
    first = date(2023, 5, 1)
    past = {date(2023, 5, 29): 0, date(2023, 6, 19): 0.5, date(2023, 5, 30): 1.4}
    path = Desk(1000, slots=2, open_days=5, factors=past).write(tmp_path / "h.csv", first, 378)
    result = forecast(path, weeks=6, holidays="US")
    arrivals = {one.date: one.arrivals for one in result.days}
    assert arrivals[date(2024, 5, 27)] == 0  # Memorial Day.
    assert arrivals[date(2024, 5, 28)] > 1.15 * 1100
    assert 400 < arrivals[date(2024, 6, 19)] < 750  # Juneteenth.
    assert not result.warnings

    shorter = forecast(path, since="2023-07-05", weeks=4, holidays="US")
    assert next(one for one in shorter.days if one.date == date(2024, 5, 27)).arrivals > 0
    assert "2024-05-27 is Memorial Day" in shorter.warnings[0]


def test_the_planners_calendar_is_obeyed(tmp_path):
    spell = {day(n): 2 for n in range(49, 56)}
    path = Desk(2000, factors=spell).write(tmp_path / "h.csv", FIRST, 56)
    ignore = f"{day(49)}..{day(55)}"
    plain = forecast(path, weeks=1, ignore=ignore)
    assert ratios(plain, Desk(2000)) == pytest.approx(1, abs=0.03)
    changed = forecast(
        path, weeks=1, ignore=ignore, closed=day(62), adjust={f"{day(56)}..{day(57)}": "+20%"}
    )
    factors = [
        new.arrivals / old.arrivals for new, old in zip(changed.days, plain.days, strict=True)
    ]
    assert factors[:5] == pytest.approx([1.2, 1.2, 1, 1, 1])
    assert factors[6] == 0


def test_a_log_of_visits_needs_no_service_times(tmp_path):
    random = np.random.default_rng(1)
    rows = [
        (datetime(2024, 1, 8, 9) + timedelta(number, int(second)),)
        for number in range(28)
        for second in np.sort(random.uniform(0, 8 * 3600, random.poisson(200)))
    ]
    result = forecast(write_rows(tmp_path / "h.csv", rows, "Arrived"), weeks=1)
    assert [one.arrivals for one in result.days] == pytest.approx([200] * 7, rel=0.1)
    assert result.intervals[0].start == datetime(2024, 2, 5, 9)


def test_the_accuracy_of_the_simple_mean_is_that_of_its_definition(tmp_path):
    rows = Desk(noise=0.1).rows(FIRST, 56)
    counts = np.array([row[2] for row in rows]).reshape(2, 4, 7, 16)
    misses = counts[1] - counts[0].mean(axis=0)
    baseline = forecast(write_rows(tmp_path / "h.csv", rows)).accuracy.baseline
    assert baseline.wape == pytest.approx(np.abs(misses).sum() / counts[1].sum())
    assert baseline.daily_wape == pytest.approx(np.abs(misses.sum(axis=2)).sum() / counts[1].sum())


def test_a_forecast_from_within_the_history_does_not_see_what_follows(tmp_path):
    path = Desk(factors={day(n): 2 for n in range(42, 56)}).write(tmp_path / "h.csv", FIRST, 56)
    assert forecast(path, from_=day(42)).days == forecast(path, until=day(41)).days


@pytest.mark.parametrize("has_zeros", [False, True])
@pytest.mark.parametrize("since", [21, 28, 35])
def test_hours_that_were_given_up_are_not_forecast(tmp_path, has_zeros, since):
    desk = Desk(open_days=5)
    rows = [
        (on, at, 0 if on >= day(since) and at >= "13:00" else count)
        for on, at, count in desk.rows(FIRST, 42)
    ]
    rows = [row for row in rows if has_zeros or row[2]]
    result = forecast(write_rows(tmp_path / "h.csv", rows), weeks=1)
    assert ratios(result, desk).mean() == pytest.approx(0.5, abs=0.02)
    assert max(one.start.hour for one in result.intervals) == 12
    assert "13:00 to 17:00" in result.warnings[0]


def test_a_change_too_recent_to_trust_is_warned_of(tmp_path):
    desk = Desk(factors={day(n): 2 for n in range(53, 56)})
    result = forecast(desk.write(tmp_path / "h.csv", FIRST, 56))
    assert result.warnings[0].startswith(f"The last days, from {day(53)}")


def test_a_weekday_that_was_last_closed_is_asked_about(tmp_path):
    result = forecast(Desk(factors={day(54): 0}).write(tmp_path / "h.csv", FIRST, 56))
    assert result.warnings[0].startswith(f"The last Saturday, {day(54)}")


def test_a_lull_at_christmas_is_not_the_level_of_january(tmp_path):
    first = date(2025, 11, 3)
    desk = Desk(300, open_days=5, factors={date(2025, 12, n): 0.3 for n in range(24, 32)})
    result = forecast(desk.write(tmp_path / "h.csv", first, 59), from_="2026-01-05", weeks=1)
    assert ratios(result, desk, first) == pytest.approx(1, abs=0.06)


def test_a_mistyped_year_does_not_move_the_forecast(tmp_path):
    rows = [*Desk().rows(FIRST, 28), (date(2025, 2, 5), "09:00", 20)]
    with pytest.raises(InputError, match="stops on 2024-02-04"):
        forecast(write_rows(tmp_path / "h.csv", rows))

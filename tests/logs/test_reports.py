"""Reports as phone systems export them, and fitting a week."""

from datetime import date, timedelta

import numpy as np
import openpyxl
import pytest

from simulator import fit, run_scenario
from tests.support.helpers import waitline

TIMES = [f"{9 + n // 2:02}:{n % 2 * 30:02}" for n in range(12)]
DATES = [date(2026, 3, 2) + timedelta(n) for n in range(28)]
SHAPE = np.array([3, 5, 8, 10, 10, 8, 6, 6, 7, 7, 5, 3])
MEANS = np.outer(np.tile([3, 2, 2, 2, 2, 1, 0], 4), SHAPE)
COUNTS = np.random.default_rng(1).poisson(MEANS)


def saved(tmp_path, rows, name="a.csv"):
    (tmp_path / name).write_text("\n".join(",".join(map(str, row)) for row in rows))
    return tmp_path / name


def long_form(header=("Date", "Interval", "Offered"), more=lambda count: [], counts=COUNTS):
    cells = (
        (d, t, n)
        for d, own in zip(DATES, counts, strict=True)
        for t, n in zip(TIMES, own, strict=True)
    )
    return [list(header), *([str(d), t, int(n), *more(int(n))] for d, t, n in cells)]


def test_a_day_of_zeros_is_closed(tmp_path):
    found = fit(saved(tmp_path, long_form()))
    assert (found.days, found.arrival_rate) == (24, pytest.approx(COUNTS.sum() / 24 / 21_600))
    assert "--week" in str(found.notes)


@pytest.mark.parametrize("across", ["dates", "times"])
def test_a_grid_with_totals_is_the_long_form(across, tmp_path):
    grid = [
        ["", *TIMES, "Total"],
        *([d, *own, own.sum()] for d, own in zip(DATES, COUNTS, strict=True)),
    ]
    grid.append(["Grand Total", *COUNTS.sum(axis=0), COUNTS.sum()])
    grid = list(zip(*grid, strict=True)) if across == "dates" else grid
    texts = [
        fit(saved(tmp_path, rows), week=True).text
        for rows in ([["Calls, March"], *grid], long_form())
    ]
    assert texts[0] == texts[1]


def test_a_forecast_by_weekday_is_kept_as_it_is(tmp_path):
    rows = [["Time", "Mon", "Tue"], *zip(TIMES, SHAPE * 3, SHAPE[::-1], strict=True)]
    found = fit(saved(tmp_path, rows), week=True, service="4 min")
    assert f"tue = {SHAPE[::-1].tolist()}" in found.text
    assert "no arrivals on Wednesday" in str(found.warnings)


def test_a_phone_systems_names_blanks_and_milliseconds(tmp_path):
    header = "Date", "Interval", "Offer", "Answer", "Answer %", "Abandon", "ASA", "Avg Handle"
    rows = long_form(header, lambda n: [n, 1, n / 10, 20_000, 210_000])
    rows[2][2:] = [""] * 6
    path = saved(tmp_path, rows)
    assert waitline("fit", path).refuses("--unit milliseconds", "3 min 30 s")
    found = fit(path, unit="milliseconds")
    assert (found.mean_service, found.patience.mean) == pytest.approx((210, 200))
    assert found.arrival_rate == pytest.approx((COUNTS.sum() - COUNTS[0, 1]) / 24 / 21_600)
    assert "blank count" in str(found.notes)
    assert "Patience is rough" in str(found.warnings)


@pytest.mark.parametrize("handle", ["210.000", "210 000"])
def test_thousands_beside_decimal_commas(handle, tmp_path):
    rows = long_form(
        ("Date", "Interval", "Offer", "Abandon", "ASA", "AHT"), lambda n: [1, "9,5", handle]
    )
    (tmp_path / "a.csv").write_text("\n".join(";".join(map(str, row)) for row in rows))
    assert fit(tmp_path / "a.csv", unit="milliseconds").mean_service == 210


@pytest.mark.parametrize(("name", "seconds"), [("Avg Handle", 210), ("Avg Talk Time", 180)])
def test_wrap_up_is_counted_once(name, seconds, tmp_path):
    counts = long_form(("Date", "Interval", "Offer", name, "Avg ACW"), lambda n: [seconds, 30])
    visits = [["Arrival", name[4:], "Wrap-up"], *([300 * n, seconds, 30] for n in range(50))]
    for rows in counts, visits:
        found = fit(saved(tmp_path, rows))
        (team,), (stage,) = found.scenario.model.teams, found.scenario.model.classes[0].stages
        assert (found.mean_service, stage.mean, team.wrap_up.mean) == pytest.approx((210, 180, 30))


def test_answered_and_abandoned_make_the_arrivals(tmp_path):
    rows = long_form(("Date", "Interval", "Calls Handled", "Abandoned"), lambda n: [n])
    assert fit(saved(tmp_path, rows)).arrival_rate == pytest.approx(2 * COUNTS.sum() / 24 / 21_600)


def test_only_the_hour_beside_a_date(tmp_path):
    visits = [[d, int(t[:2]), 100] for d, t, n in long_form()[1:] for _ in range(n)]
    found = fit(saved(tmp_path, [["Date", "Hour", "Talk"], *visits]), arrival="Hour")
    assert (found.mean_service, found.arrival_rate) == pytest.approx(
        (100, COUNTS.sum() / 24 / 21_600), rel=0.01
    )


def test_sheets(tmp_path):
    book, rows = openpyxl.Workbook(), long_form()
    for name, own in (
        ("First", rows[:169]),
        ("Second", rows[:1] + rows[169:]),
        ("Working", rows[:40]),
    ):
        sheet = book.create_sheet(name)
        for row in own:
            sheet.append(row)
    book.active.append(["Checked by", "=A2"])
    book.save(path := tmp_path / "a.xlsx")
    assert waitline("fit", path).refuses("'Working' repeats", "--sheet First")
    assert waitline("fit", path, "--sheet", "Third").refuses("'Second'")
    assert fit(path, sheet=["first", "Second"]).days == 24
    book.remove(book["Working"])
    book.save(path)
    assert fit(path).days == 24


@pytest.mark.parametrize(("lacking", "status"), [(2, 0), (30, 2)])
def test_rows_that_lack_a_cell(lacking, status, tmp_path):
    rows = [
        ["Type", "Arrival", "Service", "Agent"],
        *(["PS", 60 * n, 40, "Ana"] for n in range(300)),
    ]
    for row in rows[70 : 70 + lacking]:
        del row[0]
    ran = waitline("replay", saved(tmp_path, rows), "--servers", 1, "--json")
    assert (ran.status, "lines 71, 72" in ran.err) == (status, True)
    assert status or ran.json()["rows"] == 298


@pytest.mark.parametrize("by_step", [False, True])
def test_steps_of_a_case_are_not_people(by_step, tmp_path):
    steps = [
        [f"C{n}", step, 600 * n + 99 * k, 60]
        for n in range(400)
        for k, step in enumerate(["In", "See", "Pay"])
    ]
    header = ["Case ID", "What", "Arrival", "Service"]
    path = saved(tmp_path, [header, *(sorted(steps, key=lambda row: row[1]) if by_step else steps)])
    call = ["replay", path, "--servers", 1, "--json"]
    assert waitline(*call).refuses("--where What=In")
    assert waitline(*call, "--where", "What=See").json()["rows"] == 400
    assert waitline(*call, "--case", "none").json()["rows"] == 1200


def test_customers_who_come_again_are_people(tmp_path):
    random = np.random.default_rng(1)
    rows = [[random.integers(100), random.choice(list("abcd")), 60 * n, 30] for n in range(300)]
    path = saved(tmp_path, [["Customer ID", "Reason", "Arrival", "Service"], *rows])
    assert waitline("replay", path, "--servers", 1, "--json").json()["rows"] == 300


def test_smoothing_comes_nearer_the_truth_and_keeps_each_days_total(tmp_path):
    found = fit(saved(tmp_path, long_form()), week=True)
    fitted = np.array(
        [
            found.scenario.model.classes[0].arrivals.expected_in(*s)
            for s in found.scenario.model.spans
        ]
    )
    raw, truth = COUNTS.reshape(4, 7, 12).mean(axis=0)[:6].ravel(), MEANS[:6].ravel()
    assert np.std(fitted - truth) < 0.7 * np.std(raw - truth)
    assert fitted.reshape(6, 12).sum(axis=1) == pytest.approx(
        raw.reshape(6, 12).sum(axis=1), rel=0.003
    )
    assert "smoothed" in str(found.notes)
    assert "day_factor" not in found.text
    assert len(found.text.splitlines()) < 40


def test_day_factor_holds_what_the_weekday_does_not_explain(tmp_path):
    counts = np.random.default_rng(2).poisson(
        20 * MEANS * np.repeat([0.8, 1.2, 1.2, 0.8], 7)[:, None]
    )
    factor = (
        fit(saved(tmp_path, long_form(counts=counts)), week=True)
        .scenario.model.classes[0]
        .arrivals.day_factor
    )
    assert (factor.mean, factor.sd) == pytest.approx((1, 0.2 * (4 / 3) ** 0.5), abs=0.02)


def test_a_week_from_visits_with_a_short_saturday(tmp_path):
    random, rows = np.random.default_rng(3), [["Date", "Arrived", "Service"]]
    for day, time, count in long_form()[1:]:
        for second in np.sort(
            random.integers(1800, size=count * (day not in map(str, DATES[5::7]) or time < "12"))
        ):
            rows.append([day, f"{time[:3]}{int(time[3:]) + second // 60:02}:{second % 60:02}", 60])
    found = fit(saved(tmp_path, rows), week=True)
    found.write_report(tmp_path / "a.html")
    assert 'open = {mon-fri = "09:00-15:00", sat = "09:00-12:00"}' in found.text
    arrivals = [day.arrivals for day in run_scenario(found.scenario).weekdays.values()]
    assert arrivals == pytest.approx([234, 156, 156, 156, 156, 44], rel=0.15)
    assert all(one.agrees for one in found.check.figures)

"""What `waitline forecast` writes, and what it refuses."""

import csv
import json
from datetime import date, datetime, timedelta

import openpyxl
import pytest

from tests.support.helpers import waitline
from tests.support.histories import Desk, write_rows


@pytest.fixture
def history(tmp_path):
    return Desk(open_days=5).write(tmp_path / "history.csv", date(2024, 1, 8), 56)


def test_every_output_has_the_same_figures(history, tmp_path):
    files = {name: tmp_path / f"out.{name}" for name in ("csv", "xlsx", "report")}
    outputs = [word for name, path in files.items() for word in (f"--{name}", path)]
    ran = waitline("forecast", history, "--from", "2024-03-04", "--weeks", "1", "--json", *outputs)
    answer = json.loads(ran.out)
    arrivals = [one["arrivals"] for one in answer["days"]]
    assert [one > 0 for one in arrivals] == [True] * 5 + [False] * 2
    assert answer["intervals"][1]["start"] == "2024-03-04T09:30"
    rows = list(csv.DictReader(files["csv"].read_text().splitlines()))
    assert sum(float(row["forecast"]) for row in rows) == pytest.approx(sum(arrivals), abs=0.5)
    book = openpyxl.load_workbook(files["xlsx"], data_only=True)
    cells = [cell for sheet in book for row in sheet.values for cell in row]
    assert all(pytest.approx(one) in cells for one in arrivals)
    assert f"Expect {sum(arrivals):,.0f} arrivals" in files["report"].read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--holidays", "Narnia"], "two letters of a country"),
        (["--holidays", "GB-XYZ"], "SCT"),
        (["--adjust", "2024-03-04=20%"], "with its sign"),
        (["--adjust", "2024-03-04"], "with its sign"),
        (["--closed", "2024-03-05..2024-03-04"], "from an earlier date to a later"),
        (["--closed", "04/03/2024"], "two ways"),
        (["--ignore", "2024-01-01..2024-12-31"], "no day of the history"),
        (["--from", "2024-01-10"], "two weeks of history"),
        (["--from", "2034-01-10"], "more than two years"),
        (["--until", "2024-01-12"], "two weeks of history"),
        (["--weeks", "0"], "--weeks"),
        (["--bom"], "without --csv"),
    ],
)
def test_bad_input_is_refused_with_its_cause(history, arguments, cause):
    ran = waitline("forecast", history, *arguments)
    assert (ran.status, ran.out) == (2, "")
    assert cause in " ".join(ran.err.split())


@pytest.mark.parametrize(
    "option", ["--closed=2023-03-04", "--adjust=2024-03-09=+5%", "--ignore=2024-03-20"]
)
def test_a_date_that_changes_nothing_is_warned_of(history, option):
    assert "changes nothing" in " ".join(waitline("forecast", history, option).err.split())


def test_a_history_without_dates_is_refused(tmp_path):
    path = write_rows(tmp_path / "day.csv", [("09:00", 5), ("09:30", 7)], "Interval,Offered")
    ran = waitline("forecast", path)
    assert ran.status == 2
    assert "needs the date" in ran.err


def test_a_nights_hours_after_midnight_keep_the_figures_of_the_day_it_began(tmp_path):
    starts = [
        datetime(2024, 1, 8, 22) + timedelta(day, hours=hour)
        for day in range(26)
        for hour in range(6)
        if day % 7 < 5
    ]
    path = write_rows(tmp_path / "nights.csv", [(start, 50) for start in starts], "Start,Offered")
    waitline("forecast", path, "--from", "2024-02-05", "--weeks", "1", "--csv", tmp_path / "f.csv")
    rows = csv.DictReader((tmp_path / "f.csv").read_text().splitlines())
    saturday = [row for row in rows if row["date"] == "2024-02-10" and row["interval"]]
    assert [float(row["day_arrivals"]) for row in saturday] == pytest.approx([300] * 4, rel=0.02)

"""A shift that starts after midnight is shown with the day on which it really starts."""

import openpyxl
import pytest
import tomlkit

from simulator import schedule
from tests.support.helpers import waitline

NIGHTS = {
    "week": {"open": {"thu": "20:00-04:00", "sun": "20:00-04:00"}},
    "arrivals": {"rate": "1/hour"},
    "service": {"mean": "2 min"},
    "servers": {"count": 1},
    "schedule": {"starts_every": "4h", "shifts": [{"length": "4h", "days": 2, "days_off": "any"}]},
    "run": {"interval": "4h"},
}


@pytest.mark.usefixtures("fewer_days")
def test_in_the_table_and_the_workbook(tmp_path):
    path = tmp_path / "nights.toml"
    path.write_text(tomlkit.dumps(NIGHTS))
    rows = [
        line.split()
        for line in waitline(
            "schedule", path, "--target=p_wait<=20%", "--xlsx", tmp_path / "a.xlsx"
        ).out.splitlines()
        if "00–" in line
    ]
    assert [row[-4:] for row in rows if "Fri" in row] == [
        ["Fri", "00:00–04:00", "Mon", "00:00–04:00"]
    ]
    assert [row[-2:] for row in rows if "Fri" not in row] == [["20:00–00:00"] * 2]
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["Rota"]
    people = sheet.iter_rows(min_row=3, max_row=sheet.max_row - 1)
    starts = {(row[3].value.hour, row[3].number_format) for row in people}
    assert starts == {(20, "hh:mm"), (0, '"Fri" hh:mm')}


@pytest.mark.usefixtures("fewer_days")
def test_one_person_is_not_people():
    schedule_table = {
        "starts_every": "8h",
        "shifts": [{"length": "8h", "days": 2, "days_off": "any"}],
    }
    found = schedule(NIGHTS | {"schedule": schedule_table}, "p_wait<=20%")
    assert found.message.startswith("A rota of 1 person and 16 hours keeps")

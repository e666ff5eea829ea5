"""--since and --until keep the rows of a range of dates."""

from datetime import date, datetime

import pytest

from simulator.errors import InputError
from simulator.logs.log import InMemory, read_log
from simulator.logs.options import checked

DAYS = [date(2026, 3, day) for day in range(2, 7)]


def report(form="%Y-%m-%d", header="Interval", times=("09:00", "10:00")):
    rows = [
        f"{day:{form}},{time},{20 + (day.day * n) % 7},240"
        for day in DAYS
        for n, time in enumerate(times)
    ]
    return "\n".join([f"Date,{header},Offered,AHT (s)", *rows])


def visits():
    rows = [f"{day} 09:{minute}:00,{minute * 9}" for day in DAYS for minute in (10, 25, 31)]
    return "\n".join(["Arrival,Service (s)", *rows])


def days_read(text, **options):
    log = read_log(InMemory("log.csv", text.encode()), checked(options))
    return sorted({date.fromordinal(day) for day in log.day})


@pytest.mark.parametrize("text", [report(), visits()], ids=["report", "visits"])
def test_both_dates_are_included(text):
    assert days_read(text, since="2026-03-03", until="5 March 2026") == DAYS[1:4]
    assert days_read(text, since=DAYS[3]) == DAYS[3:]
    assert days_read(text, until=datetime(2026, 3, 2, 8)) == DAYS[:1]
    assert days_read(text, until="13/03/2026") == DAYS


def test_an_interval_that_ends_at_midnight_is_of_the_day_before():
    text = report(header="Interval end", times=[f"{hour:02}:00" for hour in range(24)])
    kept = read_log(InMemory("log.csv", text.encode()), checked({"until": DAYS[0]}))
    assert len(kept.day) == 25  # The first row ends 1 March, and the 25th ends 2 March.
    assert days_read(text, since=DAYS[1], until=DAYS[1]) == DAYS[1:2]


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (report(), {"since": "02/03/2026"}, "2026-02-03 or 2026-03-02"),
        (report(), {"until": "2026-02-30"}, "--until takes a date"),
        (report(), {"since": DAYS[1], "until": DAYS[0]}, "--since is later than --until"),
        (report(), {"since": "2026-04-01"}, "from 2026-03-02 to 2026-03-06"),
        (report("%a"), {"since": DAYS[0]}, "--since needs dates"),
        (report("%d/%m/%Y"), {"until": DAYS[2]}, "--day-first"),
    ],
    ids=range(6),
)
def test_a_range_that_cannot_be_applied_is_refused(text, options, words):
    with pytest.raises(InputError, match=words):
        days_read(text, **options)

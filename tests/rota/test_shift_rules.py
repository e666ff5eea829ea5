"""A rota keeps the rules on starts, and is cheapest by the pay for nights and weekends."""

import pytest

from simulator import InputError, load_scenario, schedule

pytestmark = pytest.mark.usefixtures("fewer_days")

# One person on duty is enough, so the cheapest rota is the cheapest way to cover the hours.
QUIET = {
    "week": {"open": "always"},
    "arrivals": {"rate": "1/hour"},
    "service": {"mean": "2 min"},
    "servers": {"count": 1},
    "run": {"interval": "6h"},
}


def rota_with(**schedule_table):
    return schedule(QUIET | {"schedule": {"starts_every": "6h"} | schedule_table}, "p_wait<=20%")


def test_starts_stay_within_their_window_and_their_days():
    found = rota_with(
        shifts=[
            {"name": "cheap", "length": "6h", "cost": 1, "starts": "06:00-12:00", "on": "mon-wed"},
            {"name": "dear", "length": "6h"},
        ]
    )
    cheap = {one.shifts[0].start / 60 for one in found.people if one.kind == "cheap"}
    assert cheap == {24 * day + hour for day in range(3) for hour in (6, 12)}
    assert found.cost == 6 * 1 + 22 * 6


def test_premiums_are_paid_and_steer_the_choice():
    """Two shifts cover each day. The one whose hours cost less should work the night."""
    found = rota_with(
        premiums=[{"hours": "18:00-06:00", "factor": 2}, {"days": "sun", "factor": 3}],
        shifts=[
            {"name": "own", "length": "12h", "cost": 6, "most": 7},
            {"name": "agency", "length": "12h"},
        ],
    )
    # The half-days' factors: 1 by day and 2 by night, 3 on Sunday, and 2.5 for the nights beside
    # it. Our own seven take the dearest: 3, 2.5, 2.5 and four nights. That leaves a night and six
    # days.
    assert found.cost == pytest.approx(6 * (3 + 2.5 + 2.5 + 4 * 2) + 12 * (2 + 6))
    assert found.hours == 168


def test_a_window_that_falls_between_the_starts_is_refused():
    shifts = [{"length": "6h"}, {"length": "6h", "name": "odd", "starts": "07:00-11:00"}]
    scenario = load_scenario(QUIET | {"schedule": {"starts_every": "6h", "shifts": shifts}})
    with pytest.raises(InputError, match=r"shifts\[2\].starts allows no start"):
        schedule(scenario, "p_wait<=20%")


def test_erlang_c_is_left_out_where_work_may_wait_for_hours():
    values = QUIET | {"schedule": {"starts_every": "6h", "shifts": [{"length": "6h"}]}}
    found = schedule(values, "90/24h overall")
    assert (found.verdict, found.erlang_c) == ("found", None)
    assert found.hours <= 42  # A shift a day is enough.


def test_days_that_a_night_shift_cannot_have_are_blamed_on_its_rules():
    night = {"length": "5h", "days": 5, "starts": "1am", "on": "mon-fri"}
    values = QUIET | {
        "week": {"open": {"mon-fri": "20:00-06:00"}},
        "schedule": {"starts_every": "1h", "shifts": [{"length": "5h"}, night]},
    }
    with pytest.raises(InputError, match=r"shifts\[2\].on, that shift cannot .* calendar days"):
        schedule(values, "p_wait<=20%")


def test_a_premium_as_a_percentage_is_refused_with_the_right_advice():
    with pytest.raises(InputError, match=r"write 1\.25 for 25% more"):
        rota_with(premiums=[{"days": "sun", "factor": "15%"}], shifts=[{"length": "6h"}])

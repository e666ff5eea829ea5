"""Start windows and premiums: how a file gives them, and what they mean minute by minute."""

import random
import tomllib
from datetime import datetime, timedelta
from statistics import fmean

import pytest
import tomlkit

from simulator import InputError, load_scenario
from simulator.app.form.filling import filled
from simulator.scenario.read.loading import scenario_in
from simulator.scenario.write.saving import with_run
from tests.support.helpers import TESTDATA

STORED = TESTDATA / "scenarios/format-4.toml"
DESK = {"arrivals": {"rate": "12/hour"}, "service": {"mean": "90 s"}, "servers": {"count": 2}}
PLAIN = DESK | {"run": {"duration": "8h"}}
DAY = PLAIN | {"opens": "9am"}
OFFICE = DESK | {"week": {"open": {"mon-fri": "9am-5pm"}}}
NIGHTS = DESK | {"week": {"open": {"sun": "20:00-06:00"}}}
ALWAYS = DESK | {"week": {"open": "always"}}
MINUTES_IN = {"seconds": 1 / 60, "minutes": 1, "hours": 60, "days": 1440}
DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
A_MONDAY = datetime(2024, 1, 1)


def with_rules(desk, premiums=(), **rules):
    schedule = {"starts_every": "30 min", "shifts": [{"length": "4h", **rules}]}
    if premiums:
        schedule["premiums"] = list(premiums)
    return desk | {"schedule": schedule}


def random_hours(rng):
    """Return some hours as text, and each of their minutes by the clock, with the last one too."""
    start = A_MONDAY + timedelta(minutes=rng.choice([0, rng.randrange(1440)]))
    minutes = [f"{start + timedelta(minutes=n):%H:%M}" for n in range(rng.randrange(2, 1440))]
    return f"{minutes[0]}-{minutes[-1]}", minutes


@pytest.mark.parametrize("seed", range(16))
def test_the_rules_agree_with_a_calendar_at_every_minute(seed):
    rng = random.Random(seed)
    unit = list(MINUTES_IN)[seed % 4]
    is_week = seed < 12
    opens = 0 if is_week else rng.randrange(1440)
    desk = DESK | {"opens": f"{opens // 60}:{opens % 60:02}", "run": {"duration": "24h"}}

    def random_days():
        return rng.sample(DAYS, rng.randint(1, 6)) if is_week and rng.random() < 0.7 else DAYS

    starts, start_minutes = random_hours(rng)
    on = random_days()
    rules = {"starts": starts, "on": on} if is_week else {"starts": starts}
    premiums, paid = [], []
    for _ in range(3):
        hours, minutes = random_hours(rng)
        days, factor = random_days(), rng.uniform(1, 3)
        premiums.append({"hours": hours, "factor": factor} | ({"days": days} if is_week else {}))
        paid.append((set(minutes[:-1]), days, factor))
    values = with_rules(ALWAYS if is_week else desk, premiums, **rules) | {"time_unit": unit}
    model = load_scenario(values).model
    (kind,) = model.shift_types.kinds

    allowed, factors = set(start_minutes), []
    for minute in range(9 * 1440):
        now = A_MONDAY + timedelta(minutes=opens + minute)
        time, day = f"{now:%H:%M}", DAYS[now.weekday()]
        may_start = kind.may_start_at(minute / MINUTES_IN[unit], model.clock)
        assert may_start == (time in allowed and day in on), now
        factors.append(max([1, *(f for times, days, f in paid if time in times and day in days)]))
    for first in range(0, 8 * 1440, 97):
        last = first + rng.randint(1, 1440)
        span = first / MINUTES_IN[unit], last / MINUTES_IN[unit]
        factor = model.shift_types.premium_factor(*span, model.clock)
        assert factor == pytest.approx(fmean(factors[first:last]))


def test_format_4_opens_whole():
    model = load_scenario(STORED).model
    rules, clock = model.shift_types, model.clock
    day, night, weekend = (
        [hour for hour in range(168) if kind.may_start_at(60 * hour, clock)] for kind in rules.kinds
    )
    assert day == [24 * weekday + hour for weekday in range(5) for hour in range(6, 15)]
    assert night[:6] == [0, 1, 22, 23, 24, 25]
    assert weekend == [127, 151]
    sunday_evening = 60 * (6 * 24 + 16)
    factor = rules.premium_factor(sunday_evening, sunday_evening + 16 * 60, clock)
    assert factor == pytest.approx((2 * 1.5 + 6 * 2 + 6 * 1.25 + 2) / 16)


@pytest.mark.parametrize(("starts", "count"), [("06:00-06:00", 1), ("00:00-24:00", 24)])
def test_a_window_whose_ends_are_the_same_clock_time(starts, count):
    model = load_scenario(with_rules(ALWAYS, starts=starts)).model
    (kind,) = model.shift_types.kinds
    assert sum(kind.may_start_at(60 * hour, model.clock) for hour in range(24)) == count


def test_without_rules_no_time_of_day_is_needed():
    model = load_scenario(with_rules(PLAIN)).model
    assert model.shift_types.kinds[0].may_start_at(7, model.clock)
    assert model.shift_types.premium_factor(0, 240, model.clock) == 1


def test_the_small_hours_of_sundays_opening_are_on_monday():
    assert load_scenario(with_rules(NIGHTS, on="mon")).model.shift_types
    with pytest.raises(InputError, match="no shift of 4 h can start"):
        load_scenario(with_rules(NIGHTS, on="sun", starts="00:00-02:00"))


NIGHT_PAY = {"hours": "20:00-06:00", "factor": 1.3}
WEEKEND_PAY = {"days": "sat,sun", "factor": 1.5}


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (with_rules(DAY, on="mon"), "shifts[1].on needs a [week]"),
        (with_rules(DAY, [WEEKEND_PAY]), "premiums[1].days needs a [week]"),
        (with_rules(PLAIN, starts="9am"), "shifts[1].starts is a clock time, which needs"),
        (with_rules(PLAIN, [NIGHT_PAY]), "premiums[1].hours is a clock time, which needs"),
        (with_rules(DAY, starts="6-22"), 'starts must be hours such as "06:00-22:00"'),
        (with_rules(DAY, starts="13:01-20:00"), "starts, no shift of 4 h can start"),
        (with_rules(OFFICE, on="sat"), "on, no shift of 4 h can start"),
        (with_rules(OFFICE, on="mon,tue", days=3), "on names only 2 days"),
        (with_rules(ALWAYS, [NIGHT_PAY | {"factor": 0.3}]), "factor must be a number from 1"),
        (with_rules(ALWAYS, [{"days": "sat"}]), "premiums[1].factor is missing"),
        (with_rules(OFFICE, [WEEKEND_PAY]), "premiums[1] does nothing: the desk is never open"),
        (with_rules(DAY, [NIGHT_PAY]), "premiums[1] does nothing: the desk is never open"),
        (with_rules(NIGHTS, [NIGHT_PAY, WEEKEND_PAY | {"factor": 1.2}]), "[2] does nothing: an"),
        (with_rules(ALWAYS, on="mon") | {"format": 3}, "on needs format = 4"),
        (with_rules(DAY, starts="9am") | {"format": 2}, "starts needs format = 4"),
        (with_rules(ALWAYS, [NIGHT_PAY]) | {"format": 3}, "premiums needs format = 4"),
    ],
)
def test_a_rule_that_cannot_be_meant_is_refused(values, words):
    with pytest.raises(InputError) as refusal:
        load_scenario({"format": 4} | values)
    assert words in str(refusal.value)


@pytest.mark.parametrize(("rules", "least"), [({}, 3), ({"starts": "1pm"}, 4)])
def test_a_saved_file_has_the_least_format(rules, least):
    file = scenario_in(tomlkit.dumps({"format": 4} | with_rules(OFFICE, **rules)))
    assert tomllib.loads(with_run(file, 2, 5))["format"] == least


def test_the_form_keeps_the_rules():
    values = with_rules(ALWAYS, [NIGHT_PAY], starts="06:00-22:00", on="mon-fri")
    form = filled(tomlkit.dumps(values), {"shift.0.length": "8 h", "shift.0.breaks": "30 min"})
    schedule = tomllib.loads(form.question.file.text)["schedule"]
    assert schedule["premiums"] == [NIGHT_PAY]
    (shift,) = schedule["shifts"]
    assert (shift["length"], shift["starts"], shift["on"]) == ("8 h", "06:00-22:00", "mon-fri")

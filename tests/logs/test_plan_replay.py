"""`replay --plan`, against a small simulator of its own and against formulas."""

import json
import pickle
import random
from datetime import date, datetime, timedelta

import pytest

import simulator
from simulator.errors import InputError
from simulator.logs.log import InMemory
from tests.support.helpers import waitline

MONDAY = datetime(2026, 3, 2)


def plan(hours=None, replications=3, **tables):
    return {
        "format": 4,
        "time_unit": "minutes",
        "week": {"open": hours or {"mon-fri": "09:00-11:00"}},
        "arrivals": {"rate": "10/hour"},
        "service": {"mean": "4 min"},
        "servers": {"count": 2},
        "run": {"within": "20.5 s", "replications": replications},
    } | tables


def file_of(header, rows):
    lines = [header, *(",".join(map(str, row)) for row in rows)]
    return InMemory("log.csv", "\n".join(lines).encode())


def visit_log(visits):
    rows = [(MONDAY + timedelta(seconds=time), length) for time, length in visits]
    return file_of("Arrival,Service (s)", rows)


def report(days=(0,), hours=(9, 10), count=10, handle=240):
    rows = [
        ((MONDAY + timedelta(day)).date(), f"{hour:02}:00", count, handle)
        for day in days
        for hour in hours
    ]
    return file_of("Date,Interval,Offered,AHT (s)", rows)


def waits_of(visits, servers):
    free = [0.0] * servers
    for time, length in visits:
        start = max(time, min(free))
        free[free.index(min(free))] = start + length
        yield start - time


@pytest.mark.parametrize("opens", [9, 23])
def test_visits_keep_their_own_times_and_lengths(opens):
    draw = random.Random(opens)
    days = {}
    for day in 2, 3, 4, 7, 9:
        minutes = sorted([0, *(draw.randrange(120) for _ in range(40))])  # Some are ties.
        days[day] = [
            (day * 86400 + opens * 3600 + 60 * minute, draw.randrange(60, 500))
            for minute in minutes
        ]
    log = visit_log([visit for visits in days.values() for visit in visits])
    hours = {"mon-fri": f"{opens:02}:00-{(opens + 2) % 24:02}:00"}
    found = simulator.replay(log, plan=plan(hours))
    assert [day.date for day in found.days] == [date(2026, 3, 2 + day) for day in days]
    for day, visits in zip(found.days, days.values(), strict=True):
        waits = list(waits_of(visits, 2))
        assert day.arrivals == len(visits)
        assert day.metrics["mean_wait"].mean * 60 == pytest.approx(sum(waits) / 41, abs=1e-3)
        assert day.targets[0].value == pytest.approx(sum(wait <= 20.5 for wait in waits) / 41)


def test_a_line_lasts_past_midnight_at_a_desk_that_never_closes():
    visits = [(86400 - 600 + 100 * number, 300 + number) for number in range(12)]
    always = plan({"mon-sun": "00:00-24:00"}, servers={"count": 1}, arrivals={"rate": "1/hour"})
    found = simulator.replay(visit_log(visits), plan=always)
    waits = list(waits_of(visits, 1))
    means = [day.metrics["mean_wait"].mean * 60 for day in found.days]
    assert means == pytest.approx([sum(waits[:6]) / 6, sum(waits[6:]) / 6], abs=1e-3)


def test_a_reports_counts_come_at_uniform_times_with_its_handle_time():
    # Two uniform arrivals in an hour are within a quarter of it with the chance 1 - (3/4)^2.
    log = file_of(
        "Date,Interval,Offered,AHT (s)",
        [(MONDAY.date(), "09:00", 2, 900), (MONDAY.date(), "10:00", 0, 0)],
    )
    one = plan(
        {"mon": "09:00-11:00"},
        300,
        servers={"count": 1},
        service={"distribution": "constant", "value": "4 min"},
    )
    found = simulator.replay(log, plan=one)
    assert found.metrics["p_wait"].mean == pytest.approx((1 - 0.75**2) / 2, abs=0.045)
    stay, wait = (found.metrics[name].mean for name in ("time_in_system", "mean_wait"))
    assert stay - wait == pytest.approx(15)


def test_a_miss_is_put_down_to_what_changed():
    def outcome(**changes):
        (one,) = simulator.replay(report(**changes), plan=plan(replications=30)).targets
        assert one.value == pytest.approx(one.expected + one.from_volume + one.from_handle_time)
        assert not one.met
        return one

    busy, slow = outcome(count=28), outcome(handle=700)
    assert busy.from_volume < -0.3
    assert busy.from_handle_time == pytest.approx(0)
    assert slow.from_handle_time < -0.3
    assert abs(slow.from_volume) < 0.12


def test_arrivals_without_a_place_in_the_plan_are_counted():
    log = report(days=(4, 5), hours=(8, 9, 10))
    found = simulator.replay(
        log, plan=plan({"mon-fri": "09:30-11:00"}), targets="80/20 each interval"
    )
    assert (found.arrivals, found.outside_hours, found.on_closed_days) == (15, 15, 30)
    assert "Sat 2026-03-07" in " ".join(found.warnings)
    assert pickle.loads(pickle.dumps(found)) == found


def test_a_plan_of_one_day_serves_for_every_date():
    one_day = plan(opens="09:00", run={"duration": "2 h", "replications": 2})
    del one_day["week"]
    found = simulator.replay(report(days=(0, 6)), plan=one_day)
    assert [(row["day"], row["arrivals"]) for row in found.metric_rows()] == [
        ("2026-03-02", 20),
        ("2026-03-08", 20),
    ]


@pytest.mark.parametrize(
    ("log", "options", "words"),
    [
        (report(), {}, "either servers or plan"),
        (report(), {"servers": 2, "plan": plan()}, "either servers or plan"),
        (report(), {"servers": 2, "targets": "80/20"}, "only with plan"),
        (report(days=(6,)), {"plan": plan()}, "nobody in the log came"),
        (report(count=2.5), {"plan": plan()}, "not whole numbers"),
    ],
)
def test_what_cannot_be_replayed_is_refused(log, options, words):
    with pytest.raises(InputError, match=words):
        simulator.replay(log, **options)


def test_the_command_follows_the_shifts_and_gives_each_day(tmp_path):
    (tmp_path / "log.csv").write_bytes(visit_log([(9 * 3600 + 600, 120), (36_300, 180)]).data)
    (tmp_path / "plan.toml").write_text(
        'format = 4\ntime_unit = "minutes"\nopens = "09:00"\n'
        'arrivals = {rate = "1/hour"}\nservice = {mean = 4}\nrun = {duration = 120}\n'
        'servers.shifts = [{from = "09:30", to = "11:00", count = 1}]\n'
    )
    replay = ("replay", tmp_path / "log.csv", "--plan", tmp_path / "plan.toml")
    ran = waitline(*replay, "--set", "run.replications=2", "--target", "80/20", "--json")
    (day,) = json.loads(ran.out)["days"]
    assert (day["date"], day["arrivals"]) == ("2026-03-02", 2)
    assert day["metrics"]["mean_wait"]["mean"] == pytest.approx(20 / 2)
    assert (day["targets"][0]["value"], day["targets"][0]["met"]) == (0.5, False)
    assert waitline(*replay, "--lines", "separate").refuses("--lines goes only with --servers")


@pytest.mark.parametrize(
    ("minutes", "expected"),
    [
        (range(120), []),
        (range(3, 120, 20), []),  # A quiet day is not a cut one.
        (range(60), ["last visit is at 09:59 (Mon 2026-03-02)"]),
        (range(60, 120), ["first visit is at 10:00 (Mon 2026-03-02)"]),
    ],
)
def test_visits_that_cover_part_of_a_day_get_a_warning(minutes, expected):
    log = visit_log([(9 * 3600 + 60 * minute, 30) for minute in minutes])
    found = simulator.replay(log, plan=plan(arrivals={"rate": "60/hour"}, service={"mean": 1}))
    warnings = [warning for warning in found.warnings if "partway" in warning]
    for warning, words in zip(warnings, expected, strict=True):
        assert words in warning


def test_the_verdict_gives_the_share_who_came_while_the_plan_is_closed(tmp_path):
    (tmp_path / "log.csv").write_bytes(report(hours=(9, 10, 11, 12)).data)
    (tmp_path / "plan.toml").write_text(
        'format = 4\ntime_unit = "minutes"\nopens = "09:00"\nservers.count = 5\n'
        'arrivals.rate = "10/hour"\nservice.mean = 4\nrun = {duration = 180, replications = 2}\n'
    )
    replay = ("replay", tmp_path / "log.csv", "--plan", tmp_path / "plan.toml")
    assert "The plan was closed when 25% of" in waitline(*replay).out
    assert "was closed when" not in waitline(*replay, "--set", "run.duration=240").out


def test_hours_that_do_not_meet_are_both_given():
    with pytest.raises(InputError, match=r"(?i)mon.*fri 09:00-11:00, .* sun\w* 14:00-16:00"):
        simulator.replay(report(days=(6,), hours=(14, 15)), plan=plan())

"""Logs as desks and call centres keep them. Expected values are derived from the rules."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest

from simulator import InputError, fit, load_scenario, replay, run_scenario
from tests.support.days import visits_of
from tests.support.helpers import EXAMPLES, exponential, waitline


@pytest.fixture
def log(tmp_path):
    def save(*rows):
        (tmp_path / "log.csv").write_text("\n".join(rows), "utf-8")
        return tmp_path / "log.csv"

    return save


# Three are served after 10, 50 and 0 s, for 60 s each, and one gives up.
CALLS = {
    "outcome": (
        "Arrived,Wait (s),Talk time (s),Result",
        "9:00:00,10,60,Answered",
        "9:00:20,50,60,Answered",
        "9:00:30,25,0,Abandoned",
        "9:05:00,0,60,Answered",
    ),
    "yes or no": (
        "Time,Answered (Y/N),Speed of answer,Talk duration",
        "9:00:00,Y,0:10,1:00",
        "9:00:20,y,0:50,1:00",
        "9:00:30,N,,",
        "9:05:00,Y,0:00,1:00",
    ),
    "ones and zeros": (
        "Arrived,Served,Wait,Duration",
        "9:00:00,1,10,60",
        "9:00:20,1,50,60",
        "9:00:30,0,25,5",
        "9:05:00,1,0,60",
    ),
    "abandoned": (
        "Arrived,Abandoned,Wait,Duration",
        "9:00:00,FALSE,10,60",
        "9:00:20,FALSE,50,60",
        "9:00:30,TRUE,25,5",
        "9:05:00,FALSE,0,60",
    ),
    "placeholders": (
        "Arrived,Start,End",
        "9:00:00,9:00:10,9:01:10",
        "9:00:20,9:01:10,9:02:10",
        "9:00:30,0:00:00,0:00:00",
        "9:05:00,9:05:00,9:06:00",
    ),
    "left unseen": (
        "Arrived,Seen,Left",
        "9:00:00,9:00:10,9:01:10",
        "9:00:20,9:01:10,9:02:10",
        "9:00:30,,9:00:55",
        "9:05:00,9:05:00,9:06:00",
    ),
    "plain zeros": ("Arrival,Start,End", "0,10,70", "20,70,130", "30,0,0", "300,300,360"),
    "start less wait": (
        "Start,End,Wait",
        "9:00:10,9:01:10,10",
        "9:01:10,9:02:10,50",
        "9:00:55,9:00:55,25",
        "9:05:00,9:06:00,0",
    ),
    "gaps": (
        "Inter-arrival (s),Wait,Service time",
        ",10,60",
        "20,50,60",
        "10,25,",
        "270,0,60",
        "5,#DIV/0!,60",
    ),
}


@pytest.mark.parametrize("name", CALLS)
def test_those_who_gave_up_are_found_and_not_replayed(name, log):
    found = replay(log(*CALLS[name]), 1)
    assert (found.served, found.gave_up, found.observed.mean_wait) == (3, 1, 20)
    assert found.servers[1].mean_wait == pytest.approx(40 / 3)


def test_unknown_outcomes_are_asked_about(log):
    path = log("Arrived,Duration,Kode", "9:00,60,A1", "9:01,5,X9", "9:02,60,A1")
    assert waitline("fit", path, "--outcome", "kode").refuses("'A1', 'X9'", "--gave-up")
    assert waitline("fit", path, "--gave-up", "x8", "--outcome", "kode").refuses("has no 'x8'")
    found = fit(path, gave_up="x9", hours="09:00-09:05")
    assert (found.gave_up, found.mean_service, found.arrival_rate) == (1, 60, 3 / 300)
    assert "no patience" in " ".join(found.warnings)


def test_short_services_in_a_log_kept_to_the_minute_are_served(log):
    rows = (f"9:{minute:02},{length}" for minute, length in enumerate([0, 1, 1, 2, 0, 1, 3]))
    assert replay(log("Arrived,Duration (min)", *rows), 1).gave_up == 0


def test_none_turns_a_guess_off_and_a_guess_never_overrules_a_name(log):
    path = log("Arrived,Left,Minutes,Wait", "9:00,9:30,10,3", "9:40,9:50,5,1")
    assert replay(path, 1, service="Minutes").observed.mean_wait == 120
    assert replay(path, 1, service="Minutes", wait="none").observed.mean_wait is None


REPORTS = {
    "stamps": (
        "Interval,Calls offered,Calls answered,AHT",
        "2025-05-19 09:00,30,28,200",
        "2025-05-19 09:30,90,70,240",
        "2025-05-20 09:00,50,50,200",
        "2025-05-20 09:30,70,70,240",
    ),
    "ranges": (
        "Report",
        "Date;Period;Volume;Avg handle time",
        "19.05.2025;09:00-09:30;30;3:20",
        ";09:30-10:00;90;4:00",
        "20.05.2025;09:00 - 09:30;50;3:20",
        ";09:30-10:00;70;4:00",
        "Total;;240;",
    ),
    "queues": (
        "Day,Time,Skill,Calls,AHT (min)",
        "Mon,9:00 AM,a,40,3.33333",
        "Mon,9:30 AM,a,50,4",
        "Mon,9:30 AM,b,30,4",
        "Mon,9:00 AM,b,0,#DIV/0!",
    ),
}


@pytest.mark.parametrize("name", REPORTS)
def test_counts_keep_their_intervals_averaged_over_days(name, log):
    found = fit(log(*REPORTS[name]))
    profile = found.scenario.model.classes[0].arrivals.source
    assert (found.scenario.model.clock.opens, profile.untils) == (9 * 3600, (1800, 3600))
    assert profile.rates == pytest.approx((40 / 1800, 80 / 1800), rel=1e-5)
    assert found.mean_service == pytest.approx(680 / 3, rel=1e-5)
    assert "assumed to be exponential" in found.warnings[-1]
    assert waitline("replay", log(*REPORTS[name]), "--servers", 1).refuses("waitline fit")


def test_counts_without_service_times_say_what_is_assumed(log):
    path = log("Hour,Visitors", *(f"{hour},{10 + hour}" for hour in range(24)))
    found = fit(path)
    assert (found.mean_service, found.peak_rate) == (None, 33 / 3600)
    assert "every answer rests on that" in found.warnings[0]
    assert found.scenario.model.warmup == found.scenario.model.duration == 86_400
    assert fit(path, service="4 min").mean_service == 240


def test_rows_that_could_be_intervals_or_visits_are_asked_about(log):
    path = log("Time,N,Duration", *(f"9:{minute:02},3,100" for minute in range(0, 50, 5)))
    assert waitline("fit", path).refuses("'N'", "--count none")
    assert fit(path, count="N").arrival_rate == 3 / 300
    assert fit(path, count="none").served == 10


@pytest.mark.parametrize(
    ("header", "labels"),
    [
        ("Day", ["Mon", "Tue", "Mon", "Tue"]),
        ("Day", ["Mon", "Mon", "Tue", "Tue"]),
        ("Week,Day", ["1,Mon", "1,Tue", "2,Mon", "2,Tue"]),
    ],
)
def test_a_weekday_that_comes_round_again_is_another_day(header, labels, log):
    rows = (f"{label},{hour}:00,600" for label in labels for hour in (9, 10, 11))
    path = log(f"{header},Arrived,Duration", *rows)
    assert (replay(path, 1).days, replay(path, 1).servers[1].max_wait) == (4, 0)
    assert replay(path, 1, weekday="tue").days == 2


def test_midnight_empties_only_a_desk_that_closes(log):
    night = log("Arrived,Duration (h)", "2025-05-19 23:00,2", "2025-05-20 00:30,1")
    assert replay(night, 1).servers[1].max_wait == 1800
    rows = (f"2025-05-{day} {hour}:00,7" for day in (19, 20) for hour in range(10, 14))
    assert replay(log("Arrived,Duration (h)", *rows), 1).servers[1].max_wait == 18 * 3600


def test_desks_are_pointed_out_selected_or_made_classes(log):
    rows = (
        f"9:{m:02},{'North,60' if m % 3 else 'Süd.,300'}" for m in (0, 1, 2, 4, 9, 13, 20, 21, 29)
    )
    path = log("Arrived,Branch,Duration", *rows)
    assert "--where" in replay(path, 1).notes[-1]
    assert replay(path, 1, where={"branch": "NORTH"}).rows == 6
    assert waitline("replay", path, "--servers=1", "--where=Branch=West").refuses("'North'")
    classes = fit(path, by="Branch").scenario.model.classes
    assert [(one.name, one.stages[0].mean) for one in classes] == [("Süd.", 300), ("North", 60)]


def test_a_mistyped_hour_is_named(log):
    rows = [f"9:{m:02},9:{m + 1:02},9:{m + 2:02}" for m in range(10, 30)]
    rows[7] = "9:17,9:18,19:19"
    assert "97% of the mean service comes from 1 row; look for a mistyped time: line 9" in (
        replay(log("Arrived,Start,End", *rows), 1).notes
    )


def recorded(values, days, opens):
    """A DataFrame of what a scenario's days came to."""
    visits = pd.DataFrame(visits_of(load_scenario(values), replications=days))
    midnight = pd.Timestamp("2025-03-03") + pd.to_timedelta(visits.replication - 1, "D")
    began = pd.to_numeric(visits.began, errors="coerce")
    columns = {"Arrived": visits.joined, "Seen": began, "Left": visits.ended}
    return pd.DataFrame(
        {name: midnight + pd.to_timedelta((opens + t).round(), "s") for name, t in columns.items()}
    )


DESK = {"arrivals": {"rate": 1 / 40}, "service": exponential(120), "servers": {"count": 3}}


@pytest.mark.parametrize("opens", [9, 22], ids=["day", "night"])
def test_fit_recovers_demand_and_patience_and_agrees_with_itself(opens):
    patience = {"distribution": "weibull", "mean": 200, "sd": 120}
    values = DESK | {"customers": {"patience": patience}, "run": {"duration": 4 * 3600}}
    found = fit(recorded(values, 20, opens * 3600))
    assert (found.scenario.model.clock.opens, found.scenario.model.duration) == (
        opens * 3600,
        4 * 3600,
    )
    assert found.peak_rate == found.arrival_rate == pytest.approx(1 / 40, rel=0.03)
    assert (found.patience.distribution, found.check.servers) == ("weibull", 3)
    assert (found.patience.mean, found.patience.sd) == pytest.approx((200, 120), rel=0.12)
    assert found.warnings == ()
    assert run_scenario(found.scenario).metrics["p_abandoned"].mean > 0.05


def test_a_desk_that_never_closes_gets_no_peak_at_midnight():
    values = DESK | {"arrivals": {"rate": 1 / 900}, "run": {"duration": 86_400 * 9.4}}
    found = fit(recorded(values, 1, 15 * 3600))
    assert found.peak_rate == pytest.approx(1 / 900, rel=0.1)
    assert found.scenario.model.warmup == 86_400


def test_busy_weekdays_become_a_day_factor():
    frame = recorded(DESK | {"run": {"duration": 4 * 3600}}, 21, 9 * 3600)
    frame = frame[
        (frame.Arrived.dt.day_of_week == 4) | (np.random.default_rng(1).random(len(frame)) < 0.6)
    ]
    found = fit(frame)
    assert found.scenario.model.classes[0].arrivals.day_factor.sd == pytest.approx(0.213, abs=0.05)
    assert "Fridays have 1." in found.notes[-1]
    assert fit(frame, weekday="fri").arrival_rate == pytest.approx(1 / 40, rel=0.06)


def test_fit_warns_when_its_scenario_disagrees_with_the_log():
    values = DESK | {"arrivals": {"rate": 1 / 600, "batch": 8}, "run": {"duration": 8 * 3600}}
    assert "The scenario understates waits" in " ".join(fit(recorded(values, 9, 0)).warnings)


def test_the_library_shows_and_refuses(tmp_path):
    frame = pd.read_csv(EXAMPLES / "visits.csv")
    assert replay(frame, range(2, 4)).servers == replay(EXAMPLES / "visits.csv", [2, 3]).servers
    assert "<table>" in fit(frame)._repr_html_()
    lengths = pd.DataFrame({"arrival": [0, 60], "service": [dt.timedelta(minutes=2)] * 2})
    assert replay(lengths, 1).metric_rows() == [
        dict(servers=1, mean_wait=30, p95_wait=60, max_wait=60)
    ]
    for options in {"weekday": "someday"}, {"hours": "9"}, {"colour": "red"}, {"where": ["x"]}:
        with pytest.raises(InputError):
            replay(frame, 1, **options)

"""What an answer says must be so."""

from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import pytest

from simulator import InputError, run_scenario, schedule, staff
from simulator.cli.planning.init import EXAMPLES as NAMED
from tests.support.days import constant
from tests.support.helpers import EXAMPLES, exponential, waitline

pytestmark = pytest.mark.usefixtures("fewer_days")


def in_a_row(first, second, rate=2):
    stations = {
        "gate": {"service": exponential(1), "servers": first, "next": {"desk": 1}},
        "desk": {"service": exponential(1), "servers": second},
    }
    offer = {"starts_every": 300, "shifts": [{"length": 300}]}
    return {
        "arrivals": {"rate": rate},
        "stations": stations,
        "schedule": offer,
        "run": {"duration": 300},
    }


@pytest.mark.parametrize(("gates", "is_overloaded"), [(1, False), (4, True)])
def test_a_station_is_judged_by_those_who_reach_it(gates, is_overloaded):
    result = run_scenario(in_a_row({"count": gates, "capacity": 2}, {"count": 2}, rate=3))
    assert ("Overloaded at desk" in str(result.warnings)) == is_overloaded


@pytest.mark.parametrize("search", [staff, schedule])
def test_unreachable_names_the_station_that_is_the_cause(search):
    found = search(in_a_row({"count": 1}, {"count": 1}), "mean_wait<=1", staff="gate")
    assert found.verdict == "unreachable"
    assert "held up at desk" in found.message


@pytest.mark.parametrize(("hours", "closes"), [(8, True), (24, False)])
def test_overtime_is_told_only_of_a_desk_that_closes(hours, closes):
    values = {"time_unit": "hours", "opens": "00:00", "run": {"duration": hours, "warmup": 24}}
    values |= {"arrivals": {"rate": 9}, "service": exponential(0.2), "servers": {"count": 3}}
    assert ("vertime" in run_scenario(values)._repr_html_()) == closes


@pytest.mark.parametrize("engine", ["events", "kernel"])
@pytest.mark.parametrize(
    "keys",
    [
        {"service": constant(1e11)},
        {"service": constant(0.1), "rests": {"probability": 1, "length": constant(1e11)}},
    ],
    ids=["service", "rest"],
)
def test_work_without_end_is_refused(keys, engine, monkeypatch):
    monkeypatch.setattr("simulator.model.runs.MAX_SHIFT_CHANGES", 1000)
    servers = {
        "shifts": [{"from": 0, "to": 1, "count": 1}],
        "every": 2,
        "at_shift_end": "hand over",
    }
    values = {"arrivals": {"times": [0, 0]}, "servers": servers, "run": {"duration": 10}}
    with pytest.raises(InputError, match="shifts would change more often"):
        run_scenario(values | keys, engine=engine)


@pytest.mark.parametrize("window", [["--from", 9000], ["--from", 9000, "--to", 9100]])
def test_a_timeline_from_past_the_end(window, tmp_path):
    ran = waitline("timeline", EXAMPLES / "cafe.toml", *window, "-o", tmp_path / "a.html")
    assert ran.refuses("--from must be before the end")


@pytest.mark.parametrize("example", [[], *(["--example", name] for name in NAMED)], ids=str)
def test_what_init_writes_gives_no_warning(example, tmp_path):
    assert waitline("init", tmp_path / "a.toml", *example).status == 0
    assert not waitline("run", tmp_path / "a.toml", "--json").json()["warnings"]


def test_searches_in_threads_leave_the_callers_output_alone():
    values = in_a_row({"count": 1}, {"count": 9})
    with mock.patch("os.dup2") as redirect, ThreadPoolExecutor(2) as pool:
        one, other = pool.map(lambda _: schedule(values, "p_wait<=30%", staff="gate"), range(2))
    assert one.shifts == other.shifts
    assert not redirect.called

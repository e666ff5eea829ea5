import csv
from itertools import product
from unittest import mock

import pytest
import tomlkit

from simulator import InputError, load_scenario, schedule
from simulator.workers.runner import Runner
from tests.reference.markov_day import seen_by_arrivals
from tests.support.helpers import ROOT, exponential, waitline

RATES = 0.3, 0.8, 0.6, 0.2
DAY = {
    "time_unit": "minutes",
    "opens": "08:00",
    "arrivals": {"profile": [{"until": 60 * n, "rate": rate} for n, rate in enumerate(RATES, 1)]},
    "service": exponential(10),
    "servers": {"count": 1, "at_shift_end": "hand over"},
    "schedule": {"starts_every": 60, "shifts": [{"length": 120}]},
    "run": {"duration": 240, "interval": 60},
}


pytestmark = pytest.mark.usefixtures("fewer_days")


def worst_by_the_chain(a, b, c):
    counts = a, a + b, b + c, c
    seen = seen_by_arrivals(list(zip([60] * 4, RATES, counts, strict=True)), 10, top=40)
    return max(chances[count:].sum() for chances, count in zip(seen, counts, strict=True))


def test_it_finds_the_cheapest_rota_by_the_markov_chain():
    found = schedule(DAY, "p_wait<=20%")
    counts = {start.start: start.count for start in found.shifts}
    assert found.verdict == "found"
    assert worst_by_the_chain(*(counts.get(start, 0) for start in (0, 60, 120))) <= 0.2
    one_fewer = sum(counts.values()) - 1
    cheaper = [
        (a, one_fewer - a - c, c) for a, c in product(range(3, 9), repeat=2) if a + c <= one_fewer
    ]
    assert min(worst_by_the_chain(*rota) for rota in cheaper) > 0.2
    assert found.result.seed != 1
    assert found.erlang_c.hours > 0


def test_its_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "day.toml").write_text(tomlkit.dumps(DAY))
    call = "schedule day.toml --target mean_wait<=1 --shrinkage 20% -o out.toml --csv r.csv --json"
    found = waitline(*call.split()).json()
    assert found["hours"] == found["cost"] == sum(2 * shift["count"] for shift in found["shifts"])
    assert found["positions"] >= 1.25 * found["hours"] / 2
    written = load_scenario("out.toml").model.teams[0].shifts
    assert [(s.start, s.end, s.count) for s in written] == [
        (s["from"], s["to"], s["count"]) for s in found["shifts"]
    ]
    first = next(csv.DictReader((tmp_path / "r.csv").read_text().splitlines()))
    assert (first["from"], first["to"]) == ("08:00", "10:00")


def test_a_24_hour_cycle_with_breaks_and_patience():
    profile = [
        {"until": "06:00", "rate": 3},
        {"until": "18:00", "rate": 12},
        {"until": 24, "rate": 6},
    ]
    pattern = {"length": 8, "break": {"after": 4, "length": 1}}
    values = {
        "time_unit": "hours",
        "opens": "00:00",
        "arrivals": {"profile": profile},
        "service": exponential(0.5),
        "customers": {"patience": exponential(1)},
        "servers": {"count": 1, "every": 24},
        "schedule": {"starts_every": 3, "shifts": [pattern]},
        "run": {"warmup": 24, "duration": 24, "interval": 2},
    }
    found = schedule(values, ["p_abandoned<=5%", "p95_wait<=0.4"])
    assert (found.verdict, found.erlang_c) == ("found", None)
    assert any(start.end > 24 for start in found.shifts)
    assert 0.02 < max(one.metrics["p_abandoned"].mean for one in found.result.intervals) <= 0.05


def test_one_team_of_a_network_for_one_class():
    path = ROOT / "simulator/scenario/examples/clinic.toml"
    found = schedule(path, "urgent.doctor.mean_wait<=6", staff="doctor")
    assert found.verdict == "found"
    assert "at doctor" in found.message
    assert found.result.teams["nurses"].intervals[0].on_duty == 2
    assert 3 < found.standings[0].worst.value <= 6


def test_a_cap_is_kept_or_the_targets_are_unreachable():
    def capped(most):
        return schedule(load_scenario(DAY, {"schedule.most": most}), "p_wait<=20%")

    assert max(one.on_duty for one in capped(12).result.intervals) <= 12
    short = capped(8)
    assert short.verdict == "unreachable"
    assert max(one.on_duty for one in short.result.intervals) == 8
    assert "at most 8 on duty at once" in short.message
    assert "from 09:00" in short.message
    assert f"allowed {short.shortage.most_on_duty} on duty at once" in short.message
    assert capped(short.shortage.most_on_duty).verdict == "found"


def test_ctrl_c_gives_the_best_rota_so_far(tmp_path):
    (tmp_path / "day.toml").write_text(tomlkit.dumps(DAY))
    real, stopped = Runner.run, []

    def run(self, scenario, replications, label):
        if "fresh" in label and not stopped:
            stopped.append(label)
            raise KeyboardInterrupt
        return real(self, scenario, replications, label)

    with mock.patch.object(Runner, "run", run):
        ran = waitline(
            "schedule", tmp_path / "day.toml", "--target=p_wait<=.2", "-o", tmp_path / "o"
        )
    assert ran.status == 130
    assert "so far" in ran.out
    assert load_scenario(tmp_path / "o").model.teams[0].has_shifts


@pytest.mark.parametrize(
    ("changes", "target", "words"),
    [
        ({"schedule.shifts": [{"length": 999}]}, "p_wait<=.2", "no shift of schedule.shifts fits"),
        ({"schedule.starts_every": 0.01}, "p_wait<=.2", "is 0.6 s, which gives 24,000 starts"),
        (
            {"schedule.shifts[1].break": {"after": 100, "length": 30}},
            "p_wait<=.2",
            "must end before",
        ),
        ({"run.duration": 239}, "p_wait<=.2", "no shift on offer lasts beyond 11:00"),
        ({}, "utilisation>=.8", "asks for fewer servers"),
    ],
)
def test_bad_requests(changes, target, words):
    with pytest.raises(InputError, match=words):
        schedule(load_scenario(DAY, changes), target)

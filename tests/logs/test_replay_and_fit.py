import numpy as np
import pytest

from simulator import load_scenario
from simulator.logs.fitting.service_fit import fit_service
from simulator.model.distributions import (
    Constant,
    Empirical,
    Exponential,
    Gamma,
    Lognormal,
    Triangular,
    Uniform,
)
from tests.support.days import draws_of
from tests.support.helpers import EXAMPLES, waitline

VISITS = EXAMPLES / "visits.csv"


def write_log(path, days):
    """Each day is a list of (hour, hours, arrivals an hour)."""
    random, rows = np.random.default_rng(1), ["day,arrival,service (s)"]
    for day, stretches in enumerate(days, 1):
        for hour, hours, rate in stretches:
            for t in (
                3600 * random.uniform(hour, hour + hours, random.poisson(rate * hours))
            ).astype(int):
                rows.append(f"2025-01-{day:02},{t // 3600}:{t // 60 % 60:02}:{t % 60:02},30")
    path.write_text("\n".join(rows))
    assert waitline("fit", path, "-o", path.with_suffix(".toml")).status == 0
    return load_scenario(path.with_suffix(".toml"))


@pytest.mark.parametrize("engine", ["events", "kernel"])
def test_replay_derived_from_the_rules(engine, tmp_path, monkeypatch):
    monkeypatch.setattr(
        "simulator.logs.replaying.desks.is_worth_compiling", lambda *_: engine == "kernel"
    )
    (tmp_path / "log.csv").write_text("day,arrival,service\na,0,10\na,1,2\na,2,4\nb,0,5\n")
    call = ["replay", tmp_path / "log.csv", "--json", "--servers"]
    shared = waitline(*call, "1-3").json()
    assert [one["mean_wait"] for one in shared["servers"].values()] == [19 / 4, 1 / 4, 0]
    assert shared["servers"]["1"] == {"mean_wait": 4.75, "p95_wait": 10, "max_wait": 10}
    assert shared["observed"]["mean_wait"] is None
    assert waitline(*call, 2, "--lines", "separate").json()["servers"]["2"]["max_wait"] == 8


@pytest.mark.parametrize(
    "truth",
    [Exponential(40), Gamma(40, 20), Lognormal(40, 30), Uniform(10, 70), Triangular(10, 20, 90)],
)
@pytest.mark.parametrize("decimals", [0, 3])
def test_the_right_family_is_found_from_rounded_times(truth, decimals):
    times = draws_of(truth, 3000).round(decimals)
    chosen = fit_service(times).chosen
    assert type(chosen) is type(truth)
    assert chosen.mean == pytest.approx(times.mean())
    assert chosen.sd == pytest.approx(truth.sd, rel=0.06)


def test_where_nothing_fits_the_times_are_kept():
    random = np.random.default_rng(1)
    times = np.append(random.normal(20, 2, 2000), random.normal(200, 9, 500))
    chosen = fit_service(times).chosen
    assert isinstance(chosen, Empirical)
    assert (chosen.mean, chosen.sd) == pytest.approx((times.mean(), times.std()), rel=1e-3)
    assert fit_service(np.array([3.0, 9.0])).chosen == Empirical((3, 9), (0.5, 0.5))
    assert fit_service(np.array([3.0, 3.0])).chosen == Constant(3)


def test_unrecorded_hours_are_not_gaps(tmp_path):
    scenario = write_log(tmp_path / "log.csv", [[(8, 2, 120), (15, 2, 120)], [(9, 4, 120)]])
    profile = scenario.model.classes[0].arrivals.source
    assert (scenario.model.clock.opens, profile.untils) == (
        8 * 3600,
        (5 * 3600, 7 * 3600, 9 * 3600),
    )
    assert np.array(profile.rates) * 3600 == pytest.approx([120, 0, 120], rel=0.15)


def test_a_peak_becomes_a_profile(tmp_path):
    profile = (
        write_log(tmp_path / "log.csv", [[(9, 3, 60), (12, 1, 240), (13, 2, 60)]] * 5)
        .model.classes[0]
        .arrivals.source
    )
    assert np.array(profile.untils) / 3600 == pytest.approx([3, 4, 6], abs=0.02)
    assert np.array(profile.rates) * 3600 == pytest.approx([60, 240, 60], rel=0.1)


def test_fit_writes_what_staff_accepts_and_spares_an_edited_file(tmp_path):
    scenario, page = tmp_path / "desk.toml", tmp_path / "fit.html"
    fitted = waitline("fit", VISITS, "-o", scenario, "--report", page, "--json").json()
    assert (fitted["rows"], fitted["days"], fitted["distribution"]) == (866, 5, "lognormal")
    assert all(one["agrees"] for one in fitted["check"]["figures"])
    low, high = fitted["check"]["wait_range"]
    assert 15 < low < 30 < 48 < high < 75
    assert load_scenario(scenario).model.classes[0].stages[0].mean == pytest.approx(
        fitted["mean_service"], abs=0.05
    )
    assert page.read_text("utf-8").count("<svg") == 3
    assert waitline("staff", scenario, "--target", "mean_wait<=60", "--json").json()["servers"] == 3
    assert waitline("fit", VISITS, "-o", scenario).status == 0
    scenario.write_text(scenario.read_text().replace('"1 min"', '"90 s"'))
    assert waitline("fit", VISITS, "-o", scenario).refuses("already exists")
    assert waitline("fit", VISITS, "-o", VISITS).refuses("already reads")


@pytest.mark.parametrize(
    ("rows", "status"), [("0,5", 2), ("0,5\n0,6", 2), ("0,0\n9,0", 0), ("0,0\n9,4", 0)]
)
def test_tiny_logs(rows, status, tmp_path):
    (tmp_path / "log.csv").write_text(f"arrival,service\n{rows}")
    assert waitline("fit", tmp_path / "log.csv", "--report", tmp_path / "r.html").status == status

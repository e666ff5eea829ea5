"""What a sweep keeps when a point fails, how it stores results, and how it reads its options."""

import csv
import gc
import json
import pickle
import weakref
import zipfile
from concurrent.futures import BrokenExecutor
from io import BytesIO
from math import isnan

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulator import InputError, load_scenario, run_scenario, sweep
from simulator.report.answers.sweep import SweepReport
from simulator.report.tables.selection import Indicator
from simulator.report.words.figures import percent
from simulator.scenario.read.overrides import key_parts, parse_overrides
from simulator.study import result_store
from simulator.study.sweep import sweep_on
from simulator.workers.runner import Runner
from tests.support.helpers import EXAMPLES, TESTDATA, waitline

CAFE = EXAMPLES / "cafe.toml"
QUICK = "--set=run.replications=2", "--engine=events"
# Customers cross between two stations with no room to wait, unless there are servers to spare.
CROSSING = """
[run]
duration = 100
replications = 2
[classes.east]
arrivals.rate = 1
route = ["a", "b"]
[classes.west]
arrivals.rate = 1
route = ["b", "a"]
[stations.a]
service.mean = 1
servers = { count = 1, held_through = ["b"] }
[stations.b]
service.mean = 1
servers = { count = 1, held_through = ["a"] }
"""


@pytest.fixture
def crossing(tmp_path):
    path = tmp_path / "crossing.toml"
    path.write_text(CROSSING)
    return path


def fail_at(monkeypatch, servers, error):
    run = Runner.run

    def failing(self, model, *more):
        if model.teams[0].count == servers:
            raise error
        return run(self, model, *more)

    monkeypatch.setattr(Runner, "run", failing)


def test_a_deadlock_costs_only_its_own_point_in_every_output(crossing, tmp_path):
    call = "sweep", crossing, "--vary=stations.a.servers.count=200,1,300", *QUICK
    files = {kind: tmp_path / f"out.{kind}" for kind in ("csv", "xlsx", "report", "records")}
    ran = waitline(*call, "--json", *(f"--{kind}={path}" for kind, path in files.items()))
    assert ran.status == 1
    first, stuck, last = json.loads(ran.out)["points"]
    assert (stuck["status"], stuck["result"]) == ("failed", None)
    assert "stuck for good" in stuck["problem"]
    alone = waitline("run", crossing, "--set=stations.a.servers.count=300", "--json", *QUICK)
    assert (first["status"], last["result"]) == ("finished", alone.json())
    rows = csv.DictReader(files["csv"].read_text().splitlines())
    assert [row["stations.a.servers.count"] for row in rows] == ["200", "200", "300", "300"]
    assert "count = 300" in files["records"].read_text()
    why = "no result for stations.a.servers.count = 1: people are stuck"
    assert why in files["report"].read_text()
    with zipfile.ZipFile(files["xlsx"]) as book:
        assert why in book.read("xl/sharedStrings.xml").decode()
        assert 'name="Missing"' in book.read("xl/workbook.xml").decode()
    table = waitline(*call)
    assert "leaves out 1 of the 3 mixes" in " ".join(table.out.split())
    assert "failed" in table.out
    assert why in " ".join(table.err.split())


def test_a_sweep_in_which_every_point_deadlocks_is_refused(crossing):
    assert waitline("sweep", crossing, "--vary=run.seed=1,2", *QUICK).refuses("seed = 1", "stuck")
    with pytest.raises(InputError, match="stuck"):
        sweep(crossing, {"run.seed": [1, 2]}, engine="events")


@pytest.mark.parametrize(
    ("error", "statuses", "exit_status"),
    [
        (KeyboardInterrupt(), ["finished", "interrupted", "interrupted"], 130),
        (MemoryError(), ["finished", "failed", "finished"], 1),
        (ZeroDivisionError(), ["finished", "failed", "finished"], 1),
        (BrokenExecutor(), ["finished", "failed", "not run"], 1),
    ],
)
def test_the_finished_points_are_kept(monkeypatch, error, statuses, exit_status):
    fail_at(monkeypatch, 4, error)
    ran = waitline("sweep", CAFE, "--vary=servers.count=3..5", "--json", *QUICK)
    assert ran.status == exit_status
    assert [point["status"] for point in json.loads(ran.out)["points"]] == statuses
    assert "no result for servers.count = 4" in ran.err
    scenario = load_scenario(CAFE, {"run.replications": 2})
    points = sweep(scenario, {"servers.count": [3, 4, 5]}, engine="events").points
    assert [point.status for point in points] == statuses
    assert [point.result is None for point in points] == [bool(one.problem) for one in points]


def test_ctrl_c_before_any_point_has_finished_prints_nothing(monkeypatch):
    fail_at(monkeypatch, 3, KeyboardInterrupt())
    assert waitline("sweep", CAFE, "--vary=servers.count=3..5", *QUICK)[:2] == (130, "")


def test_a_point_with_no_estimate_is_not_in_the_headline(tmp_path):
    values = {
        "arrivals": {"rate": 1},
        "service": {"mean": 1},
        "servers": {"count": 1},
        "run": {"duration": 50, "replications": 2},
    }
    found = sweep(values, {"arrivals.rate": [1e-9, 0.8, 0.9]}, engine="events")
    assert found.points[0].result.metrics["mean_wait"].mean is None
    assert "1e-09" not in repr(found)
    assert "leaves out 1 of the 3" in repr(found)
    nobody = sweep(values, {"arrivals.rate": [1e-9, 2e-9]}, engine="events")
    assert "No mix gives an estimate" in repr(nobody)
    nobody.write_report(tmp_path / "a.html")


def test_unlike_classes_stay_apart_when_points_are_missing(monkeypatch):
    desk = {
        "time_unit": "minutes",
        "service": {"mean": 1},
        "servers": {"count": 1},
        "classes": {
            "calls": {"arrivals": {"rate": 0.4}},
            "email": {"arrivals": {"rate": 0.2}, "within": 5},
        },
        "run": {"duration": 200, "replications": 2, "within": 0.5},
    }
    key = "classes.email.arrivals.rate"
    run = Runner.run
    models = []

    def failing_third(self, model, *more):
        models.append(model)
        if len(models) == 3:
            raise MemoryError
        return run(self, model, *more)

    monkeypatch.setattr(Runner, "run", failing_third)
    with Runner(engine="events") as runner:
        found = sweep_on(load_scenario(desk), {key: [1e-9, 0.2, 0.3, 0.4]}, runner)
    full = [point.stored.load() if point.stored else None for point in found.points]
    calls, email = (
        [one.classes[name].metrics["service_level"].mean if one else None for one in full]
        for name in ("calls", "email")
    )
    assert [level is None for level in email] == [True, False, True, False]
    monkeypatch.setattr(result_store.StoredResult, "load", lambda _: pytest.fail("It was loaded."))
    report = SweepReport(found)

    findings = report.findings()
    of_calls, of_email = str(findings.answer).split("The share")[1:]
    assert "leaves out 1 of the 4" in of_calls
    assert "leaves out 2 of the 4" in of_email
    assert "1e-09" not in of_email
    assert any("of email for 1 mix" in str(warning) for warning in findings.warnings)
    (table,) = findings.tables
    assert table.header[3].endswith("of email")
    assert [row[1] for row in table.rows] == [percent(one) if one else "failed" for one in calls]
    assert [row[3] for row in table.rows] == [percent(one) if one else "-" for one in email]

    book = openpyxl.load_workbook(BytesIO(report.workbook()))
    columns = {heading: cells for heading, *cells in zip(*book["Tried"].values, strict=True)}
    names = "share served within 30 s of calls", "share served within 5 min of email"
    for name, levels, chart in zip(names, (calls, email), report.charts(), strict=False):
        assert columns[name] == pytest.approx([levels[0], levels[1], levels[3]])
        drawn = chart.draw().axes[0].lines[0].get_ydata()
        assert [None if isnan(level) else level for level in drawn] == levels
    assert [row[:2] for row in book["Missing"].values] == [(key, "status"), (0.3, "failed")]

    totals = report.sweep.points[1].totals
    assert not any(part.intervals for part in totals.parts.values())
    assert "held" not in totals.metrics
    assert Indicator.of_class(totals.model, "email", "held").estimate(totals).mean is None


@pytest.mark.parametrize("place", ["memory", "file", "no room for a file"])
def test_a_stored_point_is_the_run_itself(monkeypatch, tmp_path, place):
    if place != "memory":
        monkeypatch.setattr(result_store, "_MOST_BYTES_IN_MEMORY", 0)
    if place == "no room for a file":
        monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "absent"))
    scenario = load_scenario(CAFE, {"run.replications": 2})
    found = sweep(scenario, {"run.seed": [1, 2, 3]}, engine="events")
    copy = pickle.loads(pickle.dumps(found))
    assert copy == found
    for point, copied in zip(found.points, copy.points, strict=True):
        alone = run_scenario(load_scenario(CAFE, {"run.replications": 2, **point.set}))
        assert point.result == copied.result == found.results[point.label] == alone
        assert point.result.replication_rows() == alone.replication_rows()
    if place == "file":
        point.result.write_report(tmp_path / "point.html")
        alone.write_report(tmp_path / "alone.html")
        assert (tmp_path / "point.html").read_text() == (tmp_path / "alone.html").read_text()


def test_a_sweep_of_a_week_holds_no_sample(monkeypatch):
    samples = []
    run = Runner.run

    def watched(*arguments):
        sample = run(*arguments)
        samples.append(weakref.ref(sample))
        return sample

    monkeypatch.setattr(Runner, "run", watched)
    small = {"run.replications": 1, "arrivals.scale": 0.05}
    week = load_scenario(TESTDATA / "rotas/week.toml", small)
    found = sweep(week, {"servers.count": [2, 3]}, engine="events")
    assert len(found.interval_rows()) == 2 * week.model.interval_count
    assert len(found.replication_rows()) == 2
    gc.collect()
    assert [sample() for sample in samples] == [None, None]


@given(st.text("a =.,[]'\"\\é", min_size=1))
def test_any_name_can_be_set_in_quotes(name):
    spellings = [json.dumps(name)]
    if "'" not in name:
        spellings.append(f"'{name}'")
    for quoted in spellings:
        ((key, value),) = parse_overrides([f'stations.{quoted}.shifts[2].name="x=y"']).items()
        assert (key_parts(key), value) == (["stations", name, "shifts", 2, "name"], "x=y")


def test_an_apostrophe_in_a_bare_name_is_a_letter():
    assert parse_overrides(["stations.Bob's.name=Al's"]) == {"stations.Bob's.name": "Al's"}
    assert key_parts("classes.Bob's.service.Al's") == ["classes", "Bob's", "service", "Al's"]


def test_vary_reads_quoted_names_and_values(tmp_path):
    path = tmp_path / "odd.toml"
    path.write_text(
        '[run]\nduration = 20\n[classes.all_of_them]\narrivals.rate = 1\nroute = ["a=b.c,d"]\n'
        '[stations."a=b.c,d"]\nservice.mean = 1\nservers.shifts = [{from = 0, to = 20, count = 2}]'
    )
    key = 'stations."a=b.c,d".servers.shifts[1].name'
    ran = waitline("sweep", path, f"--vary={key}=early,\"x,y\",'1..2',Bob's", "--json", *QUICK)
    names = [point["set"][key] for point in ran.json()["points"]]
    assert names == ["early", "x,y", "1..2", "Bob's"]
    twice = "--vary=run.seed=1,2", '--set=run."seed"=3'
    assert waitline("sweep", path, *twice).refuses("only once")

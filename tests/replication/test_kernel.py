"""The kernel gives the event engine's results, and never stands in the way of an answer."""

import contextlib
import os
import signal
import subprocess
import sys
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import InputError, load_scenario, run_scenario
from simulator.replication.batch import NetworkBatch
from simulator.replication.engines import kernel_for
from simulator.replication.kernel import loading
from simulator.replication.sample import replicate
from tests.support.days import visits_of
from tests.support.helpers import (
    EXAMPLES,
    TESTDATA,
    exponential,
    heed_ctrl_c,
    python,
    queue,
    waitline,
)
from tests.support.kernels import kernel_mode
from tests.support.strategies import checks_bounds, networks, scenarios


def everything(scenario, engine):
    """Return the bytes of all that an engine measures in two replications."""
    sample = replicate(scenario.model, range(2), engine)
    return [sample.customers, *(p.tobytes() for p in (sample.rows, sample.fine, sample.coarse))]


@settings(max_examples=400)
@given(st.one_of(scenarios, networks(), networks()), checks_bounds)
def test_kernel_equals_the_event_engine_to_the_last_bit(scenario, checked):
    definition = everything(scenario, "events")
    with kernel_mode(checked):
        assert everything(scenario, "kernel") == definition
        if kernel_for(scenario.model) is not NetworkBatch:
            with mock.patch("simulator.replication.engines.kernel_for", return_value=NetworkBatch):
                assert everything(scenario, "kernel") == definition


@given(networks(), checks_bounds)
def test_engines_name_the_same_servers(scenario, checked):
    with kernel_mode(checked):
        assert visits_of(scenario, "kernel", 2) == visits_of(scenario, "events", 2)


def test_a_test_fails_if_its_kernel_did_not_compile(monkeypatch, capsys):
    monkeypatch.setattr("simulator.replication.kernel.loading._loaded", {})
    monkeypatch.setattr("simulator.replication.kernel.loading._compiled_here", [])
    monkeypatch.setattr("simulator.jit.loading.load", mock.Mock(side_effect=TypeError("broken")))
    with pytest.raises(pytest.fail.Exception, match="DeskBatch did not compile"):
        everything(queue(1, 1, 2), "kernel")
    assert "cannot be compiled (broken)" in capsys.readouterr().err


def test_the_checked_kernel_catches_an_index_that_is_out_of_bounds(monkeypatch):
    monkeypatch.setattr("simulator.replication.tally.setup.DAY_BINS", 1)
    with kernel_mode(checked=True), pytest.raises(IndexError, match=r"DayWaits\.counts"):
        everything(queue(1, 1, 2), "kernel")


def test_the_compilation_is_announced(monkeypatch, capsys):
    monkeypatch.setattr("simulator.replication.kernel.loading._loaded", {})
    monkeypatch.setattr("simulator.replication.kernel.loading._compiled_here", [])
    monkeypatch.setattr("simulator.jit.loading.load", lambda cls, digest, tell: tell() or print)
    on_compiling = mock.Mock()
    for _ in range(2):
        loading.load(NetworkBatch, on_compiling)
    on_compiling.assert_called_once()
    assert capsys.readouterr().err.count("compiling the kernel") == 1


def test_engines_agree_while_the_line_grows_long():
    keys = {"classes.rush.patience.mean": 3000, "classes.rush.patience.sd": 900}
    keys |= {"stations.desk.servers": {"count": 70}, "classes.rush.arrivals": {"rate": 12}}
    keys |= {"run.closing": "serve all", "teams.floaters.count": 3}
    scenario = load_scenario(TESTDATA / "scenarios/format-2.toml", keys)
    assert everything(scenario, "kernel") == everything(scenario, "events")
    assert run_scenario(scenario).metrics["queue_length"].mean > 400


@pytest.mark.parametrize(
    "keys",
    [
        {"distribution": "exponential", "mean": 1},
        {"distribution": "normal", "mean": 1, "sd": 0.5},
        {"distribution": "gamma", "mean": 1, "sd": 0.6},
        {"distribution": "gamma", "mean": 1, "sd": 1.5},
    ],
    ids=str,
)
def test_the_kernels_streams_are_numpys_far_into_the_tails(keys):
    scenario = queue(1, keys, 3, run={"duration": 15_000, "seed": 2**64 - 7})
    assert everything(scenario, "kernel") == everything(scenario, "events")


@pytest.mark.parametrize("engine", ["events", "kernel"])
def test_memory_follows_the_people_in_the_shop(engine, monkeypatch):
    monkeypatch.setattr("simulator.model.limits.MAX_VISITS_AT_ONCE", 1000)
    monkeypatch.setattr("simulator.replication.engines._MOST_UNTALLIED", 200)
    bed = {"service": {"distribution": "constant", "value": 9000}, "servers": {"count": 1}}
    desk = {"service": exponential(0.5), "servers": {"count": 2}}
    classes = {
        "ward": {"arrivals": {"times": [0]}, "route": ["bed"]},
        "walk_in": {"arrivals": {"rate": 1}, "route": ["desk"]},
    }
    run = {"duration": 8000, "replications": 1}
    values = {"classes": classes, "stations": {"bed": bed, "desk": desk}, "run": run}
    result = run_scenario(values, engine=engine)
    assert result.stations["desk"].metrics["utilisation"].mean == pytest.approx(0.25, abs=0.02)
    assert result.classes["ward"].metrics["time_in_system"].mean == 9000
    assert "Overloaded" not in str(result.warnings)


@pytest.mark.parametrize("lines", ["shared", "separate"])
def test_engines_agree_on_a_large_shop_over_many_blocks(lines):
    keys = dict(servers_lines=lines, customers_greedy=0.5, customers_patience=exponential(9))
    scenario = queue(45, 1, 37, servers_capacity=60, run_duration=200, run_replications=2, **keys)
    assert run_scenario(scenario, engine="events") == run_scenario(scenario, engine="kernel")


def test_workers_change_nothing(monkeypatch):
    monkeypatch.setattr("simulator.workers.runner._VISITS_WORTH_A_THREAD", 1)
    many = load_scenario(TESTDATA / "scenarios/format-2.toml", {"run.replications": 1500})
    assert run_scenario(many, engine="kernel", workers=3) == run_scenario(many, workers=1)
    few = queue(3.6, 1, 4, run_replications=5, run_duration=700)
    assert run_scenario(few, engine="events", workers=2) == run_scenario(few, engine="kernel")


@pytest.mark.parametrize("engine", ["events", "kernel"])
@pytest.mark.parametrize("lines", ["shared", "separate"])
def test_the_limit_on_people_waiting_is_exact(engine, lines, monkeypatch):
    # One customer a unit from 1 to 12, and nobody finishes: two are served and ten wait.
    gaps, service = ({"distribution": "constant", "value": value} for value in (1, 99))
    keys = dict(arrivals={"gaps": gaps}, run={"duration": 12.5}, servers_lines=lines)
    monkeypatch.setattr("simulator.model.limits.MAX_WAITING", 10)
    job = queue(1, service, 2, **keys)
    assert replicate(job.model, range(1), engine).customers == 12
    monkeypatch.setattr("simulator.model.limits.MAX_WAITING", 9)
    with pytest.raises(InputError, match="wait at once"):
        replicate(job.model, range(1), engine)


def test_a_hopeless_overload_is_refused_before_it_runs():
    with pytest.raises(InputError, match="wait at once") as refusal:
        run_scenario(queue(1000, 1, 1, run_duration=1e6), engine="events")
    assert refusal.value.cause.keys == ("servers.count", "servers.capacity", "run.duration")


@pytest.mark.parametrize(
    ("before", "env"),
    [("pass", {"NUMBA_DISABLE_JIT": "1"}), ("import numba; del numba.core.compiler.Flags", {})],
    ids=["no JIT", "an internal has gone"],
)
def test_without_a_compiler_the_answer_is_the_same(before, env, tmp_path):
    call = ["run", EXAMPLES / "cafe.toml", "--set", "run.replications=3", "--json", "--engine"]
    script = f"{before}; from simulator.cli import main; main()"
    ran = python("-c", script, *call, "kernel", env=env | {"NUMBA_CACHE_DIR": str(tmp_path)})
    assert ran.json() == waitline(*call, "events").json()
    assert ran.err.count("so this will be slower") == 1


def test_the_first_answer_waits_for_no_compiler(tmp_path):
    assert waitline("init", tmp_path / "a.toml").status == 0
    ran = python(
        "-m", "simulator", "run", tmp_path / "a.toml", env={"NUMBA_CACHE_DIR": str(tmp_path)}
    )
    assert ran == (0, waitline("run", tmp_path / "a.toml", "--engine", "kernel").out, "")


def test_a_small_run_does_not_load_numba():
    script = "import sys; from simulator.cli import main; main(); print('numba' in sys.modules)"
    ran = python("-c", script, "run", EXAMPLES / "cafe.toml", "--set", "run.replications=3")
    assert ran.out.endswith("False\n")


@pytest.mark.skipif(os.name != "posix", reason="uses a terminal and signals")
@pytest.mark.parametrize("engine", ["events", "kernel"])
def test_progress_shows_and_ctrl_c_stops_cleanly(engine, tmp_path):
    screen, terminal = os.openpty()
    call = ["run", EXAMPLES / "one-line.toml", "--set", "run.duration=1e8", "--engine", engine]
    with subprocess.Popen(
        [sys.executable, "-m", "simulator", *call, "--csv", tmp_path / "rows.csv"],
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
        start_new_session=True,
        preexec_fn=heed_ctrl_c,
    ) as process:
        os.close(terminal)
        shown = b""
        while b"Simulating" not in shown:
            shown += os.read(screen, 4096)
        os.killpg(process.pid, signal.SIGINT)
        with open(screen, "rb", buffering=0) as rest, contextlib.suppress(OSError):
            while chunk := rest.read(4096):
                shown += chunk
    assert process.returncode == 130
    assert b"Traceback" not in shown
    assert not list(tmp_path.iterdir())

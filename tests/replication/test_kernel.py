import contextlib
import os
import signal
import subprocess
import sys
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import InputError, load_scenario, run_scenario
from simulator.replication.job import prepare
from simulator.replication.sample import replicate
from tests.support.days import visits_of
from tests.support.helpers import EXAMPLES, TESTDATA, exponential, python, queue
from tests.support.strategies import networks, scenarios


def everything(scenario, engine):
    sample = replicate(prepare(scenario), range(2), engine)
    return [sample.customers, *(p.tobytes() for p in (sample.rows, sample.fine, sample.coarse))]


@settings(max_examples=400)
@given(st.one_of(scenarios, networks(), networks()))
def test_kernel_equals_the_event_engine_to_the_last_bit(scenario):
    definition = everything(scenario, "events")
    assert everything(scenario, "kernel") == definition
    with mock.patch("simulator.replication.kernel.compiled._way", return_value=2):
        assert everything(scenario, "kernel") == definition


@given(networks())
def test_engines_name_the_same_servers(scenario):
    assert visits_of(scenario, "kernel", 2) == visits_of(scenario, "events", 2)


def test_engines_agree_while_the_line_outgrows_the_ring():
    keys = {"classes.rush.patience.mean": 3000, "classes.rush.patience.sd": 900}
    keys |= {"stations.desk.servers": {"count": 70}, "classes.rush.arrivals": {"rate": 12}}
    keys |= {"run.closing": "serve all", "teams.floaters.count": 3}
    scenario = load_scenario(TESTDATA / "scenarios/format-2.toml", keys)
    assert everything(scenario, "kernel") == everything(scenario, "events")
    assert run_scenario(scenario).metrics["queue_length"].mean > 400


@given(st.integers(0, 2**64 - 1), st.integers(0, 2**31), st.integers(0, 2**32 - 1))
def test_streams_are_seeded_as_by_seed_sequence(seed, replication, key):
    from simulator.replication.kernel import generators

    state = np.zeros(1, generators.STATE)[0]
    with np.errstate(over="ignore"):
        generators.seed_state(state, generators.pool_of(seed), replication, key)
    numpys = np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(replication, key)))
    assert list(state.item()) == numpys.state["state"]["state"].tolist()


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
    monkeypatch.setattr("simulator.scenario.limits.MAX_WAITING", 10)
    job = prepare(queue(1, service, 2, **keys))
    assert replicate(job, range(1), engine).customers == 12
    monkeypatch.setattr("simulator.scenario.limits.MAX_WAITING", 9)
    with pytest.raises(InputError, match="wait at once"):
        replicate(job, range(1), engine)


def test_a_hopeless_overload_is_refused_before_it_runs():
    with pytest.raises(InputError, match="wait at once"):
        run_scenario(queue(1000, 1, 1, run_duration=1e6), engine="events")


def compile_and_run(folder, before=""):
    """A small function in place of the kernel, which takes too long to compile many times."""
    script = f"""if True:
        from unittest import mock
        from simulator.replication import bins
        from simulator.replication.kernel.compiling import announced, compiled, register
        {before}
        register([bins], ())
        with announced():
            print(compiled(bins.day_bin, [bins])(1.0))
    """
    return python("-c", script, env={"NUMBA_CACHE_DIR": str(folder)})


def test_only_the_first_run_compiles_unless_the_cache_is_damaged(tmp_path):
    first, second = (compile_and_run(tmp_path) for _ in range(2))
    assert "compiling" in first.err
    assert second == (0, "6400\n", "")
    for pattern, kept in ("*.nbi", 0), ("*.nbc", 100):
        (path,) = tmp_path.rglob(pattern)
        path.write_bytes(path.read_bytes()[:kept])
        assert compile_and_run(tmp_path) == first
    assert compile_and_run(tmp_path) == second


@pytest.mark.parametrize(
    "failing", ["tempfile.TemporaryFile", "numba.core.caching.IndexDataCacheFile._open_for_write"]
)
def test_with_no_writable_folder_or_a_full_disk_it_compiles_without_a_cache(failing, tmp_path):
    ran = compile_and_run(tmp_path, f"mock.patch({failing!r}, side_effect=OSError(28, '')).start()")
    assert "compiling" in ran.err
    assert (ran.status, ran.out) == (0, "6400\n")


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

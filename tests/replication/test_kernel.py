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

from simulator import InputError, run_scenario
from simulator.replication.sample import replicate
from tests.support.helpers import EXAMPLES, exponential, python, queue
from tests.support.strategies import scenarios


def everything(sample):
    return sample.rows, sample.customers, sample.waits, sample.in_line, sample.in_shop


@settings(max_examples=500)
@given(scenarios, st.sampled_from([3, 16, 1000]))
def test_kernel_equals_the_event_engine_to_the_last_bit(scenario, block):
    definition = replicate(scenario, range(2), "events")
    with mock.patch("simulator.replication.draws.BLOCK", block):
        np.testing.assert_equal(
            everything(replicate(scenario, range(2), "kernel")), everything(definition)
        )


@pytest.mark.parametrize("lines", ["shared", "separate"])
def test_engines_agree_on_a_large_shop_over_many_blocks(lines, monkeypatch):
    monkeypatch.setattr("simulator.replication.draws.BLOCK", 700)
    keys = dict(servers_lines=lines, customers_greedy=0.5, customers_patience=exponential(9))
    scenario = queue(45, 1, 37, servers_capacity=60, run_duration=200, run_replications=2, **keys)
    assert run_scenario(scenario, engine="events") == run_scenario(scenario, engine="kernel")


def test_workers_change_nothing(monkeypatch):
    scenario = queue(3.6, 1, 4, run_replications=5)
    alone = run_scenario(scenario, engine="kernel", workers=1)
    assert run_scenario(scenario, engine="kernel", workers=3) == alone
    assert run_scenario(scenario, engine="events", workers=2) == alone
    monkeypatch.setattr("simulator.workers.runner._THREADS_FROM_CUSTOMERS", 10**9)
    monkeypatch.setattr("simulator.workers.runner._PROCESSES_FROM_REPLICATIONS", 1)
    assert run_scenario(scenario, engine="kernel", workers=2) == alone


@pytest.mark.parametrize("engine", ["events", "kernel"])
@pytest.mark.parametrize("lines", ["shared", "separate"])
def test_the_limit_on_people_waiting_is_exact(engine, lines, monkeypatch):
    # One customer a unit from 1 to 12, and nobody finishes: two are served and ten wait.
    gaps, service = ({"distribution": "constant", "value": value} for value in (1, 99))
    keys = dict(arrivals={"gaps": gaps}, run={"duration": 12.5}, servers_lines=lines)
    monkeypatch.setattr("simulator.scenario.scenario.MAX_WAITING", 10)
    assert replicate(queue(1, service, 2, **keys), range(1), engine).customers == 12
    monkeypatch.setattr("simulator.scenario.scenario.MAX_WAITING", 9)
    with pytest.raises(InputError, match="wait at once"):
        replicate(queue(1, service, 2, **keys), range(1), engine)


def test_a_hopeless_overload_is_refused_before_it_runs():
    with pytest.raises(InputError, match="wait at once"):
        run_scenario(queue(1000, 1, 1, run_duration=1e6), engine="events")


def test_only_the_first_run_compiles_unless_the_cache_is_damaged(tmp_path):
    call = ["-m", "simulator", "run", EXAMPLES / "one-line.toml", "--json"]
    first, second = (python(*call, env={"NUMBA_CACHE_DIR": str(tmp_path)}) for _ in range(2))
    assert "compiling" in first.err
    assert second == (0, first.out, "")
    indices = sorted(tmp_path.rglob("*.nbi"))
    indices[0].write_bytes(b"")
    for path in tmp_path.rglob("*.nbc"):
        path.write_bytes(path.read_bytes()[:100])
    third, fourth = (python(*call, env={"NUMBA_CACHE_DIR": str(tmp_path)}) for _ in range(2))
    assert (third, fourth) == (first, second)


@pytest.mark.parametrize(
    "failing", ["tempfile.TemporaryFile", "numba.core.caching.IndexDataCacheFile._open_for_write"]
)
def test_with_no_writable_folder_or_a_full_disk_it_compiles_without_a_cache(failing, tmp_path):
    script = f"""if True:
        import sys
        from unittest import mock
        from simulator.cli import main
        with mock.patch("{failing}", side_effect=OSError(28, "No space left on device")):
            sys.exit(main())
    """
    call = ["run", EXAMPLES / "one-line.toml", "--json"]
    ran = python("-c", script, *call, env={"NUMBA_CACHE_DIR": str(tmp_path)})
    assert "compiling" in ran.err
    assert ran.json()["customers"] > 0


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

import os
import signal
import socket
import subprocess
import sys

import pytest
from distributed import Client, LocalCluster

from simulator import InputError, run_scenario, sweep
from simulator.replication.sample import Sample
from simulator.study.result import run_on
from simulator.workers.runner import Runner
from tests.support.helpers import EXAMPLES, ROOT, eventually, posix, queue, waitline


def local_cluster(workers):
    return LocalCluster(
        n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )


@posix
def test_killing_a_worker_in_mid_run_changes_nothing():
    scenario = queue(3.6, 1, 4, run_duration=300_000, run_replications=32)
    with Runner(engine="kernel") as here:
        expected = run_on(scenario.model, here)
    with local_cluster(2) as cluster, Client(cluster, set_as_default=False) as client:
        victims = list(client.run(os.getpid).values())[:1]

        def kill_one(label, share):
            if victims and 0.1 < share < 0.7:
                os.kill(victims.pop(), signal.SIGKILL)

        with Runner(cluster=cluster.scheduler_address, progress=kill_one) as runner:
            assert run_on(scenario.model, runner) == expected
        assert not victims


def test_a_sweep_with_behaviours_is_the_same_on_a_cluster():
    asked = ROOT / "simulator/scenario/examples/call-backs.toml", {"arrivals.scale": [1, 1.2]}
    with local_cluster(1) as cluster:
        there = sweep(*asked, cluster=cluster.scheduler_address).points
    assert [one.result.metrics for one in there] == [
        one.result.metrics for one in sweep(*asked).points
    ]
    assert there[1].result.metrics["p_retry"].mean > there[0].result.metrics["p_retry"].mean


def pretend_another_numpy():
    import numpy

    numpy.__version__ = "0.0"


def test_a_worker_that_joins_late_is_checked_too():
    with local_cluster(0) as cluster, Client(cluster, set_as_default=False) as client:
        client.register_worker_callbacks(pretend_another_numpy)
        with (
            Runner(
                cluster=cluster.scheduler_address, progress=lambda *_: cluster.scale(1)
            ) as runner,
            pytest.raises(InputError, match=r"has Waitline .* NumPy 0\.0, but needs"),
        ):
            run_on(queue(1, 1, 2).model, runner)


def test_ctrl_c_stops_the_tasks():
    with local_cluster(1) as cluster, Client(cluster, set_as_default=False) as client:

        def executing():
            return sum(client.run(lambda dask_worker: dask_worker.state.executing_count).values())

        def interrupt(label, share):
            if executing():
                raise KeyboardInterrupt

        with (
            pytest.raises(KeyboardInterrupt),
            Runner("events", cluster=cluster.scheduler_address, progress=interrupt) as runner,
        ):
            run_on(queue(1, 1, 2, run_duration=1e9).model, runner)
        assert eventually(lambda: not executing())


@pytest.mark.parametrize("listens", [False, True], ids=["closed", "silent"])
def test_an_address_without_a_scheduler(listens, monkeypatch):
    monkeypatch.setattr("simulator.workers.cluster.CONNECT_SECONDS", 1)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if listens:
            ours.listen()
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        ran = waitline("run", EXAMPLES / "cafe.toml", "--cluster", address)
    assert ran.refuses(f"cannot reach a Dask scheduler at {address}")


def test_a_scheduler_without_workers(monkeypatch):
    monkeypatch.setattr("simulator.workers.cluster.WITHOUT_WORKERS_SECONDS", 0.5)
    with local_cluster(0) as cluster, pytest.raises(InputError, match="no workers"):
        run_scenario(queue(1, 1, 2), cluster=cluster.scheduler_address)


@pytest.mark.parametrize("address", ["", "127.0.0.1", "foo://127.0.0.1:1", "127.0.0.1:port"])
def test_a_malformed_address(address):
    assert waitline("run", EXAMPLES / "cafe.toml", "--cluster", address).refuses("looks like")


@posix
def test_a_scheduler_that_freezes(monkeypatch):
    monkeypatch.setattr("simulator.workers.cluster.CONNECT_SECONDS", 1)
    script = """if True:
        import distributed, time
        at = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
        cluster = distributed.LocalCluster(n_workers=0, scheduler_port=0, **at)
        print(cluster.scheduler_address, flush=True)
        time.sleep(300)
    """
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as scheduler:
        try:
            address = scheduler.stdout.readline().decode().strip()
            with (
                pytest.raises(InputError, match="lost the Dask scheduler"),
                Runner(
                    "events",
                    cluster=address,
                    progress=lambda *_: scheduler.send_signal(signal.SIGSTOP),
                ) as runner,
            ):
                run_on(queue(1, 1, 2, run_duration=10).model, runner)
        finally:
            scheduler.kill()


def test_a_result_that_fails_to_arrive(monkeypatch):
    def refuse(self, state):
        raise ValueError("cut short")

    monkeypatch.setattr(Sample, "__setstate__", refuse, raising=False)
    with local_cluster(1) as cluster, pytest.raises(InputError, match="cut short"):
        run_scenario(queue(1, 1, 2, run_duration=10), cluster=cluster.scheduler_address)

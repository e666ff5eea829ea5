"""Replications on a Dask cluster."""

import asyncio
import time
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cache, partial
from typing import Any

import distributed
import numpy as np
from distributed.comm.addressing import get_address_host_port

import simulator
from simulator.errors import InputError
from simulator.model.model import Model
from simulator.replication.engines import BatchMonitor, EngineName
from simulator.replication.kernel.loading import source_digest
from simulator.replication.sample import Sample, replicate

CONNECT_SECONDS = 6
WITHOUT_WORKERS_SECONDS = 30
FETCH_SECONDS = 120


@cache
def versions() -> str:
    """What must match for a worker to give the same results. Two checkouts may share a number."""
    return f"Waitline {simulator.__version__} ({source_digest()}) with NumPy {np.__version__}"


def _task(wanted: str, model: Model, batch: range, engine: EngineName) -> Sample:
    """Workers may join at any time, so each task checks its own."""
    worker = distributed.get_worker()
    if versions() != wanted:
        raise InputError(f"the worker {worker.address} has {versions()}, but needs {wanted}")
    key = worker.get_current_task()

    def stop_if_unwanted(customers: int) -> None:
        # Dask cannot stop a task that has begun. It only marks it, once its client has gone.
        task = worker.state.tasks.get(key)
        if task is None or task.state == "cancelled":
            raise InputError("the run was stopped")

    return replicate(model, batch, engine, BatchMonitor(stop_if_unwanted))


async def _knock(address: str) -> None:
    """Client would wait for ever on a port that accepts the connection and then says nothing."""
    security = distributed.Security().get_connection_args("client")
    connecting = distributed.connect(address, CONNECT_SECONDS, **security)
    (await asyncio.wait_for(connecting, CONNECT_SECONDS + 1)).abort()


class Cluster:
    """Dask reruns the tasks of a worker that dies, and a rerun gives the same result."""

    def __init__(self, address: str) -> None:
        self.customers_begun = 0
        self._address = address
        connect: Any = distributed.Client
        try:
            get_address_host_port(address)  # Client would take its time over a malformed one.
        except ValueError:
            raise InputError(
                f"a cluster's address looks like tcp://127.0.0.1:8786, not {address!r}"
            ) from None
        try:
            # On its own thread, as the caller's may have an event loop already.
            with ThreadPoolExecutor(1) as thread:
                thread.submit(asyncio.run, _knock(address)).result()
            self._client = connect(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:  # It may be silent, refuse, or not be a scheduler.
            raise InputError(
                f"cannot reach a Dask scheduler at {address} ({str(error) or 'no answer'}); "
                "start one with `dask scheduler`"
            ) from None
        self._tasks: dict[Future[Sample], Any] = {}
        self._last_seen = time.monotonic()
        try:
            self.workers = max(self._threads(), 1)
        except BaseException:
            self.close()
            raise

    def submit(self, model: Model, batch: range, engine: EngineName) -> Future[Sample]:
        """The future only tells that the task has ended. ``result`` fetches what it gave."""
        ended: Future[Sample] = Future()
        ended.set_running_or_notify_cancel()
        task = self._client.submit(_task, versions(), model, batch, engine, pure=False)
        self._tasks[ended] = task
        task.add_done_callback(lambda _: ended.set_result(Sample()))
        return ended

    def result(self, future: Future[Sample]) -> Sample:
        try:
            fetch = partial(self._client.gather, self._tasks.pop(future), asynchronous=True)
            sample: Sample = self._client.sync(fetch, callback_timeout=FETCH_SECONDS)
            return sample
        except (InputError, CancelledError):
            raise
        except Exception as error:  # Another version may not even be able to load the task.
            raise InputError(
                f"the cluster failed with {type(error).__name__}: {str(error)[:200]}; the "
                f"scheduler and every worker need {versions()}"
            ) from None

    def check(self) -> None:
        if self._threads():
            self._last_seen = time.monotonic()
        elif time.monotonic() - self._last_seen > WITHOUT_WORKERS_SECONDS:
            raise InputError(
                f"the scheduler at {self._address} has had no workers for "
                f"{WITHOUT_WORKERS_SECONDS} s; start some with `dask worker`"
            )

    def close(self) -> None:
        with suppress(TimeoutError):  # A scheduler that has frozen says no goodbye.
            self._client.close(timeout=CONNECT_SECONDS)

    def _threads(self) -> int:
        try:
            return sum(self._client.nthreads(callback_timeout=3 * CONNECT_SECONDS).values())
        except Exception as error:  # Dask has many ways to say that the connection is gone.
            raise InputError(
                f"lost the Dask scheduler at {self._address} ({str(error) or 'no answer'})"
            ) from None

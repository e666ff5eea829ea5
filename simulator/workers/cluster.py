"""A pool of workers on a Dask cluster.

Dask runs a task again if its worker dies, and that gives the same result. A worker with another
version of the code might not, so each task first checks its worker's version.
"""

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
from simulator.messages.message import Message
from simulator.model.model import Model
from simulator.replication.engines import BatchMonitor, EngineName
from simulator.replication.kernel.loading import source_digest
from simulator.replication.sample import Sample, replicate

# How long to wait for a connection, for a first worker, and for a result to be sent.
CONNECT_SECONDS = 6
WITHOUT_WORKERS_SECONDS = 30
FETCH_SECONDS = 120

_LONGEST_DETAIL = 200  # Characters of an error from Dask.


class Cluster:
    """A ``Pool`` whose workers belong to the Dask scheduler at an address."""

    def __init__(self, address: str) -> None:
        self.customers_begun = 0
        self._address = address
        self._client = _connect(address)
        self._tasks: dict[Future[Sample], Any] = {}  # Dask's future for each of ours.
        self._workers_last_seen = time.monotonic()
        try:
            self.workers = max(self._count_threads(), 1)
        except BaseException:
            self.close()
            raise

    def submit(self, model: Model, batch: range, engine: EngineName) -> Future[Sample]:
        """Start a batch. The future only says when it has ended; ``result`` fetches its sample."""
        ended: Future[Sample] = Future()
        ended.set_running_or_notify_cancel()
        task = self._client.submit(_run_on_worker, versions(), model, batch, engine, pure=False)
        self._tasks[ended] = task
        task.add_done_callback(lambda _: ended.set_result(Sample()))
        return ended

    def result(self, future: Future[Sample]) -> Sample:
        """Fetch and return the sample of a batch that has ended, or raise its error."""
        try:
            fetch = partial(self._client.gather, self._tasks.pop(future), asynchronous=True)
            sample: Sample = self._client.sync(fetch, callback_timeout=FETCH_SECONDS)
            return sample
        except (InputError, CancelledError):
            raise
        except Exception as error:  # Another version may not even be able to load the task.
            message = Message(
                "simulation.cluster_failed",
                error=type(error).__name__,
                detail=str(error)[:_LONGEST_DETAIL],
                wanted=versions(),
            )
            raise InputError(message) from None

    def check(self) -> None:
        """Raise an error if the scheduler is lost, or has been without workers for too long."""
        if self._count_threads():
            self._workers_last_seen = time.monotonic()
        elif time.monotonic() - self._workers_last_seen > WITHOUT_WORKERS_SECONDS:
            message = Message(
                "simulation.cluster_has_no_workers",
                address=self._address,
                seconds=WITHOUT_WORKERS_SECONDS,
            )
            raise InputError(message)

    def close(self) -> None:
        """Disconnect, which cancels any tasks that are left."""
        with suppress(TimeoutError):  # A scheduler that has frozen never answers.
            self._client.close(timeout=CONNECT_SECONDS)

    def _count_threads(self) -> int:
        try:
            return sum(self._client.nthreads(callback_timeout=3 * CONNECT_SECONDS).values())
        except Exception as error:  # Dask has many ways to say that the connection is gone.
            raise InputError(
                Message("simulation.scheduler_lost", address=self._address, cause=_cause(error))
            ) from None


@cache
def versions() -> Message:
    """Return all that must match for a worker to give the same results.

    It includes a digest of the source, since two checkouts may have the same version number.
    """
    return Message(
        "simulation.versions",
        waitline=simulator.__version__,
        digest=source_digest(),
        numpy=np.__version__,
    )


def _run_on_worker(wanted: Message, model: Model, batch: range, engine: EngineName) -> Sample:
    """Run one batch as a Dask task. Workers may join at any time, so each task checks its own."""
    worker = distributed.get_worker()
    if versions() != wanted:
        raise InputError(
            Message(
                "simulation.worker_differs", address=worker.address, found=versions(), wanted=wanted
            )
        )
    key = worker.get_current_task()

    def stop_if_cancelled(customers: int) -> None:
        # Dask cannot stop a task that has begun. It only marks it, once its client has gone.
        task = worker.state.tasks.get(key)
        if task is None or task.state == "cancelled":
            raise InputError(Message("simulation.stopped"))

    return replicate(model, batch, engine, BatchMonitor(stop_if_cancelled))


def _connect(address: str) -> Any:
    """Return a Dask client of the scheduler at an address, or raise an error without much delay."""
    try:
        get_address_host_port(address)  # The client would be slow to refuse a malformed one.
    except ValueError:
        raise InputError(Message("simulation.bad_cluster_address", address=address)) from None
    try:
        # This needs a thread of its own, as the caller's may have an event loop already.
        with ThreadPoolExecutor(1) as thread:
            thread.submit(asyncio.run, _try_handshake(address)).result()
        return distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:  # It may be silent, refuse, or not be a scheduler.
        raise InputError(
            Message("simulation.scheduler_unreachable", address=address, cause=_cause(error))
        ) from None


async def _try_handshake(address: str) -> None:
    """Connect and hang up. A client would wait for ever on a port that accepts but says nothing."""
    security = distributed.Security().get_connection_args("client")
    connecting = distributed.connect(address, CONNECT_SECONDS, **security)
    connection = await asyncio.wait_for(connecting, CONNECT_SECONDS + 1)
    connection.abort()


def _cause(error: Exception) -> str | Message:
    """Return Dask's words for an error. A timeout has none."""
    return str(error) or Message("simulation.no_answer")

"""The executors that replications run on, on this machine."""

import multiprocessing
import os
import signal
from collections.abc import Iterator
from concurrent.futures import (
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)
from contextlib import contextmanager
from multiprocessing.synchronize import Event
from threading import Thread
from typing import Protocol

from simulator.model.model import Model
from simulator.replication.engines import BatchMonitor, EngineName
from simulator.replication.sample import Sample, replicate
from simulator.text.system import on_windows

_MOST_ON_WINDOWS = 61  # All that it can wait for at once.


class Pool(Protocol):
    workers: int
    customers_begun: int  # For progress. A pool that cannot see into its tasks leaves it at 0.

    def submit(self, model: Model, batch: range, engine: EngineName) -> Future[Sample]: ...

    def result(self, future: Future[Sample]) -> Sample:
        return future.result()

    def check(self) -> None:
        """Called while waiting. Raises if the work can no longer finish."""

    def close(self) -> None:
        """Stop whatever still runs."""


class Threads(Pool):
    """For the kernel, which lets go of the GIL. They start at once and share the compiled code."""

    def __init__(self, workers: int) -> None:
        self.workers = workers
        self.customers_begun = 0
        self._executor: Executor = ThreadPoolExecutor(workers)
        self._closed = False

    def submit(self, model: Model, batch: range, engine: EngineName) -> Future[Sample]:
        counted = 0

        def tell(customers: int) -> None:
            nonlocal counted
            if self._closed:
                raise CancelledError
            before, counted = counted, customers
            self.customers_begun += counted - before

        return self._executor.submit(replicate, model, batch, engine, BatchMonitor(tell))

    def check(self) -> None:
        """Threads do not get lost."""

    def close(self) -> None:
        self._closed = True
        self._executor.shutdown(cancel_futures=True)


class Processes(Pool):
    """For work that holds the GIL: the event engine."""

    def __init__(self, workers: int) -> None:
        context = multiprocessing.get_context("spawn")  # Forking is unsafe beside threads.
        self.workers = workers = min(workers, _MOST_ON_WINDOWS) if on_windows() else workers
        self.customers_begun = 0
        self._closed = context.Event()
        self._executor: Executor = ProcessPoolExecutor(workers, context, _enlist, (self._closed,))

    def submit(self, model: Model, batch: range, engine: EngineName) -> Future[Sample]:
        with _ctrl_c_held_back():
            return self._executor.submit(
                replicate, model, batch, engine, BatchMonitor(_stop_if_closed)
            )

    def check(self) -> None:
        """The executor fails its futures if a process dies."""

    def close(self) -> None:
        self._closed.set()
        self._executor.shutdown(cancel_futures=True)


_pool_closed: Event  # Set in each worker process as it starts.


def _enlist(closed: Event) -> None:
    global _pool_closed
    _pool_closed = closed
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed tells nobody, and an idle worker would wait for it for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _stop_if_closed(customers: int) -> None:
    if _pool_closed.is_set():
        raise CancelledError


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A process that starts in here inherits the block, so it cannot be caught mid-import."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)

"""The interface of a pool of workers, and the two pools that run on this machine."""

import multiprocessing
import os
import signal
from collections.abc import Iterator
from concurrent.futures import (
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)
from contextlib import contextmanager
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess
from multiprocessing.synchronize import Event
from threading import Thread
from typing import Protocol

from simulator.model.model import Model
from simulator.replication.engines import BatchMonitor, EngineName
from simulator.replication.sample import Sample, replicate
from simulator.text.system import on_windows

_MOST_PROCESSES_ON_WINDOWS = 61  # It cannot wait for more at once.


class Pool(Protocol):
    """Some workers, each of which runs one batch of replications at a time."""

    workers: int
    customers_begun: int  # For progress. A pool that cannot see into its batches leaves it at 0.

    def submit(self, model: Model, batch: range, engine: EngineName) -> Future[Sample]:
        """Start a batch of replications, and return a future that is done when it has ended."""

    def result(self, future: Future[Sample]) -> Sample:
        """Return the sample of a batch that has ended, or raise its error."""
        return future.result()

    def check(self) -> None:
        """Raise an error if the work can no longer finish. The runner calls this while it waits."""

    def close(self) -> None:
        """Stop whatever is still running."""


class Threads(Pool):
    """A pool of threads, which start at once and share the compiled code.

    They run in parallel only with the kernel, which releases Python's global lock.
    """

    def __init__(self, workers: int) -> None:
        self.workers = workers
        self.customers_begun = 0
        self._executor: Executor = ThreadPoolExecutor(workers)
        self._closed = False

    def submit(self, model: Model, batch: range, engine: EngineName) -> Future[Sample]:
        """Start a batch, which adds to ``customers_begun`` as it goes."""
        counted = 0

        def on_progress(customers: int) -> None:
            nonlocal counted
            if self._closed:
                raise CancelledError
            self.customers_begun += customers - counted
            counted = customers

        return self._executor.submit(replicate, model, batch, engine, BatchMonitor(on_progress))

    def check(self) -> None:
        """Do nothing, since a thread cannot be lost."""

    def close(self) -> None:
        """Stop each batch at its next report of progress, and wait for that."""
        self._closed = True
        self._executor.shutdown(cancel_futures=True)


class Processes(Pool):
    """A pool of processes, for the event engine, which holds Python's global lock."""

    def __init__(self, workers: int) -> None:
        context = multiprocessing.get_context("spawn")  # Forking is unsafe beside threads.
        self.workers = min(workers, _MOST_PROCESSES_ON_WINDOWS) if on_windows() else workers
        self.customers_begun = 0
        self._closed = context.Event()
        self._processes: list[BaseProcess] = []
        self._executor: Executor = ProcessPoolExecutor(
            self.workers, context, _set_up_worker, (self._closed,)
        )

    def submit(self, model: Model, batch: range, engine: EngineName) -> Future[Sample]:
        """Start a batch, and with it a process if one is needed."""
        with _ctrl_c_held_back():
            before = set(multiprocessing.active_children())
            monitor = BatchMonitor(_stop_if_closed)
            future = self._executor.submit(replicate, model, batch, engine, monitor)
            self._processes += set(multiprocessing.active_children()) - before
        return future

    def check(self) -> None:
        """Raise an error if a process has died.

        The executor should fail its futures then, but may not if some of them were cancelled.
        """
        if wait([process.sentinel for process in self._processes], timeout=0):
            raise BrokenExecutor

    def close(self) -> None:
        """Stop each batch at its next report of progress, and wait for that."""
        self._closed.set()
        self._executor.shutdown(cancel_futures=True)


_pool_closed: Event  # Each worker process is given this as it starts.


def _set_up_worker(closed: Event) -> None:
    """Prepare a new process. It leaves Ctrl-C to its parent, which then closes the pool."""
    global _pool_closed
    _pool_closed = closed
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """End this process when its parent ends. A parent that is killed cannot close the pool."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _stop_if_closed(customers: int) -> None:
    if _pool_closed.is_set():
        raise CancelledError


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """Block Ctrl-C. A process started meanwhile inherits that, so its imports are not cut short."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)

"""Slow work, in threads of its own, so that the page stays alive and a reload loses none of it."""

from collections.abc import Callable
from concurrent.futures import Future
from threading import Thread
from time import monotonic
from typing import Generic, TypeVar
from weakref import WeakSet

from simulator.workers.ahead import Compiler, PatientRunner
from simulator.workers.runner import Runner

T = TypeVar("T")

COMPILER = Compiler()
_SECONDS_TO_STOP = 3
_ALL: WeakSet["Job[object]"] = WeakSet()


class Stopped(Exception):
    """Before there was anything to show."""


class Job(Generic[T]):
    """``inputs`` are all that its result depends on."""

    def __init__(self, inputs: object, work: Callable[[Runner], T]) -> None:
        self.inputs = inputs
        self.future: Future[T] = Future()
        self.label, self.share = "Working", 0.0
        self._stops = False
        _ALL.add(self)  # type: ignore[arg-type]
        self.thread = Thread(target=self._run, args=[work], daemon=True)
        self.thread.start()

    def stop(self) -> None:
        """As Ctrl-C does, so a search keeps its best so far."""
        self._stops = True

    def _run(self, work: Callable[[Runner], T]) -> None:
        try:
            with PatientRunner(COMPILER, self._progress) as runner:
                self.future.set_result(work(runner))
        except KeyboardInterrupt:
            self.future.set_exception(Stopped())
        except Exception as error:  # Whoever waits for it reports it.
            self.future.set_exception(error)

    def _progress(self, label: str, share: float | None) -> None:
        self.label, self.share = label, min(share or 0.0, 1.0)
        if self._stops:
            self._stops = False
            raise KeyboardInterrupt


def stop_all() -> bool:
    """Whether they have all ended, after a few seconds at most."""
    running, deadline = list(_ALL), monotonic() + _SECONDS_TO_STOP
    for job in running:
        job.stop()
    for job in running:
        job.thread.join(max(deadline - monotonic(), 0))
    return not any(job.thread.is_alive() for job in running)

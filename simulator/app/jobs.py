"""Slow work, in threads of its own, so that the page stays alive and a reload loses none of it."""

from collections.abc import Callable
from concurrent.futures import Future
from threading import Thread
from time import monotonic
from typing import Generic, TypeVar
from weakref import WeakSet

from simulator.rota.inner.running import LOOPS
from simulator.workers.ahead import Compiler, PatientRunner
from simulator.workers.runner import Runner

T = TypeVar("T")

COMPILER = Compiler(others=LOOPS)  # The server starts it, and every job's runner consults it.
_SECONDS_TO_STOP = 3
_ALL_JOBS: WeakSet["Job[object]"] = WeakSet()


class Stopped(Exception):
    """The outcome of a job that was stopped before it had anything to show."""


class Job(Generic[T]):
    """Some work, which starts at once in a thread. ``inputs`` are all that its result depends on.

    ``future`` gets the result or the error, and ``label`` and ``share`` follow the progress.
    """

    def __init__(self, inputs: object, work: Callable[[Runner], T]) -> None:
        self.inputs = inputs
        self.future: Future[T] = Future()
        self.label = "Working"
        self.share = 0.0
        self._must_stop = False
        _ALL_JOBS.add(self)  # type: ignore[arg-type]
        self.thread = Thread(target=self._run, args=[work], daemon=True)
        self.thread.start()

    def stop(self) -> None:
        """Interrupt the work when it next reports progress, as Ctrl-C would.

        A search then ends with the best answer that it has found so far.
        """
        self._must_stop = True

    def _run(self, work: Callable[[Runner], T]) -> None:
        try:
            with PatientRunner(COMPILER, self._progress) as runner:
                self.future.set_result(work(runner))
        except KeyboardInterrupt:
            self.future.set_exception(Stopped())
        except Exception as error:  # Whoever waits for it reports it.
            self.future.set_exception(error)

    def _progress(self, label: str, share: float | None) -> None:
        self.label = label
        self.share = min(share or 0.0, 1.0)
        if self._must_stop:
            self._must_stop = False
            raise KeyboardInterrupt


def stop_all() -> bool:
    """Stop every job, and say whether they have all ended within a few seconds."""
    running, deadline = list(_ALL_JOBS), monotonic() + _SECONDS_TO_STOP
    for job in running:
        job.stop()
    for job in running:
        job.thread.join(max(deadline - monotonic(), 0))
    return not any(job.thread.is_alive() for job in running)

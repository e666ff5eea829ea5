"""Choosing an engine and a pool of workers, and sharing replications out among them.

Compiling a kernel and starting processes both take time, so each is done only for work that will
repay it. Work is estimated in visits, from the model's ``size``.
"""

from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, wait
from math import ceil
from typing import Self

from simulator.errors import InputError, require_whole
from simulator.messages.message import Message
from simulator.model.model import Model
from simulator.replication.engines import (
    SECONDS_A_VISIT,
    EngineName,
    is_worth_compiling,
    kernel_for,
)
from simulator.replication.kernel import loading
from simulator.replication.refusals import check_size
from simulator.replication.sample import Sample, batches
from simulator.text.system import cores
from simulator.workers.choices import ENGINES, EngineChoice
from simulator.workers.pools import Pool, Processes, Threads

# It is told what is being done and, if that is known, the share of it that is complete.
ProgressCallback = Callable[[str, float | None], None]

MAX_WORKERS = 1024

_VISITS_WORTH_A_THREAD = 200_000
_EXTRA_BATCH_FACTOR = 8  # Each further batch for every thread needs this many times that work.
_SECONDS_WORTH_PROCESSES = 2.0
_SECONDS_TO_START_PROCESSES = 1.0
_BATCHES_PER_WORKER = 8  # Several batches even out the load.
_POLL_SECONDS = 0.2

_SIMULATING = str(Message("simulation.simulating"))


class Runner:
    """Runs replications for a study. Use it in a ``with``, which stops its workers at the end.

    A new process imports the main script again, which a caller's script may not be ready for. So
    processes are started only if ``may_spawn`` is set, or ``workers`` is given.
    """

    def __init__(
        self,
        engine: EngineChoice = "auto",
        workers: int | None = None,
        cluster: str | None = None,
        progress: ProgressCallback = lambda label, share: None,
        may_spawn: bool = False,
    ) -> None:
        if engine not in ENGINES:
            raise InputError(Message("simulation.unknown_engine", engines=ENGINES, engine=engine))
        if workers is not None:
            require_whole("workers", workers, 1, MAX_WORKERS)
        self.progress = progress
        self._engine: EngineChoice = engine
        self._workers = workers or cores()
        self._cluster = cluster
        self._may_spawn = may_spawn or workers is not None
        self._pools: dict[object, Pool] = {}
        self._visits_so_far = 0.0
        self._visits_expected = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._pools:
            _key, pool = self._pools.popitem()
            pool.close()

    def expect(self, visits: float) -> None:
        """Say how much work is to come. Many small runs may together be worth a compilation."""
        self._visits_expected = self._visits_so_far + visits

    def engine_for(self, model: Model, replications: int, with_records: bool = False) -> EngineName:
        """Return the engine for some work, and load its kernel if it will run on this machine.

        Left to choose, it takes the faster, counting any compilation. All the work so far counts
        too, as a sign of the work to come.
        """
        self._visits_so_far += model.size * replications
        if self._engine == "events":
            return "events"
        kernel = kernel_for(model, with_records)
        seconds = self._seconds_in_python(replications, with_records)
        if self._engine == "auto" and not is_worth_compiling(kernel, seconds):
            return "events"
        if self._cluster is not None and not with_records:
            return "kernel"
        # It is loaded here, where Ctrl-C can reach it, rather than in every thread at once.
        label = str(Message("simulation.compiling"))
        return "kernel" if loading.load(kernel, lambda: self.progress(label, None)) else "events"

    def run(self, model: Model, replications: range, label: str = _SIMULATING) -> Sample:
        """Run some replications of a model, and return their sample. ``label`` is for progress."""
        if problem := model.unstaffed_opening:
            raise InputError(problem)
        check_size(model, len(replications))
        visits = model.size * len(replications)
        engine = self.engine_for(model, len(replications))
        pool = self._pool_for(engine, visits)
        people = sum(run.expected_people(one) for run in model.runs for one in run.classes)
        expected_customers = max(people * len(replications), 1)

        begun_before = pool.customers_begun
        parts = batches(model, replications, _batch_count(pool, visits))
        pending = {pool.submit(model, batch, engine) for batch in parts}
        sample: Sample | None = None
        try:
            while pending:
                done, pending = wait(pending, _POLL_SECONDS, FIRST_COMPLETED)
                for future in done:
                    if sample is None:
                        sample = pool.result(future)
                    else:
                        sample.merge(pool.result(future))
                if not done:
                    pool.check()
                finished = sample.customers if sample else 0
                customers = max(pool.customers_begun - begun_before, finished)
                self.progress(label, customers / expected_customers)
        except (BrokenExecutor, CancelledError):
            raise InputError(Message("simulation.workers_lost")) from None
        finally:
            for future in pending:
                future.cancel()
        assert sample is not None
        return sample

    def _seconds_in_python(self, replications: int, with_records: bool) -> float:
        """Return how long the event engine would take over all the work, past and expected."""
        seconds = max(self._visits_so_far, self._visits_expected) * SECONDS_A_VISIT
        if self._may_spawn and not with_records and seconds > _SECONDS_WORTH_PROCESSES:
            return _SECONDS_TO_START_PROCESSES + seconds / min(self._workers, replications)
        return seconds

    def _pool_for(self, engine: EngineName, visits: float) -> Pool:
        if self._cluster is not None:
            from simulator.workers.cluster import Cluster  # Dask is optional, and slow to import.

            return self._reuse_or_make(Cluster, self._cluster)
        if engine == "kernel" and visits >= _VISITS_WORTH_A_THREAD:
            return self._reuse_or_make(Threads, self._workers)
        is_long = engine == "events" and visits * SECONDS_A_VISIT > _SECONDS_WORTH_PROCESSES
        if is_long and self._workers > 1 and self._may_spawn:
            return self._reuse_or_make(Processes, self._workers)
        return self._reuse_or_make(Threads, 1)

    def _reuse_or_make(self, make: Callable[..., Pool], argument: object) -> Pool:
        if (make, argument) not in self._pools:
            self._pools[make, argument] = make(argument)
        return self._pools[make, argument]


def _batch_count(pool: Pool, visits: float) -> int:
    """Return how many batches to split some work into."""
    if not isinstance(pool, Threads):
        return pool.workers * _BATCHES_PER_WORKER
    if pool.workers == 1:
        return 1
    worthwhile = ceil(visits / _VISITS_WORTH_A_THREAD / _EXTRA_BATCH_FACTOR)
    return pool.workers * min(worthwhile, _BATCHES_PER_WORKER)

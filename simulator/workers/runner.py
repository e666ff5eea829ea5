"""Choosing an engine and a pool, and sharing the replications out."""

from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, wait
from math import ceil
from typing import Self

from simulator.errors import InputError, require_whole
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

MAX_WORKERS = 1024

_VISITS_WORTH_A_THREAD = 200_000
_SECONDS_WORTH_PROCESSES = 2.0
_BATCHES_PER_WORKER = 8
_POLL_SECONDS = 0.2


class Runner:
    """Runs replications. Use it in a ``with``, which stops its workers at the end."""

    def __init__(
        self,
        engine: EngineChoice = "auto",
        workers: int | None = None,
        cluster: str | None = None,
        progress: Callable[[str, float | None], None] = lambda label, share: None,
        may_spawn: bool = False,
    ) -> None:
        if engine not in ENGINES:
            raise InputError(f"engine must be one of {', '.join(ENGINES)}, not {engine!r}")
        if workers is not None:
            require_whole("workers", workers, 1, MAX_WORKERS)
        self._engine: EngineChoice = engine
        self._workers = workers or cores()
        self._cluster = cluster
        # A new process imports the main script again, so a library call must ask for workers.
        self._may_spawn = may_spawn or workers is not None
        self.progress = progress
        self._pools: dict[object, Pool] = {}
        self._visits_so_far = self._visits_expected = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._pools:
            self._pools.popitem()[1].close()

    def expect(self, visits: float) -> None:
        """Many small runs may be worth a compilation that none of them is alone."""
        self._visits_expected = self._visits_so_far + visits

    def engine_for(self, model: Model, replications: int, with_records: bool = False) -> EngineName:
        """The faster, counting any compilation. The work so far is a sign of the work to come."""
        kernel = kernel_for(model, with_records)
        self._visits_so_far += model.size * replications
        seconds = max(self._visits_so_far, self._visits_expected) * SECONDS_A_VISIT
        if self._may_spawn and not with_records and seconds > _SECONDS_WORTH_PROCESSES:
            seconds = _SECONDS_WORTH_PROCESSES / 2 + seconds / min(self._workers, replications)
        if self._engine == "events" or (
            self._engine == "auto" and not is_worth_compiling(kernel, seconds)
        ):
            return "events"
        if self._cluster is not None and not with_records:
            return "kernel"
        # Here, where Ctrl-C reaches it, rather than in every thread at once.
        loaded = loading.load(kernel, lambda: self.progress("Compiling the kernel", None))
        return "kernel" if loaded else "events"

    def run(self, model: Model, replications: range, label: str = "Simulating") -> Sample:
        check_size(model, len(replications))
        work = model.size * len(replications)
        people = sum(run.expected_people(kind) for run in model.runs for kind in run.classes)
        engine = self.engine_for(model, len(replications))
        pool = self._pool(engine, work)

        count = pool.workers * _BATCHES_PER_WORKER
        if isinstance(pool, Threads):  # Batches even out the load, so a lone thread needs just one.
            each = ceil(work / _VISITS_WORTH_A_THREAD / 8) if pool.workers > 1 else 1
            count = min(count, pool.workers * each)
        begun, samples = pool.customers_begun, list[Sample]()
        pending = {
            pool.submit(model, batch, engine) for batch in batches(model, replications, count)
        }
        try:
            while pending:
                done, pending = wait(pending, _POLL_SECONDS, FIRST_COMPLETED)
                for future in done:
                    samples.append(pool.result(future))
                    if samples[1:]:
                        samples[0].merge(samples.pop())
                if not done:
                    pool.check()
                so_far = max(pool.customers_begun - begun, sum(one.customers for one in samples))
                self.progress(label, so_far / max(people * len(replications), 1))
        except (BrokenExecutor, CancelledError):
            raise InputError("the workers were lost before they finished; run it again") from None
        finally:
            for future in pending:
                future.cancel()
        return samples[0]

    def _pool(self, engine: EngineName, work: float) -> Pool:
        if self._cluster is not None:
            from simulator.workers.cluster import Cluster

            return self._kept(Cluster, self._cluster)
        if engine == "kernel" and work >= _VISITS_WORTH_A_THREAD:
            return self._kept(Threads, self._workers)
        worth_processes = engine == "events" and work * SECONDS_A_VISIT > _SECONDS_WORTH_PROCESSES
        if worth_processes and self._workers > 1 and self._may_spawn:
            return self._kept(Processes, self._workers)
        return self._kept(Threads, 1)

    def _kept(self, make: Callable[..., Pool], argument: object) -> Pool:
        if (make, argument) not in self._pools:
            self._pools[make, argument] = make(argument)
        return self._pools[make, argument]

"""Choosing an engine and a pool, and sharing the replications out."""

from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, wait
from math import ceil
from typing import Self

from simulator.core.errors import InputError, require_whole
from simulator.replication.engines import START_UP_CUSTOMERS, EngineName, faster_for, load_engine
from simulator.replication.outcomes import too_many_waiting
from simulator.replication.sample import Sample
from simulator.scenario.scenario import MAX_CUSTOMERS, MAX_WAITING, Profile, Scenario
from simulator.text.system import cores
from simulator.workers.choices import ENGINES, EngineChoice
from simulator.workers.pools import Pool, Processes, Threads

MAX_WORKERS = 1024

_THREADS_FROM_CUSTOMERS = 10_000
_PROCESSES_FROM_REPLICATIONS = 8_000
_BATCHES_PER_WORKER = 8
_POLL_SECONDS = 0.2


class Runner:
    """Runs replications. Use it in a ``with``, which stops its workers at the end."""

    def __init__(
        self,
        engine: EngineChoice = "auto",
        workers: int | None = None,
        cluster: str | None = None,
        progress: Callable[[str, float], None] = lambda label, share: None,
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
        self._progress = progress
        self._pools: dict[object, Pool] = {}
        self._customers_so_far = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._pools:
            self._pools.popitem()[1].close()

    def run(self, scenario: Scenario, replications: range, label: str = "Simulating") -> Sample:
        check_size(scenario, len(replications))
        work = max(scenario.expected_customers, 1) * len(replications)
        self._customers_so_far += work
        engine = faster_for(self._customers_so_far) if self._engine == "auto" else self._engine
        pool = self._pool(engine, work, len(replications))
        if self._cluster is None:
            load_engine(engine, scenario.shared)  # Once, here, rather than in every thread at once.

        size = ceil(len(replications) / (pool.workers * _BATCHES_PER_WORKER))
        begun, sample = pool.customers_begun, Sample()
        batches = (replications[i : i + size] for i in range(0, len(replications), size))
        pending = {pool.submit(scenario, batch, engine) for batch in batches}
        try:
            while pending:
                done, pending = wait(pending, _POLL_SECONDS, FIRST_COMPLETED)
                for future in done:
                    sample.merge(pool.result(future))
                if not done:
                    pool.check()
                self._progress(label, max(pool.customers_begun - begun, sample.customers) / work)
        except (BrokenExecutor, CancelledError):
            raise InputError("the workers were lost before they finished; run it again") from None
        finally:
            for future in pending:
                future.cancel()
        return sample

    def _pool(self, engine: EngineName, work: float, replications: int) -> Pool:
        if self._cluster is not None:
            from simulator.workers.cluster import Cluster

            return self._kept(Cluster, self._cluster)
        if engine == "kernel":
            # Setting a replication up holds the GIL, so threads pay only for long ones.
            if work / replications >= _THREADS_FROM_CUSTOMERS:
                return self._kept(Threads, self._workers)
            worth_processes = replications >= _PROCESSES_FROM_REPLICATIONS
        else:
            worth_processes = work > 2 * START_UP_CUSTOMERS
        if worth_processes and self._workers > 1 and self._may_spawn:
            return self._kept(Processes, self._workers)
        return self._kept(Threads, 1)

    def _kept(self, make: Callable[..., Pool], argument: object) -> Pool:
        if (make, argument) not in self._pools:
            self._pools[make, argument] = make(argument)
        return self._pools[make, argument]


def check_size(scenario: Scenario, replications: int) -> None:
    """Refuse at once what would only run into a limit later."""
    each = scenario.expected_customers
    if not isinstance(scenario.arrivals, Profile):
        each += (scenario.arrivals.sd / scenario.arrivals.mean) ** 2  # Gaps may be nearly all 0.
    if each * replications > MAX_CUSTOMERS:
        raise InputError(
            f"the arrivals over run.duration, times run.replications, come to "
            f"{each * replications:.2g} customers, over the limit of {MAX_CUSTOMERS:.0e}"
        )
    if scenario.nobody_is_lost and scenario.load > scenario.servers:
        backlog = scenario.expected_customers * (1 - scenario.servers / scenario.load)
        if backlog > 2 * MAX_WAITING:
            raise too_many_waiting()

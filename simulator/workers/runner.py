"""Choosing an engine and a pool, and sharing the replications out."""

from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, wait
from math import ceil
from typing import Self

from simulator.core.errors import InputError, require_whole
from simulator.replication.engines import START_UP_VISITS, EngineName, faster_for, load_engine
from simulator.replication.job import prepare
from simulator.replication.sample import Sample, batches
from simulator.replication.visits import too_many_waiting
from simulator.scenario.distributions import Distribution
from simulator.scenario.limits import MAX_VISITS, MAX_WAITING
from simulator.scenario.load import loads
from simulator.scenario.scenario import Scenario
from simulator.text.system import cores
from simulator.workers.choices import ENGINES, EngineChoice
from simulator.workers.pools import Pool, Processes, Threads

MAX_WORKERS = 1024

_VISITS_WORTH_A_THREAD = 200_000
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
        self._visits_so_far = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._pools:
            self._pools.popitem()[1].close()

    @property
    def engine(self) -> EngineName:
        """For the work so far, which is a sign of the work to come."""
        return faster_for(self._visits_so_far) if self._engine == "auto" else self._engine

    def run(self, scenario: Scenario, replications: range, label: str = "Simulating") -> Sample:
        check_size(scenario, len(replications))
        job = prepare(scenario)
        # Closing a day's books costs about as much as a visit for each of its slots.
        work = (scenario.expected_visits + len(job.tally.edges)) * len(replications)
        people = sum(kind.arrivals.expected_by(scenario.end) for kind in scenario.classes)
        self._visits_so_far += work
        engine = self.engine
        pool = self._pool(engine, work)
        if self._cluster is None:
            load_engine(engine)  # Once, here, rather than in every thread at once.

        count = pool.workers * _BATCHES_PER_WORKER
        if isinstance(pool, Threads):  # Batches even out the load, so a lone thread needs just one.
            each = ceil(work / _VISITS_WORTH_A_THREAD / 8) if pool.workers > 1 else 1
            count = min(count, pool.workers * each)
        begun, sample = pool.customers_begun, Sample()
        pending = {pool.submit(job, batch, engine) for batch in batches(job, replications, count)}
        try:
            while pending:
                done, pending = wait(pending, _POLL_SECONDS, FIRST_COMPLETED)
                for future in done:
                    sample.merge(pool.result(future))
                if not done:
                    pool.check()
                so_far = max(pool.customers_begun - begun, sample.customers)
                self._progress(label, so_far / max(people * len(replications), 1))
        except (BrokenExecutor, CancelledError):
            raise InputError("the workers were lost before they finished; run it again") from None
        finally:
            for future in pending:
                future.cancel()
        return sample

    def _pool(self, engine: EngineName, work: float) -> Pool:
        if self._cluster is not None:
            from simulator.workers.cluster import Cluster

            return self._kept(Cluster, self._cluster)
        if engine == "kernel" and work >= _VISITS_WORTH_A_THREAD:
            return self._kept(Threads, self._workers)
        worth_processes = engine == "events" and work > 2 * START_UP_VISITS
        if worth_processes and self._workers > 1 and self._may_spawn:
            return self._kept(Processes, self._workers)
        return self._kept(Threads, 1)

    def _kept(self, make: Callable[..., Pool], argument: object) -> Pool:
        if (make, argument) not in self._pools:
            self._pools[make, argument] = make(argument)
        return self._pools[make, argument]


def check_size(scenario: Scenario, replications: int) -> None:
    """Refuse at once what would only run into a limit later."""
    each = scenario.expected_visits
    for source in (kind.arrivals.source for kind in scenario.classes):
        if isinstance(source, Distribution):
            each += (source.sd / source.mean) ** 2  # Gaps may be nearly all 0.
    if each * replications > MAX_VISITS:
        raise InputError(
            f"the arrivals over run.duration, times run.replications, come to "
            f"{each * replications:.2g} visits, over the limit of {MAX_VISITS:.0e}"
        )
    for load in loads(scenario, 0, scenario.end) if scenario.nobody_is_lost else ():
        if load.share > 1 and load.visits * (1 - 1 / load.share) > 2 * MAX_WAITING:
            raise too_many_waiting()

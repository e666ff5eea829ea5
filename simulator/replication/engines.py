"""Running a batch of replications, either in Python or compiled.

The engine "events" is Python running a ``Batch`` as it stands. The engine "kernel" copies the batch
into plain memory and runs its compiled code. Both give the same results, to the last bit.
"""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from simulator.jit.loading import Advance
from simulator.jit.memory import Memory
from simulator.model import limits
from simulator.model.runs import SingleRun
from simulator.model.system import System
from simulator.network.event_calendar import EventCalendar
from simulator.replication.batch import Batch, BehaviourBatch, NetworkBatch
from simulator.replication.draw.setup import StreamMaker, draws_for
from simulator.replication.draw.streams import RandomStream
from simulator.replication.engine_setup import engine_for
from simulator.replication.kernel import loading
from simulator.replication.kernel.desk import DeskBatch, RecordedVisits, separate_lines, shared_line
from simulator.replication.kernel.event_calendar import TournamentCalendar
from simulator.replication.refusals import explained
from simulator.replication.tally.tally import DayTally, TallyObserver

EngineName = Literal["events", "kernel"]

# These were measured on the machine of the benchmarks. Only their ratios matter.
SECONDS_A_VISIT = 14e-6  # In Python.
_SECONDS_TO_COMPILE = {
    DeskBatch: 8.0,
    NetworkBatch: 14.0,
    BehaviourBatch: 28.0,
    RecordedVisits: 3.0,
}

# How many blocks of customers are simulated between one report of progress and the next.
_FEW_BLOCKS = 64
_MANY_BLOCKS = 16_384

_MOST_UNTALLIED = 1 << 16


class BatchMonitor(NamedTuple):
    """The callbacks that follow a batch as it runs."""

    # It is told the customers so far, now and then, and may raise an error to stop the work.
    on_progress: Callable[[int], None] = lambda customers: None
    # If there is one, it is given the records of the visits since it was last called.
    on_records: Callable[[list[float]], None] | None = None

    def after(self, customers: int) -> "BatchMonitor":
        """Return the monitor for a run that follows others, which had so many customers."""
        return self._replace(on_progress=lambda more: self.on_progress(customers + more))


def kernel_for(system: System, with_records: bool = False) -> type[Batch]:
    """Return the class of batch that the kernel uses for a model or a run.

    The single desk's is the fastest, but it does not know who served whom, which records need.
    """
    if system.behaviours:
        return BehaviourBatch
    return DeskBatch if system.is_first_come_desk and not with_records else NetworkBatch


def is_worth_compiling(kernel: type, seconds_in_python: float) -> bool:
    """Return whether loading or compiling a kernel takes less time than the work in Python."""
    return seconds_in_python > loading.seconds_to_load(kernel, _SECONDS_TO_COMPILE[kernel])


def run_batch(
    run: SingleRun,
    first_replication: int,
    tallies: list[DayTally],
    engine: EngineName,
    monitor: BatchMonitor,
) -> int:
    """Simulate the replications that the tallies have room for, and return how many people came.

    If the kernel is asked for but cannot be compiled, Python does the work.
    """
    with_records = monitor.on_records is not None
    kernel = kernel_for(run, with_records)
    advance = loading.load(kernel) if engine == "kernel" else None
    if not advance:
        batch = _network_batch(
            run, first_replication, tallies, with_records, EventCalendar(), RandomStream
        )
        with explained(run, batch.engine):
            return _run_in_python(batch, monitor)

    from simulator.replication.kernel.streams import KernelStream  # This imports Numba.

    # The kernel's stand-ins have the same methods as the classes that they replace.
    new_stream: Any = KernelStream
    if kernel is DeskBatch:
        with explained(run):
            desk = _desk_batch(run, first_replication, tallies, new_stream)
            return _run_compiled(desk, advance, monitor)
    calendar: Any = TournamentCalendar()
    batch = _network_batch(run, first_replication, tallies, with_records, calendar, new_stream)
    with explained(run, batch.engine):
        return _run_compiled(batch, advance, monitor)


def _run_in_python(batch: NetworkBatch, monitor: BatchMonitor) -> int:
    is_done = False
    while not is_done:
        is_done = batch.advance(_FEW_BLOCKS)
        monitor.on_progress(batch.customers)
        if monitor.on_records:
            monitor.on_records(batch.records)
            batch.records = []
    return batch.customers


def _run_compiled(batch: Batch, advance: Advance, monitor: BatchMonitor) -> int:
    memory = Memory(batch)
    blocks = _FEW_BLOCKS if monitor.on_records else _MANY_BLOCKS  # Records take up memory.
    is_done = False
    while not is_done:
        is_done = advance(memory.address, blocks)
        monitor.on_progress(memory.read("customers"))
        if monitor.on_records:
            monitor.on_records(memory.take_floats("records"))
    return memory.read("customers")


def _network_batch(
    run: SingleRun,
    first_replication: int,
    tallies: list[DayTally],
    with_records: bool,
    calendar: EventCalendar,
    new_stream: StreamMaker,
) -> NetworkBatch:
    draws, behaviour_draws = draws_for(run, new_stream)
    observer = TallyObserver(tallies)
    # A desk's kernel always tallies in order of arrival. To match its last bits, so must this.
    must_keep_order = kernel_for(run, with_records) is DeskBatch
    parts: dict[str, Any] = dict(
        first_replication=first_replication,
        draws=draws,
        tallies=tallies,
        engine=engine_for(run, calendar, observer, behaviour_draws, draws.absence),
        most_untallied=limits.MAX_VISITS_AT_ONCE // 2 if must_keep_order else _MOST_UNTALLIED,
        keeps_records=with_records,
    )
    if behaviour_draws:
        return BehaviourBatch(**parts, behaviour_draws=behaviour_draws, observer=observer)
    return NetworkBatch(**parts)


def _desk_batch(
    run: SingleRun, first_replication: int, tallies: list[DayTally], new_stream: StreamMaker
) -> DeskBatch:
    (station,) = run.stations
    (team,) = run.teams
    draws, _ = draws_for(run, new_stream)
    batch = DeskBatch(first_replication=first_replication, draws=draws, tallies=tallies)
    if station.separate:
        batch.separate = separate_lines(team.people, station.capacity, team.speed)
    else:
        batch.shared = shared_line(team.people, station.capacity, team.speed)
    return batch

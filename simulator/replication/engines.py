"""Running a batch in Python or compiled, and which of the two is faster for a piece of work."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from simulator.jit.memory import Memory
from simulator.model import limits
from simulator.model.runs import SingleRun
from simulator.model.system import System
from simulator.network.event_calendar import EventCalendar
from simulator.replication.batch import Batch, BehaviourBatch, NetworkBatch
from simulator.replication.draw.behaviours import LaterDraws
from simulator.replication.draw.customers import Draws
from simulator.replication.draw.setup import draws_for
from simulator.replication.engine_setup import engine_for
from simulator.replication.kernel import event_calendar, loading
from simulator.replication.kernel.desk import DeskBatch, RecordedVisits, separate_lines, shared_line
from simulator.replication.refusals import explained
from simulator.replication.tally.tally import Tally, TallyObserver

EngineName = Literal["events", "kernel"]

SECONDS_A_VISIT = 14e-6  # In Python, on the machine of the benchmarks. Only ratios matter.
_SECONDS_TO_COMPILE = {
    DeskBatch: 8.0,
    NetworkBatch: 14.0,
    BehaviourBatch: 28.0,
    RecordedVisits: 3.0,
}
_BLOCKS_IN_A_CALL = {"events": 64, "kernel": 16_384}
_MOST_HELD = 1 << 16


class BatchMonitor(NamedTuple):
    """``tell`` gets the customers so far, now and then, and may raise to stop the work.

    ``take``, if there is one, gets the records of the visits since it was last called.
    """

    tell: Callable[[int], None] = lambda customers: None
    take: Callable[[list[float]], None] | None = None

    def after(self, customers: int) -> "BatchMonitor":
        """For a run that follows others, which had so many."""
        return self._replace(tell=lambda more: self.tell(customers + more))


def kernel_for(run: System, with_records: bool = False) -> type[Batch]:
    """The desk's recursion names no servers, which records need."""
    if run.behaviours:
        return BehaviourBatch
    return DeskBatch if run.is_first_come_desk and not with_records else NetworkBatch


def is_worth_compiling(kernel: type, seconds_in_python: float) -> bool:
    return seconds_in_python > loading.seconds_to_load(kernel, _SECONDS_TO_COMPILE[kernel])


def run_batch(
    run: SingleRun, first: int, tallies: list[Tally], engine: EngineName, watch: BatchMonitor
) -> int:
    """Fills the tallies, and returns the number of customers."""
    kernel = kernel_for(run, bool(watch.take))
    advance = loading.load(kernel) if engine == "kernel" else None
    if not advance:
        batch = _network(run, first, tallies, watch, EventCalendar(), *draws_for(run))
        with explained(run, batch.engine):
            return _run(batch, batch.advance, _BLOCKS_IN_A_CALL["events"], watch)
    from simulator.replication.kernel.streams import Stream  # It needs Numba.

    draws, later = draws_for(run, Stream)  # type: ignore[arg-type]
    network = (
        None
        if kernel is DeskBatch
        else _network(run, first, tallies, watch, event_calendar.TournamentCalendar(), draws, later)
    )
    memory = Memory(network or _desk(run, first, tallies, draws))
    blocks = _BLOCKS_IN_A_CALL["events" if watch.take else "kernel"]
    with explained(run, network.engine if network else None):
        return _run(memory, lambda blocks: advance(memory.address, blocks), blocks, watch)


def _run(state: Any, advance: Callable[[int], bool], blocks: int, watch: BatchMonitor) -> int:
    is_compiled, done = isinstance(state, Memory), False
    while not done:
        done = advance(blocks)
        customers: int = state.read("customers") if is_compiled else state.customers
        watch.tell(customers)
        if watch.take and is_compiled:
            watch.take(state.take_floats("records"))
        elif watch.take:
            watch.take(state.records)
            state.records = []
    return customers


def _network(
    run: SingleRun,
    first: int,
    tallies: list[Tally],
    watch: BatchMonitor,
    agenda: Any,
    draws: Draws,
    later: LaterDraws | None,
) -> NetworkBatch:
    # Where the kernel would use the recursion, only the order of arrival gives the same last bits.
    in_order = kernel_for(run, bool(watch.take)) is DeskBatch
    observer = TallyObserver(tallies)
    parts: dict[str, Any] = {
        "first": first,
        "draws": draws,
        "tallies": tallies,
        "engine": engine_for(run, agenda, observer, later),
        "most_held": limits.MAX_VISITS_AT_ONCE // 2 if in_order else _MOST_HELD,
        "keeps_records": bool(watch.take),
    }
    return (
        BehaviourBatch(**parts, later=later, observer=observer) if later else NetworkBatch(**parts)
    )


def _desk(run: SingleRun, first: int, tallies: list[Tally], draws: Draws) -> DeskBatch:
    (station,), (team,) = run.stations, run.teams
    desk = team.people, station.capacity, team.speed
    if station.separate:
        return DeskBatch(first=first, draws=draws, tallies=tallies, separate=separate_lines(*desk))
    return DeskBatch(first=first, draws=draws, tallies=tallies, shared=shared_line(*desk))

"""The two engines behind one face, and which of them is faster for a piece of work."""

import sys
from collections.abc import Callable, Iterable, Iterator
from importlib.util import find_spec
from typing import Literal, NamedTuple

from simulator.replication import event_engine, tally
from simulator.replication.draws import Block
from simulator.replication.outcomes import Outcomes
from simulator.scenario.scenario import Desk

EngineName = Literal["events", "kernel"]

# The event engine gets through this many customers in the time that Numba, or a process, starts.
START_UP_CUSTOMERS = 40_000


class Engine(NamedTuple):
    settle: Callable[[Desk, Iterable[Block]], Iterator[tuple[Block, Outcomes]]]
    add_block: Callable[[tally.Tally, Block, Outcomes], None]


def faster_for(customers: float) -> EngineName:
    paid_for = "simulator.replication.kernel.compiled" in sys.modules
    worth_it = customers > START_UP_CUSTOMERS and find_spec("numba")
    return "kernel" if paid_for or worth_it else "events"


def load_engine(name: EngineName, shared: bool) -> Engine:
    if name == "events":
        return Engine(event_engine.settle, tally.add_block)
    from simulator.replication.kernel import compiled  # Numba is slow to import.

    compiled.prepare(shared)
    return Engine(compiled.settle, compiled.add_block)

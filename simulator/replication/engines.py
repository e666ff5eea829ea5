"""The two engines behind one face, and which of them is faster for a piece of work."""

import sys
from collections.abc import Callable
from importlib.util import find_spec
from typing import Literal

from simulator.replication import event_engine
from simulator.replication.job import Job, Watch

EngineName = Literal["events", "kernel"]

# The event engine gets through this many visits in the time that Numba, or a process, starts.
START_UP_VISITS = 8_000


def faster_for(visits: float) -> EngineName:
    paid_for = "simulator.replication.kernel.compiled" in sys.modules
    worth_it = visits > START_UP_VISITS and find_spec("numba")
    return "kernel" if paid_for or worth_it else "events"


def load_engine(name: EngineName) -> Callable[[Job, range, Watch], int]:
    if name == "events":
        return event_engine.run
    from simulator.replication.kernel import compiled  # Numba is slow to import.

    compiled.load()
    return compiled.run

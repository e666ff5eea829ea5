"""Waitline: a discrete-event simulator of customers and servers.

The names in ``__all__`` are the public library. Everything in the subpackages is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from simulator.classics.bank import bank
    from simulator.classics.checkout import checkout
    from simulator.classics.mmc import mmc
    from simulator.classics.tellers import tellers
    from simulator.core.customer import Customer
    from simulator.core.events import (
        Abandon,
        Arrive,
        Done,
        Event,
        Leave,
        Serve,
        ServerBack,
        ServerRest,
        Wait,
    )
    from simulator.core.run import Run, simulate
    from simulator.core.shop import Line, Shop
    from simulator.core.statistics import Statistics
    from simulator.errors import InputError
    from simulator.library.logs import fit, replay
    from simulator.library.studies import compare, run_scenario, schedule, staff, sweep
    from simulator.scenario.read.loading import load_scenario
    from simulator.scenario.scenario import Scenario
    from simulator.study.formulas import steady_state

__version__ = "0.3.0"

__all__ = [
    "Abandon",
    "Arrive",
    "Customer",
    "Done",
    "Event",
    "InputError",
    "Leave",
    "Line",
    "Run",
    "Scenario",
    "Serve",
    "ServerBack",
    "ServerRest",
    "Shop",
    "Statistics",
    "Wait",
    "bank",
    "checkout",
    "compare",
    "fit",
    "load_scenario",
    "mmc",
    "replay",
    "run_scenario",
    "schedule",
    "simulate",
    "staff",
    "steady_state",
    "sweep",
    "tellers",
]

# Names load on first use, so that a level starts without paying for the rest of the library.
_HOMES = {
    "core.customer": "Customer",
    "errors": "InputError",
    "core.events": "Abandon Arrive Done Event Leave Serve ServerBack ServerRest Wait",
    "core.run": "Run simulate",
    "core.shop": "Line Shop",
    "core.statistics": "Statistics",
    "classics.bank": "bank",
    "classics.checkout": "checkout",
    "classics.mmc": "mmc",
    "classics.tellers": "tellers",
    "scenario.read.loading": "load_scenario",
    "scenario.scenario": "Scenario",
    "library.logs": "fit replay",
    "library.studies": "compare run_scenario schedule staff sweep",
    "study.formulas": "steady_state",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(f"{__name__}.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

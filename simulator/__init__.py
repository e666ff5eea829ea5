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
    from simulator.library.logs import fit, forecast, replay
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
    "forecast",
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
# This gives the module that defines each of them.
_HOMES = {
    "Abandon": "core.events",
    "Arrive": "core.events",
    "Customer": "core.customer",
    "Done": "core.events",
    "Event": "core.events",
    "InputError": "errors",
    "Leave": "core.events",
    "Line": "core.shop",
    "Run": "core.run",
    "Scenario": "scenario.scenario",
    "Serve": "core.events",
    "ServerBack": "core.events",
    "ServerRest": "core.events",
    "Shop": "core.shop",
    "Statistics": "core.statistics",
    "Wait": "core.events",
    "bank": "classics.bank",
    "checkout": "classics.checkout",
    "compare": "library.studies",
    "fit": "library.logs",
    "forecast": "library.logs",
    "load_scenario": "scenario.read.loading",
    "mmc": "classics.mmc",
    "replay": "library.logs",
    "run_scenario": "library.studies",
    "schedule": "library.studies",
    "simulate": "core.run",
    "staff": "library.studies",
    "steady_state": "study.formulas",
    "sweep": "library.studies",
    "tellers": "classics.tellers",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

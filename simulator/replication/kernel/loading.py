"""Loading the compiled kernels, or saying once that Python must do their work instead."""

import sys
from collections.abc import Callable
from functools import cache
from hashlib import sha256
from importlib.metadata import PackageNotFoundError
from math import inf
from pathlib import Path
from threading import Lock

from simulator.jit import loading as jit
from simulator.jit.layout import declare_stand_ins
from simulator.messages.message import Message
from simulator.network.behaviours.random_source import RandomSource
from simulator.network.duty import Attendance
from simulator.network.event_calendar import EventCalendar, ScheduledEvent
from simulator.network.observer import Observer
from simulator.replication.draw.absence import AbsenceDraws
from simulator.replication.draw.behaviours import BehaviourDraws
from simulator.replication.draw.streams import RandomStream
from simulator.replication.kernel.event_calendar import EventSlot, TournamentCalendar
from simulator.replication.tally.tally import TallyObserver
from simulator.text.console import tell

_SECONDS_TO_IMPORT_NUMBA = 0.7  # On the machine of the benchmarks.
_PACKAGES_THAT_DECIDE_RESULTS = ("jit", "network", "model", "replication")
_DIGEST_LENGTH = 12
_LONGEST_CAUSE = 100  # Characters of a compiler's error.

# By class, and by whether it checks bounds. None stands for a kernel that could not be compiled.
_loaded: dict[tuple[type, bool], jit.Advance | None] = {}
_compiled_here: list[type] = []  # Rather than found in the cache.
_lock = Lock()


def source_digest() -> str:
    """Return a short hash of all the source that decides a replication's results."""
    return _digest_of(_PACKAGES_THAT_DECIDE_RESULTS)


def _digest_for(cls: type) -> str:
    """Return a hash of the source that a class's compiled code depends on.

    A class that is no part of a replication must use only its own package.
    """
    _, *package, _ = cls.__module__.split(".")
    if package[0] in _PACKAGES_THAT_DECIDE_RESULTS:
        return source_digest()
    return _digest_of(("jit", "/".join(package)))


@cache
def _digest_of(packages: tuple[str, ...]) -> str:
    source = Path(__file__).parents[2]
    digest = sha256()
    for package in packages:
        for path in sorted((source / package).rglob("*.py"), key=Path.as_posix):
            digest.update(path.read_text("utf-8").encode())
    return digest.hexdigest()[:_DIGEST_LENGTH]


def seconds_to_load(cls: type, seconds_to_compile: float) -> float:
    """Return about how long ``load`` would take, or infinity if it would give no kernel."""
    key = cls, jit.checks_bounds()
    if key in _loaded:
        return 0.0 if _loaded[key] else inf
    try:
        seconds = 0.0 if jit.is_cached(cls, _digest_for(cls)) else seconds_to_compile
    except PackageNotFoundError:
        return inf
    return seconds if "numba" in sys.modules else seconds + _SECONDS_TO_IMPORT_NUMBA


def load(cls: type, on_compiling: Callable[[], None] = lambda: None) -> jit.Advance | None:
    """Return a class's compiled ``advance``, or None if this Numba cannot compile it.

    The user is told before the first compilation, and ``on_compiling`` before each. After one
    failure no other kernel is tried, so the user hears of it only once.
    """
    key = cls, jit.checks_bounds()
    with _lock:
        if key not in _loaded:
            has_failed = None in _loaded.values()
            _loaded[key] = None if has_failed else _load_or_give_notice(cls, on_compiling)
        return _loaded[key]


def _load_or_give_notice(cls: type, on_compiling: Callable[[], None]) -> jit.Advance | None:
    def announce() -> None:
        if not _compiled_here:
            tell(str(Message("simulation.compiling_notice")))
        _compiled_here.append(cls)
        on_compiling()

    try:
        _declare_stand_ins()
        return jit.load(cls, _digest_for(cls), announce)
    except Exception as error:  # Another version of Numba may fail in any way.
        if isinstance(error, ModuleNotFoundError) and error.name == "numba":
            raise
        lines = str(error).strip().splitlines()
        cause = lines[0] if lines else type(error).__name__
        tell(str(Message("simulation.cannot_compile", cause=cause[:_LONGEST_CAUSE])))
        return None


def _declare_stand_ins() -> None:
    from simulator.replication.kernel.streams import KernelStream  # This imports Numba.

    declare_stand_ins(
        {
            EventCalendar: TournamentCalendar,
            ScheduledEvent: EventSlot,
            RandomStream: KernelStream,
            RandomSource: BehaviourDraws,
            Attendance: AbsenceDraws,
            Observer: TallyObserver,
        }
    )

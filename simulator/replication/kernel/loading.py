"""Getting a compiled kernel, and knowing beforehand how long that will take."""

import os
import sys
from collections.abc import Callable
from functools import cache
from hashlib import sha256
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from threading import Lock

from simulator.network import event_calendar
from simulator.network.behaviours.random_source import Chances
from simulator.network.observer import Observer
from simulator.replication.draw import streams
from simulator.replication.draw.behaviours import LaterDraws
from simulator.replication.kernel import event_calendar as own_agenda
from simulator.replication.tally.tally import TallyObserver
from simulator.text.console import tell

Advance = Callable[[int, int], bool]  # A class's ``advance``, for an object at an address.

LOAD_SECONDS = 0.7  # On the machine of the benchmarks, like the engine's own estimates.

_HERE = Path(__file__).parent
_loaded: dict[type, Advance | None] = {}
_lock = Lock()


@cache
def source_digest() -> str:
    """Of all that decides a result."""
    digest = sha256()
    for package in "jit", "network", "model", "replication":
        for path in sorted((_HERE.parents[1] / package).rglob("*.py"), key=Path.as_posix):
            digest.update(path.read_text("utf-8").encode())
    return digest.hexdigest()[:12]


def _cache_name(cls: type) -> str:
    """Numba checks its cache against one source file, so the name stands for the others."""
    return f"{cls.__name__}_{source_digest()}_{version('numba').replace('.', '_')}"


def seconds_to_load(cls: type, to_compile: float) -> float:
    """Without importing Numba, which is most of the time that a cached kernel takes."""
    if cls in _loaded:
        return 0.0 if _loaded[cls] else float("inf")
    try:
        index = f"*.{_cache_name(cls)}-*.py{sys.version_info[0]}{sys.version_info[1]}*.nbi"
    except PackageNotFoundError:
        return float("inf")
    # The places that Numba's manual gives for its cache, in its order.
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        places = [(Path(chosen), f"*/{index}")]
    else:
        home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
        places = [(_HERE / "__pycache__", index), (home / "numba", f"*/{index}")]
    is_cached = any(any(folder.glob(pattern)) for folder, pattern in places)
    return LOAD_SECONDS * ("numba" not in sys.modules) + to_compile * (not is_cached)


def load(cls: type, on_compiling: Callable[[], None] = lambda: None) -> Advance | None:
    """None if this Numba cannot compile it, which is said once."""

    def announce() -> None:
        tell("waitline: compiling the kernel. This takes up to a minute, and is then cached.")
        on_compiling()

    with _lock:
        if cls not in _loaded:
            try:
                _loaded[cls] = None if None in _loaded.values() else _compiled(cls, announce)
            except Exception as error:  # Another Numba may fail in any way.
                if isinstance(error, ModuleNotFoundError) and error.name == "numba":
                    raise
                cause = (str(error).strip().splitlines() or [type(error).__name__])[0][:100]
                tell(f"waitline: the kernel cannot be compiled ({cause}), so this will be slower.")
                _loaded[cls] = None
        return _loaded[cls]


def _compiled(cls: type, announce: Callable[[], None]) -> Advance:
    from simulator.jit import (
        compiling,  # Numba is slow to import.
        numba_types,  # Numba is slow to import.
    )
    from simulator.replication.kernel import streams as own_streams

    numba_types.STAND_INS.update(
        {
            event_calendar.EventCalendar: own_agenda.TournamentCalendar,
            event_calendar.Due: own_agenda.Due,
            Chances: LaterDraws,
            streams.Stream: own_streams.Stream,
            Observer: TallyObserver,
        }
    )
    return compiling.compiled(cls, _cache_name(cls), announce)

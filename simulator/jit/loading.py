"""Fetching a class's compiled code, and telling whether it is cached without importing Numba.

Numba checks its cache against only one source file. So the caller gives a digest of all the source
that the compiled code depends on, and that becomes part of the cache's name.
"""

import os
import sys
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

# A class's compiled ``advance``. It takes the address of a ``Memory``, and the number of steps.
Advance = Callable[[int, int], bool]

CHECK_BOUNDS_VARIABLE = "WAITLINE_CHECK_BOUNDS"


def checks_bounds() -> bool:
    """Return whether the environment asks for the bounds-checked mode."""
    return os.environ.get(CHECK_BOUNDS_VARIABLE) == "1"


def load(cls: type, source_digest: str, on_compiling: Callable[[], None] = lambda: None) -> Advance:
    """Return a class's compiled ``advance``, from the cache or else by compiling it.

    ``on_compiling`` is called before any compilation starts. If that fails, its error is raised.
    """
    from simulator.jit.compiling import compile_advance  # Numba is slow to import.

    return compile_advance(cls, _cache_name(cls, source_digest), checks_bounds(), on_compiling)


def is_cached(cls: type, source_digest: str) -> bool:
    """Return whether ``load`` would find the code in the cache.

    This raises ``PackageNotFoundError`` if Numba is not installed.
    """
    python = f"py{sys.version_info.major}{sys.version_info.minor}"
    index_file = f"*.{_cache_name(cls, source_digest)}-*.{python}*.nbi"
    # These are the places that Numba's manual gives for its cache, in its order.
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return any(Path(chosen).glob(f"*/{index_file}"))
    beside_source = Path(__file__).parent / "__pycache__"
    for_user = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "numba"
    return any(beside_source.glob(index_file)) or any(for_user.glob(f"*/{index_file}"))


def _cache_name(cls: type, source_digest: str) -> str:
    name = f"{cls.__name__}_{source_digest}_{version('numba').replace('.', '_')}"
    return f"{name}_checked" if checks_bounds() else name

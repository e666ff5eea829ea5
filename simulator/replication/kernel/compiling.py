"""Handing plain Python to Numba, with a cache that never stands in the way."""

import contextlib
import hashlib
import inspect
from collections.abc import Callable, Collection, Iterator, Sequence
from types import ModuleType
from typing import Any

import numba
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.compiler_lock import global_compiler_lock
from numba.cpython import slicing
from numba.extending import register_jitable

from simulator.text.console import tell

# The compiled functions allocate nothing, so they need no reference counts on their arrays.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}


def register(modules: Sequence[ModuleType], apart: Collection[Callable[..., Any]]) -> None:
    """Let compiled code call their functions. All but those ``apart`` become part of the caller."""
    for module in modules:
        for _, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__:
                register_jitable(
                    forceinline=function not in apart, no_cfunc_wrapper=True, **_OPTIONS
                )(function)


class _ForgivingCache(FunctionCache):
    """A cache only saves time. If it is damaged, stale or on a full disk, we compile again."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # Unpickling can raise anything.
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(signature, result)


def compiled(function: Callable[[Any], Any], sources: Sequence[ModuleType]) -> Any:
    # Numba checks its cache against one source file, but also against the values that a function
    # closes over. The digest makes a change in any of the sources count.
    digest = hashlib.sha256("".join(map(inspect.getsource, sources)).encode()).hexdigest()

    def entry(work: Any) -> Any:
        assert digest
        return function(work)

    entry.__qualname__ = function.__name__
    dispatcher = numba.njit(nogil=True, no_cfunc_wrapper=True, **_OPTIONS)(entry)
    with contextlib.suppress(RuntimeError):  # No folder is writable: compile every time.
        dispatcher._cache = _ForgivingCache(entry)
    return dispatcher


class _Announcer(event.Listener):
    said = False

    def on_start(self, _: object) -> None:
        if not self.said:
            tell("waitline: compiling the kernel. This takes up to a minute, and is then cached.")
        self.said = True

    def on_end(self, _: object) -> None:
        """Only the start matters."""


_ANNOUNCER = _Announcer()


@contextlib.contextmanager
def announced() -> Iterator[None]:
    """Say so if anything in here has to be compiled first.

    The kernel never indexes from the end, and allowing for that costs it a seventh of its time.
    Numba has no option to leave it out, so its step is set aside while we hold the compiler.
    """
    with global_compiler_lock, event.install_listener("numba:compile", _ANNOUNCER):
        usual = getattr(slicing, "fix_index", None)
        slicing.fix_index = lambda builder, index, size: index
        try:
            yield
        finally:
            slicing.fix_index = usual

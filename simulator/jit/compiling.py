"""Handing a class's ``advance`` method to Numba, with a cache that never stands in the way."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import intrinsic

# Importing the last three registers their operations with Numba.
from simulator.jit import calls, lists, objects, primitives  # noqa: F401
from simulator.jit.numba_types import ADDRESS, type_of

_SIGNATURE = (numba.int64, numba.int64)  # The object's address, and the number of steps.

_classes: dict[str, Any] = {}  # By cache name. Numba's cache can hold a name, but not a class.


def compile_advance(
    cls: type, cache_name: str, checks_bounds: bool, on_compiling: Callable[[], None]
) -> Callable[[int, int], bool]:
    """Return the compiled ``advance`` of a class, which takes an address in place of ``self``.

    ``on_compiling`` is called once, if the code is not in the cache under ``cache_name``.
    """
    if numba.config.DISABLE_JIT:
        raise RuntimeError("NUMBA_DISABLE_JIT is set")
    _classes[cache_name] = cls

    def advance(address: int, steps: int) -> bool:
        return _call_advance(cache_name, address, steps)  # type: ignore[no-any-return]

    advance.__qualname__ = cache_name  # Numba names the cache's files after this.
    listening = event.install_listener("numba:compile", _FirstStartListener(on_compiling))
    with global_compiler_lock, calls.building(checks_bounds), listening:
        with suppress(Exception):  # The disk may be full, or have no folder that can be written.
            return _compile(advance, use_cache=True)
        return _compile(advance, use_cache=False)


def _compile(function: Any, use_cache: bool) -> Callable[[int, int], bool]:
    options = {"nogil": True, "error_model": "numpy", "fastmath": calls.FAST_MATH}
    dispatcher = numba.njit(cache=use_cache, **options)(function)
    try:
        dispatcher.compile(_SIGNATURE)
    except Exception:  # Unpickling a damaged cache can raise anything.
        if not use_cache:
            raise
        if not dispatcher.signatures:  # Otherwise it did compile, and only the saving failed.
            dispatcher.recompile()  # This empties the cache.
            dispatcher.compile(_SIGNATURE)
    return dispatcher  # type: ignore[no-any-return]


@intrinsic(prefer_literal=True)
def _call_advance(typing: Any, cache_name: Any, address: Any, steps: Any) -> Any:
    """Call ``advance`` on the object at an address, and link in all that it needs."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        cls = _classes[cache_name.literal_value]
        argument_types = type_of(cls), numba.int64
        arguments = builder.inttoptr(values[1], ADDRESS), values[2]
        is_done = calls.emit_call(context, builder, cls.advance, argument_types, arguments)
        calls.link_all(context, cls.advance, argument_types)
        return is_done

    return numba.boolean(cache_name, numba.int64, numba.int64), emit


class _FirstStartListener(event.Listener):
    """Calls a function the first time that Numba starts to compile anything."""

    def __init__(self, callback: Callable[[], None]) -> None:
        self._callback = callback
        self._has_started = False

    def on_start(self, _: object) -> None:
        if not self._has_started:
            self._has_started = True
            self._callback()

    def on_end(self, _: object) -> None:
        """Do nothing, since only the start matters."""
